import { errors, values } from '../support';

// Cutting and joining
values({
  '(split "," ",x,,y,")': '("" "x" "" "y" "")',
  '(list (split "," "") (split "," "xy") (split ",]" "x]y,z"))': '(("") ("xy") ("x" "y" "z"))',
  '(list (split "," "x,y,z" 0) (split "," "x,y,z" 1) (split "," "x,y,z" 2))': '(("x" "y" "z") ("x,y,z") ("x" "y,z"))',
  '(list (split "" "xyz") (split "" "xyz" 2) (split "" "xy" 9) (split "" ""))':
    '(("x" "y" "z") ("x" "yz") ("x" "y") ())',
  '(explode "xy")': '("x" "y")',
  '(tokenize (concat " x" (char 9) "yy  z" (char 13) (char 10)))': '("x" "yy" "z")',
  '(list (tokenize "x") (tokenize "  ") (length (tokenize (concat "x" (char 160) (char 0) "y"))))': '(("x") () 1)',
  '(list (join "-" ()) (join "-" "x") (join "-" "" "") (join "-" \'("x" () ("y")) "z"))': '("" "x" "-" "x-y-z")',
  '(concat "w" \'("x" ("y")) () "z")': '"wxyz"',
  '(list (substring "planet" 1 3) (substring "planet" 4 0) (substring "planet" 4 (maxidx)) (substring "planet" 9 1))':
    '("lan" "et" "et" "")',
  '(list (chop "xy") (chop "") (chomp "x ") (chomp ""))': '("x" "" "x " "")',
  '(length (chomp (concat (char 10) "x" (char 10) (char 13) (char 10))))': '2',
});

// Tabs, case and order
values({
  '(expand 4 (join (char 9) "" "abcd" "e" ""))': '"    abcd    e   "',
  '(split (char 10) (expand 4 (concat "a" (char 9) "b" (char 10) "c" (char 9) "d")))': '("a   b" "c   d")',
  '(list (upcase "1Abc" 1) (upcase "1Abc" 0) (downcase "1aBC" "yes") (downcase "1aBC" ()))':
    '("1ABC" "1ABc" "1abc" "1abC")',
  '(mapcar code (explode (upcase (concat "a" (char 223) (char 233)) 1)))': '(65 223 233)',
  '(mapcar code (explode (downcase (concat "A" (char 201)) 1)))': '(97 201)',
  '(list (strcmp "xa" "xc") (strcmp "x" "x") (strcmp "xa" "x") (strcmp (char 255) "a"))': '(-2 0 97 158)',
  '(list (strcmp "" (char 0)) (strcmp (char 0) ""))': '(-1 1)',
});

const PATHS = '\'("/a/b" "a//b//" "/a" "a" "a/" "/" "//" "")';
const NAMES = '\'("a.b.c" "a" "dir.d/a" ".profile" "a." "..")';

values({
  [`(mapcar basename ${PATHS})`]: '("b" "b" "a" "a" "a" "/" "/" "")',
  [`(mapcar dirname ${PATHS})`]: '("/a" "a" "/" "." "." "/" "/" ".")',
  [`(mapcar rootname ${NAMES})`]: '("a.b" "a" "dir.d/a" ".profile" "a" "..")',
  [`(mapcar suffix ${NAMES})`]: '(".c" "a" "dir.d/a" ".profile" "." "..")',
});

const EVERY_BYTE = '(setq bytes "") (for (n 0 255) (setq bytes (concat bytes (char n))))';

// Encodings
values({
  '(mapcar base64_encode \'("" "M" "Ma" "Man"))': '("" "TQ==" "TWE=" "TWFu")',
  '(base64_decode (concat "TWFu" (char 10) "TQ==" (char 10)))': '"ManM"',
  '(mapcar base64_decode \'("T" "TQ=" "T===" "TQ==TQ==" "T-/u" "===="))': '(0 0 0 0 0 0)',
  '(mapcar base64_decode \'("TQ" "TWE" "Pz8_" "Pj4-Pg=="))': '("M" "Ma" "???" ">>>>")',
  '(form_encode "a b+c=é_~")': '"a+b%2Bc%3D%C3%A9_%7E"',
  '(form_decode "a+%2b%2541 100% %zz")': '"a +%41 100% %zz"',
  [`${EVERY_BYTE} (eq bytes (base64_decode (base64_encode bytes)))`]: '1',
  [`${EVERY_BYTE} (eq bytes (form_decode (form_encode bytes)))`]: '1',
  [`${EVERY_BYTE} (eq bytes (reverse (concat (reverse (explode bytes)))))`]: '1',
});

errors({
  '(split "," 1)': 'split: argument 2 must be a string',
  '(split "," "x" -1)': 'split: argument 3 must be a fixnum that is not negative',
  '(join "-" "x" \'("y" 1))': 'join: argument 3 must be a string or a list of strings, got 1',
  '(join "-")': 'join: takes at least 2 arguments, got 1',
  '(concat "x" 1)': 'concat: argument 2 must be a string or a list of strings, got 1',
  '(explode 1)': 'must be a string',
  '(substring "x" -1 0)': 'substring: argument 2 must be a fixnum that is not negative',
  '(substring "x" 0 -1)': 'substring: argument 3 must be a fixnum that is not negative',
  '(expand 0 "x")': 'expand: argument 1 must be a positive fixnum',
  '(expand (maxidx) (char 9))': 'too long for a string',
  '(strcmp "x" 1)': 'strcmp: argument 2 must be a string',
  '(upcase 1 1)': 'upcase: argument 1 must be a string',
  '(downcase 1 1)': 'downcase: argument 1 must be a string',
});

for (const name of [
  'chop',
  'chomp',
  'tokenize',
  'basename',
  'dirname',
  'rootname',
  'suffix',
  'base64_encode',
  'base64_decode',
  'form_encode',
  'form_decode',
]) {
  errors({ [`(${name} 0)`]: `${name}: argument 1 must be a string, got 0` });
}

values({
  '(list (trim (concat " a b" (char 9) (char 10))) (trim "  ") (trim "à"))': '("a b" "" "à")',
  '(list (starts_with "abc" "ab") (starts_with "abc" "c") (ends_with "abc" "c") (ends_with "c" "bc"))': '(1 0 1 0)',
  '(list (position "abab" "b") (position "abab" "b" 2) (position "ab" "c") (position "ab" "" 3))': '(1 3 -1 -1)',
  '(sort_with natural_less (list "v10" "v9b" "v9" "v09" "v" "v0" "v11"))': '("v" "v0" "v09" "v9" "v9b" "v10" "v11")',
});

errors({ '(position "a" "a" -1)': 'position: argument 3 must be a fixnum that is not negative, got -1' });
