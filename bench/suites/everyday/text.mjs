// Jobs on lines and other records of text.
import { duckdb, miller, ripgrep, sd } from '../../lib/conda-peers.mjs';
import { repeated } from '../../lib/data.mjs';
import { accentedProse, fileNames, mailFiles, mailLog } from '../../lib/multilingual.mjs';
import { jobFile, peer, withInputFrom } from '../../lib/programs.mjs';
import { BARE, job, otherwise } from './job.mjs';

const RECIPIENT = 'to=<([^>]+)> delay=[0-9.]+ size ([0-9]+)';
const BOUNCE = 'size 8[0-9]{4} status=bounced';

const perl = (...args) => peer('perl', ...args);
const mawk = (...args) => peer('mawk', ...args);
const gawk = (...args) => peer('gawk', ...args);
const fourLogs = (mb) => repeated(mailLog(mb), 4);
const linesOf = (file) => `read_csv('${file}', columns = {line: 'VARCHAR'}, delim = '\\0', quote = '', header = false)`;

const recipientPeers = (file) => [
  ripgrep('-o', '-r', '$2 $1', RECIPIENT, file),
  perl('-ne', `print "$2 $1\\n" if /${RECIPIENT}/`, file),
  mawk(
    `match($0, /${RECIPIENT.replace(/[()]/g, '')}/) {
       split(substr($0, RSTART + 4, RLENGTH - 4), part, " "); print part[4], substr(part[1], 1, length(part[1]) - 1) }`,
    file,
  ),
];

const search = (name, pattern) =>
  job(name, fourLogs, (file) => [['-w', `r\`${pattern}\``, file], ripgrep(pattern, file)], { isSearch: true });

export default [
  search('rare_word', 'quarantined'),
  search('rare_pattern', BOUNCE),
  job(
    'many_files',
    (mb) => mailFiles(4 * mb),
    (files) => [
      ['-ne', '(when r`status=bounced` (println filename ":" fnr ":" line))', ...files],
      otherwise(ripgrep('-n', 'status=bounced', ...files)),
      mawk('/status=bounced/ { print FILENAME ":" FNR ":" $0 }', ...files),
    ],
  ),
  job('number_matches', fourLogs, (file) => [
    ['-ne', '(when r`status=deferred` (println nr ":" line))', file],
    ripgrep('-n', 'status=deferred', file),
    mawk('/status=deferred/ { print NR ":" $0 }', file),
  ]),
  job('groups_by_extend', mailLog, (file) => [[jobFile('extend_groups.munger'), file], ...recipientPeers(file)]),
  job('groups_by_destructure', mailLog, (file) => [
    ['-ne', `(destructure (_ to size & _) (matches r\`${RECIPIENT}\` line) (println size " " to))`, file],
    ...recipientPeers(file),
  ]),
  job('all_matches', mailLog, (file) => [
    ['-ne', '(each pair (find_all r`[a-z]+=[^ ]+` line) (println pair))', file],
    ripgrep('-o', '[a-z]+=[^ ]+', file),
    perl('-ne', 'chomp; print "$_\\n" for /[a-z]+=[^ ]+/g', file),
  ]),
  job('count_paragraphs', accentedProse, (file) => [
    ['--paragraphs', '-ne', '(when r`τhé τhé` (inc n))', '-E', '(println n)', file],
    mawk('BEGIN { RS = "" } /τhé τhé/ { n++ } END { print n }', file),
    perl('-00', '-ne', '$n++ if /τhé τhé/; END { print "$n\\n" }', file),
  ]),
  job('filter_names', fileNames, (file) => [
    ['-z', '-w', 'r`/Zürich/.*\\.pdf$`', file],
    ripgrep('--null-data', '/Zürich/.*\\.pdf$', file),
    gawk('BEGIN { RS = ORS = "\\0" } /\\/Zürich\\/.*\\.pdf$/', file),
    perl('-0', '-ne', 'print if m!/Zürich/.*\\.pdf\\0!', file),
  ]),
  job('swap_groups', mailLog, (file) => [
    ['-pe', '(gsub r`<([^@>]+)@([^>]+)>` "<$2!$1>" line)', file],
    withInputFrom(sd('<([^@>]+)@([^>]+)>', '<$2!$1>'), file),
    ripgrep('--passthru', '-r', '<$2!$1>', '<([^@>]+)@([^>]+)>', file),
    perl('-pe', 's/<([^@>]+)@([^>]+)>/<$2!$1>/g', file),
  ]),
  job('replace_with_code', mailLog, (file) => [
    ['-pe', '(replace r`size (\\d+)` `size {(// m1 1024)}K` line)', file],
    perl('-pe', 's/size (\\d+)/"size " . int($1 \\/ 1024) . "K"/ge', file),
    mawk(
      `match($0, /size [0-9]+/) {
         print substr($0, 1, RSTART + 4) int(substr($0, RSTART + 5, RLENGTH - 5) / 1024) "K" substr($0, RSTART + RLENGTH) }`,
      file,
    ),
  ]),
  job('replace_with_function', mailLog, (file) => [
    ['-pe', '(gsub r`status=[a-z]+` (lambda (text) (upcase text)) line)', file],
    perl('-pe', 's/(status=[a-z]+)/\\U$1/g', file),
    mawk(
      'match($0, /status=[a-z]+/) { print substr($0, 1, RSTART - 1) toupper(substr($0, RSTART, RLENGTH)) substr($0, RSTART + RLENGTH) }',
      file,
    ),
  ]),
  job('upcase_lines', mailLog, (file) => [
    ['-pe', '(upcase line)', file],
    perl('-CSD', '-ne', 'print uc', file),
    otherwise(duckdb(`SELECT upper(line) FROM ${linesOf(file)}`, BARE)),
  ]),
  job('shift_zone', mailLog, (file) => [
    ['-pe', '(setq $1 (format_time (parse_time $1) "%d %b %Y %H:%M" "Asia/Tokyo"))', file],
    duckdb(
      `SELECT strftime(line[:20]::TIMESTAMP + INTERVAL 9 HOUR, '%d %b %Y %H:%M') || line[21:] FROM ${linesOf(file)}`,
      BARE,
    ),
    miller(
      ...['--nidx', '--fs', ' ', 'put'],
      '$1 = strftime_local(strptime($1, "%Y-%m-%dT%H:%M:%SZ"), "%d %b %Y %H:%M", "Asia/Tokyo")',
      file,
    ),
  ]),
];
