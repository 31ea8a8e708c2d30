// The figures that a suite holds to a limit.

export const atMost = (name, value, limit) => ({ name, value, bound: 'at most', limit, met: value <= limit });

/** Limits the geometric mean of the jobs' ratios to their fastest peers. */
export function meanRatio(results, limit) {
  const logSum = results.reduce((sum, result) => sum + Math.log(result.ratio), 0);
  return atMost('geometric mean of the ratios', Math.exp(logSum / results.length), limit);
}

export function worstRatio(results, limit) {
  const worst = results.reduce((a, b) => (b.ratio > a.ratio ? b : a));
  return atMost(`worst ratio (${worst.name})`, worst.ratio, limit);
}
