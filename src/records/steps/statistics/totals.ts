/** The exact sum and the count of each group. The usual terms are added as whole numbers in one array, which makes no objects. */
import { POWERS_OF_TEN } from '../../../text/decimal';
import { placesOf, unitsOf } from '../../../values/decimals';
import { packEach, type Packed, unpackEach } from '../../../values/packing';
import { accumulate, Sum } from '../../../values/sums';
import { INEXACT, type Numeric, Real, type Value } from '../../../values/values';
import { Collector } from './collectors';

/** What a group has in `Totals`, side by side. */
const enum Total {
  Count,
  /** The sum of fixnums, and that of short decimals in units of the last place, for as long as each is exact. */
  Whole,
  Units,
  /** How many of those decimals there have been. */
  Decimals,
  Length,
}

const MOST_SHARED_PLACES = 6;
const FEW_TOTALS = 16 * 1024;
const MOST_UNITS = 1e15;

type SentTotals = [totals: Float64Array, places: number, rests: Packed[]];

export class Totals extends Collector<SentTotals> {
  private totals = new Float64Array(16 * Total.Length);
  private places = 0;
  /** V8 would leave out loads whose result goes nowhere. */
  prefetched = 0;
  /** The exact sum of all other terms. */
  private readonly rests: Numeric[] = [];

  countOf(group: number): number {
    return this.totals[Total.Length * group + Total.Count];
  }

  sumOf(group: number): Numeric {
    const at = Total.Length * group;
    const { totals, places } = this;
    const sum = accumulate(this.rests[group], totals[at + Total.Whole]);
    if (totals[at + Total.Decimals] === 0) return sum;
    const decimals = new Real(totals[at + Total.Units] / POWERS_OF_TEN[places], places);
    return sum === 0 ? decimals : accumulate(sum, decimals);
  }

  start(): void {
    const old = this.totals;
    if (Total.Length * this.rests.push(0) > old.length) (this.totals = new Float64Array(4 * old.length)).set(old);
  }

  add(group: number, number: Value): void {
    this.totals[Total.Length * group + Total.Count]++;
    if (typeof number === 'number') this.addWhole(group, number);
    else if (!(number instanceof Real && this.addDecimal(group, number.value, placesOf(number), number instanceof Sum)))
      this.rests[group] = accumulate(this.rests[group], number as Numeric);
  }

  override prefetch(groups: Int32Array, count: number): void {
    const { totals } = this;
    let sum = 0;
    for (let at = 0; totals.length > FEW_TOTALS && at < count; at++)
      sum += totals[Total.Length * groups[at]] + totals[Total.Length * groups[at] + Total.Decimals];
    this.prefetched = sum;
  }

  send(): SentTotals {
    return [this.totals.subarray(0, Total.Length * this.rests.length), this.places, packEach(this.rests)];
  }

  merge([totals, places, rests]: SentTotals, groups: readonly number[]): void {
    unpackEach(rests).forEach((rest, sent) => {
      const [group, at] = [groups[sent], Total.Length * sent];
      const decimals = totals[at + Total.Units] / POWERS_OF_TEN[places];
      this.totals[Total.Length * group + Total.Count] += totals[at + Total.Count];
      this.addWhole(group, totals[at + Total.Whole]);
      if (rest !== 0) this.rests[group] = accumulate(this.rests[group], rest as Numeric);
      if (totals[at + Total.Decimals] > 0 && !this.addDecimal(group, decimals, places, false))
        this.rests[group] = accumulate(this.rests[group], new Real(decimals, places));
    });
  }

  private addWhole(group: number, term: number): void {
    const at = Total.Length * group + Total.Whole;
    if (Math.abs(this.totals[at] + term) <= Number.MAX_SAFE_INTEGER) this.totals[at] += term;
    else this.rests[group] = accumulate(this.rests[group], term);
  }

  /** False if it must go among the other terms, as one that `isLonger` than its value shows. */
  private addDecimal(group: number, value: number, places: number, isLonger: boolean): boolean {
    if (places === INEXACT || places > MOST_SHARED_PLACES || isLonger) return false;
    if (places > this.places) this.takePlaces(places);
    const { totals } = this;
    const at = Total.Length * group;
    const units = unitsOf(value, this.places);
    if (Math.abs(units) + Math.abs(totals[at + Total.Units]) >= MOST_UNITS) return false;
    totals[at + Total.Units] += units;
    totals[at + Total.Decimals]++;
    return true;
  }

  private takePlaces(places: number): void {
    const { totals, rests } = this;
    for (let group = 0; group < rests.length; group++) {
      rests[group] = this.sumOf(group);
      totals.fill(0, Total.Length * group + Total.Whole, Total.Length * (group + 1));
    }
    this.places = places;
  }
}
