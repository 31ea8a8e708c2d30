// The programs that a job compares. Each is { name, role, argv }, where the role is
//   'subject'    Munger, of which a job may have several spellings
//   'peer'       a rival: the ratio is to the fastest of these
//   'reference'  shown beside them, and must print the same
//   'floor'      shown beside them, but does less than the job, so its output is not compared
// Nor is that of a peer with `printsOtherwise`, which puts blanks in its JSON or reads another file.
import { fileURLToPath } from 'node:url';
import { exampleFile, MUNGER } from './build.mjs';

export const jobFile = (name) => fileURLToPath(new URL(`../jobs/${name}`, import.meta.url));

const subject = (...args) => ({ name: 'munger', role: 'subject', argv: [MUNGER, ...args] });

/** Runs jobs/NAME.munger. */
export const munger = (name, ...args) => subject(jobFile(`${name}.munger`), ...args);
export const example = (name, ...args) => subject(exampleFile(name), ...args);
export const oneLiner = subject;
export const onOneCore = (...args) => subject('-j', '1', ...args);

export const peer = (...argv) => ({ name: argv[0], role: 'peer', argv });
export const reference = (...argv) => ({ name: argv[0], role: 'reference', argv });
export const floor = (...argv) => ({ name: argv[0], role: 'floor', argv });

export const withFiles = (program, ...files) => ({ ...program, argv: [...program.argv, ...files] });

export const withPipeFrom = (program, file) => ({
  ...program,
  argv: ['sh', '-c', 'cat "$0" | "$@"', file, ...program.argv],
});

export const withInputFrom = (program, file) => ({
  ...program,
  argv: ['sh', '-c', 'exec "$@" < "$0"', file, ...program.argv],
});

/** mawk, gawk and Perl on the same arguments. `awk` is the source for both awks, unless one has its own. */
export const scriptingPeers = ({ awk, mawk = awk, gawk = awk, perl }, ...args) => [
  peer('mawk', mawk, ...args),
  peer('gawk', gawk, ...args),
  peer('perl', '-e', perl, ...args),
];
