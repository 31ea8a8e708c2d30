/**
 * Sums that do not depend on the order of their terms. A short decimal counts as that decimal, and any other real as the
 * double that it is. They are added exactly, and only the value that the program sees is rounded.
 */
import { POWERS_OF_TEN } from '../text/decimal';
import { addShort, placesOf, toReal, unitsOf } from './decimals';
import { toFixnum } from './numbers';
import { INEXACT, type Numeric, Real } from './values';

/** In units of this place, every short decimal is a whole number. */
const PLACES = POWERS_OF_TEN.length - 1;
const SCALE = POWERS_OF_TEN[PLACES];
/** A larger term could overflow when it is scaled. */
const VAST = 1e260;
const HALVING = 2 ** 27 + 1;

export class Sum extends Real {
  /**
   * `parts` add up to it times SCALE. They have no bits in common, and the smallest is first. It `isWhole` if every term
   * was a fixnum. `vast` is the rounded sum of any terms that are too large for the parts.
   */
  constructor(
    readonly parts: readonly number[],
    readonly isWhole: boolean,
    readonly vast?: number,
  ) {
    super(toReal(unscaled(parts) + (vast ?? 0)).value);
  }
}

export function addPart(parts: number[], term: number): void {
  let kept = 0;
  for (let at = 0; at < parts.length; at++) {
    const part = parts[at];
    const sum = term + part;
    const lost = Math.abs(term) < Math.abs(part) ? term - (sum - part) : part - (sum - term);
    if (lost !== 0) parts[kept++] = lost;
    term = sum;
  }
  while (parts.length > kept) parts.pop();
  if (term !== 0) parts.push(term);
}

function upperHalf(value: number): number {
  const spread = HALVING * value;
  return spread - (spread - value);
}

/** The products of halves are exact, so they give what rounding has taken from the whole product. */
export function addProduct(parts: number[], x: number, y: number): void {
  const product = x * y;
  const xHigh = upperHalf(x);
  const yHigh = upperHalf(y);
  const lost = xHigh * yHigh - product + xHigh * (y - yHigh) + (x - xHigh) * yHigh + (x - xHigh) * (y - yHigh);
  if (lost !== 0) addPart(parts, lost);
  addPart(parts, product);
}

/** The double that is nearest to their sum. */
export function rounded(parts: readonly number[]): number {
  let sum = 0;
  for (let at = parts.length - 1; at >= 0; at--) {
    const larger = sum;
    sum += parts[at];
    const lost = parts[at] - (sum - larger);
    if (lost === 0) continue;
    // What looks like a tie is broken by the parts below it.
    const isPastHalf = at > 0 && lost < 0 === parts[at - 1] < 0 && sum + 2 * lost - sum === 2 * lost;
    return isPastHalf ? sum + 2 * lost : sum;
  }
  return sum;
}

function unscaled(parts: readonly number[]): number {
  const estimate = rounded(parts) / SCALE;
  const rest = parts.slice();
  addProduct(rest, -estimate, SCALE);
  return estimate + rounded(rest) / SCALE;
}

/** Returns the term if it is vast. */
function addTerm(parts: number[], term: Numeric, sign: number): number | undefined {
  if (term instanceof Sum) {
    for (const part of term.parts) addPart(parts, sign * part);
    return term.vast === undefined ? undefined : sign * term.vast;
  }
  if (term instanceof Real) {
    const places = placesOf(term);
    if (Math.abs(term.value) > VAST) return sign * term.value;
    if (places === INEXACT) addProduct(parts, sign * term.value, SCALE);
    else addProduct(parts, sign * unitsOf(term.value, places), POWERS_OF_TEN[PLACES - places]);
    return undefined;
  }
  const near = Number(term);
  addProduct(parts, sign * near, SCALE);
  if (typeof term === 'bigint') addProduct(parts, sign * Number(term - BigInt(near)), SCALE);
  return undefined;
}

const isWhole = (number: Numeric): boolean => typeof number !== 'object' || (number instanceof Sum && number.isWhole);

function addLong(total: Numeric, term: Numeric, sign: 1 | -1): Numeric {
  const parts = total instanceof Sum ? total.parts.slice() : [];
  const before = total instanceof Sum ? total.vast : addTerm(parts, total, 1);
  const added = addTerm(parts, term, sign);
  const vast = before === undefined ? added : before + (added ?? 0);
  if (!isWhole(total) || !isWhole(term)) return new Sum(parts, false, vast);
  const exact = parts.reduce((sum, part) => sum + BigInt(part), 0n) / BigInt(SCALE);
  return BigInt.asIntN(64, exact) === exact ? toFixnum(exact) : new Sum(parts, true);
}

/** A sum of fixnums is a fixnum whenever it fits. `sign` is -1 to subtract. */
export function accumulate(total: Numeric, term: Numeric, sign: 1 | -1 = 1): Numeric {
  if (typeof total === 'number' && typeof term === 'number') {
    const sum = total + sign * term;
    return Math.abs(sum) <= Number.MAX_SAFE_INTEGER ? sum : addLong(total, term, sign);
  }
  return (!(total instanceof Sum || term instanceof Sum) && addShort(total, term, sign)) || addLong(total, term, sign);
}
