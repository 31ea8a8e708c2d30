// A record is seen, skipped and written whole.
import { describe, expect, test } from 'vitest';
import { errors, munger, shell, values } from '../support';
import { over, reads, refuses } from './support';

const NOTES = `id,note\n${'1,"first\nERROR x"\n'.repeat(100)}`;
const INDENTED = '{\n "level": "ERROR"\n}\n'.repeat(100);

describe('a record of several lines', () => {
  reads([
    ['a pattern sees all of a row', NOTES, ['--csv', '-w', 'r`ERROR`'], NOTES],
    ['and of a value', INDENTED, ['--jsonl', '-w', 'r`ERROR`'], INDENTED],
    [
      'fields does not cut at a line end',
      NOTES,
      ['--csv', '-ne', '(inc n (length (fields $note)))', '-E', '(print n)'],
      '200',
    ],
  ]);
});

describe('getline in a loop', () => {
  const numbered = (format) => Array.from({ length: 50 }, (_, at) => `${format(at + 1)}\n`).join('');
  const CODE = '(getline) (when (= $1 41) (car 1))';

  test.each([
    [[], numbered(String), 41],
    [['--jsonl'], numbered((n) => `{"a":${n}} `), 41],
    [['--csv'], `a,b\n${numbered((n) => `${n},x`)}`, 42],
  ])('%j takes the next line, and errors keep their place', (args, text, line) => {
    for (const MUNGER_OPTIMIZE of ['0', '1'])
      expect(over(text, [...args, '-ne', CODE], { env: { MUNGER_OPTIMIZE } }).stderr).toContain(
        `while reading f:${line}\n`,
      );
  });
});

describe('--skip-bad', () => {
  test('skips all of a line of JSON Lines or none', () => {
    const lines = ['{"a":1}', '404 not found', '{"a":2} {"a":', '{"a":3} {"a":4}', '{"a":5}x'];
    const { stdout, stderr, status } = over(`${lines.join('\n')}\n`, ['--jsonl', '--skip-bad', '--to', 'jsonl']);
    expect([stdout, stderr.match(/^munger: f:\d/gm).join(), status]).toEqual([
      '{"a":1}\n{"a":3}\n{"a":4}\n',
      'munger: f:2,munger: f:3,munger: f:5',
      0,
    ]);
  });
  refuses([
    [
      'a file of which nothing can be read',
      'x\ny\n',
      ['--jsonl', '--skip-bad', '-pe', 'row'],
      'every record was skipped, 2 in all',
    ],
    ['code that always fails', '1\n2\n', ['--skip-bad', '-pe', '(car line)'], 'every record was skipped'],
  ]);
  reads([['an empty file has skipped nothing', '', ['--skip-bad', '-pe', '(car line)'], '']]);
});

describe('JSON is UTF-8', () => {
  const LATIN = '{"a":"ok"}\n{"a":"\xe9"}\n';
  refuses(
    [
      ['--to', 'jsonl'],
      ['--to', 'json'],
      ['-pe', '$a'],
      ['-w', '1'],
      ['-ne', '(println $0)'],
    ].map((args) => [args.join(' '), LATIN, ['--jsonl', ...args], 'f:2: the byte 0xe9 is not UTF-8']),
  );
  refuses([['a line', '\xe9\n', ['--from', 'lines', '--to', 'jsonl'], 'is not UTF-8, as JSON must be']]);
  errors({
    '(json_encode (table "k" (list (char 233))))': 'json_encode: at "k" 0: ',
    '(json_encode (table (char 233) 1))': 'is not UTF-8',
  });
  values({ '(json_encode (json_decode "\\"é\\ud800\\""))': '""é\\ud800""' });

  test('unless --encoding utf-8 lets bytes pass', () => {
    expect(over(LATIN, ['--encoding', 'utf-8', '--to', 'jsonl'])).toEqual({ stdout: LATIN, stderr: '', status: 0 });
  });
});

describe('Markdown', () => {
  const cells = (...rows) =>
    munger(['--jsonl', '--to', 'markdown'], { input: rows.map((row) => JSON.stringify(row)).join('\n') }).stdout;

  test('keeps links', () => {
    expect(cells(['a_ https://x.org/~a_?b=1&c=2 & ~'], ['https://x.org/*a*|b'], ['https://x.org/<b>'])).toContain(
      '| a\\_ https://x.org/~a_?b=1&c=2 &amp; \\~ |\n| <https://x.org/*a*\\|b> |\n| <https://x.org/>&lt;b&gt; |\n',
    );
  });

  test('has a header as wide as the widest row', () => {
    expect(cells([1], [2, 3])).toBe('|  |  |\n| --- | --- |\n| 1 |\n| 2 | 3 |\n');
    expect(
      shell(`{ seq 200000; echo 1 2; } | munger --split ' ' --to markdown -pe '(fields line)' > /dev/null`).stderr,
    ).toContain('this row has 2 cells, but the header that is already written has 1');
  });
});
