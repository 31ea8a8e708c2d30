// Line jobs over logs, prose and tab-separated data. Each has four spellings in Munger (lines/job.mjs), because speed
// should not depend on how a user happens to write a job.
import { meanRatio, worstRatio, worstSpread } from '../lib/checks.mjs';
import columns from './lines/columns.mjs';
import filters from './lines/filters.mjs';
import gathering from './lines/gathering.mjs';
import rewrites from './lines/rewrites.mjs';

export default {
  chart: true,
  title: 'line jobs in four spellings, as a ratio to the fastest of mawk, gawk and Perl',
  jobs: [...filters, ...rewrites, ...columns, ...gathering],
  checks: (results) => [meanRatio(results, 0.65), worstRatio(results, 1.1), worstSpread(results, 1.3)],
};
