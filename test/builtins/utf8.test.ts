import { expect, test } from 'vitest';
import { bytes, errors, munger, scratch, shell, values } from '../support';

values({
  '(with_input_string "ñ😀ab\n" (list (utf8_getchar) (utf8_getchar) (getchars 1) (chomp (getline)) (utf8_getchar)))':
    '("ñ" "😀" "a" "b" 0)',
  '(list (utf8_length "") (utf8_length "añ€😀") (utf8_length (concat (char 226) (char 130) "a")))': '(0 4 3)',
  '(utf8_chars "añ😀")': '("a" "ñ" "😀")',
  '(list (utf8_code "😀!") (utf8_char 241) (code (utf8_char (utf8_code (char 255)))))': '(128512 "ñ" 255)',
  '(list (utf8_upcase "straße ñ") (utf8_downcase "ΟΔΟΣ") (utf8_upcase "abc"))': '("STRASSE Ñ" "οδος" "ABC")',
  '(eq (utf8_upcase (concat "ñ" (char 233) "a")) (concat "Ñ" (char 233) "A"))': '1',
});

errors({
  '(utf8_getchar 1)': 'utf8_getchar: takes 0 arguments, got 1',
  '(utf8_code "")': 'utf8_code: argument 1 must be a string that is not empty, got ""',
  '(utf8_char 55296)': 'utf8_char: argument 1 must be the code point of a character, got 55296',
  '(utf8_char 1114112)': 'utf8_char: argument 1 must be the code point of a character, got 1114112',
});

test('utf8_getchar cuts a pipe and a file where utf8_chars cuts their text', () => {
  const input = `${bytes('añ€😀')}\xe2\x82a\xff\x80\xc0\x80\xed\xa0\x80\xf4\x90\x80\x80\xc3${bytes('é')}\xf0\x9f`;
  const program = `(while (setq c (utf8_getchar)) (print c "|"))`;
  const cwd = scratch({ input });
  const expected = munger(['-e', `(foreach (lambda (c) (print c "|")) (utf8_chars (getline)))`], { input }).stdout;
  expect(expected.replaceAll('|', '')).toBe(input);
  expect(munger(['-e', program], { input }).stdout).toBe(expected);
  expect(shell(`munger -e '${program}' < input`, { cwd }).stdout).toBe(expected);
});

test('utf8_getchar finishes a character that a buffer ends in', () => {
  const cwd = scratch({ input: `${'a'.repeat(65534)}\n${bytes('😀')}` });
  expect(shell(`munger -e '(getline) (print (utf8_getchar))' < input`, { cwd }).stdout).toBe(bytes('😀'));
});

test('utf8_getchar leaves the rest of a pipe for a child', () => {
  const { stdout } = munger(['-e', '(print (utf8_getchar) "|") (system "cat")'], { input: bytes('€rest') });
  expect(stdout).toBe(bytes('€|rest'));
});
