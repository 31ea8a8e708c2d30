/** Password hashes, made by the system's libcrypt so that they agree with its user database. */
import { addon } from './addon';
import { Fault } from './fault';
import { identityCalls, ROOT_ID } from './identity';
import { userByName } from './users';

interface Calls {
  open_libcrypt(name: string): number;
  crypt(password: string, setting: string): string;
  crypt_gensalt(): string;
  getspnam(user: string): string | undefined;
}

const LIBRARY_NAMES = ['libcrypt.so.1', 'libcrypt.so.2'];

let opened = false;

export function libcrypt(): Calls {
  const calls = addon<Calls>();
  opened ||= LIBRARY_NAMES.some((name) => calls.open_libcrypt(name));
  if (!opened) throw new Fault(`password hashing needs libxcrypt (${LIBRARY_NAMES.join(' or ')}), which did not load`);
  return calls;
}

/** libcrypt reports failure with nothing, or with a token such as "*0". */
function hashWith(password: string, setting: string): string | undefined {
  const hash = libcrypt().crypt(password, setting);
  return hash === '' || hash.startsWith('*') ? undefined : hash;
}

export function hashPassword(password: string): string {
  const hash = hashWith(password, libcrypt().crypt_gensalt());
  if (hash === undefined) throw new Fault(`the system refused to hash a password of ${password.length} bytes`);
  return hash;
}

/** An account that is locked, or has no password, matches nothing. */
export function isPasswordOf(name: string, password: string): boolean {
  // C would stop at a NUL, and so accept the right password with anything after it.
  if (identityCalls().geteuid() !== ROOT_ID || password.includes('\0')) return false;
  const user = userByName(name);
  if (!user) return false;
  const stored = addon<Calls>().getspnam(name) ?? user.password;
  return hashWith(password, stored) === stored;
}
