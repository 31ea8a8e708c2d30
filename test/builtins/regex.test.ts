import { errors, values } from '../support';

values({
  '(list (match (regcomp "to|tool") "a toolbox") (match (regcomp "z") "a") (match (regcomp "z*") "a"))':
    '((2 6) () (0 0))',
  '(list (match (regcomp "B" 1) "ab") (match (regcomp "B" 0) "ab"))': '((1 2) ())',
  '(match (regcomp "(a" 0 1) "a(a")': '(1 3)',
  '(list (match (regcomp ".") "é") (match (regcomp "." 0 0 1) "é"))': '((0 1) (0 2))',
  '(list (stringp (regcomp "(a")) (stringp (regcomp "[a")))': '(1 1)',
  '(matches (regcomp "(x)?([a-z]+)=([0-9]+)") " n=12")': `("n=12" "" "n" "12"${' ""'.repeat(16)})`,
  [`(matches (regcomp "${'(a)'.repeat(22)}") "${'a'.repeat(22)}")`]: `("${'a'.repeat(22)}"${' "a"'.repeat(19)})`,
  '(matches (regcomp "z") "a")': '()',
});

values({
  '(setq o (regcomp "o")) (list (substitute o "0" "ooo") (substitute o "0" "ooo" 2) (substitute o "0" "ooo" 0))':
    '("0oo" "00o" "000")',
  '(substitute (regcomp "z") "y" "abc")': '"abc"',
  '(substitute (regcomp "([a-z]+)=([a-z]+)") "\\u\\2:\\U\\1\\e[\\&]" "key=val rest")': '"Val:KEY[key=val] rest"',
  '(replace (regcomp "[0-9]+") (stringify (* 2 (digitize m0))) "3 and 40")': '"6 and 80"',
  '(replace (regcomp "(a)(b)?") (concat "<" m2 m1 m19 ">") "ab a")': '"<ba> <a>"',
  '(setq o (regcomp "o")) (list (replace o "0" "ooo" 0) (replace o "0" "ooo" 2))': '("ooo" "00o")',
  '(replace (regcomp "o") "\\&\\&" "to")': '"too"',
  '(setq word (regcomp "[a-z]+")) (replace word (replace word (reverse m0) m0) "ab cde")': '"ba edc"',
  '(replace (regcomp "[0-9]") (concat "\\&:" (stringify (* 2 (digitize m0)))) "1 2 3" 2)': '"1:2 2:4 3"',
  '(replace (regcomp "[a-z]") (progn (return "r") m0) "a-b")': '"r-r"',
  '(replace (regcomp "z") (car 1) "abc")': '"abc"',
  '(setq commas (regcomp ", *")) (list (split_rx commas "a,  b,c,") (split_rx commas "a, b, c" 2) (split_rx commas "a"))':
    '(("a" "b" "c") ("a" "b, c") ("a"))',
});

errors({
  '(regcomp 1)': 'regcomp: argument 1 must be a string',
  '(match 1 "a")': 'match: argument 1 must be a string or a compiled regular expression, got 1',
  '(matches (regcomp "a") 0)': 'matches: argument 2 must be a string',
  '(substitute (regcomp "a") "b" "a" -1)': 'substitute: argument 4 must be a fixnum that is not negative',
  '(replace (regcomp "a") 5 "a")': 'replace: the replacement must be a string, got 5',
  '(replace (regcomp "a") "b" "a" 1 2)': 'replace: takes 3 or 4 arguments, got 5',
  '(split_rx "(" "a")': 'split_rx: bad pattern "(": unmatched (',
});

values({
  '(list (~ "abc" "^a.c$") (~ "abc" "B") (~ "abc" (regcomp "B" 1)))': '(1 0 1)',
  '(list (gsub "o+" "0" "foo bor") (gsub (regcomp "O" 1) "" "foo"))': '("f0 b0r" "f")',
});

errors({
  '(~ "a" 1)': '~: argument 2 must be a string or a compiled regular expression, got 1',
  '(gsub "(" "" "a")': 'gsub: bad pattern "("',
});
