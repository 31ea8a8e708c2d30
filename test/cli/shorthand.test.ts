// Fields, tests, accumulators and kinds of record in one-liners.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { seeded } from '../random';
import { munger, scratch, shell } from '../support';

const FILES = {
  'n.txt': 'ann red 61\nbob  blue 7\r\ncy red 52\n',
  'e.csv': 'id,"unit price",qty,a.b\r\n1,"2.5",80,x\r\n2,4,9,"y\ny"\r\n',
  'other.csv': 'qty,id\n90,3\n',
  'ev.jsonl': '{"id": 1, "ok":true,"user":{"name":"Ann"},"tags":["a","b"]}\n{"id":2,"ok":false}\n{"id":3,"ok":null}\n',
  'doc.json': '[{"n":1},{"n":2}]',
  'p.txt': '\nx 1\nOslo\n\n\ny 2\nLima\n',
};
const run = (args, options = {}) => munger(args, { cwd: scratch(FILES), ...options });
const prints = (rows) =>
  test.each(rows)('%j', (args, stdout, input = '') => {
    for (const env of [{}, { MUNGER_OPTIMIZE: '0' }])
      expect(run(args, { input, env })).toEqual({ stdout, stderr: '', status: 0 });
  });
const fails = (rows, status = 1) =>
  test.each(rows)('%j fails', (args, message) =>
    expect(run(args)).toMatchObject({ stderr: expect.stringContaining(message), status }),
  );

describe('fields', () => {
  prints([
    [['-ne', '(print $1 $-1 $9 (length $0) ";")', 'n.txt'], 'ann6110;bob711;cy529;'],
    [['-ne', '(printf "%s %d %.1f;" $3 $3 $3)', 'n.txt'], '61 61 61.0;7 7 7.0;52 52 52.0;'],
    [['-ne', '(print (+ (if (= nr 1) $1 $2) 1) (range $1 $2) (take $1 (list 7 8)))'], '2(1 2)(7)', '1 2\n'],
    [['-ne', '(for (i $1 $2) (print i)) (iterate $2 (print "-"))'], '12--', '1 2\n'],
    [['-ne', '(print (* ${unit price} $qty) $a.b $QTY $1)', 'e.csv'], '200.0x80136y\ny92'],
    [
      ['-ne', '(println $user " " $user.name " " $tags.0 $tags.-1)', 'ev.jsonl'],
      '{"name":"Ann"} Ann ab\nnull null nullnull\nnull null nullnull\n',
    ],
    [
      ['-ne', '(print (if $ok 1 0) (not $ok) (or $ok "-") (cond ((and $id $ok) "y") (1 "n")))', 'ev.jsonl'],
      '10truey01-n01-n',
    ],
    [['-pe', '$n', 'doc.json'], '[\n  1,\n  2\n]\n'],
    [['-ne', '(print $b)'], '2', 'a;b\n1;2\n'],
    [['-ne', '(print $b.c)'], '2', '{"b.c":2}\n'],
    [['-b', '(defun big () (> $3 50))', '-w', '(big)', '-pe', '$1', 'n.txt'], 'ann\ncy\n'],
    [
      [
        '-e',
        '(next) (defun q () $qty) (foreach_row (lambda (r) (setq $id 0) (print (q) $1 (lookup r "id"))))',
        'e.csv',
      ],
      '8000900',
    ],
    [['-b', '(defun $ (x) 0) (setq regex 1)', '-w', '(and r`b` $2)', '-pe', '$1', 'n.txt'], 'bob\r\n'],
  ]);

  fails([
    [['-w', '(> $2 1)', 'n.txt'], '-w:1:4: >: $2 is "red", which is not a number'],
    [['-ne', '(print $cost)', 'e.csv'], 'no column "cost"; the columns are "id", "unit price"'],
    [['-pe', '$NF', 'n.txt'], 'the fields of a line have only numbers; write $-1'],
    [['-e', '(print $1)'], '$1: there is no current record; add -n'],
    [['-pe', '(setq $-9 1) line', 'n.txt'], 'setq: the line has no field -9 to set'],
    [['--csv', '-pe', '(setq $9 1) row', 'e.csv'], 'the record has no field 9'],
    [['-pe', '(setq $id.x 1) row', 'ev.jsonl'], '$id.x has no place in 1'],
  ]);

  test('a number that is the name of a column is not silently empty', () => {
    expect(run(['--csv', '-pe', '$2019'], { input: 'who,2019\na,1\n' }).stderr).toContain('that name is ${2019}');
  });

  test('a key that no record had is reported once, also from workers', () => {
    const cwd = scratch({ f: `${'{"ok":1}\n'.repeat(60_000)}{"late":1}\n` });
    for (const jobs of ['1', '2'])
      expect(munger(['-j', jobs, '-w', '(or $okk $late)', 'f'], { cwd })).toEqual({
        stdout: '{"late":1}\n',
        stderr: '-w:1:5: warning: no record had $okk; did you mean $ok? [absent-key]\n',
        status: 0,
      });
  });
});

describe('setting a field', () =>
  prints([
    [['-pe', '(setq $2 "X") (inc $-1) line', 'n.txt'], 'ann X 62\nbob  X 8\r\ncy X 53\n'],
    [['-F', ':', '-pe', '(print (setq $4 1.5)) line'], '1.5a:b::1.5\n', 'a:b\n'],
    [['-pe', '(setq $0 "p q") (let ((line 0)) (setq $1 $2)) line'], 'q q\n', 'a\n'],
    [['-pe', '(setq $sum (+ $id $qty)) (setq $1 "z") row', 'other.csv'], 'qty,id,sum\nz,3,93\n'],
    [['-pe', '(setq $a.b.c 1) (setq $t.-1 2) row'], '{"t":[0,2],"a":{"b":{"c":1}}}\n', '{"t":[0,1]}\n'],
  ]));

describe('-w', () => {
  prints([
    [['-w', '(< $3 60)', 'n.txt'], 'bob  blue 7\r\ncy red 52\n'],
    [['-w', 'r`red`', '-w', '(not r`(?i)^A`)', 'n.txt'], 'cy red 52\n'],
    [['-w', '(> $qty 5)', 'e.csv'], FILES['e.csv']],
    [['-w', '(> $qty 500)', 'e.csv'], 'id,"unit price",qty,a.b\r\n'],
    [['--csv', '-w', 'r`"2\\.5"`', '-pe', '(list $id)', 'e.csv'], '1\r\n'],
    [['-w', '(> $qty 10)', 'other.csv', 'other.csv'], 'qty,id\n90,3\n90,3\n'],
    [['-w', '$id'], 'a,id\n"1",2\n', 'a,id\n"1",2'],
    [['-w', '$ok', 'ev.jsonl'], FILES['ev.jsonl'].replace(/\n[^]*/, '\n')],
    [['-w', '(= $n 2)', 'doc.json'], '[\n  {\n    "n": 2\n  }\n]\n'],
    [['-w', '(= $id 3)', '--to', 'jsonl', 'other.csv'], '{"qty":90,"id":3}\n'],
    [['-w', '(between r`-` r`-`)'], '-\nb\n-\n-\nd\n', 'a\n-\nb\n-\nc\n-\nd\n'],
  ]);

  test('a later file with other columns goes under the first header', () => {
    const cwd = scratch({ 'a.csv': 'x,y\n1,2\n', 'b.csv': 'y;x\n3;4\n' });
    expect(munger(['-w', '$x', 'a.csv', 'b.csv'], { cwd }).stdout).toBe('x,y\n1,2\n4,3\n');
  });

  test.each([
    ['n.txt', '(not r`^b`)', 'ann red 61\ncy red 52\n'],
    ['e.csv', '(= $id 1)', 'id,"unit price",qty,a.b\r\n1,"2.5",80,x\r\n'],
    ['ev.jsonl', '(> $id 2)', '{"id":3,"ok":null}\n'],
  ])('edits %s in place', (name, code, text) => {
    const cwd = scratch(FILES);
    expect(munger(['-i', '-w', code, name], { cwd })).toEqual({ stdout: '', stderr: '', status: 0 });
    expect(readFileSync(join(cwd, name), 'latin1')).toBe(text);
  });
});

describe('accumulators', () => {
  prints([
    [
      ['-ne', '(inc sum $3) (dec max) (push keys $1)', '-E', '(print sum max (flatten keys))', 'n.txt'],
      '120-3("ann" "bob" "cy")',
    ],
    [
      ['-ne', '(tally a $2) (hash b $2 nr) (collect c $2 $3)', '-E', '(print `{a}{b}{c}`)', 'n.txt'],
      '{"red":2,"blue":1}{"red":3,"blue":2}{"red":["61","52"],"blue":["7"]}',
    ],
    [['-b', '(defun note () (inc n) (tally t 1))', '-ne', '(note)', '-E', '(print n (length t))'], '00'],
    [['-b', '(hash t "a" 1) (setq n 5)', '-ne', '(inc n)', '-E', '(print n (keys t))', 'n.txt'], '8("a")'],
    [['-ne', "(unless (boundp 'n) (setq n 10)) (inc n)", '-E', '(print n)', 'n.txt'], '13'],
    [['-ne', '(let ((max 0)) (inc max)) (print (max 1 2))'], '2', 'a\n'],
    [['-b', "(setq last (last '(4)))", '-ne', '(inc last)', '-E', '(print last)'], '5', 'a\n'],
    [['-b', '(defmac twice (x) (list (quote progn) x x))', '-ne', '(twice (inc n))', '-E', '(print n)'], '2', 'a\n'],
  ]);
  fails([[['-e', '(inc n)'], 'n is not bound']]);
  fails([], 2);
});

describe('other kinds of record', () => {
  prints([
    [['--paragraphs', '-p', 'p.txt'], FILES['p.txt']],
    [['--paragraphs', '-w', 'r`Lima$`', '-pe', '$-1', 'p.txt', 'p.txt'], 'Lima\n\nLima\n'],
    [['--paragraphs', '-F', '\\n', '-ne', '(print $1 (nf))'], 'a b2c1', 'a b\r\nx\r\n\r\nc\r\n'],
    [['--paragraphs', '-F', ':', '-ne', '(print (nf))'], '4', 'a:1\nb:2\n'],
    [['-z', '-pe', '`{nr}{$2}`'], '1b\x002', 'a\nb\0c'],
    [['--slurp', '-pe', '(length line)', 'n.txt', 'doc.json', '-'], '34\n17\n0\n'],
    [['--slurp', '-pe', '(gsub r`\\n(?:.)` "" line)'], 'ac\n', 'a\nbc\n'],
    [['--split', '\\s*[,;]\\s*', '-pe', '(list (nf) $1 $2 $-1)'], '4  a \n0   \n', ',a ; b,\n\n'],
    [['--split', '', '-pe', '(setq $2 "-") (list (nf) line)'], '3 a-c\n', 'a\xc3\xa9c\n'],
    [['--split', ',', '--to', 'jsonl', '-pe', '(table "a" $2)'], '{"a":"y"}\n', 'x,y\n'],
  ]);
  fails([[['--paragraphs', '-ne', '(when (= nr 2) (car 1))', 'p.txt'], 'while reading p.txt:6']]);
  fails(
    [
      [['--split', '(', '-pe', '1'], '--split: unmatched ('],
      [['-z', '--csv', '-pe', '1'], '--csv and -z cannot be used together'],
    ],
    2,
  );

  test.each(['-z', '--paragraphs', '--slurp'])('%s passes any text through unchanged', (flag) => {
    const { below, pick } = seeded(7);
    for (let round = 0; round < 6; round++) {
      const input = `a${Array.from({ length: below(90) }, () => pick(['\n', '\n', '\r\n', '\0', 'word', ' ', '\xff'])).join('')}`;
      expect(munger([flag, '-p'], { input, env: { MUNGER_BLOCK_SIZE: '23' } }).stdout).toBe(input);
    }
  });
});

describe('without -e', () => {
  test.each([
    ['data.txt', '(println "RAN")\n', '1\n'],
    ['data.JSONL', '(println "RAN")\n', '1\n'],
    ['data', 'println\n', '1\n'],
    ['empty', '', '0\n'],
    ['notes.md', '# Shopping\n(milk)\n', '2\n'],
    ['lisp', '(println "RAN")\n', '1\n'],
    ['run.txt', '#!/bin/munger\n(println "RAN")', 'RAN\n1\n'],
    ['script.munger', '\xef\xbb\xbf\n ; first\n(println "RAN")', 'RAN\n1\n'],
  ])('%s', (name, text, stdout) => {
    const cwd = scratch({ [name]: text });
    expect(munger(['-n', '-E', '(println nr)', name], { cwd, input: 'x\n' })).toEqual({
      stdout,
      stderr: '',
      status: 0,
    });
  });

  test('with neither -b nor -E, a file that starts as code is the script', () => {
    expect(munger(['-p', 's'], { cwd: scratch({ s: ' ; first\n(upcase line)' }), input: 'x\n' }).stdout).toBe('X\n');
  });
  fails([[['-E', '(println 1)', 'n.txt'], 'a script must end in .munger or start with #!']], 2);

  test('a pipe that turns out to be data loses nothing', () => {
    expect(shell("munger -p <(seq 50000) | cmp - <(seq 50000) && seq 3 | munger -n -E '(print nr)' -").stdout).toBe(
      '3',
    );
  });

  prints([[['-b', '(set_arguments (glob "[no]*"))', '-n', '-E', '(print nr)'], '5']]);
  fails([[['-n', 'n.txt'], 'the loop needs code']], 2);
});

test('random one-liners over rows give the same with the optimisations off, and with tiny blocks', () => {
  const { below, pick } = seeded(3);
  const scalar = () => pick(['1', '"x"', '"7"', 'false', 'null', '""', '2.50', '"false"']);
  const member = (key) => `"${key}":${pick([scalar(), scalar(), `{"a":${scalar()}}`, `[${scalar()}]`])}`;
  const cell = () => pick(['1', '', 'x', '"q,""r"', '2.5']);
  const rows = (make) => Array.from({ length: 40 }, make).join('\n');
  const cwd = scratch({
    'f.jsonl': rows(() => `{${['a', 'b', 'a.a'].filter(() => below(4)).map(member)}}`),
    'f.csv': `a,b,a.a\n${rows(() => `${below(9)},${cell()},${cell()}`)}`,
  });
  const field = () => pick(['$a', '$b', '$a.a', '$2', '$-1', '$b']);
  const value = () =>
    pick([field(), `\`{${field()}}\``, `(or ${field()} ${field()})`, `(eq ${field()} "1")`, `(+ 1 ${field()})`]);
  const step = () => `(try ${pick([`(println ${value()})`, `(setq $b ${value()})`, `(print (not ${value()}))`])} warn)`;
  for (let round = 0; round < 8; round++) {
    const args = [
      '-w',
      `(or $b ${field()} r\`x\`)`,
      ...pick([[], ['-pe', `${step()} ${step()} row`], ['-ne', step() + step()]]),
    ];
    args.push(pick(['f.jsonl', 'f.csv']));
    const [fast, ...others] = [{}, { MUNGER_OPTIMIZE: '0' }, { MUNGER_BLOCK_SIZE: '61' }].map((env) =>
      munger(args, { cwd, env }),
    );
    expect(fast.status, fast.stderr).toBe(0);
    for (const other of others) expect(other, args.join(' ')).toEqual(fast);
  }
});

test.each([
  [['-w', '(> $3 50)'], /\$fields\.field\([^]*field_as_number_span\(/],
  [['-w', 'r`deadlock`'], /skipLinesBefore/],
  [['-pe', '(setq $2 `{$1}!`) line'], /beginWithSpan\([^]*set_field_span\(/],
  [['--csv', '-w', '$ok'], /instanceof RecordIndex && !\$contexts.isNested \? \$read_field_span/],
])('%j runs on spans', (args, js) => {
  expect(munger(['--emit-js', ...args]).stdout).toMatch(js);
});
