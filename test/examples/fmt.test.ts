import { LIB, munger, scratch } from '../support';

const fmt = (args: string[], options = {}) => munger([`${LIB}/fmt.munger`, ...args], options);

test.each([
  ['joins and breaks lines', 'aa\nbb cc   dd ee\n', 'aa bb cc dd\nee\n'],
  ['keeps every blank line', '\naa\n \t\n\nbb\n', '\naa\n\n\nbb\n'],
  ['keeps indentation', '   aa bb\n   cc dd\n', '   aa bb cc\n   dd\n'],
  ['starts a paragraph where indentation changes', 'aa\n bb\ncc\n', 'aa\n bb\ncc\n'],
  ['counts a tab to its stop', '\ta b c\n', '\ta b\n\tc\n'],
  ['gives a long word its own line', 'a unquestionably b\n', 'a\nunquestionably\nb\n'],
  ['reads CRLF and an unfinished line', 'aa\r\n\r\nbb\r\ncc', 'aa\n\nbb cc\n'],
  ['does not break UTF-8 at its \\xa0 or \\x85', '\xc3\xa0\xc3\x85\n', '\xc3\xa0\xc3\x85\n'],
  ['counts characters', '\xc3\xa9t\xc3\xa9 cr\xc3\xa8me a b\n', '\xc3\xa9t\xc3\xa9 cr\xc3\xa8me a\nb\n'],
  ['prints nothing for nothing', '', ''],
])('%s', (_, input, stdout) => {
  expect(fmt(['-w', '11'], { input })).toMatchObject({ stdout, stderr: '', status: 0 });
});

test('fills to 72 columns by default', () => {
  const full = `${'x'.repeat(70)} y`;
  expect(fmt([], { input: `${full} z\n${'x'.repeat(71)}\n` }).stdout).toBe(`${full}\nz\n${'x'.repeat(71)}\n`);
});

test('ends a paragraph with its file, and goes on after a missing one', () => {
  const result = fmt(['a', 'absent', 'b'], { cwd: scratch({ a: 'one', b: 'two\n' }) });
  expect(result).toMatchObject({ stdout: 'one\ntwo\n', stderr: expect.stringContaining('absent'), status: 1 });
});

test('answers --help and refuses a bad width', () => {
  expect(fmt(['--help'])).toMatchObject({ stdout: expect.stringMatching(/^usage: fmt /), status: 0 });
  expect(fmt(['-w', 'wide'])).toMatchObject({ stderr: expect.stringContaining('not "wide"'), status: 2 });
});
