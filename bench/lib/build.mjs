// The build under test: this tree's, or the one whose command the environment variable MUNGER names.
import { existsSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const OWN_BUILD = fileURLToPath(new URL('../../dist/munger', import.meta.url));

/** Follows links, because an installed command is one, and lib/ is beside its target. */
function locate(command) {
  const folders = command.includes('/') ? ['.'] : process.env.PATH.split(delimiter);
  const found = folders.map((folder) => resolve(folder, command)).find((path) => existsSync(path));
  return found ? realpathSync(found) : command;
}

export const MUNGER = locate(process.env.MUNGER || OWN_BUILD);

export const exampleFile = (name) => join(dirname(MUNGER), 'lib', `${name}.munger`);
