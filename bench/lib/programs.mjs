// The programs that a job compares. Each is { name, role, argv }, where the role is
//   'subject'    Munger
//   'peer'       a rival: the ratio is to the fastest of these
//   'reference'  shown beside them, and must print the same
//   'floor'      shown beside them, but does less than the job, so its output is not compared
import { fileURLToPath } from 'node:url';

export const MUNGER = fileURLToPath(new URL('../../dist/munger.js', import.meta.url));

export const jobFile = (name) => fileURLToPath(new URL(`../jobs/${name}`, import.meta.url));

/** Runs jobs/NAME.munger. */
export const munger = (name, ...args) => ({
  name: 'munger',
  role: 'subject',
  argv: [MUNGER, jobFile(`${name}.munger`), ...args],
});

export const peer = (...argv) => ({ name: argv[0], role: 'peer', argv });
export const reference = (...argv) => ({ name: argv[0], role: 'reference', argv });
export const floor = (...argv) => ({ name: argv[0], role: 'floor', argv });

/** mawk, gawk and Perl on the same arguments. `awk` is the source for both awks, unless one has its own. */
export const scriptingPeers = ({ awk, mawk = awk, gawk = awk, perl }, ...args) => [
  peer('mawk', mawk, ...args),
  peer('gawk', gawk, ...args),
  peer('perl', '-e', perl, ...args),
];
