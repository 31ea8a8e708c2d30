import { errors, values } from '../support';

values({
  '(match (regex "to|tool") "a toolbox")': '(2 4)',
  '(~ "Timeout" (regex "(?i)\\btimeout\\b"))': '1',
  '(cadr (matches (regex "<(.*?)>") "<a><b>"))': '"a"',
  '(gsub (regex "(\\w+)=(\\d+)") "\\2:\\1" "é=1 b=22")': '"1:é 22:b"',
  '(replace (regex "\\d+") (stringify (* 2 (digitize m0))) "3 and 40")': '"6 and 80"',
  '(split_rx (regex "\\s*,\\s*") "a , b,c")': '("a" "b" "c")',
});

values({
  '(find_all (regex "\\d+") "1 and 22")': '("1" "22")',
  '(find_all "([a-z])=|x" "a=1 b=2")': '("a=" "b=")',
  '(find_all "z" "abc")': '()',
  '(list (find_all (regex "a*") "baac") (gsub (regex "a*") "-" "baac"))': '(("" "aa" "") "-b-c-")',
  '(find_all (regex ".") "né")': '("n" "é")',
});

values({
  '(capture (regex "id=(\\d+)") "x id=12")': '"12"',
  '(capture "[0-9]+" "x id=12")': '"12"',
  '(mapcar (lambda (group) (capture "(a)(x)?(b)" "-ab" group)) (list 0 1 2 3))': '("ab" "a" "" "b")',
  '(capture (regex "(?<key>\\w+)=(?<value>\\w+)") "k=v" "value")': '"v"',
  [`(capture "${'(a)'.repeat(24)}(b)" "${'a'.repeat(24)}b" 25)`]: '"b"',
  '(capture "(z)" "abc")': '()',
  '(setq all (stack)) (while (setq line (getline)) (push all (capture "(x)?(b)" line))) (flatten all)': [
    'xb\nb\nc\n',
    '("x" "" ())',
  ],
});

errors({
  '(regex "a(?=b)")': 'regex: bad pattern "a(?=b)": unsupported look-ahead (?= at offset 1 of the pattern',
  '(regex 1)': 'regex: argument 1 must be a string, got 1',
  '(find_all "(" "a")': 'find_all: bad pattern "(": unmatched (',
  '(find_all 1 "a")': 'find_all: argument 1 must be a string or a compiled regular expression, got 1',
  '(capture "(a)" "z" 2)': 'capture: the pattern "(a)" has no group 2: it has 1',
  '(while (setq line (getline)) (capture "a" line 1))': ['z\n', 'the pattern "a" has no group 1: it has none'],
  '(capture (regex "(?<a>x)") "x" "b")': 'has no group named "b"',
  '(capture "(a)" "a" -1)': 'capture: argument 3 must be the number or the name of a group, got -1',
});

// The mark of a long vowel belongs to no script of its own.
values({ '(capture r`\\p{Katakana}+` "aコーヒーb")': '"コーヒー"' });
