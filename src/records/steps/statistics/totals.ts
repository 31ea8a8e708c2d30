/** The exact sum and the count of each group. The usual terms are added as whole numbers in one array, which makes no objects. */
import { POWERS_OF_TEN } from '../../../text/decimal';
import { placesOf, unitsOf } from '../../../values/decimals';
import { packEach, type Packed, unpackEach } from '../../../values/packing';
import { accumulate, Sum } from '../../../values/sums';
import { INEXACT, type Numeric, Real, type Value } from '../../../values/values';
import { CellColumn, EMPTY } from '../cell-column';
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
const MOST_UNITS = 1e15;

type SentTotals = [totals: Float64Array, places: number, restGroups: number[], rests: Packed[]];

export class Totals extends Collector<SentTotals> {
  private totals = new Float64Array(16 * Total.Length);
  private places = 0;
  private size = 0;
  /** By group, the exact sum of any other terms. */
  private readonly rests = new Map<number, Numeric>();

  countOf(group: number): number {
    return this.totals[Total.Length * group + Total.Count];
  }

  sumOf(group: number): Numeric {
    const at = Total.Length * group;
    const { totals, places } = this;
    const sum =
      this.rests.size > 0 ? accumulate(this.rests.get(group) ?? 0, totals[at + Total.Whole]) : totals[at + Total.Whole];
    if (totals[at + Total.Decimals] === 0) return sum;
    const decimals = new Real(totals[at + Total.Units] / POWERS_OF_TEN[places], places);
    return sum === 0 ? decimals : accumulate(sum, decimals);
  }

  start(): void {
    const old = this.totals;
    if (Total.Length * ++this.size > old.length) (this.totals = new Float64Array(4 * old.length)).set(old);
  }

  add(group: number, number: Value): void {
    this.totals[Total.Length * group + Total.Count]++;
    if (typeof number === 'number') return this.addWhole(group, number);
    // A sum may be more exact than its value.
    const places = number instanceof Real && !(number instanceof Sum) ? placesOf(number) : INEXACT;
    if (places === INEXACT || !this.addDecimal(group, unitsOf((number as Real).value, places), places))
      this.addOther(group, number as Numeric);
  }

  /** The counts come first, since so short a loop waits for many misses of the cache at once. */
  override addNumbers(column: CellColumn, count: number, groups: Int32Array): void {
    const { totals } = this;
    const { units, places } = column;
    for (let row = 0; row < count; row++)
      totals[Total.Length * groups[row] + Total.Count] += Number(places[row] !== EMPTY);
    for (let row = 0; row < count; row++) {
      const isAdded =
        places[row] === EMPTY || (places[row] > 0 && this.addDecimal(groups[row], units[row], places[row]));
      if (places[row] === 0) this.addWhole(groups[row], units[row]);
      else if (!isAdded) this.addOther(groups[row], column.numberAt(row));
    }
  }

  send(): SentTotals {
    const { totals, size, places, rests } = this;
    return [totals.subarray(0, Total.Length * size), places, [...rests.keys()], packEach([...rests.values()])];
  }

  merge([totals, places, restGroups, rests]: SentTotals, groups: Int32Array): void {
    for (let sent = 0, at = 0; sent < groups.length; sent++, at += Total.Length) {
      const group = groups[sent];
      this.totals[Total.Length * group + Total.Count] += totals[at + Total.Count];
      if (totals[at + Total.Whole] !== 0) this.addWhole(group, totals[at + Total.Whole]);
      if (totals[at + Total.Decimals] > 0 && !this.addDecimal(group, totals[at + Total.Units], places))
        this.addOther(group, new Real(totals[at + Total.Units] / POWERS_OF_TEN[places], places));
    }
    unpackEach(rests).forEach((rest, at) => this.addOther(groups[restGroups[at]], rest as Numeric));
  }

  private addWhole(group: number, term: number): void {
    const at = Total.Length * group + Total.Whole;
    if (Math.abs(this.totals[at] + term) <= Number.MAX_SAFE_INTEGER) this.totals[at] += term;
    else this.addOther(group, term);
  }

  private addOther(group: number, term: Numeric): void {
    this.rests.set(group, accumulate(this.rests.get(group) ?? 0, term));
  }

  /** False if it must go among the other terms. */
  private addDecimal(group: number, ownUnits: number, places: number): boolean {
    if (places > MOST_SHARED_PLACES) return false;
    if (places > this.places) this.takePlaces(places);
    const { totals } = this;
    const at = Total.Length * group;
    const units = ownUnits * POWERS_OF_TEN[this.places - places];
    if (Math.abs(units) + Math.abs(totals[at + Total.Units]) >= MOST_UNITS) return false;
    totals[at + Total.Units] += units;
    totals[at + Total.Decimals]++;
    return true;
  }

  private takePlaces(places: number): void {
    const { totals } = this;
    for (let group = 0, at = 0; group < this.size; group++, at += Total.Length) {
      const units = totals[at + Total.Units];
      const scaled = units * POWERS_OF_TEN[places - this.places];
      if (Math.abs(scaled) >= MOST_UNITS)
        this.addOther(group, new Real(units / POWERS_OF_TEN[this.places], this.places));
      totals[at + Total.Units] = Math.abs(scaled) < MOST_UNITS ? scaled : 0;
    }
    this.places = places;
  }
}
