// The figures that a suite holds to a limit.
import { subjectsOf } from './measure.mjs';

export const atMost = (name, value, limit) => ({ name, value, bound: 'at most', limit, met: value <= limit });
export const atLeast = (name, value, limit) => ({ name, value, bound: 'at least', limit, met: value >= limit });

const highest = (items, figure) => items.reduce((a, b) => (b[figure] > a[figure] ? b : a));

/** Limits the geometric mean of the ratios to the fastest peer, over every spelling of every job. */
export function meanRatio(results, limit) {
  const subjects = results.flatMap(subjectsOf);
  const logSum = subjects.reduce((sum, subject) => sum + Math.log(subject.ratio), 0);
  return atMost('geometric mean of the ratios', Math.exp(logSum / subjects.length), limit);
}

export function worstRatio(results, limit) {
  const worst = highest(results, 'ratio');
  const where = worst.spread ? `${worst.name}, ${highest(subjectsOf(worst), 'ratio').name}` : worst.name;
  return atMost(`worst ratio (${where})`, worst.ratio, limit);
}

export function worstSpread(results, limit) {
  const worst = highest(results, 'spread');
  return atMost(`worst slowest over fastest spelling (${worst.name})`, worst.spread, limit);
}
