/** npm packages that are loaded at their first use, by when a change of Node, of user or of root may have spoilt that. */
import { dirname } from 'node:path';
import { Fault } from './fault';
import { toBytes } from './process';

export class PackageFault extends Fault {}

/** Runs code that loads a package, or a further part of one. A failure says what to do. */
export function loading<Loaded>(name: string, load: () => Loaded): Loaded {
  try {
    return load();
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    if (error instanceof Fault || error instanceof RangeError) throw error;
    const fix = `run "npm rebuild" in ${dirname(__dirname)}`;
    const explanation =
      code === 'ERR_DLOPEN_FAILED' && /NODE_MODULE_VERSION|undefined symbol|self-register/.test(message)
        ? `was built for another version of Node than ${process.version}; ${fix}`
        : `did not load (${message.split('\n')[0]}); if this user can read its files, ${fix}`;
    throw new PackageFault(toBytes(`the package ${name} ${explanation}`));
  }
}
