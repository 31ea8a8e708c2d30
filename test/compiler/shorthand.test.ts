import { describe, expect, test } from 'vitest';
import { seeded } from '../random';
import { errors, evaluate, values } from '../support';

describe('strings between backquotes', () => {
  values({
    '(mapcar code (explode `\\n\\t\\r\\e\\0\\\\\\x7f\\{}\\``))': '(10 9 13 27 0 92 127 123 125 96)',
    '`\\u{e9}\\u{1F600}"`': '"é😀""',
    '(setq n 2) `{n}{(* n 1.5)}|{"}"}|{(list "a" 1)}|{`in {n}`}`': '"23.0|}|("a" 1)|in 2"',
    '`{(table "k" (stack 1))}`': '"{"k":[[]]}"',
    '(defmac m (x) (qquote `<{,x}>`)) (m (+ 1 2))': '"<3>"',
    "(defun f (stringify concat) `{stringify}{concat}`) (f 1 'b)": '"1b"',
    "(stringp '`a\\n`)": '1',
  });
  errors({
    '`\\q`': 'syntax error: \\q is not an escape',
    '`\\1`': 'in a replacement, write \\\\1',
    '`\\x4`': 'write \\xHH',
    '`\\033[m`': 'there are no octal escapes',
    '`\\u{d800}`': '\\u{d800} is not a character',
    '`{}`': 'braces in a string hold one form',
    '`{a b}`': 'a brace itself is \\{',
    '`{a': 'this { is never closed',
    '`a {(car 1)}`': 'car: argument 1 must be a list',
  });
});

describe('patterns', () => {
  values({
    '(find_all r`\\`\\w+\\`|\\\\` "`a` \\\\")': '("`a`" "\\")',
    '(list (regexpp r`a`) (match r`a|ab` "ab") (match "a|ab" "ab"))': '(1 (0 1) (0 2))',
    '(list (matches "b" "a") (substitute "a" "x" "aa") (replace "a" "y" "aa") (split_rx " +" "a  b"))':
      '(() "xa" "yy" ("a" "b"))',
  });
  errors({
    'r`(a`': 'bad pattern "(a": unmatched (',
    'r`a': 'this pattern is never closed',
    '(match (regcomp "*") "a")': "match: this is regcomp's complaint, not a pattern",
  });
});

describe('fields', () => {
  values({ '(setq $ 1) (setq $- 2) (setq $$ 3) (list $ $- $$)': '(1 2 3)' });
  errors({
    '$user-id': 'goes in braces, as in ${user-id}',
    '$tags[0]': 'write $tags.0',
    '$a.': '$a. is not a field',
    '${a': 'is not a field; a name',
  });
});

test('repr writes the shorthand so that it reads back', () => {
  const { below, pick } = seeded(5);
  const several = (make, between) => Array.from({ length: 1 + below(3) }, make).join(between);
  const form = (depth) =>
    pick([
      () => `$${several(() => pick(['a', '-1', '0', '{b c}', '{3}', '{}']), '.')}`,
      () => `r\`${several(() => pick(['\\d', '\\`', '\\\\', '"', '{']), '')}\``,
      () =>
        `\`${several(() => pick(['a', '\\n', '\\{', '}', '\\xff', '\\\\', '{x}', '{,x}', '{"s"}', '{""}', `{${depth ? form(depth - 1) : 1}}`]), '')}\``,
      () => `(f ${depth ? form(depth - 1) : 1})`,
    ])();
  const forms = Array.from({ length: 300 }, () => form(2)).join(' ');
  const program = `(keep (lambda (form) (not (equal form (with_input_string (repr form) (read_form))))) '(${forms}))`;
  expect(evaluate(program).value).toBe('()');
});
