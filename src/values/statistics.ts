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

/** Rearranges the numbers so that the one at `wanted` is in its place, with none that is less after it. */
function select(numbers: Float64Array, wanted: number): void {
  for (let [low, high] = [0, numbers.length - 1]; low < high;) {
    // No order of the input can make a random choice bad again and again.
    const pivot = numbers[low + Math.floor(Math.random() * (high - low + 1))];
    let [up, down] = [low, high];
    while (up <= down) {
      while (numbers[up] < pivot) up++;
      while (numbers[down] > pivot) down--;
      if (up > down) break;
      const larger = numbers[up];
      numbers[up++] = numbers[down];
      numbers[down--] = larger;
    }
    if (wanted <= down) high = down;
    else if (wanted >= up) low = up;
    else return;
  }
}

/** Numbers that are kept for their percentiles. */
export class Sample {
  count = 0;
  private room = new Float64Array(4);

  get numbers(): Float64Array {
    return this.room.subarray(0, this.count);
  }

  add(number: Numeric): void {
    if (this.count === this.room.length) this.grow(1);
    this.room[this.count++] = toDouble(number) + 0;
  }

  addAll(numbers: Float64Array): void {
    if (this.count + numbers.length > this.room.length) this.grow(numbers.length);
    this.room.set(numbers, this.count);
    this.count += numbers.length;
  }

  /** It must have a number. */
  percentile(percent: Numeric): Numeric {
    const { numbers } = this;
    const place = divide(multiply(multiply(ONE, percent), numbers.length - 1), 100);
    const index = Math.floor(toDouble(place));
    select(numbers, index);
    const low = new Real(numbers[index]);
    let next = Infinity;
    for (let at = index + 1; at < numbers.length; at++) if (numbers[at] < next) next = numbers[at];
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
