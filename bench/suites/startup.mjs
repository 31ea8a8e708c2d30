// What Munger adds to Node's own start-up. The runs are short and noisy, so there are many.
import { worstRatio } from '../lib/checks.mjs';
import { cached } from '../lib/data.mjs';
import { munger, peer } from '../lib/programs.mjs';

const emptyScript = () => cached('empty.cjs', (append) => append(''));

export default {
  title: 'an empty script, as a ratio to node on an empty file',
  jobs: [{ name: 'empty', minimumRuns: 30, programs: () => [munger('empty'), peer('node', emptyScript())] }],
  checks: (results) => [worstRatio(results, 1.2)],
};
