// Measures a job, which is { name, programs({ mb, runs }), unordered?, minimumRuns? }.
//
// An untimed round warms the file cache, takes peak memory and checks that the outputs agree. In the timed rounds the
// programs take turns, so that a slow spell on the machine falls on all of them.
import { inspectProcess, timeProcess } from './process.mjs';

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Munger's figures in a result of `measure`. */
export const subjectOf = (result) => result.programs.find((program) => program.role === 'subject');

async function inspect(job, { name, role, argv }) {
  try {
    return { name, role, ...(await inspectProcess(argv, job)) };
  } catch (error) {
    throw new Error(`${job.name}: ${name}: ${error.message}`, { cause: error });
  }
}

function requireAgreement(job, figures) {
  const compared = figures.filter((program) => program.role !== 'floor');
  if (new Set(compared.map((program) => program.hash)).size > 1) {
    const hashes = compared.map((program) => `${program.name} ${program.hash.slice(0, 8)}`);
    throw new Error(`${job.name}: the outputs differ: ${hashes.join(', ')}`);
  }
}

/** Gives { name, programs: [{ name, role, seconds, times, peakMb, hash }], ratio }. Without peers there is no ratio. */
export async function measure(job, settings) {
  const programs = job.programs(settings);
  const figures = [];
  for (const program of programs) figures.push({ ...(await inspect(job, program)), times: [] });
  requireAgreement(job, figures);

  for (let round = 0; round < Math.max(settings.runs, job.minimumRuns ?? 1); round++) {
    programs.forEach((program, index) => figures[index].times.push(timeProcess(program.argv)));
  }

  const result = { name: job.name, programs: figures.map((each) => ({ ...each, seconds: median(each.times) })) };
  const peerTimes = result.programs.filter((each) => each.role === 'peer').map((each) => each.seconds);
  if (peerTimes.length > 0) result.ratio = subjectOf(result).seconds / Math.min(...peerTimes);
  return result;
}
