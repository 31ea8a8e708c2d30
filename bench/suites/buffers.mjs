// A whole file in a buffer: editing every line beside ed.
import { statSync } from 'node:fs';
import { atMost } from '../lib/checks.mjs';
import { logs } from '../lib/datasets.mjs';
import { subjectOf } from '../lib/measure.mjs';
import { munger, peer } from '../lib/programs.mjs';

const ED_SCRIPT = String.raw`printf '%s\n' ',s/[0-9]+/<&>/' 'w /dev/stdout' Q | ed -E -s "$0"`;

export default {
  title: 'a file in a buffer, as a ratio to ed',
  jobs: [
    {
      name: 'edit_buffer',
      programs: ({ mb }) => [munger('edit_buffer', logs(mb)), { ...peer('sh', '-c', ED_SCRIPT, logs(mb)), name: 'ed' }],
    },
  ],
  checks: ([edit], { mb }) => [
    atMost('editing, over ed', edit.ratio, 1),
    atMost('peak MB while editing', subjectOf(edit).peakMb, Math.floor((5 * statSync(logs(mb)).size) / 1e6) + 100),
  ],
};
