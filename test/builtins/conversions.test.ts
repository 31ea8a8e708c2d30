import { errors, values } from '../support';

values({
  '(stringify -1 " " \'name " " (maxidx))': '"-1 name 9223372036854775807"',
  '(mapcar digitize \'("7" "+7" "-7" "-0" "007" "  7x8" "" " " "-" "- 7" "x7" "1.9"))': '(7 7 -7 0 7 7 0 0 0 0 0 1)',
  '(mapcar digitize \'("-9223372036854775808" "999999999999999" "9007199254740993!"))':
    '(-9223372036854775808 999999999999999 9007199254740993)',
  '(eq (digitize "00000000000000000000005") 5)': '1',
  '(list (digitize 5) (digitize (intern "12")) (digitize \'x))': '(5 12 0)',
  '(eq (intern "name") \'name)': '1',
  '(list (char 97) (code "ab") (code (char 0)) (code (char 255)) (length (char 255)))': '("a" 97 0 255 1)',
  "(let ((same 0)) (for (n 0 255) (inc same (eq (char n) (eval (list 'char n))))) same)": '256',
  '(mapcar hex2dec \'("0" "aB" "0x10" "7fffffffffffffff" "FFFFFFFFFFFFFFFF"))': '(0 171 16 9223372036854775807 -1)',
  '(mapcar dec2hex (list 0 171 (maxidx)))': '("0" "AB" "7FFFFFFFFFFFFFFF")',
});

errors({
  "(stringify 1 '(2))": 'stringify: argument 2 must be an atom, got (2)',
  '(digitize ())': 'digitize: argument 1 must be a string, symbol or fixnum',
  '(intern 1)': 'intern: argument 1 must be a string',
  '(char 256)': 'char: argument 1 must be a fixnum from 0 to 255, got 256',
  '(char -1)': 'from 0 to 255, got -1',
  '(code "")': 'code: argument 1 must be a string that is not empty',
  '(hex2dec "12g")': 'hex2dec: argument 1 must be a string of hexadecimal digits, got "12g"',
  '(dec2hex -1)': 'dec2hex: argument 1 must be a fixnum that is not negative',
});
