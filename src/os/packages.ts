/** npm packages that are loaded at their first use, by when a change of Node, of user or of root may have spoilt that. */
import { dirname } from 'node:path';
import { Fault } from './fault';
import { toBytes } from './process';

export class PackageFault extends Fault {}

/** Written in by the build. */
declare const SQLITE_PACKAGE: string;

const quoted = (path: string): string => `'${path.replaceAll("'", "'\\''")}'`;

/** Only the driver of SQLite is compiled, and so may be unbuilt or left out. `npm run` works whatever has installed it. */
function repairOf(name: string): string {
  if (!SQLITE_PACKAGE.startsWith(`${name}@`)) return 'install Munger again';
  try {
    return `build it with: npm run install --prefix ${quoted(dirname(require.resolve(`${name}/package.json`)))}`;
  } catch {
    return `install it with: npm install --no-save --omit=dev --prefix ${quoted(dirname(__dirname))} ${quoted(SQLITE_PACKAGE)}`;
  }
}

/** Runs code that loads a package, or a further part of one. A failure says what to do. */
export function loading<Loaded>(name: string, load: () => Loaded): Loaded {
  try {
    return load();
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    if (error instanceof Fault || error instanceof RangeError) throw error;
    const fix = repairOf(name);
    const explanation = message.startsWith('Could not locate the bindings file')
      ? `has not been built; ${fix}`
      : code === 'ERR_DLOPEN_FAILED' && /NODE_MODULE_VERSION|undefined symbol|self-register/.test(message)
        ? `was built for another version of Node than ${process.version}; ${fix}`
        : `did not load (${message.split('\n')[0]}); if this user can read its files, ${fix}`;
    throw new PackageFault(toBytes(`the package ${name} ${explanation}`));
  }
}
