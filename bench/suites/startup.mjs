// What Munger adds to Node's own start-up. The runs are short and noisy, so there are many.
import { atMost } from '../lib/checks.mjs';
import { cached } from '../lib/data.mjs';
import { example, munger, oneLiner, peer } from '../lib/programs.mjs';

const emptyFile = (name) => cached(name, (append) => append(''));

const job = (name, makeSubject) => ({
  name,
  minimumRuns: 30,
  programs: () => [makeSubject(), peer('node', emptyFile('empty.cjs'))],
});

export default {
  title:
    'an empty script, a one-liner and grep.munger with next to nothing to read, as a ratio to node on an empty file',
  jobs: [
    job('empty', () => munger('empty')),
    job('empty_input', () => oneLiner('-pe', 'line', emptyFile('empty.txt'))),
    job('grep_start', () =>
      example(
        'grep',
        '-q',
        'x',
        cached('x.txt', (append) => append('x\n')),
      ),
    ),
  ],
  checks: ([script, loop, grep]) => [
    atMost('an empty script', script.ratio, 1.2),
    atMost('-pe line on an empty file', loop.ratio, 1.3),
    atMost('grep.munger on one line', grep.ratio, 1.8),
  ],
};
