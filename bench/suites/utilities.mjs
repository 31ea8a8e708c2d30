// The example programs beside the GNU tools that they imitate, on an input large enough to dwarf Node's start-up.
import { meanRatio, worstRatio } from '../lib/checks.mjs';
import { repeated } from '../lib/data.mjs';
import { logs, prose } from '../lib/datasets.mjs';
import { mailLog } from '../lib/multilingual.mjs';
import { example, peer, withFiles } from '../lib/programs.mjs';

const BOUNCE = 'size 8[0-9]{4} status=bounced';

function job(name, input, ours, gnuCommand) {
  const gnu = { ...peer(...gnuCommand), name: 'GNU' };
  return { name, programs: ({ mb }) => [ours, gnu].map((program) => withFiles(program, repeated(input(mb), 4))) };
}

const search = (name, ...args) => job(name, logs, example('grep', ...args), ['grep', '-E', ...args]);

export default {
  title: "grep, cat and fmt on four times the usual input, as a ratio to GNU's",
  jobs: [
    search('grep_literal', 'deadlock'),
    search('grep_nocase', '-i', 'timeout'),
    search('grep_alternatives', '(PUT|DELETE) /api/(users|orders)/[0-9]+ (404|500) '),
    job('grep_bounces', mailLog, example('grep', BOUNCE), ['grep', '-E', BOUNCE]),
    job('cat_numbered', logs, example('cat', '-n'), ['cat', '-n']),
    // GNU fmt evens out a paragraph's lines where fmt.munger fills greedily, so only the words agree.
    { ...job('fmt_prose', prose, example('fmt'), ['fmt', '-w', '72']), byWords: true },
  ],
  checks: (results) => [meanRatio(results, 1.1), worstRatio(results, 2)],
};
