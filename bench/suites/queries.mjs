// --by, --stats, --sort and --describe beside DuckDB, and logs beside Miller and mawk. The text is not all ASCII.
import { atMost, meanRatio, worstRatio } from '../lib/checks.mjs';
import { duckdb, miller } from '../lib/conda-peers.mjs';
import { measure } from '../lib/measure.mjs';
import { accessLog, payments, posts, purchases, serviceLog } from '../lib/multilingual.mjs';
import { peakOfAllMb } from '../lib/process.mjs';
import { peer } from '../lib/programs.mjs';
import { job, otherwise } from './everyday/job.mjs';

const CSV = 'FORMAT csv';
const UNORDERED = { unordered: true };
/** The days stay as they are written. */
const table = (file) => `read_csv('${file}', types = {day: 'VARCHAR'})`;
const onTable = (name, args, query, settings) =>
  job(name, purchases, (file) => [[...args, file], duckdb(query(table(file)), CSV)], settings);

const QUERIES = [
  onTable(
    'count_and_sum',
    ['--by', '$city', '--stats', '(count) (sum $cents)'],
    (from) => `SELECT city, count(*) AS count, sum(cents) AS cents_sum FROM ${from} GROUP BY city`,
    { ...UNORDERED, mostMb: 250 },
  ),
  job('top_of_many_groups', payments, (file) => [
    ['--by', '$account', '--stats', '(sum $amount)', '--sort', '(desc $amount_sum)', '--head', '10', file],
    otherwise(duckdb(`SELECT account, sum(amount) FROM '${file}' GROUP BY account ORDER BY 2 DESC LIMIT 10`, CSV)),
  ]),
  onTable(
    'median_by_key',
    ['--by', '$city', '--stats', '(median $cents)'],
    (from) => `SELECT city, median(cents) AS cents_median FROM ${from} GROUP BY city`,
    UNORDERED,
  ),
  job(
    'nested_key',
    posts,
    (file) => [
      ['--by', '(as city $author.city)', '--stats', '(count) (sum $likes)', file],
      duckdb(
        `SELECT author.city AS city, count(*) AS count, sum(likes) AS likes_sum FROM '${file}' GROUP BY 1`,
        'FORMAT json',
      ),
    ],
    UNORDERED,
  ),
  onTable('whole_sort', ['--sort', '$cents'], (from) => `SELECT * FROM ${from} ORDER BY cents, id`, { mostMb: 600 }),
  onTable(
    'ten_greatest',
    ['--sort', '(desc $cents)', '--head', '10'],
    (from) => `SELECT * FROM ${from} ORDER BY cents DESC, id LIMIT 10`,
    { mostMb: 250 },
  ),
];

const OTHERS = [
  onTable(
    'filter_and_compute',
    ['-w', '(> $quantity 10)', '--by', '$city', '--stats', '(as total (sum (* $quantity $cents)))'],
    (from) => `SELECT city, sum(quantity * cents) AS total FROM ${from} WHERE quantity > 10 GROUP BY city`,
    UNORDERED,
  ),
  onTable(
    'sort_by_texts',
    ['--sort', '$city (desc $name)'],
    (from) => `SELECT * FROM ${from} ORDER BY city, name DESC, id`,
  ),
  job('sort_to_json', purchases, (file) => [
    ['--sort', '$cents', '--to', 'jsonl', file],
    duckdb(`SELECT * FROM ${table(file)} ORDER BY cents, id`, 'FORMAT json'),
  ]),
  job('many_statistics', purchases, (file) => [
    ['--by', '$city $name', '--stats', '(mean $cents) (stddev $cents) (max $quantity) (distinct $day)', file],
    otherwise(
      duckdb(
        `SELECT city, name, avg(cents), stddev(cents), max(quantity), count(DISTINCT day) FROM ${table(file)} GROUP BY ALL`,
        CSV,
      ),
    ),
  ]),
  job(
    'describe',
    purchases,
    (file) => [['--describe', file], otherwise(duckdb(`SELECT * FROM (SUMMARIZE FROM ${table(file)})`, CSV))],
    { limit: 1.5 },
  ),
  job(
    'count_logfmt',
    serviceLog,
    (file) => [
      ['--by', '$level', file],
      peer('mawk', '{ n[$2]++ } END { for (level in n) print level, "count=" n[level] }', file),
      miller('--ifs', 'space', '--ofs', 'space', 'count', '-g', 'level', file),
    ],
    { ...UNORDERED, limit: 1 },
  ),
  job(
    'count_access',
    accessLog,
    (file) => [
      ['--from', 'access', '--by', '$status', file],
      peer('mawk', '{ n[$9]++ } END { for (status in n) print status, n[status] }', file),
      miller('--nidx', 'count', '-g', '9', file),
    ],
    { ...UNORDERED, limit: 1 },
  ),
];

export default {
  title: 'queries, as a ratio to the fastest peer, each with its default threads',
  jobs: [...QUERIES, ...OTHERS],
  async measure(job, settings) {
    const { limit, mostMb } = job;
    const scaledPeakMb = mostMb && (await peakOfAllMb(job.programs({ mb: 10 * settings.mb })[0].argv));
    return { ...(await measure(job, settings)), limit, mostMb, scaledPeakMb };
  },
  checks: (results, { mb }) => [
    meanRatio(results.slice(0, QUERIES.length), 0.8),
    worstRatio(results.slice(0, QUERIES.length), 1.3),
    ...results.filter(({ limit }) => limit).map(({ name, ratio, limit }) => atMost(`ratio (${name})`, ratio, limit)),
    ...results
      .filter(({ mostMb }) => mostMb)
      .map(({ name, scaledPeakMb, mostMb }) =>
        atMost(`peak MB of all processes on ${10 * mb} MB (${name})`, scaledPeakMb, mostMb),
      ),
  ],
};
