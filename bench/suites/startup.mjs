// What Munger adds to Node's own start-up. The runs are short and noisy, so there are many.
import { atMost } from '../lib/checks.mjs';
import { cached } from '../lib/data.mjs';
import { munger, oneLiner, peer } from '../lib/programs.mjs';

const emptyFile = (name) => cached(name, (append) => append(''));

const job = (name, makeSubject) => ({
  name,
  minimumRuns: 30,
  programs: () => [makeSubject(), peer('node', emptyFile('empty.cjs'))],
});

export default {
  title: 'an empty script, and a one-liner with no lines to read, as a ratio to node on an empty file',
  jobs: [
    job('empty', () => munger('empty')),
    job('empty_input', () => oneLiner('-pe', 'line', emptyFile('empty.txt'))),
  ],
  checks: ([script, loop]) => [
    atMost('an empty script', script.ratio, 1.2),
    atMost('-pe line on an empty file', loop.ratio, 1.3),
  ],
};
