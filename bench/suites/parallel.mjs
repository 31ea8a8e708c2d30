// A job that is bound by computation, on ten times the usual input, in two processes and in one.
import { atMost } from '../lib/checks.mjs';
import { repeated } from '../lib/data.mjs';
import { logs } from '../lib/datasets.mjs';
import { MUNGER } from '../lib/programs.mjs';

const CHECKSUM =
  '(let ((sum 0)) (for (i 0 (- (length line) 1)) (setq sum (% (+ (* sum 31) (code (substring line i 1))) 65521))) sum)';

const withWorkers = (count, role, input) => ({
  name: `-j ${count}`,
  role,
  argv: [MUNGER, '-j', `${count}`, '-pe', CHECKSUM, input],
});

export default {
  title: 'a checksum of each line with -j 2, as a ratio to -j 1',
  jobs: [
    {
      name: 'two_workers',
      programs({ mb }) {
        const input = repeated(logs(mb), 10);
        return [withWorkers(2, 'subject', input), withWorkers(1, 'peer', input)];
      },
    },
  ],
  checks: ([{ ratio }]) => [atMost('time with -j 2 over time with -j 1', ratio, 1 / 1.6)],
};
