/** Puts back what the process was started with and Node took away, from the note that launcher.c leaves. */
import { resolve } from 'node:path';
import { SIGNALS } from '../os/constants';
import { descriptorCalls } from '../os/descriptors';
import { environmentCalls } from '../os/environment';
import { processCalls, toBytes } from '../os/process';
import { inheritIgnoring } from '../os/signals';

const NOTE = 'MUNGER_INHERITED';
const CERTIFICATES = 'MUNGER_EXTRA_CA_CERTS';

function numbersIn(list: string): number[] {
  return list.split(' ').slice(1).map(Number);
}

/** Returns the path of the command. */
export function restoreInheritance(): string {
  const note = processCalls().getenv(NOTE);
  if (note === undefined) return toBytes(process.argv[1]);
  const [signals, descriptors] = note.split(';', 2);
  // With SIGCHLD ignored, no child could be waited for.
  for (const signal of numbersIn(signals)) if (signal !== SIGNALS.SIGCHLD) inheritIgnoring(signal);
  for (const fd of numbersIn(descriptors)) descriptorCalls().keep_on_exec(fd);
  const command = note.slice(signals.length + descriptors.length + 2);
  return command.startsWith('/') ? command : resolve(toBytes(process.cwd()), command);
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
