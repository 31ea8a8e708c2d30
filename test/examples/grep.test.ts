// Most rows are arguments for which the example must print and exit as the system's grep -E does.
import { LIB, shell, scratch } from '../support';

const GREP = `"${LIB}/grep.munger"`;
const input = 'piped foo\nother\n';
const cwd = scratch({
  a: [
    'foo foo foobar foo',
    'Foo_bar barfoo',
    '',
    'foo',
    'foo\r',
    'abc-de aaa ab abc-d',
    '-x --x -x- a.c (b) [t] { a{',
    'back\\t\ttab *star 12 345',
    'no newline foo',
  ].join('\n'),
  b: 'bar\nfoo bar\n',
  empty: '',
});
const grep = (args: string) => shell(`${GREP} ${args}`, { cwd, input });

const FLAGS = ['', '-i', '-v', '-c', '-n', '-l', '-o', '-w', '-x', '-q', '-h', '-Hh', '-hH', '-vc', '-vo', '-lc'];
const MIXED_FLAGS = ['-lv', '-co', '-ql', '-noi', '-xo', '-xwv', '-wi'];

test.each([
  ...[...FLAGS, ...MIXED_FLAGS].map((flags) => `${flags} foo a empty - b`),
  ...String.raw`
    foo
    -H foo
    -l foo -
    -c '' a
    -n 'foo$' a
    nowhere a
    foo absent b
    -c foo . b
    -q foo absent b
    -q nowhere absent b
    -o 'a*' a
    -o '^.' a
    -o 'a|ab|abc' a
    -o '\<.|.$' a
    -ow foo a
    -ow 'abc|abc-d' a
    -ow '[a-z]*' a
    -ow '^foo|x-?' a
    -ow -- -x a
    -nw '' a
    -nx '' a
    -x 'foo|bar' a b
    -F 'a.c (b) [t] {' a
    -Fo $'\\t\n*s\n.' a
    -Fxi $'FOO\nbar' a b
    -o $'^foo\n[0-9]+' a
    -c $'foo\n' a
    -o '\bfoo\b|\s\S\w\W' a
    -o '[\t]+' a
    -o '[]t[]+|[^][:alnum:] ]' a
    -o '\t' a
    -o '*star|a{|b)' a
    -o '[0-9]{,2}' a
    -o 'a(b|)()' a
    -E -e foo -e '^bar' -n a b
    foo a b -n
    -e -x a -c
    -m2 foo a b
    -m 0 foo a
    -cm1 foo a b
    -vm2 foo a
    -m1 -A3 -n foo a b
    -A1 -n 'abc|Foo' a b
    -B2 'star|bar$' a b
    -C1 -A0 -n '^foo$|star' a
    -A0 foo a b
    -C2 -vn o a
    -oC1 -n 'ab|star' a
    -ovA1 foo a
    -cC1 foo a
    -o -m1 -A3 foo a
    --color=always -m1 -A3 foo a
    --color=always -n 'o+|a*' a b
    --color=always -C1 -Hn star a
    --color=always -w 'foo|x' a
    --color=always -vA1 foo a
    --color=always -on foo a b
    --color=always -c foo a b
    --color=always -l foo a b
    --color foo a
    -r foo b`
    .trim()
    .split(/\n +/),
])('grep %s', (args) => {
  const { stdout, status } = shell(`grep ${args.startsWith('-F') ? '' : '-E'} ${args}`, { cwd, input });
  expect(grep(args)).toMatchObject({ stdout, status });
});

// GNU's takes the files of a folder in no order.
test.each(['-rn foo', '-r foo .', '-r foo d//', '-rl foo d link', '-rc foo', '-rh foo d', '-ra foo'])(
  'grep %s',
  (args) => {
    const tree = scratch({ top: 'foo\n', 'd/e/deep': 'a\nfoo\n', 'd/.hidden': 'foo\n', 'd/binary': 'foo\0\n' });
    shell('ln -s d link; ln -s ../top d/link; mkfifo d/fifo', { cwd: tree });
    const sorted = (grep) => shell(`${grep} ${args} 2>&1 | sort`, { cwd: tree }).stdout;
    expect(sorted(GREP)).toBe(sorted('grep'));
  },
);

test.each([
  ['-q', ''],
  ['-l', '(standard input)\n'],
])('%s stops at the first match of endless input', (flag, stdout) => {
  expect(shell(`yes | timeout 20 ${GREP} ${flag} y; echo "\${PIPESTATUS[1]}"`).stdout).toBe(`${stdout}0\n`);
});

test.each([
  ['', 'missing pattern'],
  ['-z foo', 'unknown option -z'],
  ['-A x foo', 'option -A needs a whole number'],
  ['--color=red foo', '--color takes auto, always or never'],
  ['foo absent', 'absent: No such file or directory'],
  ['foo .', '.: Is a directory'],
  [`-x '(a'`, '(a: unmatched ('],
  [`'[a'`, '[a: unmatched ['],
  [`'a\\'`, 'a\\: trailing backslash'],
  [`'[z-a]'`, '[z-a]: '],
  [`'(a)\\1'`, '(a)\\1: \\1 is not supported'],
])('grep %s fails', (args, message) => {
  expect(grep(args)).toMatchObject({ stdout: '', stderr: expect.stringContaining(`grep: ${message}`), status: 2 });
});

// GNU grep 3.8 misses the second word: once a line has matched, it can fail to try a shorter match at the same start.
test('-ow falls back on a shorter match anywhere in a line', () => {
  expect(shell(`echo 'abc abc-de' | ${GREP} -ow 'abc|abc-d'`).stdout).toBe('abc\nabc\n');
});

test('answers --help', () => {
  expect(grep('--help')).toMatchObject({ stdout: expect.stringMatching(/^usage: grep /), status: 0 });
});
