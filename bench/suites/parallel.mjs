// One-liners on every core and on one: bound by computation, by writing, by gathering and by reading.
import { atMost } from '../lib/checks.mjs';
import { repeated } from '../lib/data.mjs';
import { logs } from '../lib/datasets.mjs';
import { oneLiner, onOneCore } from '../lib/programs.mjs';

const CHECKSUM =
  '(let ((sum 0)) (for (i 0 (- (length line) 1)) (setq sum (% (+ (* sum 31) (code (substring line i 1))) 65521))) sum)';
const FAILED_REQUESTS = '(when r`(GET|POST) /[a-z/]+\\d+ [45]\\d\\d ` (println $4 " " $6 " " $7))';

function job(name, limit, ...args) {
  const programs = ({ mb }) => {
    const input = repeated(logs(mb), 4);
    return [oneLiner(...args, input), { ...onOneCore(...args, input), name: '-j 1', role: 'peer' }];
  };
  return { name, limit, programs };
}

const jobs = [
  job('parallel_checksum', 0.7, '-pe', CHECKSUM),
  job('parallel_rewrite', 0.7, '-pe', '(gsub "[0-9]+" "N" line)'),
  job('parallel_sum', 0.7, '-ne', '(tally bytes $9 $8)', '-E', '(emit bytes)'),
  job('parallel_filter', 0.8, '-ne', FAILED_REQUESTS),
];

export default {
  title: 'one-liners with no option on four times the usual input, as a ratio to -j 1',
  jobs,
  checks: (results) => results.map(({ name, ratio }, at) => atMost(`over -j 1 (${name})`, ratio, jobs[at].limit)),
};
