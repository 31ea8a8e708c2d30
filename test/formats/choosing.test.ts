// Which format a file is read in.
import { describe, expect, test } from 'vitest';
import { munger, scratch, shell } from '../support';
import { over, reads, refuses } from './support';

describe('a suffix', () => {
  const TABLE = 'k,n\na b,5\n';
  test.each([
    ['f.csv', TABLE, ['-pe', '$2'], '5\n'],
    ['f.CSV', TABLE, ['-pe', '(nf)'], '2\n'],
    ['f.csv', TABLE, ['-pe', '(omit row "n")'], 'k\na b\n'],
    ['f.csv', TABLE, ['-pe', '(upcase $0)'], 'K,N\nA B,5\n'],
    ['f.csv', TABLE, ['-F,', '-pe', '$2'], 'n\n5\n'],
    ['f.csv', TABLE, ['--from', 'lines', '-pe', '$2'], '\nb,5\n'],
    ['f.csv', TABLE, ['-pe', '(let ((row line)) row)'], TABLE],
    ['f.csv', 'k,v\na,b\n', ['--header', '1', '-pe', '$2'], 'b\n'],
    ['f.csv', 'k,v\na,b\n', ['-pe', '(list $1 $v)'], 'a,b\n'],
    ['f.txt', TABLE, ['-pe', '$2'], '\nb,5\n'],
    ['f.json', '[[1,2]]', ['-ne', '(println $2)'], '2\n'],
    ['f.tsv', '"a"\t"n"\n"x ""y"""\t1\n', ['-ne', '(println $a)'], 'x "y"\n'],
    ['f.tsv', '"a"\t"n"\n"x"\t1\n', ['--tsv', '-ne', '(println $1)'], '"x"\n'],
    ['f.tsv', 'a,n\nx,1\n', ['-pe', '$n'], '1\n'],
    ['f.jsonl', '[{"a":1},{"a":2}]\n', ['--to', 'csv'], 'a\n1\n2\n'],
    ['f.jsonl', '[\n  {"a":1}\n]\n', ['--to', 'csv'], 'a\n1\n'],
    ['f.jsonl', '[1,2]\n[3,4]\n', ['--to', 'csv'], '1,2\n3,4\n'],
  ])('%s of %j with %j', (name, text, args, stdout) => {
    expect(over(text, args, { name })).toEqual({ stdout, stderr: '', status: 0 });
  });

  test('does not say that a first row of words is the header', () => {
    const { stdout, stderr } = over('Ada,Oslo\nBo,Lima\n', ['-pe', '$2'], { name: 'f.csv' });
    expect([stdout, stderr]).toEqual([
      '',
      expect.stringContaining('f.csv:1: this line could be data or the header; --header 1'),
    ]);
  });

  test('leaves the quotes of cells in TSV whose header has none, and says so', () => {
    expect(over('a\tb\n"x"\t1\n', ['--to', 'jsonl'], { name: 'f.tsv' }).stderr).toContain('--csv removes them');
  });

  test('decides for its own file only', () => {
    const cwd = scratch({ 'a.csv': TABLE, b: 'c d\r\n' });
    expect(munger(['-ne', '(println $2)', 'a.csv', 'b'], { cwd }).stdout).toBe('5\nd\n');
    expect(shell(`munger -i -pe '(setq $2 0)' b a.csv; cat a.csv b`, { cwd }).stdout).toBe('k,n\na b,0\nc 0\r\n');
  });
});

describe('the first bytes', () => {
  reads([
    ['JSON for row', '{"a":1}\n', ['-pe', 'row'], '{"a":1}\n'],
    ['a column that field names', 'a;b\n1;2\n', ['-pe', '(field "b")'], '2\n'],
    ['one column that the code names', 'Name\nAda\n', ['-pe', '$name'], 'Ada\n'],
    ['one that the query names', 'name\nAda\n', ['--sql', 'select name from t'], 'name\nAda\n'],
    ['a table below comments', '# one\n# two\na,b\n1,2\n', ['--to', 'jsonl'], '{"a":1,"b":2}\n'],
    ['nothing', '', ['--to', 'jsonl'], ''],
    ['numbered fields mean lines', 'a,b c\n1,2 3\n', ['--to', 'jsonl', '-pe', '(list $2)'], '["c"]\n["3"]\n'],
    ['lines that are split', 'a b\n', ['--split', ' ', '--to', 'csv'], 'a,b\n'],
    ['lines in SQL', 'a b\nc\n', ['--from', 'lines', '--sql', "select line from t where line like 'a%'"], 'a b\n'],
  ]);
  const others = {
    YAML: 'a: 1\nb: [1, 2]\nc: 3\n',
    'a log': '[INFO] up, at last\nok\nok\n',
  };
  refuses(
    Object.entries(others).flatMap(([title, text]) =>
      [
        ['--to', 'jsonl'],
        ['-pe', '$b'],
        ['--sql', 'select * from t'],
      ].map((args) => [
        `${title} with ${args[0]}`,
        text,
        args,
        'f:1: this text shows no JSON, log format or separator; name its format with --from, as one of lines, jsonl',
      ]),
    ),
  );
});

refuses(
  [
    ['an unknown --from', '', ['--from', 'table', '-e', '1'], '--from needs one of lines, jsonl'],
    ['two formats', '', ['--from', 'tsv', '--csv', '-e', '1'], '--csv and --from tsv cannot be used together'],
    ['a flag of another format', '', ['--from', 'json', '--footer', '1', '-e', '1'], '--from json and --footer cannot'],
    ['--footer on lines', '', ['--footer', '1', '-ne', '1'], '--footer needs --csv or --tsv'],
    ['a bad --footer', '', ['--csv', '--footer', 'x', '-e', '1'], '--footer needs a count of rows'],
  ],
  2,
);

describe('lines that end in CR', () => {
  reads([
    ['are lines', 'a b\rc d\re', ['-pe', '(setq $1 nr)'], '1 b\r2 d\r3'],
    ['make paragraphs', 'a\rb\r\r\rc\r', ['--paragraphs', '-ne', '(print (nf))'], '21'],
    ['unless the start has an LF', 'a\rb\nc\r', ['-ne', '(print nr)'], '12'],
    ['whatever comes later', `${'x\r'.repeat(40_000)}a\nb\r`, ['-ne', '1', '-E', '(print nr)'], '40001'],
  ]);
  refuses([['an error among them', '1\r2\rx\r', ['-ne', '(+ $1 1)'], 'f:3']]);
});
