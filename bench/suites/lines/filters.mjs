// Jobs that select lines.
import { logs } from '../../lib/datasets.mjs';
import { job, piped } from './job.mjs';

const othersFor = (pattern) => ({
  short: ['-w', `r\`${pattern.replaceAll('[0-9]', '\\d')}\``],
  awk: `/${pattern.replaceAll('/', '\\/')}/`,
  perl: `while (<>) { print if m!${pattern.replaceAll('(', '(?:')}! }`,
  beside: ['grep', '-E', pattern],
});

const FAILED_WRITE = 'ERROR .* (PUT|DELETE) /api/[a-z]+/[0-9]+ 5[0-9][0-9] ';
const SUCCESS = '(GET|POST) /[a-z/]+[0-9]+ 2[0-9][0-9] ';

const frequent = { oneLiner: ['-pe', `(if (~ line "${SUCCESS}") line ())`], ...othersFor(SUCCESS) };

export default [
  job('filter_literal', [logs], {
    oneLiner: ['-ne', '(when (~ line "deadlock") (println line))'],
    ...othersFor('deadlock'),
  }),

  job('filter_rare', [logs], {
    oneLiner: ['-ne', `(and (~ line "${FAILED_WRITE}") (println line))`],
    ...othersFor(FAILED_WRITE),
  }),

  job('filter_frequent', [logs], frequent),
  piped('pipe_filter', logs, { ...frequent, scripts: 'filter_frequent' }),

  job('filter_nocase', [logs], {
    oneLiner: ['-b', '(setq rx (regcomp "timeout" 1))', '-ne', '(when (~ line rx) (println line))'],
    short: ['-w', 'r`(?i)timeout`'],
    mawk: '/[Tt][Ii][Mm][Ee][Oo][Uu][Tt]/',
    gawk: 'BEGIN { IGNORECASE = 1 } /timeout/',
    perl: 'while (<>) { print if /timeout/i }',
    beside: ['grep', '-E', '-i', 'timeout'],
  }),
];
