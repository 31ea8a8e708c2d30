/** The arithmetic of statistics, which the built-ins share with `--stats`. No result depends on the order of the numbers. */
import { POWERS_OF_TEN } from '../text/decimal';
import { placesOf, toDouble, toReal, unitsOf } from './decimals';
import { add, divide, multiply, subtract } from './numbers';
import { addPart, addProduct, rounded } from './sums';
import { INEXACT, type Numeric, Real } from './values';

const ONE = new Real(1);

export function meanOf(sum: Numeric, count: number): Numeric {
  return divide(multiply(ONE, sum), count);
}

const SAMPLE_SIZE = 1024;
/** In a random sample of that size, a rank is seldom further than this from its place. */
const MARGIN = 64;

/** Copies those from `least` to `most`, with no branch to mispredict. Gives how many are below those, and how many there are. */
function keepBetween(
  numbers: Float64Array,
  least: number,
  most: number,
  kept: Float64Array,
): [below: number, count: number] {
  let below = 0;
  let count = 0;
  for (let at = 0; at < numbers.length; at++) {
    const number = (kept[count] = numbers[at]);
    below += Number(number < least);
    count += Number(number >= least) & Number(number <= most);
  }
  return [below, count];
}

/** The number that would be at an index if they were in order, and the next or else Infinity. It may put them in order. */
function rankedAt(numbers: Float64Array, index: number): [found: number, next: number] {
  const { length } = numbers;
  if (length > 4 * SAMPLE_SIZE) {
    const sample = new Float64Array(SAMPLE_SIZE);
    for (let at = 0; at < SAMPLE_SIZE; at++) sample[at] = numbers[Math.floor(Math.random() * length)];
    const middle = Math.floor((index / length) * sample.sort().length);
    const kept = new Float64Array(length);
    const [below, count] = keepBetween(
      numbers,
      sample[middle - MARGIN] ?? -Infinity,
      sample[middle + MARGIN] ?? Infinity,
      kept,
    );
    const hasBoth = below <= index && Math.min(index + 1, length - 1) < below + count;
    if (hasBoth && count < length / 2) return rankedAt(kept.subarray(0, count), index - below);
  }
  return [numbers.sort()[index], numbers[index + 1] ?? Infinity];
}

/** Numbers that are kept for their percentiles. */
export class Sample {
  count = 0;
  private room = new Float64Array(4);

  get numbers(): Float64Array {
    return this.room.subarray(0, this.count);
  }

  add(number: number): void {
    if (this.count === this.room.length) this.grow(1);
    this.room[this.count++] = number + 0;
  }

  addAll(numbers: Float64Array): void {
    if (this.count + numbers.length > this.room.length) this.grow(numbers.length);
    this.room.set(numbers, this.count);
    this.count += numbers.length;
  }

  /** It must have a number. */
  percentile(percent: Numeric): Numeric {
    const place = divide(multiply(multiply(ONE, percent), this.count - 1), 100);
    const index = Math.floor(toDouble(place));
    const [found, next] = rankedAt(this.numbers, index);
    const low = new Real(found);
    return next === Infinity ? low : add(low, multiply(subtract(place, index), subtract(new Real(next), low)));
  }

  private grow(more: number): void {
    const old = this.room;
    (this.room = new Float64Array(2 * this.count + more)).set(old);
  }
}

/** The exact sums of some numbers and of their squares, in units of a decimal place. */
export interface Moments {
  count: number;
  /** Those of the latest numbers, for as long as a double holds them. */
  places: number;
  sum: number;
  squares: number;
  /** Those of the others, by their places. */
  readonly byPlaces: (readonly [sum: number[], squares: number[]] | undefined)[];
}

export const noMoments = (): Moments => ({ count: 0, places: 0, sum: -0, squares: -0, byPlaces: [] });

const partsAt = ({ byPlaces }: Moments, places: number): readonly [number[], number[]] =>
  (byPlaces[places] ??= [[], []]);

function settle(moments: Moments): Moments {
  const [sum, squares] = partsAt(moments, moments.places);
  addPart(sum, moments.sum);
  addPart(squares, moments.squares);
  return Object.assign(moments, { sum: 0, squares: 0 });
}

export function addToMoments(moments: Moments, number: Numeric): void {
  const places = placesOf(number);
  const value = toDouble(number);
  moments.count++;
  if (places > moments.places) settle(moments).places = places;
  const units = places === INEXACT ? Infinity : unitsOf(value, moments.places);
  if (moments.squares + units * units <= Number.MAX_SAFE_INTEGER) {
    moments.sum += units;
    moments.squares += units * units;
    return;
  }
  const own = places === INEXACT ? value : unitsOf(value, places);
  const [sum, squares] = partsAt(settle(moments), Math.max(places, 0));
  addPart(sum, own);
  addProduct(squares, own, own);
}

export function mergeMoments(whole: Moments, more: Moments): void {
  whole.count += more.count;
  settle(more).byPlaces.forEach((sums, places) =>
    sums?.forEach((parts, which) => parts.forEach((part) => addPart(partsAt(whole, places)[which], part))),
  );
}

function times(parts: readonly number[], factor: number, total: number[] = []): number[] {
  for (const part of parts) addProduct(total, part, factor);
  return total;
}

/** The standard deviation of a sample, which must have two numbers. */
export function deviationOf(moments: Moments): Real {
  const { count, byPlaces } = settle(moments);
  const most = byPlaces.length - 1;
  const [sum, squares]: number[][] = [[], []];
  byPlaces.forEach((sums, places) => {
    const scale = POWERS_OF_TEN[most - places];
    times(sums?.[0] ?? [], scale, sum);
    times(times(sums?.[1] ?? [], scale), scale, squares);
  });
  const spread = times(squares, count);
  for (const part of sum) times(sum, -part, spread);
  return toReal(Math.sqrt(Math.max(rounded(spread), 0) / (count * (count - 1))) / POWERS_OF_TEN[most]);
}
