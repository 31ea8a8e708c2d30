// How long view takes to show the first screen of a large file, in a terminal that `script` provides.
import { fileURLToPath } from 'node:url';
import { atMost } from '../lib/checks.mjs';
import { logs } from '../lib/datasets.mjs';
import { MUNGER } from '../lib/programs.mjs';

const example = (name) => fileURLToPath(new URL(`../../dist/lib/${name}.munger`, import.meta.url));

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
        { name: 'view', role: 'subject', argv: ['bash', '-c', UNTIL_FIRST_SCREEN, MUNGER, example('view'), logs(mb)] },
        { name: 'cat', role: 'floor', argv: [MUNGER, example('cat'), logs(mb)] },
      ],
    },
  ],
  checks: ([{ programs }]) => [atMost('time over that of cat.munger', programs[0].seconds / programs[1].seconds, 2)],
};
