// Jobs on CSV.
import { duckdb, miller, qsv } from '../../lib/conda-peers.mjs';
import { purchases } from '../../lib/multilingual.mjs';
import { BARE, job, otherwise } from './job.mjs';

const CSV = 'FORMAT csv';
/** The days stay as they are written. */
const table = (file) => `read_csv('${file}', types = {day: 'VARCHAR'})`;

export default [
  job('pick_columns', purchases, (file) => [
    ['-pe', '(pick row "city" "cents")', file],
    qsv('select', 'city,cents', file),
    duckdb(`SELECT city, cents FROM ${table(file)}`, CSV),
    miller('--csv', 'cut', '-o', '-f', 'city,cents', file),
  ]),
  job('omit_and_rename', purchases, (file) => [
    ['-pe', '(rename_key (omit row "name") "cents" "price")', file],
    duckdb(`SELECT * EXCLUDE (name) RENAME (cents AS price) FROM ${table(file)}`, CSV),
    miller('--csv', 'cut', '-x', '-f', 'name', 'then', 'rename', 'cents,price', file),
  ]),
  job('add_column', purchases, (file) => [
    ['-pe', '(setq $total (* $quantity $cents))', file],
    duckdb(`SELECT *, quantity * cents AS total FROM ${table(file)}`, CSV),
    miller('--csv', 'put', '$total = $quantity * $cents', file),
  ]),
  job('upcase_column', purchases, (file) => [
    ['-pe', '(setq $name (upcase $name))', file],
    qsv('apply', 'operations', 'upper', 'name', file),
    duckdb(`SELECT * REPLACE (upper(name) AS name) FROM ${table(file)}`, CSV),
    miller('--csv', 'put', '$name = toupper($name)', file),
  ]),
  job('build_rows', purchases, (file) => [
    ['--to', 'jsonl', '-pe', '(table "who" $name "where" $city "total" (* $quantity $cents))', file],
    duckdb(`SELECT name AS who, city AS "where", quantity * cents AS total FROM ${table(file)}`, 'FORMAT json'),
    otherwise(
      miller('--icsv', '--ojsonl', 'put', '$* = {"who": $name, "where": $city, "total": $quantity * $cents}', file),
    ),
  ]),
  job('emit_fields', purchases, (file) => [
    ['-ne', '(when (> $quantity 10) (emit $id $note))', file],
    duckdb(`SELECT id, note FROM ${table(file)} WHERE quantity > 10`, `${CSV}, HEADER false`),
    miller('--csv', '--headerless-csv-output', 'filter', '$quantity > 10', 'then', 'cut', '-f', 'id,note', file),
  ]),
  job('reformat_dates', purchases, (file) => [
    ['-pe', '(setq $day (format_time (parse_time $day "%d/%m/%Y") "%Y-%m-%d"))', file],
    duckdb(`SELECT * REPLACE (strftime(strptime(day, '%d/%m/%Y'), '%Y-%m-%d') AS day) FROM ${table(file)}`, CSV),
    miller('--csv', 'put', '$day = strftime(strptime($day, "%d/%m/%Y"), "%Y-%m-%d")', file),
  ]),
  job(
    'sum_by_city',
    purchases,
    (file) => [
      ['-ne', '(tally sums $city $cents)', '-E', '(each (city sum) sums (println city " " sum))', file],
      duckdb(`SELECT city, sum(cents) FROM ${table(file)} GROUP BY city`, BARE),
      miller('--icsv', '--onidx', 'stats1', '-a', 'sum', '-f', 'cents', '-g', 'city', file),
    ],
    { unordered: true },
  ),
  job(
    'median_by_city',
    purchases,
    (file) => [
      ['-ne', '(collect prices $city $cents)', '-E', '(each (city all) prices (println city " " (median all)))', file],
      duckdb(`SELECT city, median(cents) FROM ${table(file)} GROUP BY city`, BARE),
      otherwise(miller('--icsv', '--onidx', 'stats1', '-i', '-a', 'p50', '-f', 'cents', '-g', 'city', file)),
    ],
    { unordered: true },
  ),
];
