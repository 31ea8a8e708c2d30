import { describe, expect, test } from 'vitest';
import { errors, evaluate, munger, shell, values } from '../support';

describe('the calendar', () => {
  values({
    '(list (date2days 0 3 1) (date2days 0 1 1) (date2days 1970 1 1))': '(0 -60 719468)',
    '(list (days2date -60) (days2date -1) (weekday -60) (week -60))': '((0 1 1) (0 2 29) (6 "Saturday") (-1 52))',
    '(days2date (date2days 2023 2 31))': '(2023 3 3)',
    '(days2date (date2days 99999999 12 31))': '(99999999 12 31)',
    '(weekday (date2days 2024 3 10))': '(0 "Sunday")',
    '(list (month 1) (month 12))': '("January" "December")',
  });
  errors({
    '(date2days -1 1 1)': 'date2days: argument 1 must be a year from 0 to 99999999, got -1',
    '(date2days 2000 13 1)': 'argument 2 must be a month from 1 to 12, got 13',
    '(date2days 2000 1 0)': 'argument 3 must be a day from 1 to 31, got 0',
    '(days2date -61)': 'days2date: argument 1 must be a day number from -60',
    '(week 9223372036854775807)': 'got 9223372036854775807',
    '(weekday "1")': 'weekday: argument 1 must be a fixnum',
    '(month 0)': 'month: argument 1 must be a month from 1 to 12, got 0',
  });

  test('agrees with date(1) on every day from 1896 to 2106', () => {
    const { stdout } = evaluate(`
      (for (n -27000 50000)
        (let ((days (+ n 719468)))
          (println (days2date days) (week days) (car (weekday days)) " " (- (apply date2days (days2date days)) days))))`);
    const expected = shell(`seq -f @%.0f -2332800000 86400 4320000000 | date -f - '+(%Y %-m %-d)(%G %-V)%w 0'`);
    expect(stdout.split('\n')).toEqual(expected.stdout.split('\n'));
  });
});

describe('times', () => {
  values({
    '(list (timediff "40" 100) (timediff " +7\n" "-3"))': '(-60 10)',
    '(timediff "9007199254740993" 0)': '9007199254740993',
    '(list (utctime -1) (utctime "951782400"))': '((1969 12 31 23 59 59) (2000 2 29 0 0 0))',
    '(list (datethen 0 1) (datethen "0" 1 1))': '("Thu, 01 Jan 1970 00:00:00 UTC" "Thu, 01 Jan 1970 00:00:00 GMT")',
  });
  errors({
    '(timediff 1 "soon")': 'timediff: argument 2 must be a time in seconds',
    '(utctime "")': 'utctime: argument 1 must be a time in seconds',
    '(localtime "18446744073709551616")': 'localtime: argument 1 must be a time in seconds',
    '(datethen 9223372036854775807)': 'datethen: argument 1 must be a time from',
    '(timethen "1")': 'timethen: argument 1 must be a fixnum',
    '(date "utc")': 'date: argument 1 must be a fixnum',
    '(time 1)': 'time: takes 0 arguments, got 1',
    '(date2time 2000 1 1 24)': 'date2time: argument 4 must be an hour from 0 to 23, got 24',
    '(date2time 2000 1 1 0 60)': 'argument 5 must be a minute from 0 to 59',
    '(date2time 2000 1 1 0 0 -1)': 'argument 6 must be a second from 0 to 60',
  });

  test.each([
    ['(time)', (text) => Number(text)],
    ['(timethen -90)', (text) => Number(text) + 90],
    ['(date 1 1)', (text) => Date.parse(text) / 1000],
  ])('%s reads the clock', (form, toSeconds) => {
    const before = Math.floor(Date.now() / 1000);
    const seconds = toSeconds(JSON.parse(evaluate(form).value));
    expect(seconds).toBeGreaterThanOrEqual(before);
    expect(seconds).toBeLessThanOrEqual(Date.now() / 1000);
  });
});

describe('time zones', () => {
  const paris = '(setenv "TZ" "CET-1CEST,M3.5.0,M10.5.0/3")';
  values(
    {
      [`(list (localtime 0) ${paris} (localtime 0))`]: '((1970 1 1 0 0 0) 1 (1970 1 1 1 0 0))',
      [`${paris} (list (datethen 1616893199) (datethen 1616893200 0 1))`]:
        '("Sun, 28 Mar 2021 01:59:59 CET" "Sun, 28 Mar 2021 03:00:00 CEST")',
      [`${paris} (list (date2time 2021 1 1) (apply date2time (localtime 1625097661)))`]: '(1609455600 1625097661)',
      [`${paris} (substring (date) 26 2)`]: '"CE"',
      '(list (date2time 1969 12 31 23 59 59) (date2time 2040 1 1 1))': '(-1 2208992400)',
    },
    { command: true },
  );
});

test.each([1, 7])('a repeated or skipped hour has the earlier offset, after a date in month %i', (month) => {
  const program = `(defun at (m d h) (date2time 2021 ${month} 1) (println (date2time 2021 m d h 30))) (at 11 7 1) (at 11 7 2) (at 3 14 2)`;
  const { stdout } = munger(['-e', program], { env: { TZ: 'EST5EDT,M3.2.0,M11.1.0' } });
  const times = ['2021-11-07T05:30Z', '2021-11-07T07:30Z', '2021-03-14T07:30Z'];
  expect(stdout).toBe(times.map((time) => `${Date.parse(time) / 1000}\n`).join(''));
});
