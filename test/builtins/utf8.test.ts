import { errors, values } from '../support';

values({
  '(list (utf8_length "") (utf8_length "añ€😀") (utf8_length (concat (char 226) (char 130) "a")))': '(0 4 3)',
  '(utf8_chars "añ😀")': '("a" "ñ" "😀")',
  '(list (utf8_code "😀!") (utf8_char 241) (code (utf8_char (utf8_code (char 255)))))': '(128512 "ñ" 255)',
  '(list (utf8_upcase "straße ñ") (utf8_downcase "ΟΔΟΣ") (utf8_upcase "abc"))': '("STRASSE Ñ" "οδος" "ABC")',
  '(eq (utf8_upcase (concat "ñ" (char 233) "a")) (concat "Ñ" (char 233) "A"))': '1',
});

errors({
  '(utf8_code "")': 'utf8_code: argument 1 must be a string that is not empty, got ""',
  '(utf8_char 55296)': 'utf8_char: argument 1 must be the code point of a character, got 55296',
  '(utf8_char 1114112)': 'utf8_char: argument 1 must be the code point of a character, got 1114112',
});
