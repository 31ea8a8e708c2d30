// Measures a job, which is { name, programs({ mb, runs }), unordered?, byWords?, writesFiles?, inCpuTime?, minimumRuns? }.
//
// An untimed round warms the file cache, takes peak memory and checks that the outputs agree. In the timed rounds the
// programs take turns, so that a slow spell on the machine falls on all of them.
import { inspectProcess, timeProcess } from './process.mjs';

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The figures of each of Munger's spellings in a result of `measure`. */
export const subjectsOf = (result) => result.programs.filter((program) => program.role === 'subject');

/** Munger's figures, for a job with one spelling. */
export const subjectOf = (result) => subjectsOf(result)[0];

/** A peer that takes so many times as long as another cannot be the fastest, and is timed only once. */
const HOPELESS = 3;

function isHopeless({ name, role, times }, figures, job) {
  const isBeaten = (other) => other.role === 'peer' && HOPELESS * other.times[0] < times[0];
  return role === 'peer' && !job.alwaysTimes?.includes(name) && figures.some(isBeaten);
}

async function inspect(job, { name, role, argv, printsOtherwise }) {
  try {
    return { name, role, printsOtherwise, ...(await inspectProcess(argv, job)) };
  } catch (error) {
    throw new Error(`${job.name}: ${name}: ${error.message}`, { cause: error });
  }
}

function requireAgreement(job, figures) {
  const compared = figures.filter((program) => program.role !== 'floor' && !program.printsOtherwise);
  if (new Set(compared.map((program) => program.hash)).size > 1) {
    const hashes = compared.map((program) => `${program.name} ${program.hash.slice(0, 8)}`);
    throw new Error(`${job.name}: the outputs differ: ${hashes.join(', ')}`);
  }
}

function addRatios(result) {
  const peerTimes = result.programs.filter((each) => each.role === 'peer').map((each) => each.seconds);
  if (peerTimes.length === 0) return;
  const subjects = subjectsOf(result);
  for (const subject of subjects) subject.ratio = subject.seconds / Math.min(...peerTimes);
  const ratios = subjects.map((subject) => subject.ratio);
  result.ratio = Math.max(...ratios);
  if (subjects.length > 1) result.spread = result.ratio / Math.min(...ratios);
}

/**
 * Gives { name, programs: [{ name, role, seconds, times, peakMb, hash, ratio? }], ratio?, spread? }. If there are
 * peers, each subject has a ratio, and the job's is the worst of them. The spread is the slowest subject's time over
 * the fastest's.
 */
export async function measure(job, settings) {
  const programs = job.programs(settings);
  const figures = [];
  for (const program of programs) figures.push({ ...(await inspect(job, program)), times: [] });
  requireAgreement(job, figures);

  for (let round = 0; round < Math.max(settings.runs, job.minimumRuns ?? 1); round++) {
    programs.forEach(({ argv }, index) => {
      if (round === 0 || !isHopeless(figures[index], figures, job)) figures[index].times.push(timeProcess(argv, job));
    });
  }

  const result = { name: job.name, programs: figures.map((each) => ({ ...each, seconds: median(each.times) })) };
  addRatios(result);
  return result;
}
