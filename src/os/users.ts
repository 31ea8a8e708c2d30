/** The user and group databases, through the C library, so that every configured name service answers. */
import { addon } from './addon';

export interface Group {
  name: string;
  id: number;
}

export interface User {
  name: string;
  id: number;
  groupId: number;
  gecos: string;
  home: string;
  /** Usually "x": the hash is then in the shadow database. */
  password: string;
}

type UserFields = [name: string, id: number, groupId: number, gecos: string, home: string, password: string];
type GroupFields = [name: string, id: number];

interface Calls {
  getpwnam(name: string): UserFields | undefined;
  getpwuid(id: number): UserFields | undefined;
  getgrnam(name: string): GroupFields | undefined;
  getgrgid(id: number): GroupFields | undefined;
}

/** The next value up is -1 to the kernel, which means "leave unchanged". */
const LARGEST_ID = 0xfffffffe;

/** C would cut a wider number, or a name with a NUL, down to somebody else's. */
export const isId = (id: number): boolean => id >= 0 && id <= LARGEST_ID;
const isName = (name: string): boolean => !name.includes('\0');

function toUser(fields: UserFields | undefined): User | undefined {
  if (!fields) return undefined;
  const [name, id, groupId, gecos, home, password] = fields;
  return { name, id, groupId, gecos, home, password };
}

function toGroup(fields: GroupFields | undefined): Group | undefined {
  return fields && { name: fields[0], id: fields[1] };
}

export function userByName(name: string): User | undefined {
  return isName(name) ? toUser(addon<Calls>().getpwnam(name)) : undefined;
}

export function userById(id: number): User | undefined {
  return isId(id) ? toUser(addon<Calls>().getpwuid(id)) : undefined;
}

export function groupByName(name: string): Group | undefined {
  return isName(name) ? toGroup(addon<Calls>().getgrnam(name)) : undefined;
}

export function groupById(id: number): Group | undefined {
  return isId(id) ? toGroup(addon<Calls>().getgrgid(id)) : undefined;
}
