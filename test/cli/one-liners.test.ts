import { describe, expect, test } from 'vitest';
import { bytes, munger, scratch, shell } from '../support';

const run = (args, input) => munger(args, { input });
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le').toString('latin1');

describe('lines', () => {
  test.each([
    [['-pe', '(upcase line 1)'], 'a\r\nb\nc', 'A\r\nB\nC'],
    [['-pe', '(if (eq nr 2) () nr)'], 'a\nb\nc\n', '1\n3\n'],
    [['-ne', '(println (nf) (field 2) (field -1) (field 9) (field -9))'], ' a\tb  c \n\n', '3bc\n0\n'],
    [['-F', '\\t', '-pe', '(list (nf) (field 3))'], 'a\t\tb c\t\n', '4\tb c\n'],
    [['-F::', '-pe', '(field 2)'], 'a:b::c\n', 'c\n'],
    [['-pe', '(field 1) (setq line "x y") (field 2)'], 'a b\n', 'y\n'],
    [['-b', '(defun twice () (concat line line))', '-pe', '(twice)', '-E', '(print nr)'], 'a\n', 'aa\n1'],
    [['-n', '-e', '(print 1)', '-e', '(print 2)', '-E', '(print nr)'], '', '0'],
    [['-pe', '(case nr (1 (continue)) (3 (break))) line', '-E', '(print "end")'], 'a\nb\nc\nd\n', 'b\nend'],
    [['-pe', 'line'], '\xef\xbb\xbfa\xff\0\n', 'a\xff\0\n'],
    [['-pe', 'line'], utf16('é😀\r\n'), bytes('é😀\r\n')],
    [['--encoding', 'windows-1252', '-pe', 'line'], '\x80\n', bytes('€\n')],
    [['--encoding', 'latin1', '-e', '(print (getline))'], '\xe9', bytes('é')],
    [['-e', '(getline) (input_encoding "latin1") (print (getline))'], '\xe9\n\xe9', bytes('é')],
    [['-e', '(print (getline))'], '\xef\xbb\xbfa', '\xef\xbb\xbfa'],
    [['-e', '(print (fields " a b\r\n") (fields "a,,b" ",") (fields "" ","))'], '', '("a" "b")("a" "" "b")()'],
  ])('%j', (args, input, stdout) => {
    expect(run(args, input)).toEqual({ stdout, stderr: '', status: 0 });
  });

  test('counts over several files, and goes on after a missing one', () => {
    const { stdout, status } = munger(['-ne', '(println filename nr fnr)', 'a', 'no', 'b'], {
      cwd: scratch({ a: '1\n2', b: '3\n' }),
    });
    expect({ stdout, status }).toEqual({ stdout: 'a11\na22\nb31\n', status: 1 });
  });

  test('a long UTF-16 stream is decoded across chunks', () => {
    const text = 'x😀é\n'.repeat(50_000);
    expect(run(['-pe', 'line'], utf16(text)).stdout === bytes(text)).toBe(true);
  });

  test('each line shows as it arrives', () => {
    expect(
      shell(`coproc munger -pe line; echo a >&\${COPROC[1]}; read -t 20 got <&\${COPROC[0]}; echo $got`).stdout,
    ).toBe('a\n');
  });
});

describe('records', () => {
  test.each([
    [['--csv', '-pe', '(hash row "n" nr) row'], 'a;b\r\n"x;y";01\r\n', 'a;b;n\r\n"x;y";01;1\r\n'],
    [['--csv', '-pe', '(list (field -1) (field "A") (nf))'], 'a,b\n1,"2,3"\n', '"2,3",1,2\n'],
    [['--csv', '-pe', '()'], 'a,b\n1,2\n', 'a,b\n'],
    [['--jsonl', '-pe', '(if (eq (field "n") 1) (field "s") ())'], '{"n":1,"s":"a"}\n\n{"n":2}', '"a"\n'],
  ])('%j', (args, input, stdout) => {
    expect(run(args, input)).toEqual({ stdout, stderr: '', status: 0 });
  });
});

test.each([
  [['-ne', '(car line)'], '\n', 'while reading stdin:1', 1],
  [['--from', 'lines', '-e', '(field "a")'], 'a\n', 'field: a line has no column called "a"', 1],
  [['-e', '(field 1)'], '', 'field: there is no current line', 1],
  [['-e', '(fields "a" "")'], '', 'fields: argument 2 must be a string that is not empty', 1],
  [['--csv', '-ne', '(field "c")'], 'a,b\n1,2\n', 'no column "c"; the columns are "a", "b"', 1],
  [['--csv', '-pe', '(hash row nr 1) row'], 'a,b\n1,2\n3,4\n', 'this row has a column "2"', 1],
  [['--csv', '-ne', '1'], 'a,b\n1,2\n1,2,3\n', 'munger: stdin:3: ', 1],
  [['--jsonl', '-ne', '1'], '{}\n{"a":}\n', 'munger: stdin:2: ', 1],
  [['-pe', 'line'], `${utf16('a\nb')}\x00\xd8\x0a\x00`, 'stdin:2: bytes that are not valid utf-16le', 1],
  [['-e', '(input_encoding "nonsense")'], '', 'input_encoding: unknown encoding', 1],
  [['--encoding', 'nonsense', '-pe', '1'], '', 'unknown encoding', 2],
  [['-ipe', '1'], '', '-i needs files', 2],
  [['--backup', '~', '-pe', '1'], '', '--backup needs -i', 2],
  [['--csv', '--jsonl', '-ne', '1'], '', 'cannot be used together', 2],
  [['-n'], '', 'needs code', 2],
])('%j fails', (args, input, message, status) => {
  expect(run(args, input)).toMatchObject({ stderr: expect.stringContaining(message), status });
});

describe('in place', () => {
  const edit = (command, files) =>
    shell(`${command} >out 2>err; echo $?; rm out err; ls -A | xargs; cat f`, { cwd: scratch(files) }).stdout;

  test.each([
    ['keeps a backup', `munger -i --backup .bak -pe '"x"' f; cat f.bak; true`, '1\n', '1\n0\nf f.bak\nx\n'],
    ['takes what -n prints, and not what -E does', `munger -ine '(print line)' -E '(print 9)' f`, '1\n2\n', '0\nf\n12'],
    ['keeps UTF-16', `munger -ipe '(concat line "é")' f`, utf16('a\r\n'), `0\nf\n${utf16('aé\r\n')}`],
    ['keeps a UTF-8 mark', `munger -ipe '"b"' f`, '\xef\xbb\xbfa', '0\nf\n\xef\xbb\xbfb'],
    ['keeps a declared encoding', `munger --encoding latin1 -ipe '(utf8_upcase line)' f`, '\xe9\n', '0\nf\n\xc9\n'],
    [
      'keeps the title and encoding of a table',
      `munger --csv --encoding latin1 -ipe row f`,
      'Title\na;b\n\xe9;1\n',
      '0\nf\nTitle\na;b\n\xe9;1\n',
    ],
    ['refuses what the encoding lacks', `munger --encoding latin1 -ipe '"€"' f`, 'a\n', '1\nf\na\n'],
    [
      'refuses to lose the header of a table',
      `munger --csv -ipe '(list (field 2))' f`,
      'a,b\n1,2\n',
      '1\nf\na,b\n1,2\n',
    ],
    ['changes nothing on break', `munger -ipe '(break)' f`, 'a\nb\n', '1\nf\na\nb\n'],
    ['changes nothing on exit', `munger -ipe '(if (eq nr 2) (exit 3) "x")' f`, 'a\nb\n', '3\nf\na\nb\n'],
    ['changes nothing on a kill', `munger -ipe '(when (eq nr 2) (kill (getpid) 9)) "x"' f`, 'a\nb\n', '137\nf\na\nb\n'],
    [
      'changes nothing when there is no room',
      `(trap '' XFSZ; ulimit -f 1; munger -ipe '(format "%9999s" "")' f)`,
      'a\n',
      '1\nf\na\n',
    ],
  ])('%s', (_, command, before, after) => {
    expect(edit(command, { f: before })).toBe(after);
  });
});
