// What each rule does in a script, and where the rules hold.
import { describe, expect, test } from 'vitest';
import { seeded } from '../random';
import { bytes, errors, evaluate, munger, scratch, values } from '../support';

const { raw } = String;
const modern = (rows) => Object.fromEntries(Object.entries(rows).map(([forms, row]) => [`(use modern) ${forms}`, row]));

describe('where the rules hold', () => {
  values({
    '(setq a (/ 7 2)) (use modern) (list a (/ 7 2))': '(3 3.5)',
    '(defun half (n) (/ n 2)) (use modern) (half 7)': '3',
    '(defmac half (n) (qquote (/ ,n 2))) (use modern) (list (half 7) (half (* 2 (/ 7 2))))': '(3 3.5)',
    '(defun run (f) (f 7 2)) (setq old /) (use modern) (list (run /) (run old) (apply / (list 7 2)) (apply old (list 7 2)))':
      '(3.5 3 3.5 3)',
    '(use modern) (list (mapcar length (list "é")) (mapcar explode (list "éa")))': '((1) (("é" "a")))',
    [raw`(use modern) (list (eval '(/ 7 2)) (eval_string "(/ 7 2)") (blind_eval_string "(length \"\\t\")") (load_string "(/ 7 2)" "x"))`]:
      '(3.5 3.5 1 3)',
    '(list (eval_string "(use modern) (/ 7 2)") (/ 7 2))': '(3.5 3)',
    '(use modern) (setq length 5) (let ((max 1)) (list length max))': '(5 1)',
    '(defun use (x) (* 2 x)) (use 4)': '8',
    [raw`(with_input_string "(use modern) \"\\t\"" (read_form) (length (read_form)))`]: '2',
  });

  errors({
    '(when 1 (use modern))': 'it must stand at the top level',
    '(use json)': 'the only rules to choose are modern',
  });

  test('a macro from a modern file keeps its rules in an older one', () => {
    const cwd = scratch({ 'new.munger': '(use modern) (defmac half (n) (qquote (/ ,n 2)))' });
    expect(evaluate('(load "new.munger") (list (half 7) (half (/ 7 2)) (/ 7 2))', { cwd }).value).toBe('(3.5 1.5 3)');
  });

  test('the top level keeps them from form to form', () => {
    expect(munger([], { input: '(/ 7 2)\n(use modern)\n(/ 7 2)\n(% 7 2)\n(length "\\t")\n' }).stdout).toBe(
      '3\n1\n3.5\n1\n1\n',
    );
  });

  test('~/.munger keeps its own, while -b, -E and the script of a loop have the modern ones', () => {
    const cwd = scratch({ '.munger': '(defun old () (/ 7 2))', s: '#!\n(print (/ 7 2) " " (old) " ")' });
    const args = ['-b', '(print (/ 1 2) " ")', '-E', '(print (/ 3 2))', '-n', 's'];
    expect(munger(args, { cwd, input: 'a\n', env: { HOME: cwd } }).stdout).toBe('0.5 3.5 3 1.5');
  });
});

describe('arithmetic', () => {
  values(
    modern({
      '(list (/ 7 2) (/ 6 2) (/ -7 2) (/ 0 -3) (// 7 2))': '(3.5 3 -3.5 0 3)',
      '(list (+ (maxidx) 1) (- -2 (maxidx)) (* 5000000000 5000000000) (* 3037000499 3037000499))':
        '(9223372036854776000.0 -9223372036854776000.0 25000000000000000000.0 9223372030926249001)',
      '(setq n (maxidx)) (list (realp (inc n)) (realp (abs (- -1 (maxidx)))) 18446744073709551616)':
        '(1 1 18446744073709551616)',
      '(list (+ "1" " 2.5") (apply * (fields "2 3")) (substring "abc" "1" "1") (format "%03d" "7"))':
        '(3.5 6 "b" "007")',
      '(defun f (n) (if (= 0 (% n 2)) (/ n 2) (list (floor (/ n 2)) (// n 2)))) (list (f 4) (f 5))': '(2 (2 2))',
      '(defun f (n) (list (floor (/ n 60)) (% n 60) (/ n 2))) (f 125)': '(2 5 62.5)',
      '(% 18446744073709551617 10)': '7',
    }),
  );

  errors(
    modern({
      '(defun f (n) (list (/ n 60) (% n 60))) (f 120)': 'write // for the whole quotient',
      '(setq n 125) (setq m (/ n 60)) (setq s (% n 60))': 'write // for the whole quotient',
      '(% (* (maxidx) 3) 7)': 'its remainder is not known',
      '(+ "x" 1)': 'argument 1 must be a number, got "x"',
      '(/ 1 0)': 'division by zero',
    }),
  );
});

describe('strings and characters', () => {
  values(
    modern({
      [raw`(mapcar code (explode "\t\n\r\\t\d\""))`]: '(9 10 13 92 116 92 100 34)',
      '(list (length "é日😀") (byte_length "é日😀") (length (concat "a" (char 255) (char 195))))': '(3 9 3)',
      '(list (substring "écölé" 1 3) (substring "é" 5 0) (chop "aé") (reverse "é日a"))': '("cöl" "" "a" "a日é")',
      '(list (position "é:é:" ":") (position "é:é:" ":" 2) (position "é" "" 2) (match "l+" "écolle"))':
        '(1 3 -1 (3 5))',
      '(list (upcase "école ß") (downcase "ΟΔΟΣ É") (upcase "1 éa" 0) (downcase "aÉÉ" 0))':
        '("ÉCOLE SS" "οδος é" "1 Éa" "aéÉ")',
      '(list (split "→·" "a→b·ç→") (split "" "éab" 2) (split "→" "a→b→c" 2))':
        '(("a" "b" "ç" "") ("é" "ab") ("a" "b→c"))',
      [raw`(expand 4 "é\tx")`]: '"é   x"',
      '(list (concat "n" 1 2.5) (join "," (list 1 "a")) (starts_with 404 "4"))': '("n12.5" "1,a" 1)',
    }),
  );

  test('a long text gives the same in any order of access', () => {
    const { below, pick } = seeded(1);
    const characters = Array.from({ length: 900 }, (_, at) => (at < 150 ? 'a' : pick(['b', 'é', '日', '😀'])));
    const cuts = Array.from({ length: 200 }, () => [below(950), 1 + below(pick([3, 200]))]);
    const forms = cuts.map(([start, length]) => `(substring s ${start} ${length}) (position s "é" ${start})`);
    const expected = cuts.map(
      ([start, length]) => `"${characters.slice(start, start + length).join('')}" ${characters.indexOf('é', start)}`,
    );
    const { value } = evaluate(`(use modern) (setq s "${characters.join('')}") (list ${forms.join(' ')} (length s))`);
    expect(value).toBe(bytes(`(${expected.join(' ')} 900)`));
  });
});

describe('patterns and replacements', () => {
  values(
    modern({
      [raw`(list (gsub "\d+" "N" "id 42") (gsub "<.*?>" "" "<a>x<b>") (gsub "[éè]" "e" "élève") (~ "A" "(?i)a"))`]:
        '("id N" "x" "eleve" 1)',
      '(list (capture "a|ab" "ab") (capture "a|ab+?" "abb") (capture (regcomp "a|ab") "ab") (capture r`a|ab` "ab"))':
        '("ab" "a" "ab" "a")',
      [raw`(list (gsub "\<é" "X" "éa aé") (gsub "é\>" "X" "éa aé") (gsub "[\b]" "_" "a b") (gsub "\bb" "X" "ab b"))`]:
        '("Xa aé" "éa aX" "a_b" "ab X")',
      [raw`(length (capture "a$|a\n" "a\n"))`]: '2',
      '(gsub "(?<k>a)(b)" "$2${k}${1}$&$3$10${x}" "ab")': '"baaab$3a0${x}"',
      [raw`(list (gsub "a" "$1" "a") (gsub "(a)" "\$1" "a") (substitute "(a)" "<$1>" "aa") (gsub "(é)" "\u\1" "é"))`]:
        '("$1" "$1" "<a>a" "É")',
      '(setq t "$1") (list (gsub "(a)" t "a") (substitute "(a)" t "a") (replace "(a)" t "a"))': '("$1" "$1" "$1")',
      [raw`(list (replace "(a)" "<$1\1>" "a") (replace ".+" (concat "<" m0 ">") "C:\\temp") (replace "\d+" (* 2 m0) "a 21"))`]: raw`("<aa>" "<C:\temp>" "a 42")`,
      '(replace "(a)(b)" (lambda (all a) (concat a all)) "ab")': '"aab"',
    }),
  );

  errors(
    modern({
      [raw`(replace "(a)" (concat "\1") "a")`]: 'it seems to name a group',
      '(replace "a" (list) "a")': 'must be a string or a function, got ()',
      [raw`(~ "a" "\y")`]: raw`unknown escape \y`,
    }),
  );
});

describe('comparing and sorting', () => {
  values(
    modern({
      '(list (eq 404 "404") (eq "1.50" 1.5) (eq 1 1.0) (eq "1.0" "1") (eq 0 "") (eq 1 "one") (equal (list "1") (list 1)))':
        '(1 1 1 0 0 0 1)',
      '(list (case "2" (1 "a") (2 "b")) (member "07" (list 7)) (remove 1 (list "1" 2)))': '("b" 1 (2))',
      '(setq t (table "404" "a" "03" "b" 7 "c" 2.0 "d")) (list (lookup t 404) (lookup t 3) (lookup t "07") (lookup t 2) (lookup t "3") (haskey t 3.0))':
        '("a" "b" "c" "d" () 1)',
      '(setq t (table "a" 0)) (haskey t 1) (hash t "01" 5) (list (lookup_in t 1) (unhash t 1) (keys t))': '(5 1 ("a"))',
      '(setq a "9") (setq b "10") (list (< a b) (= a "9.0") (< "b" "ab") (< b "9x") (= "x" 1))': '(1 1 0 1 0)',
      '(setq a "192.168.100.200") (setq b "10.0.0.1") (list (= a b) (> a b))': '(0 1)',
      '(setq e "") (list (< e 5) (>= e 5) (= e 0) (= e null) (< null 5) (nullp null))': '(0 0 0 0 0 1)',
      '(< "99999999999999999998" "99999999999999999999")': '1',
      '(setq a "9") (list (max a "10") (min "b" "a") (max "" a null) (max (list 1 "12" 3)) (min (stack)))':
        '(10 "a" "9" "12" ())',
      '(sortlist (list "b" "10" 9.5 "" "-1" "É" "é" "A" 100))': '("-1" 9.5 "10" 100 "" "A" "b" "É" "é")',
      '(list (sort "10" "9") (sort (list "10" "9")) (sortcar (list (list "10") (list "9"))))':
        '(("9" "10") ("9" "10") (("9") ("10")))',
      '(sort_by (lambda (s) (split "." s)) (list "1.10" "1.x" "1.9" "1"))': '("1" "1.9" "1.10" "1.x")',
      '(setq t (table "a" "10" "b" "9")) (sort_by (lambda (k) (lookup t k)) (list "c" "a" "b"))': '("b" "a" "c")',
    }),
  );

  errors(
    modern({
      '(setq a "x") (< a 1)': '"x" is not a number, so it cannot be compared with 1',
      '(setq a "x") (setq b "1") (= a b)': '"x" is not a number, so it cannot be compared with "1"',
      '(setq a "x") (max 1 a)': 'cannot be compared with 1',
      '(< (list 1) 2)': 'argument 1 must be a number or text, got (1)',
      '(sortlist (list 1 (table)))': 'element 1 is a number or a string',
    }),
  );
});

describe('tables', () => {
  values(
    modern({
      '(setq t (table "a" (stack))) (with_output_string (print t (list t) (format "%s" t) (stringify t)))':
        '"{"a":[]}({"a":[]}){"a":[]}{"a":[]}"',
      '(json_encode (table "a" (> 2 1) "b" (and (> 2 1) (not 1)) "c" (lookup (table) 1) "d" (capture "x" "y") "e" (when (> 1 2) 5) "f" 1 "g" ()))':
        '"{"a":true,"b":false,"c":null,"d":null,"e":false,"f":1,"g":[]}"',
      '(setq t (json_decode `\\{"u":\\{"pw":1,"Id":2},"a.b":3,"l":[4,\\{"x":5}],"K":6,"k":7}`)) `{(pick t "u.id" "a.b" "l.1.x" "k")} {(omit t "U.PW" "l.0" "K")} {(rename_key t "u.pw" "u.p")}`':
        '"{"u":{"Id":2},"a.b":3,"l":{"1":{"x":5}},"k":7} {"u":{"Id":2},"a.b":3,"l":[{"x":5}],"k":7} {"u":{"p":1,"Id":2},"a.b":3,"l":[4,{"x":5}],"K":6,"k":7}"',
      '(setq t (table "u" (table "a" 1 "b" 2))) (pick t "u" "u.a") (omit t "u.a") `{t}`': '"{"u":{"a":1,"b":2}}"',
      '`{(omit (table "Pw" 1 "PW" 2 "n" 3) "pw")}`': '"{"n":3}"',
    }),
  );

  errors(modern({ '(print nf)': 'nf is a function, which has no text; to call it, write (nf)' }));
});
