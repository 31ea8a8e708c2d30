/** Times, which count seconds from 1970 and are given as strings or fixnums, and day numbers, for calendar sums. */
import { currentTime, fromLocalDate, localFields, type TimeFields, utcFields } from '../../os/time';
import { builtin, type Topic } from '../../runtime/declare';
import { wrongArgument } from '../../runtime/errors';
import { Effect } from '../../runtime/traits';
import { dateOfDay, dayNumber, headerDate, isoWeek, MONTHS, weekdayOf, WEEKDAYS } from '../../text/calendar';
import { list, toList } from '../../values/lists';
import { isFixnum, subtract, toFixnum } from '../../values/numbers';
import type { Fixnum, List, Value } from '../../values/values';

/** Keeps every time exact in a JavaScript number, and every year within a C int. */
const LAST_YEAR = 99_999_999;

function within(position: number, what: string, value: Fixnum, least: number, most: number): number {
  if (value < least || value > most) throw wrongArgument(position, `${what} from ${least} to ${most}`, value);
  return Number(value);
}

function checkedDate(year: Fixnum, month: Fixnum, day: Fixnum): [number, number, number] {
  return [within(1, 'a year', year, 0, LAST_YEAR), within(2, 'a month', month, 1, 12), within(3, 'a day', day, 1, 31)];
}

function checkedDays(days: Fixnum): number {
  return within(1, 'a day number', days, dayNumber(0, 1, 1), dayNumber(LAST_YEAR, 12, 31));
}

function checkedTime(position: number, time: Value): Fixnum {
  if (isFixnum(time)) return time;
  if (typeof time === 'string' && /^[ \t]*[-+]?\d+[ \t\r\n]*$/.test(time)) {
    const seconds = BigInt(time);
    if (seconds === BigInt.asIntN(64, seconds)) return toFixnum(seconds);
  }
  throw wrongArgument(position, 'a time in seconds, as a fixnum or a string of its digits', time);
}

function datableTime(time: Value): number {
  return within(1, 'a time', checkedTime(1, time), Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
}

function describeTime(time: number, utc: Fixnum, gmt: Fixnum): string {
  return utc ? headerDate(utcFields(time), gmt ? 'GMT' : 'UTC') : headerDate(localFields(time));
}

function dateAndTime(fields: TimeFields): List {
  return toList(fields.slice(0, 6));
}

export const timeTopic: Topic = {
  title: 'Dates and times',
  traits: { effects: Effect.Looks },
  builtins: [
    builtin('time -> string', 'Returns the number of seconds since the start of 1970 in UTC, as a string.', () =>
      String(currentTime()),
    ),
    builtin(
      'timethen seconds:fixnum -> string',
      'Returns the time that is seconds from now, as a string. A negative number gives a time in the past.',
      (_, seconds) => String(BigInt(currentTime()) + BigInt(seconds)),
    ),
    builtin(
      'timediff later:any earlier:any',
      'Returns later minus earlier, in seconds. Here and elsewhere, a time is a fixnum or a string of its digits.',
      (_, later, earlier) => subtract(checkedTime(1, later), checkedTime(2, earlier)),
    ),
    builtin(
      'date [utc:fixnum] [gmt:fixnum] -> string',
      'Returns the present moment in the form "Tue, 09 Mar 2021 17:05:00 CET", in the zone that TZ names. If utc is not 0 it is in UTC, which is written GMT if gmt is not 0 either.',
      (_, utc = 0, gmt = 0) => describeTime(currentTime(), utc, gmt),
    ),
    builtin(
      'datethen time:any [utc:fixnum] [gmt:fixnum] -> string',
      'Returns what date would have returned at time.',
      (_, time, utc = 0, gmt = 0) => describeTime(datableTime(time), utc, gmt),
    ),
    builtin(
      'localtime time:any',
      'Returns time as a list of year, month, day, hour, minute and second, in the zone that TZ names.',
      (_, time) => dateAndTime(localFields(datableTime(time))),
    ),
    builtin(
      'utctime time:any',
      'Returns time as a list of year, month, day, hour, minute and second, in UTC.',
      (_, time) => dateAndTime(utcFields(datableTime(time))),
    ),
    builtin(
      'date2time year:fixnum month:fixnum day:fixnum [hour:fixnum] [minute:fixnum] [second:fixnum] -> int',
      'Returns the time of a local date as a fixnum: the inverse of localtime. What is left out is 0. A day past the end of the month runs on into the next. In an hour that the clocks repeat, it gives the earlier time.',
      (_, year, month, day, hour = 0, minute = 0, second = 0) =>
        fromLocalDate(
          ...checkedDate(year, month, day),
          within(4, 'an hour', hour, 0, 23),
          within(5, 'a minute', minute, 0, 59),
          within(6, 'a second', second, 0, 60),
        ),
    ),
    builtin(
      'date2days year:fixnum month:fixnum day:fixnum -> int',
      'Returns the day number of a Gregorian date: the days since 1 March of the year 0. A day past the end of the month runs on into the next.',
      (_, year, month, day) => dayNumber(...checkedDate(year, month, day)),
    ),
    builtin('days2date days:fixnum', 'Returns the list of year, month and day for the day number days.', (_, days) =>
      toList(dateOfDay(checkedDays(days))),
    ),
    builtin(
      'week days:fixnum',
      'Returns the list of ISO year and week for the day number days. A week starts on Monday and belongs to the year of its Thursday.',
      (_, days) => toList(isoWeek(checkedDays(days))),
    ),
    builtin(
      'weekday days:fixnum',
      "Returns a list of the weekday's number and English name for the day number days. Sunday is 0.",
      (_, days) => {
        const weekday = weekdayOf(checkedDays(days));
        return list(weekday, WEEKDAYS[weekday]);
      },
    ),
    builtin(
      'month number:fixnum -> string',
      'Returns the English name of the month with that number. January is 1.',
      (_, number) => MONTHS[within(1, 'a month', number, 1, 12) - 1],
    ),
  ],
};
