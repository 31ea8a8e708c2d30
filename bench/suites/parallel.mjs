// One-liners in two processes and in one: bound by computation, by writing, and by reading.
import { atMost } from '../lib/checks.mjs';
import { repeated } from '../lib/data.mjs';
import { logs } from '../lib/datasets.mjs';
import { oneLiner } from '../lib/programs.mjs';

const CHECKSUM =
  '(let ((sum 0)) (for (i 0 (- (length line) 1)) (setq sum (% (+ (* sum 31) (code (substring line i 1))) 65521))) sum)';
const MASK_NUMBERS = '(gsub "[0-9]+" "N" line)';
const FAILED_REQUESTS =
  '(when (~ line "(GET|POST) /[a-z/]+[0-9]+ [45][0-9][0-9] ") (println (field 4) " " (field 6) " " (field 7)))';

function job(name, ...args) {
  const programs = ({ mb }) => {
    const input = repeated(logs(mb), 4);
    const withWorkers = (count, role) => ({ ...oneLiner('-j', `${count}`, ...args, input), name: `-j ${count}`, role });
    return [withWorkers(2, 'subject'), withWorkers(1, 'peer')];
  };
  return { name, programs };
}

export default {
  title: 'one-liners with -j 2 on four times the usual input, as a ratio to -j 1',
  jobs: [
    job('parallel_checksum', '-pe', CHECKSUM),
    job('parallel_gsub', '-pe', MASK_NUMBERS),
    job('parallel_filter', '-ne', FAILED_REQUESTS),
  ],
  checks: (results) => results.map(({ name, ratio }) => atMost(`-j 2 over -j 1 (${name})`, ratio, 0.75)),
};
