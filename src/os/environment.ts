/** The C library's own environment, which children inherit. `process.env` would decode it as UTF-8 and lose bytes. */
import { addon } from './addon';

interface Calls {
  setenv(name: string, value: string): number;
  unsetenv(name: string): number;
  environ(): string[];
  chroot(path: string): number;
  gethostname(): string | number;
}

export const environmentCalls = addon<Calls>;

/** Every variable, in order. Of two with one name the first counts, as it does for `getenv`. */
export function environmentVariables(): Map<string, string> {
  const variables = new Map<string, string>();
  for (const entry of environmentCalls().environ()) {
    const equals = entry.indexOf('=');
    const name = entry.slice(0, equals);
    if (equals > 0 && !variables.has(name)) variables.set(name, entry.slice(equals + 1));
  }
  return variables;
}
