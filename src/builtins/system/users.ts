/** Users, groups and passwords, and which of them the process runs as. */
import { becomeUser, identityCalls } from '../../os/identity';
import { hashPassword, isPasswordOf } from '../../os/passwords';
import { type Group, groupById, groupByName, type User, userById, userByName } from '../../os/users';
import { builtin, type Topic } from '../../runtime/declare';
import { BY_TEXT } from '../../runtime/failures';
import { oneOrFailure } from '../../runtime/system-results';
import { Effect } from '../../runtime/traits';
import { list } from '../../values/lists';
import type { List, Value } from '../../values/values';

function nameAndId(entry: User | Group | undefined): List {
  return entry ? list(entry.name, entry.id) : null;
}

function changeUser(name: string, change: (user: User) => number): Value {
  const user = userByName(name);
  return user ? oneOrFailure(change(user)) : `No such user: ${name}`;
}

function changeGroup(name: string, change: (id: number) => number): Value {
  const group = groupByName(name);
  return group ? oneOrFailure(change(group.id)) : `No such group: ${name}`;
}

const CHANGING = { effects: Effect.State | Effect.Outside, fails: BY_TEXT };

export const userTopic: Topic = {
  title: 'Users and groups',
  traits: { effects: Effect.State },
  builtins: [
    builtin('getuid', "Returns a list of the real user's name and id, or () if the id has no name.", () =>
      nameAndId(userById(identityCalls().getuid())),
    ),
    builtin('geteuid', "Returns a list of the effective user's name and id, or () if the id has no name.", () =>
      nameAndId(userById(identityCalls().geteuid())),
    ),
    builtin('getgid', "Returns a list of the real group's name and id, or () if the id has no name.", () =>
      nameAndId(groupById(identityCalls().getgid())),
    ),
    builtin(
      'setuid user:string',
      "Gives up root for good and becomes the named user. The user's groups replace root's, except for a group already chosen with setgid. Returns 1, or a description of the failure.",
      (_, user) => changeUser(user, becomeUser),
      CHANGING,
    ),
    builtin(
      'seteuid user:string',
      'Makes the named user the effective one. The real user stays, so the change can be undone. Returns 1, or a description of the failure.',
      (_, user) => changeUser(user, ({ id }) => identityCalls().seteuid(id)),
      CHANGING,
    ),
    builtin(
      'setgid group:string',
      "Makes the named group the process's group. Call it before setuid. Returns 1, or a description of the failure.",
      (_, group) => changeGroup(group, identityCalls().setgid),
      CHANGING,
    ),
    builtin(
      'setegid group:string',
      'Makes the named group the effective one. Returns 1, or a description of the failure.',
      (_, group) => changeGroup(group, identityCalls().setegid),
      CHANGING,
    ),
    builtin(
      'gecos user:string -> string',
      'Returns the comment on the named user in the user database, usually a full name, or "" if there is no such user.',
      (_, user) => userByName(user)?.gecos ?? '',
    ),
    builtin(
      'crypt password:path -> string',
      "Returns a hash of password in the form that the user database keeps, by the system's preferred method. The salt is random, so each result differs.",
      (_, password) => hashPassword(password),
    ),
    builtin(
      'checkpass user:string password:string -> bool',
      "Returns 1 if password is the named user's, and otherwise 0. It is always 0 unless the effective user is root, and for an account that is locked or has no password.",
      (_, user, password) => isPasswordOf(user, password),
      { effects: Effect.State | Effect.Outside },
    ),
  ],
};
