// In JSON, a column of text from CSV or from lines has one type.
import { describe, expect, test } from 'vitest';
import { gzipSync } from 'node:zlib';
import { munger, scratch, shell } from '../support';
import { reads, refuses } from './support';

const jsonl = (...args) => ['--to', 'jsonl', ...args];
const ZIPS = 'zip,n\n10001,1\n02134,\n';
const LATE = `a,b\n${'1,2\n'.repeat(5000)}x,2\n`;
const firstOf = (script, files) => shell(`${script} > out; head -1 out`, { cwd: scratch(files) });

reads([
  ...['-0', '1.50', '1e3', '12345678901234567890'].map((cell) => [
    cell,
    `a,b\n1,x\n${cell},x\n`,
    jsonl('-pe', '$a'),
    `1\n${cell}\n`,
  ]),
  ...['007', '+1', '.5', '1.', '1e999', ' 1'].map((cell) => [
    cell,
    `a,b\n1,x\n${cell},x\n`,
    jsonl('-pe', '$a'),
    `"1"\n"${cell}"\n`,
  ]),
  ['whole rows', ZIPS, jsonl(), '{"zip":"10001","n":1}\n{"zip":"02134","n":null}\n'],
  ['rows that are left out count', ZIPS, jsonl('-w', '$n'), '{"zip":"10001","n":1}\n'],
  ['under another name too', ZIPS, jsonl('-w', '$n', '-pe', '(table "z" $zip "m" $n)'), '{"z":"10001","m":1}\n'],
  ['--text', ZIPS, jsonl('--text', 'N', '-w', '$n'), '{"zip":"10001","n":"1"}\n'],
  ['--null', 'a,b\n1,x\nNA,NA\n', jsonl('--null', 'NA'), '{"a":1,"b":"x"}\n{"a":null,"b":null}\n'],
  ['a column with no value', 'a,b\n1,\n', jsonl(), '{"a":1,"b":""}\n'],
  ['the keys of a tally', ZIPS, jsonl('-ne', '(tally s $zip)', '-E', '(emit s)'), '["10001",1]\n["02134",1]\n'],
  ['fields of lines', '1 2 3\n4 05 6\n', jsonl('--text', '3', '-pe', '(fields line)'), '[1,"2","3"]\n[4,"05","6"]\n'],
  ['an array', '1\n2\n', ['--to', 'json', '-pe', '$1'], '[\n  1,\n  2\n]\n'],
  ['what waits is written at an exit', '1\n2\n', jsonl('-pe', '(if (eq nr 2) (exit 0) $1)'), '1\n'],
]);
refuses([
  ['--text for no column', ZIPS, jsonl('--text', 'zap'), '--text: no column "zap"; the columns are "zip", "n"'],
]);

describe('a regular file is judged whole', () => {
  test.each([
    'munger --to jsonl f.csv',
    'munger --to jsonl < f.csv',
    'munger --to jsonl f.csv.gz',
    'munger -j 2 --to jsonl g.csv f.csv',
    `munger --to jsonl -ne '(emit row)' f.csv`,
    `munger --to jsonl -pe '(table "a" (concat $a "") "b" $b)' f.csv`,
    `munger -F, --to jsonl -w '(> nr 1)' -pe '(table "a" $1 "b" $2)' f.csv`,
  ])('%s', (script) => {
    const files = {
      'f.csv': LATE,
      'f.csv.gz': gzipSync(LATE).toString('latin1'),
      'g.csv': `a,b\n${'1,2\n'.repeat(200_000)}`,
    };
    expect(firstOf(script, files)).toEqual({ stdout: '{"a":"1","b":2}\n', stderr: '', status: 0 });
  });

  test('also if what waits is too long for memory', () => {
    const row = `7 ${'w'.repeat(90)}`;
    const cwd = scratch({ f: `${`${row}\n`.repeat(100_000)}007 z\n` });
    const { stdout } = munger(jsonl('-pe', '(list $1 nr $2)', 'f'), { cwd });
    const lines = stdout
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect([lines.length, lines.every(([first, at], index) => typeof first === 'string' && at === index + 1)]).toEqual([
      100_001,
      true,
    ]);
  });
});

describe('a pipe', () => {
  const MISFIT = '"x" is no number, but the column';

  test.each([[[]], [['--from', 'lines', '-F,', '-w', '(> nr 1)', '-pe', '(list $1)']]])(
    'is judged by its start: %j',
    (args) => {
      const { stdout, stderr, status } = munger(jsonl(...args), { input: LATE });
      expect([stdout.split('\n').length, status]).toEqual([5001, 1]);
      expect(stderr).toMatch(new RegExp(`stdin:5002: ${MISFIT}.*--text.*--null`));
    },
  );

  test.each([['--text a'], ['--null x']])('goes on with %s', (option) => {
    expect(firstOf(`cat f | munger --to jsonl ${option}`, { f: LATE }).stderr).toBe('');
  });

  test.each([
    ['a,b\\n1,2', '', '{"a":1,"b":2}'],
    ['1 2', `-pe '(list $1 $2)'`, '[1,2]'],
  ])('is answered before it waits: %s', (start, options, first) => {
    const script = `mkfifo back; { printf '${start}\\n'; read -r seen < back; } | munger --to jsonl ${options} | { head -1; echo > back; }`;
    expect(shell(script, { cwd: scratch() }).stdout).toBe(`${first}\n`);
  });
});
