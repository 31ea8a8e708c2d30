// Jobs that pick fields from each line.
import { logs, orders } from '../../lib/datasets.mjs';
import { AWK_TABS, job, MUNGER_TABS, piped } from './job.mjs';

const { raw } = String;

const threeColumns = {
  oneLiner: [...MUNGER_TABS, '-pe', '(join (char 9) (field 7) (field 2) (field 6))'],
  short: [...MUNGER_TABS, '-pe', '`{$7}\\t{$2}\\t{$6}`'],
  awk: `${AWK_TABS} { print $7, $2, $6 }`,
  perl: raw`while (<>) { print join("\t", (split /\t/, $_, 8)[6, 1, 5]), "\n" }`,
};

export default [
  job('columns', [orders], threeColumns),
  piped('pipe_columns', orders, { ...threeColumns, scripts: 'columns' }),

  job('last_field', [logs], {
    oneLiner: ['-pe', '(field -1)'],
    short: ['-pe', '$-1'],
    awk: '{ print $NF }',
    perl: raw`while (<>) { print((split)[-1], "\n") }`,
  }),
];
