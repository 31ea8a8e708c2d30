/**
 * Reads the two layouts that logs are full of, straight from bytes: `2026-03-12T10:00:00.123+01:00` and
 * `[12/Mar/2026:10:00:00 +0100]`. It declines all else, and `layouts.ts` alone knows every rule and every error.
 */
import { isDigit, isSpace } from '../ascii';
import { dayNumber, MONTHS, WEEKDAYS } from '../calendar';
import { clockOf, daysInMonth, FRACTION_DIGITS, withFraction } from './seconds';
import { offsetAtClock, UTC, type Zone } from './zones';

const codeOf = (character: string): number => character.charCodeAt(0);
const [BLANK, PLUS, COMMA, MINUS, DOT, SLASH, ZERO, COLON, T, Z, OPEN, CLOSE] = [...' +,-./0:TZ[]'].map(codeOf);
const ISO_DATE = 'YYYY-MM-DD'.length;
const LOG_DATE = 'DD/Mon/YYYY'.length;
const CLOCK = 'hh:mm:ss'.length;
/** Beyond the range of every field. */
const BAD = 10_000;
const LARGEST_SCALE = 10 ** FRACTION_DIGITS;

const keyAt = (bytes: Uint8Array, at: number): number => (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2];
const MONTH_NUMBERS = new Map(MONTHS.map((name, index) => [keyAt(Buffer.from(name), 0), index + 1]));

const WEEKDAY_NUMBERS = new Map(WEEKDAYS.map((name, index) => [keyAt(Buffer.from(name), 0), index]));

/** By three letters, of which only the first is a capital. */
export const monthAt = (bytes: Uint8Array, at: number): number => MONTH_NUMBERS.get(keyAt(bytes, at)) ?? BAD;
export const weekdayAt = (bytes: Uint8Array, at: number): number => WEEKDAY_NUMBERS.get(keyAt(bytes, at)) ?? BAD;

/** Line after line has the same date. */
const last = { date: -1, days: 0 };

export function pairAt(bytes: Uint8Array, at: number): number {
  return isDigit(bytes[at]) && isDigit(bytes[at + 1]) ? (bytes[at] - ZERO) * 10 + bytes[at + 1] - ZERO : BAD;
}

function daysOf(bytes: Uint8Array, yearAt: number, month: number, day: number): number | undefined {
  return daysOfDate(pairAt(bytes, yearAt) * 100 + pairAt(bytes, yearAt + 2), month, day);
}

export function daysOfDate(year: number, month: number, day: number): number | undefined {
  if (year >= BAD || month > 12 || day > 31) return undefined;
  const date = (year << 9) | (month << 5) | day;
  if (date !== last.date) {
    if (month < 1 || day < 1 || day > daysInMonth(year, month)) return undefined;
    last.date = date;
    last.days = dayNumber(year, month, day);
  }
  return last.days;
}

export function offsetAt(bytes: Uint8Array, at: number, end: number): number | undefined {
  if (at + 1 === end && bytes[at] === Z) return 0;
  if (bytes[at] === BLANK) at++;
  if (end - at !== (bytes[at + 3] === COLON ? 6 : 5)) return undefined;
  const hours = pairAt(bytes, at + 1);
  const minutes = pairAt(bytes, end - 2);
  if (hours > 23 || minutes > 59) return undefined;
  const size = hours * 3600 + minutes * 60;
  return bytes[at] === PLUS ? size : bytes[at] === MINUS ? 0 - size : undefined;
}

function timeAt(bytes: Uint8Array, at: number, end: number, days: number, zone: Zone): number | undefined {
  if (end - at < CLOCK || bytes[at + 2] !== COLON || bytes[at + 5] !== COLON) return undefined;
  const hour = pairAt(bytes, at);
  const minute = pairAt(bytes, at + 3);
  const second = pairAt(bytes, at + 6);
  if (hour > 23 || minute > 59 || second > 59) return undefined;
  let parts = 0;
  let scale = 1;
  at += CLOCK;
  if (at + 1 < end && (bytes[at] === DOT || bytes[at] === COMMA) && isDigit(bytes[at + 1]))
    for (at++; at < end && scale < LARGEST_SCALE && isDigit(bytes[at]); scale *= 10)
      parts = parts * 10 + bytes[at++] - ZERO;
  const clock = clockOf(days, hour, minute, second);
  const offset = at === end ? offsetAtClock(zone, clock) : offsetAt(bytes, at, end);
  if (offset === undefined) return undefined;
  const whole = clock - offset;
  return parts === 0 ? whole : withFraction(whole, parts, scale);
}

/** Seconds since 1970. `zone` is for a time with no offset. */
export function readStamp(bytes: Uint8Array, start: number, end: number, zone: Zone): number | undefined {
  while (end > start && isSpace(bytes[end - 1])) end--;
  if (end - start < ISO_DATE) return undefined;
  if (bytes[start] === OPEN && bytes[end - 1] !== CLOSE) return undefined;
  if (bytes[start] === OPEN) start++;
  if (bytes[end - 1] === CLOSE) end--;
  if (bytes[start + 4] === MINUS && bytes[start + 7] === MINUS) {
    const days = daysOf(bytes, start, pairAt(bytes, start + 5), pairAt(bytes, start + 8));
    const after = start + ISO_DATE;
    if (days === undefined) return undefined;
    if (after === end) return zone === UTC ? clockOf(days, 0, 0, 0) : undefined;
    return bytes[after] === T || bytes[after] === BLANK ? timeAt(bytes, after + 1, end, days, zone) : undefined;
  }
  if (bytes[start + 2] !== SLASH || bytes[start + 6] !== SLASH || bytes[start + LOG_DATE] !== COLON) return undefined;
  const days = daysOf(bytes, start + 7, monthAt(bytes, start + 3), pairAt(bytes, start));
  return days === undefined ? undefined : timeAt(bytes, start + LOG_DATE + 1, end, days, zone);
}
