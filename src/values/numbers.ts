/** Arithmetic in full: wrapping 64-bit fixnums, mixed with reals. Compiled code handles small fixnums inline. */
import { Fault } from '../os/fault';
import { addReals, divideReals, multiplyReals, remainderOfReals, toDouble, toReal } from './decimals';
import { type Fixnum, HugeInteger, INEXACT, type Numeric, Real, type Value } from './values';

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

export function add(a: Numeric, b: Numeric): Numeric {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a + b) <= MAX_SAFE) return a + b;
  if (a instanceof Real || b instanceof Real) return addReals(a, b, 1);
  return toFixnum(BigInt(a) + BigInt(b));
}

/** A fixnum if it fits in 64 bits, and otherwise a real. */
export function toFixnumOrReal(value: bigint): Numeric {
  return BigInt.asIntN(64, value) === value ? toFixnum(value) : toReal(Number(value), INEXACT);
}

/** As `add`, for a total, which must not wrap around. */
export function addUp(a: Numeric, b: Numeric): Numeric {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a + b) <= MAX_SAFE) return a + b;
  return a instanceof Real || b instanceof Real ? addReals(a, b, 1) : toFixnumOrReal(BigInt(a) + BigInt(b));
}

export function subtract(a: Numeric, b: Numeric): Numeric {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a - b) <= MAX_SAFE) return a - b;
  if (a instanceof Real || b instanceof Real) return addReals(a, b, -1);
  return toFixnum(BigInt(a) - BigInt(b));
}

// Adding 0 turns JavaScript's -0 into 0.
export function multiply(a: Numeric, b: Numeric): Numeric {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a * b) <= MAX_SAFE) return a * b + 0;
  if (a instanceof Real || b instanceof Real) return multiplyReals(a, b);
  return toFixnum(BigInt(a) * BigInt(b));
}

export function divide(a: Numeric, b: Numeric): Numeric {
  if (toDouble(b) === 0) throw new Fault('division by zero');
  if (typeof a === 'number' && typeof b === 'number') return Math.trunc(a / b) + 0;
  if (a instanceof Real || b instanceof Real) return divideReals(a, b);
  return toFixnum(BigInt(a) / BigInt(b));
}

/** A quotient of fixnums is a fixnum only if nothing remains. */
export function divideExactly(a: Numeric, b: Numeric): Numeric {
  if (a instanceof Real || b instanceof Real) return divide(a, b);
  if (remainder(a, b) !== 0) return new Real(Number(a) / Number(b));
  return typeof a === 'number' && typeof b === 'number' ? a / b + 0 : toFixnumOrReal(BigInt(a) / BigInt(b));
}

/** The result is a fixnum, unless it is too large for one. */
export function divideDown(a: Numeric, b: Numeric): Numeric {
  const rest = toDouble(remainder(a, b));
  const wasRoundedUp = rest !== 0 && rest < 0 !== toDouble(b) < 0;
  if (typeof a === 'number' && typeof b === 'number') return (a - rest) / b - Number(wasRoundedUp) + 0;
  if (a instanceof Real || b instanceof Real) return toFixnumOrReal(BigInt(Math.floor(divideReals(a, b).value)));
  return toFixnumOrReal(BigInt(a) / BigInt(b) - BigInt(wasRoundedUp));
}

export function remainder(a: Numeric, b: Numeric): Numeric {
  if (toDouble(b) === 0) throw new Fault('division by zero');
  if (typeof a === 'number' && typeof b === 'number') return (a % b) + 0;
  if (a instanceof Real || b instanceof Real) return remainderOfReals(a, b);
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
