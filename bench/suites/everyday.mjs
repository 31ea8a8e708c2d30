// Everyday jobs on text that is not all ASCII, each beside the tools that a user might pick for it.
import { atMost, meanRatio, worstRatio } from '../lib/checks.mjs';
import { measure } from '../lib/measure.mjs';
import { inspectProcess } from '../lib/process.mjs';
import { ONE_CORE } from './everyday/job.mjs';
import json from './everyday/json.mjs';
import tables from './everyday/tables.mjs';
import text from './everyday/text.mjs';

const SCRIPTING = ['mawk', 'gawk', 'perl'];
const STREAMING = ['add_column', 'set_key', 'swap_groups'];
const MOST_MB = 100;

/** The results as if Munger had only one core, beside the peers that `counts` accepts. */
function onOneCore(results, counts = () => true) {
  return results.flatMap(({ name, programs }) => {
    const times = programs.filter((each) => each.role === 'peer' && counts(each.name)).map((each) => each.seconds);
    const ratio = programs.find((each) => each.name === ONE_CORE).seconds / Math.min(...times);
    return times.length === 0 ? [] : { name, ratio, programs: [{ role: 'subject', ratio }] };
  });
}

const labelled = (label, check) => ({ ...check, name: `${label}: ${check.name}` });

export default {
  title: 'everyday jobs, as a ratio to the fastest peer, each with its default threads',
  jobs: [...tables, ...json, ...text],
  async measure(job, settings) {
    const result = { ...(await measure({ ...job, alwaysTimes: SCRIPTING }, settings)), isSearch: job.isSearch };
    if (!STREAMING.includes(job.name)) return result;
    const [{ argv }] = job.programs({ mb: 10 * settings.mb });
    return { ...result, scaledPeakMb: (await inspectProcess(argv)).peakMb };
  },
  checks: (results, { mb }) => [
    meanRatio(results, 0.75),
    worstRatio(results, 2),
    labelled(
      'searches',
      worstRatio(
        results.filter(({ isSearch }) => isSearch),
        2,
      ),
    ),
    labelled('one core', meanRatio(onOneCore(results), 1.25)),
    labelled(
      'one core, beside awk and Perl',
      worstRatio(
        onOneCore(results, (name) => SCRIPTING.includes(name)),
        1.25,
      ),
    ),
    ...results
      .filter(({ scaledPeakMb }) => scaledPeakMb)
      .map(({ name, scaledPeakMb }) => atMost(`peak MB on ${10 * mb} MB (${name})`, scaledPeakMb, MOST_MB)),
  ],
};
