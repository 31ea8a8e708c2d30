/**
 * The Gregorian calendar, extended backward. Days are numbered from 1 March of the year 0: a year that starts in March
 * ends with its leap day, so its months start on the same days every year.
 */
import type { TimeFields } from '../os/time';

export const WEEKDAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];
export const MONTHS = [
  ...['January', 'February', 'March', 'April', 'May', 'June'],
  ...['July', 'August', 'September', 'October', 'November', 'December'],
];

const MONTH_STARTS_FROM_MARCH = [0, 31, 61, 92, 122, 153, 184, 214, 245, 275, 306, 337];
const MEAN_YEAR = 365.2425;
const WEEKDAY_OF_DAY_ZERO = 3;

function firstOfMarch(year: number): number {
  return year * 365 + Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);
}

/** A day past the end of its month runs on into the next. */
export function dayNumber(year: number, month: number, day: number): number {
  return firstOfMarch(month < 3 ? year - 1 : year) + MONTH_STARTS_FROM_MARCH[(month + 9) % 12] + day - 1;
}

export function dateOfDay(days: number): [year: number, month: number, day: number] {
  let year = Math.floor(days / MEAN_YEAR) + 1;
  while (firstOfMarch(year) > days) year--;
  const dayOfYear = days - firstOfMarch(year);
  let index = 11;
  while (MONTH_STARTS_FROM_MARCH[index] > dayOfYear) index--;
  const month = ((index + 2) % 12) + 1;
  return [month < 3 ? year + 1 : year, month, dayOfYear - MONTH_STARTS_FROM_MARCH[index] + 1];
}

/** 0 is Sunday. */
export function weekdayOf(days: number): number {
  return ((days % 7) + 7 + WEEKDAY_OF_DAY_ZERO) % 7;
}

/** An ISO week starts on Monday, and belongs to the year of its Thursday. */
export function isoWeek(days: number): [year: number, week: number] {
  const monday = days - ((weekdayOf(days) + 6) % 7);
  const thursday = monday + 3;
  const [year] = dateOfDay(thursday);
  return [year, Math.floor((thursday - dayNumber(year, 1, 1)) / 7) + 1];
}

/** The layout of mail and HTTP headers, in English whatever the locale. */
export function headerDate(fields: TimeFields, zone = fields[7]): string {
  const [year, month, day, hour, minute, second, weekday] = fields;
  const twoDigits = (value: number): string => String(value).padStart(2, '0');
  const date = `${twoDigits(day)} ${MONTHS[month - 1].slice(0, 3)} ${year}`;
  return `${WEEKDAYS[weekday].slice(0, 3)}, ${date} ${[hour, minute, second].map(twoDigits).join(':')} ${zone}`;
}
