/**
 * Exact arithmetic on reals that are short decimals. Such a real is a whole number of units of its last place, and a
 * double holds that number exactly. So the work is done on the units, and one division gives the nearest double to the
 * result. Any other real, and a result that is too long, gets the machine's arithmetic.
 */
import { Fault } from '../os/fault';
import { POWERS_OF_TEN } from '../text/decimal';
import { INEXACT, type Numeric, Real, UNKNOWN_PLACES } from './values';

/** A decimal is short if it has fewer units than this, which is 15 digits. */
const MOST_UNITS = 1e15;
/** Below this, scaling a short decimal misses its units by less than a half. */
const MOST_SCALED = 2 ** 51;
const MOST_PLACES = POWERS_OF_TEN.length - 1;

export function toDouble(value: Numeric): number {
  return value instanceof Real ? value.value : Number(value);
}

/** Reals are finite, so that every one prints in a form that reads back. */
export function toReal(value: number, places = UNKNOWN_PLACES): Real {
  if (Number.isFinite(value)) return new Real(value, places);
  throw new Fault(Number.isNaN(value) ? 'the result is not a number' : 'the result is too large for a real');
}

/** For a product that lies near a whole number, where `Math.round` would only be slower. */
function nearest(scaled: number): number {
  return Math.floor(scaled + 0.5);
}

function fewestPlaces(value: number): number {
  for (let places = 0; places <= MOST_PLACES; places++) {
    const scaled = value * POWERS_OF_TEN[places];
    const units = nearest(scaled);
    if (Math.abs(units) >= MOST_UNITS) break;
    const isNear = Math.abs(scaled - units) <= Math.abs(scaled) * 1e-15;
    if (isNear && units / POWERS_OF_TEN[places] === value) return places;
  }
  return INEXACT;
}

/** `INEXACT` unless it is a short decimal. Some of the places may be zeros. */
export function placesOf(number: Numeric): number {
  if (typeof number !== 'object') return typeof number === 'number' && Math.abs(number) < MOST_SCALED ? 0 : INEXACT;
  return number.places === UNKNOWN_PLACES ? (number.places = fewestPlaces(number.value)) : number.places;
}

function areScalable(x: number, y: number, places: number): boolean {
  return Math.max(Math.abs(x), Math.abs(y)) * POWERS_OF_TEN[places] < MOST_SCALED;
}

/** The places at which both are whole numbers of units, or `INEXACT`. */
function commonPlaces(a: Numeric, b: Numeric, x: number, y: number): number {
  const first = placesOf(a);
  const second = first === INEXACT ? INEXACT : placesOf(b);
  if (second === INEXACT) return INEXACT;
  const places = first > second ? first : second;
  return areScalable(x, y, places) ? places : commonPlacesWithoutZeros(x, y);
}

function commonPlacesWithoutZeros(x: number, y: number): number {
  const [first, second] = [fewestPlaces(x), fewestPlaces(y)];
  const places = Math.max(first, second);
  return first !== INEXACT && second !== INEXACT && areScalable(x, y, places) ? places : INEXACT;
}

/** `sign` is -1 to subtract. */
export function addReals(a: Numeric, b: Numeric, sign: 1 | -1): Real {
  const x = toDouble(a);
  const y = sign * toDouble(b);
  const places = commonPlaces(a, b, x, y);
  if (places === INEXACT) return toReal(x + y, INEXACT);
  const scale = POWERS_OF_TEN[places];
  const units = nearest(x * scale) + nearest(y * scale);
  return new Real(units / scale, Math.abs(units) < MOST_UNITS ? places : UNKNOWN_PLACES);
}

export function unitsOf(value: number, places: number): number {
  return nearest(value * POWERS_OF_TEN[places]);
}

/** As `addReals`, but only if the terms and their sum are short. */
export function addShort(a: Numeric, b: Numeric, sign: 1 | -1): Real | undefined {
  const x = toDouble(a);
  const y = sign * toDouble(b);
  const places = commonPlaces(a, b, x, y);
  if (places === INEXACT) return undefined;
  const units = unitsOf(x, places) + unitsOf(y, places);
  return Math.abs(units) < MOST_UNITS ? new Real(units / POWERS_OF_TEN[places], places) : undefined;
}

export function multiplyReals(a: Numeric, b: Numeric): Real {
  const x = toDouble(a);
  const y = toDouble(b);
  const first = placesOf(a);
  const second = first === INEXACT ? INEXACT : placesOf(b);
  const exact =
    second !== INEXACT &&
    product(nearest(x * POWERS_OF_TEN[first]), nearest(y * POWERS_OF_TEN[second]), first + second);
  return exact || toReal(x * y, INEXACT);
}

/** Of two numbers of units. A product that looks too long may end in zeros, which are taken out of its factors. */
function product(x: number, y: number, places: number): Real | undefined {
  for (; Math.abs(x * y) >= MOST_UNITS || places > MOST_PLACES; places--) {
    const [hasTwo, hasFive] = [x % 2 === 0, x % 5 === 0];
    if (places === 0 || !(hasTwo || y % 2 === 0) || !(hasFive || y % 5 === 0)) return undefined;
    const fromFirst = (hasTwo ? 2 : 1) * (hasFive ? 5 : 1);
    x /= fromFirst;
    y /= 10 / fromFirst;
  }
  // Adding 0 turns -0 into 0.
  return new Real((x * y + 0) / POWERS_OF_TEN[places], places);
}

export function divideReals(a: Numeric, b: Numeric): Real {
  const x = toDouble(a);
  const y = toDouble(b);
  const places = commonPlaces(a, b, x, y);
  if (places === INEXACT) return toReal(x / y, INEXACT);
  return new Real(nearest(x * POWERS_OF_TEN[places]) / nearest(y * POWERS_OF_TEN[places]) + 0);
}

export function remainderOfReals(a: Numeric, b: Numeric): Real {
  const x = toDouble(a);
  const y = toDouble(b);
  const places = commonPlaces(a, b, x, y);
  if (places === INEXACT) return toReal(x % y, INEXACT);
  const scale = POWERS_OF_TEN[places];
  return new Real(((nearest(x * scale) % nearest(y * scale)) + 0) / scale, places);
}

/** Rounds the decimal that a number prints as, with halves away from zero. Gives the units of that place. */
export function unitsAt(number: Numeric, places: number): bigint {
  const [, sign, whole, fraction = '', exponent = '0'] = /^(-?)(\d+)(?:\.(\d+))?(?:e(.+))?$/.exec(
    `${number instanceof Real ? number.value : number}`,
  )!;
  const shift = places + Number(exponent) - fraction.length;
  const [digits, scale] = [BigInt(whole + fraction), 10n ** BigInt(Math.abs(shift))];
  const units = shift >= 0 ? digits * scale : (2n * digits + scale) / (2n * scale);
  return sign ? -units : units;
}

/** For `places` above 0. */
export function roundReal({ value }: Real, places: number): Real {
  const scaled = Math.abs(value) * POWERS_OF_TEN[places];
  // Only near a half could the decimal and the double lie on different sides.
  if (scaled < 1e9 && Math.abs(scaled - Math.floor(scaled) - 0.5) > 1e-6)
    return new Real((Math.sign(value) * nearest(scaled) + 0) / POWERS_OF_TEN[places], places);
  return toReal(Number(`${unitsAt(new Real(value), places)}e-${places}`));
}
