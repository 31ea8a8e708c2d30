/** What a text says of a time, and the one place where that is checked and made into seconds. */
import { Fault } from '../../os/fault';
import { dateOfDay, dayNumber, isoWeek, MONTHS, weekdayOf, WEEKDAYS } from '../calendar';
import { readOffset } from './offsets';
import { clockOf, DAY, daysInMonth, FRACTION_DIGITS, isWritable, withFraction } from './seconds';
import { offsetAtClock, rulesAtClock, UTC, type Zone, zoneNamed } from './zones';

/** Its message is the cause alone. The caller adds the text. */
export class NotATime extends Fault {}

export class StatedTime {
  year = 1970;
  /** As in syslog. The year is then the latest that puts it no more than a day ahead. */
  lacksYear = false;
  month: number | undefined = undefined;
  day: number | undefined = undefined;
  dayOfYear: number | undefined = undefined;
  /** With this, the year is an ISO week's. */
  week: number | undefined = undefined;
  /** 0 is Sunday. */
  weekday: number | undefined = undefined;
  hour: number | undefined = undefined;
  minute = 0;
  second = 0;
  /** The digits after the decimal mark. */
  fraction = '';
  /** Starts with A or P, in either case. */
  meridiem: string | undefined = undefined;
  offset: string | undefined = undefined;
  zoneName: string | undefined = undefined;
  /** The offset of that name, where the text's standard gives it one. */
  usualOffset: number | undefined = undefined;
  /** Seconds since 1970, in place of all but the fraction. */
  count: string | undefined = undefined;
}

function check(what: string, value: number, least: number, most: number): void {
  if (value < least || value > most) throw new NotATime(`there is no ${what} ${value}`);
}

function dayOfWeekDate(year: number, week: number, weekday = 1): number {
  const fourth = dayNumber(year, 1, 4);
  const days = fourth - ((weekdayOf(fourth) + 6) % 7) + 7 * (week - 1) + ((weekday + 6) % 7);
  if (isoWeek(days)[0] !== year) throw new NotATime(`${year} has no week ${week}`);
  return days;
}

function dayOf({ year, month, day, dayOfYear, week, weekday }: StatedTime): number {
  if (week !== undefined) return dayOfWeekDate(year, week, weekday);
  if (dayOfYear !== undefined) {
    const days = dayNumber(year, 1, dayOfYear);
    const date = dateOfDay(days);
    if (date[0] !== year) throw new NotATime(`${year} has no day ${dayOfYear}`);
    if (date[1] !== (month ?? date[1]) || date[2] !== (day ?? date[2]))
      throw new NotATime(`day ${dayOfYear} of ${year} is ${date[2]} ${MONTHS[date[1] - 1]}`);
    return days;
  }
  check('month', (month ??= 1), 1, 12);
  if ((day ??= 1) < 1 || day > daysInMonth(year, month))
    throw new NotATime(`${MONTHS[month - 1]} ${year} has no day ${day}`);
  return dayNumber(year, month, day);
}

function hourOf({ hour = 0, minute, second, fraction, meridiem }: StatedTime): number {
  // ISO 8601 has 24:00 for the end of a day.
  check('hour', hour, 0, minute + second + Number(fraction) === 0 && !meridiem ? 24 : 23);
  if (!meridiem) return hour;
  const isAfternoon = /^p/i.test(meridiem);
  if (isAfternoon ? hour === 0 : hour > 12) throw new NotATime(`there is no hour ${hour} ${meridiem}`);
  return (hour % 12) + (isAfternoon ? 12 : 0);
}

function clockIn(reading: StatedTime): number {
  const { weekday, minute, second } = reading;
  const days = dayOf(reading);
  if (weekday !== undefined && weekday !== weekdayOf(days))
    throw new NotATime(`that day is a ${WEEKDAYS[weekdayOf(days)]}, not a ${WEEKDAYS[weekday]}`);
  check('minute', minute, 0, 59);
  check('second', second, 0, 60);
  return clockOf(days, hourOf(reading), minute, second);
}

/** For a day whose midnight is skipped: the offset that makes of it the moment at which the clocks jump. */
function offsetAtJump(zone: Zone, midnight: number): number | undefined {
  const { offset } = zone(midnight - DAY);
  return zone(midnight - offset).offset - offset < DAY ? offset : undefined;
}

function offsetInZone(zone: Zone, clock: number, isDateAlone = false): number {
  const offset = offsetAtClock(zone, clock) ?? (isDateAlone ? offsetAtJump(zone, clock) : undefined);
  if (offset === undefined) throw new NotATime('the clocks of its zone skip that time');
  return offset;
}

function offsetOfName(name: string, usualOffset: number | undefined, zone: Zone, clock: number): number {
  const capitals = name.toUpperCase();
  if (['Z', 'UTC', 'UT', 'GMT'].includes(capitals)) return 0;
  if (name.includes('/')) {
    const named = zoneNamed(name);
    if (!named) throw new NotATime(`no time zone is called ${name}`);
    return offsetInZone(named, clock);
  }
  const own = rulesAtClock(zone, clock).find(({ abbreviation }) => abbreviation.toUpperCase() === capitals);
  const offset = own?.offset ?? usualOffset;
  if (offset !== undefined) return offset;
  throw new NotATime(
    zone === UTC
      ? `${name} names no zone for certain; give the zone that uses it, such as "Europe/Paris", as argument 3`
      : `the zone that was given is not called ${name} at that time`,
  );
}

function offsetOf({ offset, zoneName, usualOffset, hour }: StatedTime, zone: Zone, clock: number): number {
  if (offset === undefined)
    return zoneName === undefined
      ? offsetInZone(zone, clock, hour === undefined)
      : offsetOfName(zoneName, usualOffset, zone, clock);
  const seconds = readOffset(offset);
  if (seconds === undefined) throw new NotATime(`there is no offset ${offset}`);
  return seconds;
}

function plusFraction(whole: number, fraction: string): number {
  const digits = fraction.slice(0, FRACTION_DIGITS);
  return digits === '' ? whole : withFraction(whole, Number(digits), 10 ** digits.length);
}

function latestYearFor({ month, day, hour, minute, second }: StatedTime, zone: Zone): number {
  const limit = Date.now() / 1000 + DAY;
  const latestClock = limit + zone(limit).offset;
  let year = new Date(1000 * latestClock).getUTCFullYear();
  if (clockOf(dayNumber(year, month!, day!), hour!, minute, second) > latestClock) year--;
  while (month === 2 && day === 29 && daysInMonth(year, month) < day) year--;
  return year;
}

/** Seconds since 1970. `zone` is for a text that has no offset. */
export function timeOf(reading: StatedTime, zone: Zone): number {
  const { count, fraction } = reading;
  if (reading.lacksYear) reading.year = latestYearFor(reading, zone);
  if (count === undefined) {
    const clock = clockIn(reading);
    return plusFraction(clock - offsetOf(reading, zone, clock), fraction);
  }
  if (!isWritable(Number(count), DAY)) throw new NotATime('that many seconds are not within the years 0 to 9999');
  const size = plusFraction(Math.abs(Number(count)), fraction);
  return count.startsWith('-') ? 0 - size : size;
}
