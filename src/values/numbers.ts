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

/** As `parseFixnum`, but one beyond 64 bits is a real that keeps its digits. Undefined if no real can hold it. */
export function parseInteger(digits: string): Numeric | undefined {
  const estimate = Number(digits);
  if (!Number.isFinite(estimate)) return undefined;
  if (Number.isSafeInteger(estimate)) return estimate + 0;
  const exact = BigInt(digits);
  return BigInt.asIntN(64, exact) === exact ? exact : new HugeInteger(estimate, `${exact}`);
}

/** The number that a text is as a program would write it, if it is one. */
export function parseNumeral(text: string): Numeric | undefined {
  if (!/^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i.test(text)) return undefined;
  if (!/[.e]/i.test(text)) return parseInteger(text);
  return Number.isFinite(Number(text)) ? new Real(Number(text)) : undefined;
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

/** As `add`, but a result beyond 64 bits is a real. So it is with the other two that are wide. */
export function addWide(a: Numeric, b: Numeric): Numeric {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a + b) <= MAX_SAFE) return a + b;
  return a instanceof Real || b instanceof Real ? addReals(a, b, 1) : toFixnumOrReal(BigInt(a) + BigInt(b));
}

export function subtract(a: Numeric, b: Numeric): Numeric {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a - b) <= MAX_SAFE) return a - b;
  if (a instanceof Real || b instanceof Real) return addReals(a, b, -1);
  return toFixnum(BigInt(a) - BigInt(b));
}

export function subtractWide(a: Numeric, b: Numeric): Numeric {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a - b) <= MAX_SAFE) return a - b;
  return a instanceof Real || b instanceof Real ? addReals(a, b, -1) : toFixnumOrReal(BigInt(a) - BigInt(b));
}

export function multiplyWide(a: Numeric, b: Numeric): Numeric {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a * b) <= MAX_SAFE) return a * b + 0;
  return a instanceof Real || b instanceof Real ? multiplyReals(a, b) : toFixnumOrReal(BigInt(a) * BigInt(b));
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

/** A real beyond 64 bits has lost the digits that a remainder depends on. */
export function exactRemainder(a: Numeric, b: Numeric): Numeric {
  if (!(a instanceof Real) || Math.abs(a.value) < 2 ** 63) return remainder(a, b);
  if (a instanceof HugeInteger && isFixnum(b) && b !== 0) return toFixnum(BigInt(a.text) % BigInt(b));
  throw new Fault(`${realText(a.value)} is beyond 64 bits, so its remainder is not known`);
}

/** As JavaScript compares it, which it does without rounding. */
export function unboxed(number: Numeric): number | bigint {
  return !(number instanceof Real) ? number : number instanceof HugeInteger ? BigInt(number.text) : number.value;
}

/** Negative, zero or positive. */
export function compareNumbers(a: Numeric, b: Numeric): number {
  const x = unboxed(a);
  const y = unboxed(b);
  return x < y ? -1 : x > y ? 1 : 0;
}

/** The shortest text that reads back as this real, and not as a fixnum. */
export function realText(value: number): string {
  const text = Object.is(value, -0) ? '-0' : String(value).replace('e+', 'e');
  return /[.e]/.test(text) ? text : `${text}.0`;
}
