// Keeps finding every match in a subject linear, by the idea of Thomas Reps's maximal munch. To rule out a longer match,
// a search may read far past the one that it takes, and so may the next. Each notes which threads of the automaton came
// to nothing from which places, and a later search that has only such threads left stops there.

/** Threads are noted once in this many bytes. It is a power of two. */
export const STRIDE = 32;

type Cohorts = readonly (readonly number[])[];

/** For one pattern and one subject. */
export class DeadEnds {
  /** By stride. Most places share one of a few lists. */
  private readonly failed: (Cohorts | undefined)[] = [];

  constructor(private readonly start: number) {}

  has(at: number, cohorts: Cohorts): boolean {
    const failed = this.failed[this.strideOf(at)];
    if (failed === undefined || failed === cohorts) return failed !== undefined;
    const known = new Set(failed.flat());
    return cohorts.every((threads) => threads.every((thread) => known.has(thread)));
  }

  add(at: number, cohorts: Cohorts): void {
    const stride = this.strideOf(at);
    while (this.failed.length <= stride) this.failed.push(undefined);
    const earlier = this.failed[stride];
    this.failed[stride] = earlier ? [[...new Set([...earlier, ...cohorts].flat())]] : cohorts;
  }

  private strideOf(at: number): number {
    return Math.floor(at / STRIDE) - Math.floor(this.start / STRIDE);
  }
}
