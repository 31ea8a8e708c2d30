import { readdirSync, readFileSync, statSync } from 'node:fs';
import { seeded } from '../random';
import { evaluate, LIB, munger, ROOT, scratch, shell } from '../support';
import { lacks } from '../tools.mjs';

const format = (input, cwd?) => munger(['--format'], { input, cwd }).stdout;
const withoutIndentation = (text) => text.replace(/^ +/gm, '');

const STYLE = `#!/usr/bin/env munger
(defmac with_two (a b (body))
  (qquote (progn ,a ,@body)))

(defun f (x) ; why
  ; alone
  (let ((a 1)   ; one
        (bc 2)) ; two
    (with_two 1
        2
      (cond (a
             1)
            (1 (print a)
               (print x))
            ((car x) 1
             2))
      (case x
        (1
         2)))
    (list "\xc3\xa9" (+ 1
                 2)
          '(a b
            c))
    (print \`{(if x \`{a}; (\` (gsub r\`a{2}\` "}" x))}\`
           x)
    (hash x "k"
      (f x
         a))
    (setq x
      (join ","
        x))
    (if x
      1
      (progn
        2
        ))))
`;

test('the style is the same from any indentation', () => {
  expect(format(withoutIndentation(STYLE))).toBe(STYLE);
  expect(format(STYLE.replaceAll('\n', ' \t\n\t'))).toBe(STYLE);
});

test.each([
  ['( a  \' b(c)"d  e"( , f ,@ g ) )', '(a \'b (c) "d  e" (,f ,@g))\n'],
  ['(a `b  {( c  d )}\n  e`  ${f  g} r`h  i` 007 1.50)', '(a `b  {( c  d )}\n  e` ${f  g} r`h  i` 007 1.50)\n'],
  ['\xef\xbb\xbf(a\r\nb) \r\n\r\n\r\n(c)\r\n\r\n', '\xef\xbb\xbf(a\r\n  b)\r\n\r\n\r\n(c)\r\n'],
  ['(a;b\n)', '(a ;b\n  )\n'],
  [' \n', ''],
])('%j', (text, expected) => {
  expect(format(text)).toBe(expected);
});

test("a module's macro says which arguments are its body", () => {
  const cwd = scratch({ 'm.munger': '(defmac retrying (times (body)) 1)' });
  expect(format('(require "m")\n(retrying 3\n(f))', cwd)).toBe('(require "m")\n(retrying 3\n  (f))\n');
});

test('rewrites only the files that differ, and leaves a syntax error alone', () => {
  const cwd = scratch({ 'a.munger': '(a)\n', 'd/b.munger': '( b)', 'd/c.munger': '( c', 'd/e.txt': '( e)' });
  const { mtimeMs } = statSync(`${cwd}/a.munger`);
  const syntaxError = expect.stringMatching(/^d\/c.munger:1:1: syntax error/);
  expect(munger(['--format', '--check', '.'], { cwd })).toEqual({
    stdout: 'd/b.munger\n',
    stderr: syntaxError,
    status: 1,
  });
  expect(munger(['--format', '.'], { cwd })).toEqual({ stdout: '', stderr: syntaxError, status: 1 });
  expect(shell('cat d/*', { cwd }).stdout).toBe('(b)\n( c( e)');
  expect(statSync(`${cwd}/a.munger`).mtimeMs).toBe(mtimeMs);
  expect(munger(['--format'], { input: '( c' })).toMatchObject({ stdout: '( c', status: 1 });
});

test('writes nothing if an option comes after a file', () => {
  const cwd = scratch({ a: '( a)' });
  expect(shell('munger --format a --check; cat a', { cwd })).toMatchObject({
    stdout: '( a)',
    stderr: expect.stringContaining('options come before'),
  });
});

test('is not for the format of records', () => {
  expect(munger(['--format', 'json'])).toMatchObject({ stderr: expect.stringContaining('use --to json'), status: 2 });
});

function randomSource(random) {
  const ATOMS = [
    'a',
    'let',
    'cond',
    'defun',
    '1.50',
    '007',
    '"x  ;y\n z"',
    '`a {b}  {(c "}")}`',
    'r`\\`  (`',
    '${a  b}',
    '$1',
    '"\xff\xc3\xa9"',
    '+',
  ];
  let comments = 0;
  const gap = () =>
    random.pick([
      ' ',
      ' ',
      '  \t',
      '\n',
      '\n\n   ',
      ' \r\n',
      '\r',
      `; note ${comments++} ( "\n`,
      `  # note ${comments++}  \n`,
    ]);
  const form = (depth) => {
    if (depth === 0 || random.below(5) < 2) return random.pick(ATOMS);
    const items = Array.from({ length: random.below(5) }, () => form(depth - 1) + gap());
    return `${random.pick(['', '', "'", "' ", ',', ',@ '])}(${random.below(3) === 0 ? gap() : ''}${items.join('')})`;
  };
  return Array.from({ length: 3 }, () => form(4) + gap()).join('');
}

test('keeps the forms, comments and lines of random text, and changes nothing the second time', () => {
  const random = seeded(1);
  const files = Object.fromEntries(
    Array.from({ length: 300 }, (_, index) => [`${index}.munger`, randomSource(random)]),
  );
  const [before, after] = [scratch(files), scratch(files)];
  expect(munger(['--format', after])).toMatchObject({ stderr: '', status: 0 });
  expect(munger(['--format', '--check', after])).toMatchObject({ stdout: '', status: 0 });
  const readAll = `(each file (glob "*") (with_input_file file (until (eq (setq form (read_form)) 'eof) (println (repr form)))))`;
  const forms = evaluate(readAll, { cwd: before });
  expect(forms.error).toBeUndefined();
  expect(evaluate(readAll, { cwd: after })).toEqual(forms);
  const lines = (text) =>
    text
      .trimEnd()
      .split(/\r\n?|\n/)
      .map((line) => line.replace(/[ \t]/g, ''));
  for (const [name, text] of Object.entries(files))
    expect(lines(readFileSync(`${after}/${name}`, 'latin1'))).toEqual(lines(text));
});

test.skipIf(lacks('vim'))('Vim indents as the formatter does', () => {
  const texts = readdirSync(LIB).map((name) => [name, readFileSync(`${LIB}/${name}`, 'latin1')]);
  const files = Object.fromEntries([
    ...texts.filter(([name]) => /^(grep|lists|options|httpd|mush_lisp)/.test(name)),
    ['style.munger', withoutIndentation(STYLE)],
  ]);
  const cwd = scratch(files);
  const commands = `-c 'set runtimepath+=${ROOT}/editors/vim encoding=utf-8' -c 'filetype plugin indent on' -c 'syntax on'`;
  shell(
    `vim -Nes -u NONE -i NONE ${commands} -c 'args *.munger' -c 'argdo exe "normal gg=G" | update' -c 'call writefile([&commentstring], "comment")' -c q`,
    { cwd },
  );
  for (const [name, text] of Object.entries({ ...files, 'style.munger': STYLE, comment: '; %s\n' }))
    expect(readFileSync(`${cwd}/${name}`, 'latin1'), name).toBe(text);
});
