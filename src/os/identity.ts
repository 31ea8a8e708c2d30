/** The user and group that the process runs as. The C library applies each change to all of Node's threads. */
import { addon } from './addon';
import type { User } from './users';

interface Calls {
  getuid(): number;
  geteuid(): number;
  getgid(): number;
  setuid(id: number): number;
  seteuid(id: number): number;
  setgid(id: number): number;
  setegid(id: number): number;
  initgroups(user: string, groupId: number): number;
}

export const identityCalls = addon<Calls>;

export const ROOT_ID = 0;

/**
 * Gives up root for good, and root's groups with it. A group that the program has chosen with `setgid` is kept.
 * Only root may set groups, so for anyone else the first step fails and nothing changes.
 */
export function becomeUser(user: User): number {
  const calls = identityCalls();
  const groupId = calls.getgid() === ROOT_ID ? user.groupId : calls.getgid();
  return calls.initgroups(user.name, groupId) || calls.setgid(groupId) || calls.setuid(user.id);
}
