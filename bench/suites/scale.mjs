// A streaming filter must take time in proportion to its input, and no more memory for more of it.
import { atMost } from '../lib/checks.mjs';
import { repeated } from '../lib/data.mjs';
import { logs } from '../lib/datasets.mjs';
import { subjectOf } from '../lib/measure.mjs';
import { munger, reference } from '../lib/programs.mjs';

const job = (name, input) => ({
  name,
  programs: ({ mb }) => [munger('filter_nocase', input(mb)), reference('grep', '-E', '-i', 'timeout', input(mb))],
});

export default {
  title: 'a streaming filter on its input, and on ten times as much',
  jobs: [job('stream_1x', logs), job('stream_10x', (mb) => repeated(logs(mb), 10))],
  checks(results) {
    const [small, large] = results.map(subjectOf);
    return [
      atMost('time at 10x over time at 1x', large.seconds / small.seconds, 11),
      atMost('memory at 10x over memory at 1x', large.peakMb / small.peakMb, 1.1),
      atMost('peak MB', Math.max(small.peakMb, large.peakMb), 80),
    ];
  },
};
