// Sends each line of a log to the one of 100 files that its first field names.
import { worstRatio } from '../lib/checks.mjs';
import { tenantLogs } from '../lib/datasets.mjs';
import { FILES } from '../lib/process.mjs';
import { oneLiner, peer } from '../lib/programs.mjs';

const AWK = `{ print > ("${FILES}/" $1) }`;

function programs({ mb }) {
  const input = tenantLogs(mb);
  return [
    oneLiner('-ne', `(print_to \`${FILES}/{$1}\` line)`, input),
    peer('mawk', AWK, input),
    peer('gawk', AWK, input),
  ];
}

export default {
  title: 'print_to over 100 files, as a ratio to the faster of mawk and gawk',
  jobs: [{ name: 'split_by_key', writesFiles: true, programs }],
  checks: (results) => [worstRatio(results, 1.5)],
};
