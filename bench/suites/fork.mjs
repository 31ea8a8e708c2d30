// The run ends, and prints 1000, only if no child hangs or fails.
import { munger, reference } from '../lib/programs.mjs';

export default {
  title: '1,000 forks in a row',
  jobs: [{ name: 'fork_and_wait', programs: () => [munger('fork'), reference('echo', '1000')] }],
  checks: () => [],
};
