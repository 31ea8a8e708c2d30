import { expect, test } from 'vitest';
import { LIB, shell } from '../support';

const cal = (args: string) => shell(`"${LIB}/cal.munger" ${args}`);

test('lays out a month that touches six weeks', () => {
  expect(cal('05 2021').stdout.split('\n')).toEqual([
    '      May 2021',
    'Su Mo Tu We Th Fr Sa',
    '                   1',
    ' 2  3  4  5  6  7  8',
    ' 9 10 11 12 13 14 15',
    '16 17 18 19 20 21 22',
    '23 24 25 26 27 28 29',
    '30 31',
    '',
  ]);
});

test.each([
  ['2 2000', 29],
  ['2 1900', 28],
  ['2 2015', 28],
  ['12 9999', 31],
])('cal %s ends on day %i', (args, last) => {
  expect(cal(args).stdout.slice(-4)).toBe(` ${last}\n`);
});

test('prints this month by default', () => {
  const title = () => new Date().toLocaleString('en', { month: 'long', year: 'numeric', timeZone: 'UTC' });
  const before = title();
  const printed = cal('').stdout.split('\n')[0].trim();
  expect([before, title()]).toContain(printed);
});

test.each([
  ['13 2020', 'the month must be a number from 1 to 12, not "13"'],
  ['1 0', 'the year must be a number from 1 to 9999, not "0"'],
  ['1 20x', 'the year must be'],
  ['1', 'missing year'],
  ['1 2020 3', 'too many arguments'],
])('cal %s is a usage error', (args, message) => {
  expect(cal(args)).toMatchObject({ stdout: '', stderr: expect.stringContaining(`cal: ${message}`), status: 2 });
});

test('answers --help', () => {
  expect(cal('--help')).toMatchObject({ stdout: expect.stringMatching(/^usage: cal /), status: 0 });
});
