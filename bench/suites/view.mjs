// How long view takes to show the first screen of a large file, in a terminal that `script` provides.
import { atMost } from '../lib/checks.mjs';
import { logs } from '../lib/datasets.mjs';
import { example } from '../lib/programs.mjs';

// The status line comes last, and starts by turning on reverse video.
const UNTIL_FIRST_SCREEN = `
  exec 3< <(exec script -qfec "exec '$0' '$1' '$2'" /dev/null </dev/null)
  while read -r -d m piece <&3; do [[ $piece == *'[7' ]] && shown=1 && break; done
  kill -KILL $!; ((shown))`;

export default {
  title: "view's first screen, beside cat.munger on the whole file",
  jobs: [
    {
      name: 'first_screen',
      programs: ({ mb }) => [
        { name: 'view', role: 'subject', argv: ['bash', '-c', UNTIL_FIRST_SCREEN, ...example('view', logs(mb)).argv] },
        { ...example('cat', logs(mb)), name: 'cat', role: 'floor' },
      ],
    },
  ],
  checks: ([{ programs }]) => [atMost('time over that of cat.munger', programs[0].seconds / programs[1].seconds, 2)],
};
