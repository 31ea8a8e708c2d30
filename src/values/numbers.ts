/** Arithmetic in full: wrapping 64-bit fixnums, mixed with reals. Compiled code handles small fixnums inline. */
import { Fault } from '../os/fault';
import { type Fixnum, HugeInteger, type Numeric, Real, type Value } from './values';

export const MAX_FIXNUM = 2n ** 63n - 1n;
const MAX_SAFE = Number.MAX_SAFE_INTEGER;

export function isFixnum(value: Value): value is Fixnum {
  return typeof value === 'number' || typeof value === 'bigint';
}

/** Whether it is a small fixnum that is not negative. */
export function isCount(value: Value | undefined): value is number {
  return typeof value === 'number' && value >= 0;
}

export function isNumeric(value: Value): value is Numeric {
  return isFixnum(value) || value instanceof Real;
}

/** Wraps to 64 bits, and picks the one representation that the value has. */
export function toFixnum(value: bigint): Fixnum {
  const wrapped = BigInt.asIntN(64, value);
  return wrapped >= -MAX_SAFE && wrapped <= MAX_SAFE ? Number(wrapped) : wrapped;
}

/** Reads optionally signed decimal digits. Digits beyond 64 bits wrap. */
export function parseFixnum(digits: string): Fixnum {
  if (digits.length < 16) return Number(digits) + 0;
  // 10^64 is a multiple of 2^64, so only the last 64 digits count.
  const magnitude = BigInt(digits.replace(/^[-+]/, '').slice(-64));
  return toFixnum(digits[0] === '-' ? -magnitude : magnitude);
}

export function toDouble(value: Numeric): number {
  return value instanceof Real ? value.value : Number(value);
}

/** Reals are finite, so that every one prints in a form that reads back. */
export function toReal(value: number): Real {
  if (Number.isFinite(value)) return new Real(value);
  throw new Fault(Number.isNaN(value) ? 'the result is not a number' : 'the result is too large for a real');
}

export function add(a: Numeric, b: Numeric): Numeric {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a + b) <= MAX_SAFE) return a + b;
  if (a instanceof Real || b instanceof Real) return toReal(toDouble(a) + toDouble(b));
  return toFixnum(BigInt(a) + BigInt(b));
}

export function subtract(a: Numeric, b: Numeric): Numeric {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a - b) <= MAX_SAFE) return a - b;
  if (a instanceof Real || b instanceof Real) return toReal(toDouble(a) - toDouble(b));
  return toFixnum(BigInt(a) - BigInt(b));
}

// Adding 0 turns JavaScript's -0 into 0.
export function multiply(a: Numeric, b: Numeric): Numeric {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a * b) <= MAX_SAFE) return a * b + 0;
  if (a instanceof Real || b instanceof Real) return toReal(toDouble(a) * toDouble(b));
  return toFixnum(BigInt(a) * BigInt(b));
}

export function divide(a: Numeric, b: Numeric): Numeric {
  if (toDouble(b) === 0) throw new Fault('division by zero');
  if (typeof a === 'number' && typeof b === 'number') return Math.trunc(a / b) + 0;
  if (a instanceof Real || b instanceof Real) return toReal(toDouble(a) / toDouble(b));
  return toFixnum(BigInt(a) / BigInt(b));
}

export function remainder(a: Numeric, b: Numeric): Numeric {
  if (toDouble(b) === 0) throw new Fault('division by zero');
  if (typeof a === 'number' && typeof b === 'number') return (a % b) + 0;
  if (a instanceof Real || b instanceof Real) return toReal(toDouble(a) % toDouble(b));
  return toFixnum(BigInt(a) % BigInt(b));
}

const exactly = (real: Real): number | bigint => (real instanceof HugeInteger ? BigInt(real.text) : real.value);

/** Negative, zero or positive. Exact, since JavaScript compares a bigint with a number without rounding. */
export function compareNumbers(a: Numeric, b: Numeric): number {
  const x = a instanceof Real ? exactly(a) : a;
  const y = b instanceof Real ? exactly(b) : b;
  return x < y ? -1 : x > y ? 1 : 0;
}

/** The shortest text that reads back as this real, and not as a fixnum. */
export function realText(value: number): string {
  const text = Object.is(value, -0) ? '-0' : String(value).replace('e+', 'e');
  return /[.e]/.test(text) ? text : `${text}.0`;
}
