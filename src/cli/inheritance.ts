/** Puts back what the process was started with and Node took away, from the note that launcher.c leaves. */
import { resolve } from 'node:path';
import { SIGNALS } from '../os/constants';
import { close, descriptorCalls } from '../os/descriptors';
import { environmentCalls } from '../os/environment';
import { processCalls, toBytes } from '../os/process';
import { inheritIgnoring } from '../os/signals';

const NOTE = 'MUNGER_INHERITED';
const CERTIFICATES = 'MUNGER_EXTRA_CA_CERTS';

function numbersIn(list: string): number[] {
  return list.split(' ').slice(1).map(Number);
}

export interface Inheritance {
  /** The path that the command was started by. */
  readonly command: string;
  readonly nodeDescriptors: readonly number[];
}

/** Node has taken the lowest numbers that were free. */
function descriptorsOfNode(inherited: readonly number[]): number[] {
  const firstFree = descriptorCalls().dup(0, 3);
  if (firstFree >= 0) close(firstFree);
  const taken = [];
  for (let fd = 3; fd < firstFree; fd++) if (!inherited.includes(fd)) taken.push(fd);
  return taken;
}

export function restoreInheritance(): Inheritance {
  const note = processCalls().getenv(NOTE);
  if (note === undefined) return { command: toBytes(process.argv[1]), nodeDescriptors: [] };
  const [signals, descriptors] = note.split(';', 2);
  // With SIGCHLD ignored, no child could be waited for.
  for (const signal of numbersIn(signals)) if (signal !== SIGNALS.SIGCHLD) inheritIgnoring(signal);
  const inherited = numbersIn(descriptors);
  for (const fd of inherited) descriptorCalls().keep_on_exec(fd);
  const path = note.slice(signals.length + descriptors.length + 2);
  const command = path.startsWith('/') ? path : resolve(toBytes(process.cwd()), path);
  return { command, nodeDescriptors: descriptorsOfNode(inherited) };
}

/** Leaves the environment as the launcher found it. */
export function restoreEnvironment(): void {
  const calls = environmentCalls();
  calls.unsetenv(NOTE);
  const certificates = processCalls().getenv(CERTIFICATES);
  if (certificates === undefined) return;
  calls.setenv('NODE_EXTRA_CA_CERTS', certificates);
  calls.unsetenv(CERTIFICATES);
}
