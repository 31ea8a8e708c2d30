// One-liners on CSV and JSON Lines beside Miller and jq, and their memory on ten times the input.
import { atMost } from '../lib/checks.mjs';
import { events, logs, sales } from '../lib/datasets.mjs';
import { measure, subjectOf } from '../lib/measure.mjs';
import { inspectProcess } from '../lib/process.mjs';
import { MUNGER, munger, peer } from '../lib/programs.mjs';

const MOST_MB = 150;

const oneLiner = (...args) => ({ name: 'munger', role: 'subject', argv: [MUNGER, ...args] });

/** A job on one file. Munger's command comes first, and is run again on a larger file if `scaled`. */
const job = (name, input, commands, { scaled = false } = {}) => ({
  name,
  scaled,
  programs: ({ mb }) => commands.map((command) => ({ ...command, argv: [...command.argv, input(mb)] })),
});

export default {
  title: 'one-liners, as a ratio to Miller, jq or the same job as a script',
  jobs: [
    job('csv_filter', sales, [
      oneLiner('--csv', '-pe', '(if (eq (field "region") "north") row ())'),
      peer('mlr', '--csv', 'filter', '$region == "north"'),
    ]),
    job(
      'csv_sum',
      sales,
      [
        oneLiner(
          '--csv',
          '-b',
          '(setq totals (table))',
          '-ne',
          '(tally totals (field "region") (number (field "cents")))',
          '-E',
          '(foreach (lambda (region) (println region " " (lookup totals region))) (keys totals))',
        ),
        peer('mlr', '--icsv', '--onidx', 'stats1', '-a', 'sum', '-f', 'cents', '-g', 'region'),
      ],
      { scaled: true },
    ),
    // Miller puts blanks in its JSON, so the selected records are compared by their ids.
    job('jsonl_select', events, [
      oneLiner('--jsonl', '-ne', '(when (eq (field "level") "WARN") (println (field "id")))'),
      peer('jq', 'select(.level == "WARN") | .id'),
      peer('mlr', '--ijsonl', '--onidx', 'filter', '$level == "WARN"', 'then', 'cut', '-f', 'id'),
    ]),
    job(
      'jsonl_extract',
      events,
      [
        oneLiner('--jsonl', '-ne', '(println (lookup_in row "request" "path"))'),
        peer('jq', '-r', '.request.path'),
        peer('mlr', '--ijsonl', '--onidx', 'put', '-q', 'print $request["path"]'),
      ],
      { scaled: true },
    ),
    job('one_liner', logs, [oneLiner('-pe', '(upcase line 1)'), { ...munger('upcase'), name: 'script', role: 'peer' }]),
  ],
  async measure(each, settings) {
    const result = await measure(each, settings);
    if (!each.scaled) return result;
    const [{ argv }] = each.programs({ mb: 10 * settings.mb });
    return { ...result, scaledPeakMb: (await inspectProcess(argv)).peakMb };
  },
  checks: (results, { mb }) => [
    ...results.map(({ name, ratio }) => atMost(`${name}, over its fastest peer`, ratio, 1)),
    atMost(`peak MB on ${mb} MB`, Math.max(...results.map((result) => subjectOf(result).peakMb)), MOST_MB),
    atMost(`peak MB on ${10 * mb} MB`, Math.max(...results.map((result) => result.scaledPeakMb ?? 0)), MOST_MB),
  ],
};
