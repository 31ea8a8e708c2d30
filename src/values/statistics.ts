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

/** For each count of decimal places: the exact sums of the numbers and of their squares, in units of that place. */
export interface Moments {
  count: number;
  readonly byPlaces: (readonly [sum: number[], squares: number[]] | undefined)[];
}

export const noMoments = (): Moments => ({ count: 0, byPlaces: [] });

export function addToMoments(moments: Moments, number: Numeric): void {
  const places = placesOf(number);
  const units = places === INEXACT ? toDouble(number) : unitsOf(toDouble(number), places);
  const sums = (moments.byPlaces[places === INEXACT ? 0 : places] ??= [[], []]);
  addPart(sums[0], units);
  addProduct(sums[1], units, units);
  moments.count++;
}

export function mergeMoments(whole: Moments, { count, byPlaces }: Moments): void {
  whole.count += count;
  byPlaces.forEach((sums, places) =>
    sums?.forEach((parts, which) =>
      parts.forEach((part) => addPart((whole.byPlaces[places] ??= [[], []])[which], part)),
    ),
  );
}

function times(parts: readonly number[], factor: number, total: number[] = []): number[] {
  for (const part of parts) addProduct(total, part, factor);
  return total;
}

/** The standard deviation of a sample, which must have two numbers. */
export function deviationOf({ count, byPlaces }: Moments): Real {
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
