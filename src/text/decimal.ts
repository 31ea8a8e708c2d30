/**
 * C's %f, %e and %g for a magnitude. They round the exact binary value, with ties to even. `toFixed` is as quick, but it
 * rounds ties up, so that 0.125 would be 0.13 where awk and Perl have 0.12, and it stops at 100 digits. With bigints alone, a
 * `printf` of each line takes 1.45 times as long.
 */

type Magnitude = number | bigint;

/** The powers of ten that a double holds exactly. */
export const POWERS_OF_TEN = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
];

/** The digits of magnitude × 10^scale, rounded to a whole number. */
function scaledDigits(magnitude: Magnitude, scale: number): string {
  if (typeof magnitude === 'number' && Math.abs(scale) < POWERS_OF_TEN.length) {
    // One rounded operation can land on a half, but cannot cross one.
    const scaled = scale < 0 ? magnitude / POWERS_OF_TEN[-scale] : magnitude * POWERS_OF_TEN[scale];
    if (scaled < 2 ** 52 && scaled - Math.floor(scaled) !== 0.5) return `${Math.round(scaled)}`;
  }
  let doublings = 0;
  for (; typeof magnitude === 'number' && !Number.isInteger(magnitude); doublings++) magnitude *= 2;
  const numerator = BigInt(magnitude) * 10n ** BigInt(Math.max(scale, 0));
  const denominator = (10n ** BigInt(Math.max(-scale, 0))) << BigInt(doublings);
  const quotient = numerator / denominator;
  const roundsUp = 2n * (numerator % denominator) + (quotient & 1n) > denominator;
  return `${roundsUp ? quotient + 1n : quotient}`;
}

/** The first `count` significant digits, and the power of ten of the first. */
function significantDigits(magnitude: Magnitude, count: number): { digits: string; exponent: number } {
  if (magnitude === 0) return { digits: '0'.repeat(count), exponent: 0 };
  // The logarithm is inexact, so start low: one digit too many shows that.
  for (let exponent = Math.floor(Math.log10(Number(magnitude)) - 1e-9); ; exponent++) {
    const digits = scaledDigits(magnitude, count - 1 - exponent);
    if (digits.length === count) return { digits, exponent };
  }
}

function withPoint(digits: string, decimals: number, keepsPoint: boolean): string {
  if (decimals === 0) return keepsPoint ? `${digits}.` : digits;
  const whole = digits.length - decimals;
  return whole > 0 ? `${digits.slice(0, whole)}.${digits.slice(whole)}` : `0.${digits.padStart(decimals, '0')}`;
}

function exponentSuffix(exponent: number): string {
  return `e${exponent < 0 ? '-' : '+'}${`${Math.abs(exponent)}`.padStart(2, '0')}`;
}

export function fixedNotation(magnitude: Magnitude, decimals: number, keepsPoint: boolean): string {
  return withPoint(scaledDigits(magnitude, decimals), decimals, keepsPoint);
}

export function exponentNotation(magnitude: Magnitude, decimals: number, keepsPoint: boolean): string {
  const { digits, exponent } = significantDigits(magnitude, decimals + 1);
  return withPoint(digits, decimals, keepsPoint) + exponentSuffix(exponent);
}

export function generalNotation(magnitude: Magnitude, precision: number, keepsZeros: boolean): string {
  const { digits, exponent } = significantDigits(magnitude, precision || 1);
  const isFixed = exponent >= -4 && exponent < digits.length;
  let end = digits.length;
  let decimals = end - 1 - (isFixed ? exponent : 0);
  for (; !keepsZeros && decimals > 0 && digits[end - 1] === '0'; decimals--) end--;
  const text = withPoint(digits.slice(0, end), decimals, keepsZeros);
  return isFixed ? text : text + exponentSuffix(exponent);
}
