/** Sums on seconds since 1970. A *clock* is such a count for what a zone's clocks show, as if that were UTC. */
import { dayNumber } from '../calendar';

export const DAY = 24 * 60 * 60;
export const DAY_OF_1970 = dayNumber(1970, 1, 1);
/** A fraction's later digits are beyond what a real holds. */
export const FRACTION_DIGITS = 9;

const MONTH_LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const FIRST_CLOCK = clockOf(dayNumber(0, 1, 1), 0, 0, 0);
const END_CLOCK = clockOf(dayNumber(10_000, 1, 1), 0, 0, 0);

export function clockOf(days: number, hour: number, minute: number, second: number): number {
  return (days - DAY_OF_1970) * DAY + hour * 3600 + minute * 60 + second;
}

/** Whether its year has four digits, give or take a margin in seconds. */
export function isWritable(clock: number, margin = 0): boolean {
  return clock >= FIRST_CLOCK - margin && clock < END_CLOCK + margin;
}

export function daysInMonth(year: number, month: number): number {
  return month === 2 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : MONTH_LENGTHS[month - 1];
}

/** `whole + parts / scale`, rounded once where that can be done, so that it prints with the digits that were read. */
export function withFraction(whole: number, parts: number, scale: number): number {
  const scaled = whole * scale + parts;
  return Math.abs(scaled) <= Number.MAX_SAFE_INTEGER ? scaled / scale : whole + parts / scale;
}

/** A time as whole seconds and the microseconds after them, without the noise in a real's last bits. */
export function splitTime(time: number): [whole: number, microseconds: number] {
  const whole = Math.floor(time);
  const milliseconds = Math.round((time - whole) * 1e3);
  const isExact = withFraction(whole, milliseconds, 1e3) === time;
  const microseconds = isExact ? milliseconds * 1e3 : Math.round((time - whole) * 1e6);
  return microseconds === 1e6 ? [whole + 1, 0] : [whole, microseconds];
}
