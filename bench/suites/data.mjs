// One-liners on CSV and JSON beside DuckDB, Miller, jq and the sqlite3 shell, and their memory on ten times the input.
import { atMost, meanRatio, worstRatio } from '../lib/checks.mjs';
import { duckdb as duckdbOn, miller } from '../lib/conda-peers.mjs';
import { compressedLogs, eventArray, events, sales, salesAsJsonLines } from '../lib/datasets.mjs';
import { measure } from '../lib/measure.mjs';
import { inspectProcess } from '../lib/process.mjs';
import { onOneCore, peer } from '../lib/programs.mjs';

const MOST_MB = 150;
const FILTERS = ['csv_filter', 'csv_sum', 'jsonl_select', 'jsonl_extract'];
const BARE = "FORMAT csv, HEADER false, DELIMITER ' '";
const BY_REGION = 'select region, sum(cents) from t group by region order by region';
const ERRORS = '(when (~ line "ERROR") (println (field 1)))';

const duckdb = (query, format) => duckdbOn(query, format, 1);

/** `commands` gets the input's path. Munger's comes first, and is run again on a larger input if `scaled`. */
const job = (name, input, commands, settings) => ({ name, programs: ({ mb }) => commands(input(mb)), ...settings });

export default {
  title:
    'CSV and JSON on one core, as a ratio to the fastest of DuckDB on one thread, Miller, jq and the sqlite3 shell',
  jobs: [
    job('csv_filter', sales, (file) => [
      onOneCore('-w', '(eq $region "north")', file),
      duckdb(`FROM '${file}' WHERE region = 'north'`, 'FORMAT csv'),
      miller('--csv', 'filter', '$region == "north"', file),
    ]),
    job(
      'csv_sum',
      sales,
      (file) => [
        onOneCore(
          '-ne',
          '(tally totals $region $cents)',
          '-E',
          '(each (region sum) totals (println region " " sum))',
          file,
        ),
        duckdb(`SELECT region, sum(cents) FROM '${file}' GROUP BY region`, BARE),
        miller('--icsv', '--onidx', 'stats1', '-a', 'sum', '-f', 'cents', '-g', 'region', file),
      ],
      { scaled: true, unordered: true },
    ),
    // Each peer spells a whole record in its own way, so the selected ones are compared by their ids.
    job('jsonl_select', events, (file) => [
      onOneCore('-w', '(eq $level "WARN")', '-pe', '$id', file),
      duckdb(`SELECT id FROM '${file}' WHERE level = 'WARN'`, BARE),
      peer('jq', 'select(.level == "WARN") | .id', file),
      miller('--ijsonl', '--onidx', 'filter', '$level == "WARN"', 'then', 'cut', '-f', 'id', file),
    ]),
    job(
      'jsonl_extract',
      events,
      (file) => [
        onOneCore('-ne', '(println $request.path)', file),
        duckdb(`SELECT request.path FROM '${file}'`, BARE),
        peer('jq', '-r', '.request.path', file),
        miller('--ijsonl', '--onidx', 'put', '-q', 'print $request["path"]', file),
      ],
      { scaled: true },
    ),
    job(
      'json_array',
      eventArray,
      (file) => [
        onOneCore('--json', '-ne', '(println (lookup (field "request") "path"))', file),
        duckdb(`SELECT request.path FROM '${file}'`, BARE),
        peer('jq', '-r', '.[].request.path', file),
      ],
      { scaled: true },
    ),
    job('csv_to_jsonl', sales, (file) => [
      onOneCore('--to', 'jsonl', file),
      duckdb(`FROM '${file}'`, 'FORMAT json'),
      { ...miller('--icsv', '--ojsonl', 'cat', file), printsOtherwise: true },
    ]),
    job('jsonl_to_csv', salesAsJsonLines, (file) => [
      onOneCore('--to', 'csv', file),
      duckdb(`FROM '${file}'`, 'FORMAT csv'),
      miller('--ijsonl', '--ocsv', 'cat', file),
    ]),
    job(
      'gzip_log',
      compressedLogs,
      (file) => [
        onOneCore('-ne', ERRORS, file),
        { ...peer('sh', '-c', 'gzip -dc "$0" | "$@"', file, ...onOneCore('-ne', ERRORS).argv), name: 'gzip -dc' },
      ],
      { inCpuTime: true },
    ),
    job(
      'sql_group_by',
      sales,
      (file) => [
        onOneCore('--sql', BY_REGION, file),
        peer('sqlite3', '-header', '-separator', ',', ':memory:', `.import --csv ${file} t`, BY_REGION),
      ],
      { scaled: true },
    ),
  ],
  async measure(each, settings) {
    const result = await measure(each, settings);
    if (!each.scaled) return result;
    const [{ argv }] = each.programs({ mb: 10 * settings.mb });
    return { ...result, scaledPeakMb: (await inspectProcess(argv)).peakMb };
  },
  checks(results, { mb }) {
    const filters = results.filter(({ name }) => FILTERS.includes(name));
    const others = results.filter((result) => !filters.includes(result));
    const scaled = results.filter(({ scaledPeakMb }) => scaledPeakMb);
    return [
      meanRatio(filters, 0.55),
      worstRatio(filters, 0.8),
      ...others.map(({ name, ratio }) => atMost(`ratio (${name})`, ratio, 1)),
      ...scaled.map(({ name, scaledPeakMb }) => atMost(`peak MB on ${10 * mb} MB (${name})`, scaledPeakMb, MOST_MB)),
    ];
  },
};
