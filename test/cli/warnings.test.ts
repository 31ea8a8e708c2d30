import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bytes, LIB, munger, ROOT, scratch } from '../support';

const { raw } = String;
const FILES = {
  f: 'a 1 7\nb 2 2\n',
  't.csv': 'n,ok\n1,false\n',
  'j.jsonl': '{"n":1,"ok":true}\n',
  'q.csv': 'qty,id,code\n9,08,b\n,09,9\n10,10,10\n',
  'u.jsonl': '{"name":1}\n{"u":{"age":3},"names":2,"a.b":1,"a":{}}\n',
  'k.jsonl': '{"ok":false,"u":null,"all":[{"ok":false}]}\n'.repeat(2),
};
const run = (args, cwd = scratch(FILES)) => munger(args, { cwd });

test.each([
  [['-pe', raw`(split "\W+" line)`, 'f'], 'for a pattern, write (split_rx r`\\W+` line)'],
  [['--jsonl', '-w', '(truthy $u)', '-pe', '(list $age (omit $u "age"))', 'u.jsonl'], 'no record had $age'],
  [['-pe', '(split " +" line)', 'f'], 'write (split_rx r` +` line)'],
  [['-pe', '(split " - " $1)', 'f'], 'write (fields $1 " - ")'],
  [['-e', raw`(printf "%d\n" 1)`], 'write `%d\\n`'],
  [['-e', raw`(regcomp "a\B")`], '\\B is the letter B'],
  [['-e', '(match "<.+?>" "")'], '+? takes the longest match'],
  [['-e', raw`(match "[\w.]" "")`], '\\w between brackets'],
  [['-e', raw`(match "(cat|dog)\b" "")`], '\\b is a space'],
  [
    ['-e', '(next) (foreach_line (lambda (l) (with_output_file "o" (print l))))', 'f'],
    'empties the file for each record',
  ],
  [['-ne', '(when (= nr 9) (next)) (println line)', 'f'], 'write (continue)'],
  [['-e', '(glob "**/*.txt")'], 'write (walk folder)'],
  [['-ne', '(setq c `: {$1}`) (system c)', 'f'], 'in the call itself, which quotes it, or (shell_quote $1)'],
  [['-ne', '(getstring (concat ": " line))', 'f'], 'line becomes part of the command'],
  [
    ['-e', '(defun f (db who) (let ((sql `delete from t where a = {who}`)) (sqlite_exec db sql)))'],
    'who becomes part of the SQL',
  ],
  [['-pe', '(* 2 $2) line', 'f'], 'nothing uses this value'],
  [['-ne', '(println $1 (or (lookup (table) $1) "none"))', 'f'], 'println puts nothing between values'],
  [['-ne', '(println $1 (or $2 "none"))', 'f'], 'println puts nothing between values'],
  [['-ne', '(ignore (rename "a" "b"))', 'f'], 'write (rename_key row "a" "b")'],
  [['-ne', '$1', 'f'], 'write -p to print it'],
  [['--csv', '-pe', '(setq line (upcase line))', 't.csv'], 'to change the row, set a field'],
  [['-ne', '(emit (table "a" $1))', 'f'], 'write (emit (list (table "a" $1)))'],
  [['-pe', '(gsub "[0-9]+" "[&]" line)', 'f'], '& is plain text; for the match, write \\&'],
  [['-pe', '(gsub "a" "<b>&</b>" line)', 'f'], '& is plain text'],
  [['-ne', '(inc n)', '-E', 'n', 'f'], 'write (println ...)'],
  [['-ne', '(println $1 (+ $2 $3))', 'f'], 'write (println $1 " " (+ $2 $3))'],
  [['-pe', '(find_all r`a (\\d+)` line)', 'f'], 'find_all gives whole matches'],
  [['-ne', '(inc n) (when (= nr 1) (exit))', '-E', '(println n)', 'f'], 'write (break)'],
  [['-pe', raw`(gsub "\(a\)" "<\1>" line)`, 'f'], 'the pattern has no group for \\1'],
  [['-w', raw`(~ line "[0-9]\{2\}")`, 'f'], 'write {2}'],
  [['-w', raw`(~ line "[0-9]\+")`, 'f'], 'write + to repeat'],
  [['-pe', '(gsub "|" "," line)', 'f'], 'write [|]'],
  [['-e', "(percentile 0.95 '(1 2))"], 'write 95'],
  [['-F', ' *= *', '-pe', '$1', 'f'], "write --split ' *= *'"],
  [['-b', '(setq s 0)', '-ne', '(+ s $2)', '-E', '(println s)', 'f'], 'write (setq s (+ s $2))'],

  [
    ['-e', raw`(println 1 "\t")`],
    '-e:1:12: warning: a string in double quotes has no \\t escape; write `\\t`, or begin with (use modern)',
  ],
  [['-e', raw`(gsub "(a)," "\1\n" "")`], 'in a replacement, \\n is the letter n'],
  [['-e', '(gsub "(a)" "<$1>" "")'], '$1 is plain text; write \\1, or begin with (use modern)'],
  [['-e', raw`(~ "" "\d+")`], 'in a POSIX pattern, \\d is the letter d'],
  [['-e', '(gsub "[éè]" "e" "")'], 'é between brackets is 2 separate bytes'],
  [['-e', '(~ "" "[:digit:]")'], 'write [[:digit:]]'],
  [['-e', '(split "→" "")'], 'write (fields "" "→")'],
  [['-e', '(eq (capture "[0-9]" "1") 1)'], 'text is never the same as a number'],
  [['-e', '(println (table))'], 'prints as <TABLE#1>'],
  [['-pe', raw`"\e[1m"`, 'f'], 'has no \\e escape'],
  [['-w', raw`(~ line "a\b1")`, 'f'], 'cannot lie between two letters'],
  [['--jsonl', '-pe', '(omit row "nmae")', 'u.jsonl'], 'no record had the key "nmae"; did you mean "name"?'],
  [['--jsonl', '-pe', '(omit row "all.ok")', 'k.jsonl'], 'it leads into an array'],
  [['--jsonl', '-pe', '(pick row "u.size")', 'u.jsonl'], 'no record had the key "u.size"'],
  [['-w', '(~ "a" $1)', 'f'], 'write (~ $1 "a")'],
  [['-ne', '(println "cd $dir")', 'f'], 'inserts nothing'],
  [['-ne', '(push r row)', '-E', '(each x r (println x $n))', 't.csv'], '$n is that of the last record'],
  [['-ne', '(with_output_file "o" (println line))', 'f'], 'empties the file for each record'],
])('%j is warned of', (args, message) => {
  const { stdout, stderr, status } = run(args);
  expect(stderr).toContain(bytes(message));
  expect(stderr).toMatch(/^\S+:\d+:\d+: warning: .*\n$/);
  expect(run(['--no-warnings', ...args])).toEqual({ stdout, stderr: '', status });
  expect(status).toBe(0);
});

test.each([
  [['-pe', 'r`a`', 'f'], "write -w 'r`a`'"],
  [['-pe', '(gsub "a" "b" line) line', 'f'], 'a value is never changed in place'],
  [['-pe', '(omit row "a") (setq $b 1)', 't.csv'], '(setq row ...)'],
  [['-ne', '(foreach println (matches "[0-9]+" $0))', 'f'], 'write (find_all "[0-9]+" $0)'],
  [['-ne', '(each m (matches r`\\d` line) (println m))', 'f'], 'write (find_all r`\\d` line)'],
  [['-pe', '(matches "[(]" line)', 'f'], 'write (find_all "[(]" line)'],
  [['-w', '(position line "z")', 'f'], 'write (>= (position line "z") 0)'],
  [['-e', '(if r`a` 1)'], 'a pattern is always true'],
  [['-w', '"a"', 'f'], 'write r`a`'],
  [['-w', 'time', 'f'], 'write r`time`, and for a field $time'],
  [['-w', '$3 > 5', 'f'], '> is not called here'],
  [['-w', '(~ "a" line)', 'f'], 'write (~ line "a")'],
  [['-pe', '(gsub line "a" "b")', 'f'], 'write (gsub "a" "b" line)'],
  [['-pe', '(named_groups line "(?<n>a)")', 'f'], 'write (named_groups "(?<n>a)" line)'],
  [['-pe', '(split line ",")', 'f'], 'write (split "," line)'],
  [['-e', '(println (getline))', 'f'], 'the code never reads f'],
  [['-w', '(starts_with "a" $0)', 'f'], 'write (starts_with $0 "a")'],
  [['-pe', '(position "a" line)', 'f'], 'write (position line "a")'],
  [['-pe', 'nf', 'f'], 'to call it, write (nf)'],
  [['-ne', raw`(when (~ line "a ([0-9]+)") (println $1))`, 'f'], 'write (capture "a ([0-9]+)" line)'],
  [['-w', 'r`(\\w+) (\\d+)`', '-pe', '$2', 'f'], 'write (capture r`(\\w+) (\\d+)` line 2)'],
  [['-w', 'r`(\\w+) (\\d+)`', '-pe', '`{$1}={$2}`', 'f'], 'for $1, and (capture r`(\\w+) (\\d+)` line 2) for $2'],
  [['-ne', '(println "$1 is here")', 'f'], 'write `{$1} is here`'],
  [['-pe', '"{$1}-{$2}"', 'f'], 'write `{$1}-{$2}`'],
  [['-ne', '(inc n)', '-E', '(println "lines: $n")', 'f'], 'write `lines: {n}`'],
  [['-pe', '`${1}!`', 'f'], 'write {$1}'],
  [['-ne', '(push r row)', '-E', '(each x r (println $n))', 't.csv'], '$n is that of the last record'],
  [['-pe', '(keep (lambda (i) $ok) $all)', 'k.jsonl'], 'for that of i, write (lookup i "ok")'],
  [['-pe', '$2 $1', 'f'], 'write `{$2} {$1}`'],
  [['-pe', '$2 ":" $1', 'f'], 'write `{$2}:{$1}`'],
  [['-w', '(between 1 2)', 'f'], 'write (= nr 2)'],
  [['-w', '(eq $1 (or "a" "b"))', 'f'], '(member text (list ...))'],
  [['-w', '(eq $1 r`a`)', 'f'], 'write (~ $1 r`a`)'],
  [['-pe', '(replace line "a" "b")', 'f'], 'write (replace ... "b" line)'],
  [['-e', '(format_time 0 "YYYY-MM-DD")'], 'this format has no directive'],
  [['-e', '(format_time 0 "Asia/Tokyo")'], 'write () "Asia/Tokyo"'],
  [['-pe', '(gsub r`(\\w+) (\\d+)` `{$2}` line)', 'f'], 'write it in double quotes, as in "$2"'],
  [['-w', '($3 > 5)', 'f'], 'write (> $3 5)'],
  [['-w', '(~ "^a+" $1)', 'f'], 'write (~ $1 "^a+")'],
  [['-pe', '(split $1 ",")', 'f'], 'write (split "," $1)'],
  [['-pe', '(list (/ $3 2) (% $3 2))', 'f'], 'write // for the whole quotient'],
  [['-ne', '1', '-E', '(println (/ nr 2)) (println (% nr 2))', 'f'], 'write // for the whole quotient'],
  [['-ne', '(when prev (newline)) (setq prev $1)', 'f'], 'prev is still the built-in function'],
  [['-ne', '(println "costs $5")', 'f'], 'or `costs $5` to keep it as it is'],
  [['-ne', '(push $2 l)', 'f'], 'write (push l $2)'],
  [['--csv', '-ne', '(inc line)', 't.csv'], 'give this variable another name'],
  [['--csv', '-b', '(setq line 7)', '-ne', '(print line)', 't.csv'], 'give this variable another name'],
])('%j is a mistake, and nothing runs', (args, message) => {
  const { stderr, ...rest } = run(['--no-warnings', '-b', '(println "ran")', ...args]);
  expect(stderr).toContain(message);
  expect(stderr).toMatch(/^\S+:\d+:\d+: (?!warning)/);
  expect(rest).toEqual({ stdout: '', status: 2 });
});

test.each([
  [['-pe', raw`(gsub "[0-9]\t*\b+x" "\t\&\\\\n" line)`, 'f']],
  [
    [
      '-e',
      raw`(println "a\\t" (match "foo\bbar|a{2}?|[?*]?" "") (regcomp "\d" 0 1) (regcomp "[é]" 0 0 1) (regex "\d"))`,
    ],
  ],
  [['-e', raw`(setq p "a\tb") (system "printf 'a\n'") (regcomp (concat p "\n"))`]],
  [['-pe', '(gsub "a" "$1" line)', 'f']],
  [['-pe', '(cond ((> $2 1) "big") ("otherwise" "small"))', 'f']],
  [['-ne', '(println `costs $5`)', 'f']],
  [['-pe', '(if (% $3 2) (* 3 $3) (/ $3 2))', 'f']],
  [['-b', '(setq prev "")', '-ne', '(when prev (newline)) (setq prev $1)', 'f']],
  [['-pe', '(list (split "[]" line) (split "-+" line) (split ", " line) (split "+-*/" line))', 'f']],
  [['-ne', '(defun show (x) x) (foreach show (list show))', 'f']],
  [['-pe', '(~ line "a")', 'f']],
  [['-pe', '(or (> $2 1) (~ line "a"))', 'f']],
  [['-pe', '(when (match "a" line) line)', 'f']],
  [['-pe', '(or (capture "a" line) $9 line)', 'f']],
  [['-pe', '(cond ((> $2 1) "big") (1 line))', 'f']],
  [['-w', '(eq $n 1)', 'j.jsonl']],
  [['--jsonl', '-pe', '(unhash row "ok") row', 'j.jsonl']],
  [['-pe', '(hash last $1 $2)', 'f']],
  [['-w', '(and (eq $2 "1") (eq nr 1) (eq (length $1) 1))', 'f']],
  [['--csv', '-w', '(field "ok")', 't.csv']],
  [['--jsonl', '-w', '(truthy (field "ok"))', 'j.jsonl']],
  [['-w', '(~ $1 $2)', 'f']],
  [['--csv', '-ne', '(emit (list row)) (emit (pairs row))', 't.csv']],
  [['-ne', '(setq row (fields line)) (emit row)', 'f']],
  [['-ne', '(with_output_file `o{nr}` (println line))', 'f']],
  [['-ne', '(when (= nr 1) (with_output_file "o" (println line))) (with_output_file_appending $1 (print 1))', 'f']],
  [['-ne', '(system `: {(shell_quote line)} {nr}`)', 'f']],
  [['-ne', '(inc n)', '-E', '(emit (table "lines" n))', 'f']],
  [['-pe', raw`(gsub "<" "&lt;" (gsub ";" "&" (gsub "and" " & " (gsub "a" "[\&]" line))))`, 'f']],
  [['-w', '(>= (position "abc" $1) 0)', 'f']],
  [['-pe', '(car (matches "a" line))', 'f']],
  [['-ne', '(emit (matches "(a) (.)" line))', 'f']],
  [['-F', ' | ', '-pe', '$1', 'f']],
  [['-F', '~|~', '-pe', '$1', 'f']],
  [['-e', '(next) (print (read_file (next)))', 'f']],
  [['-b', '(defun position (a b) 0) (defun glob (x) x)', '-w', '(position line (glob "**"))', 'f']],
  [['-ne', '(inc s $3) (print (floor (/ $3 2)) (/ $2 $2))', '-E', '(println (/ (* 1.0 s) nr))', 'f']],
  [['-ne', '(tally c (/ $3 2)) (printf `%d {(/ nr 2)}` (// $3 2))', 'f']],
  [['-pe', '(/ (number (field 3)) 2)', 'f']],
  [['-ne', '(setq o $ok) (when (truthy o) (println 1))', 'k.jsonl']],
  [['-ne', '(setq o $ok) (when o (println o))', 'j.jsonl']],
  [['-ne', '(setq prev line) (println prev)', 'f']],
  [['-w', 'r`^(a|b) (\\d )+`', '-pe', '$1', 'f']],
  [['-w', 'r`a (\\d+)`', '-pe', '`{$1} {(capture r`a (\\d+)` line)}`', 'f']],
  [
    [
      '-b',
      '(println "cd $dir")',
      '-ne',
      '(println $1 " costs $5" " $1.50") (println "$10") (print `${$2} ${nr}`)',
      'f',
    ],
  ],
  [['-ne', '(inc n)', '-E', '(println $1) (each x (list 1) (println x))', 'f']],
  [['-pe', '(keep (lambda (i) (eq (lookup i "ok") $ok)) $all)', 'k.jsonl']],
  [['-pe', '(setq $big (> $n 1)) row', 't.csv']],
  [['-ne', '(when (= nr 1) (exit 0))', '-E', '(println nr)', 'f']],
  [['-ne', '(tally c $n)', '-E', '(println (lookup c 1))', 'j.jsonl']],
  [['-ne', '(tally c (nf))', '-E', '(println (lookup c 3))', 'f']],
  [['-w', raw`(or (~ line "[0-9]\+[0-9]|^\+1|\{a\}") (eq (or $9 "a") "a"))`, 'f']],
  [['-pe', '(or (and (> $2 1) "big") (when (> $3 7) 2) "small")', 'f']],
  [['-ne', '(collect g $1 $2)', '-E', '(each (k v) g (println k (join "," v)))', 'f']],
  [['-ne', '(when r`^(\\w+) ` (println $1 "=" $3))', 'f']],
  [['-ne', '(println `{$1}{$2}`) (println (field 1) (field 2))', 'f']],
  [['-e', "(percentile 0.1 '(1 2))"]],
  [['--jsonl', '-pe', '(omit row "names" "a.b" "password")', 'u.jsonl']],
  [['--jsonl', '-pe', '(rename_key row "name" "Name")', 'u.jsonl']],
  ...['(lookup r "id")', '(lookup r "code")', '(length (lookup r "qty"))'].map((key) => [
    ['--csv', '-ne', '(push v row)', '-E', `(emit (sort_by (lambda (r) ${key}) v))`, 'q.csv'],
  ]),
])('%j is not', (args) => {
  expect(run(args)).toMatchObject({ stderr: '', status: 0 });
});

test.each([
  [['-ne', '(println prev) (setq prev line)', 'f'], 'prev is still the built-in function'],
  [['-ne', '(println nf)', 'f'], 'to call it, write (nf)'],
  [['-w', '$3>5', 'f'], 'write (> $3 5)'],
  [['-w', '/a/', 'f'], 'a pattern is written r`a`'],
  [['-pe', '.user.name', 'f'], 'a field is written $user.name'],
  [['-pe', 'NR', 'f'], 'NR is not bound; in Munger, write nr'],
  [
    ['-ne', '(setq\tmost (max most 1))', 'f'],
    "most is not bound yet; give it a first value, as with -b '(setq most 0)'",
  ],
  [['-ne', '(println "(setq unknown ") unknown', 'f'], 'unknown is not bound\n'],
  [['-e', 'NR'], 'with -n or -p, there is nr'],
  [['-e', '(strptime "")'], 'write parse_time'],
  [['-e', '(uniq ())'], 'write unique'],
  [['-pe', '(substr $1 1 4)', 'f'], 'write substring, which counts from 0 and takes a length'],
  [['-pe', '(tr "a-z" "A-Z" line)', 'f'], 'or gsub, which replaces matches of a pattern and maps no ranges'],
  [['-w', '(contains $tags "y")', 'j.jsonl'], 'usage: (member value items)'],
  [['-e', '(int -1.5)'], 'write floor, or ceil for a number below zero'],
  [['-pe', '(rstrip line)', 'f'], 'write (gsub r`\\s+$` "" text)'],
  [['-ne', '(append_to "log" line)', 'f'], 'write with_output_file_appending'],
  [['--from', 'lines', '-pe', 'row', 'f'], 'for rows, add --csv'],
  [['-e', '(foreach_line print)', 'f'], 'write (next) before it'],
])('%j is told what to write', (args, message) => {
  expect(run(args)).toMatchObject({ stderr: expect.stringContaining(message), status: 1 });
});

test.each([
  [['-pe', '(unless (~ line "^a") line)']],
  [['--no-warnings', '-pe', '(when r`a` line)']],
  [['-ne', '(gsub "a" "b" line)']],
  [['-pe', '']],
  [['-b', "(defmac twice (x) (list 'progn x x))", '-ne', '(twice (inc $2))']],
  [['-b', '(defmac id (x) x)', '-pe', '(id (> $2 3))']],
  [['-ne', '(with_output_file_appending "o" (println line))']],
  [['-ne', '(with_output_string (println line))']],
  [['-b', '(defun note () (warn line))', '-ne', '(note) (inc n)', '-E', '(println n)']],
])('-i refuses %j', (args) => {
  const cwd = scratch(FILES);
  expect(run(['-i', ...args, 'f'], cwd)).toMatchObject({
    stderr: expect.stringContaining('-i is refused: '),
    status: 2,
  });
  expect(readFileSync(join(cwd, 'f'), 'latin1')).toBe(FILES.f);
});

test.each([
  [['-b', '(defun out () (println line))', '-ne', '(out)']],
  [['-ne', '(foreach println (list line))']],
  [['-b', "(defmac out (x) (list 'println x))", '-ne', '(out line)']],
  [['-b', '(defmac id (x) x) (defun fix () (setq $1 $1))', '-pe', '(id (when $1 (fix)))']],
  [['-ne', '(eval (list (intern "println") line))']],
  [['-b', '(load "lib")', '-ne', '(out)']],
])('-i takes %j', (args) => {
  const cwd = scratch({ ...FILES, lib: '(defun out () (println line))' });
  expect(run(['-i', ...args, 'f'], cwd)).toEqual({ stdout: '', stderr: '', status: 0 });
  expect(readFileSync(join(cwd, 'f'), 'latin1')).toBe(FILES.f);
});

test('a script is warned of only by --check, whose status stays 0', () => {
  const cwd = scratch({ s: raw`(print "a\n")` });
  expect(munger(['s'], { cwd }).stderr).toBe('');
  expect(munger(['--check', 's'], { cwd })).toMatchObject({
    stdout: '',
    stderr: expect.stringMatching(/^s:1:8: warning/),
    status: 0,
  });
});

test('the programs that come with Munger get none', () => {
  const programs = readdirSync(LIB).filter((name) => name.endsWith('.munger'));
  expect(munger(['--check', ...programs], { cwd: LIB })).toEqual({ stdout: '', stderr: '', status: 0 });
});

test.each([
  [['-B', '1'], "unknown option '-B'; code to run first goes after -b"],
  [['-i.bak', '-pe', 'line', 'f'], 'write -i --backup .bak'],
  [['-w', '(<= 1 nr 2)', 'f'], 'for a range, write (and (<= a b) (<= b c))'],
  [['-e', '(lookup (table) 1 2)'], 'for nested keys write lookup_in'],
  [['-e', '(dolist (x (list 1)) x)'], 'usage: (each pattern items body...)'],
  [['-e', '(foreach x (list 1) (print x))'], 'write (foreach (lambda (x) ...) items), or (each x items ...)'],
  [['-e', '(mapcar (x (list 1)) (print x))'], 'mapcar binds no name'],
  [['-w', '(= NR FNR)', 'f'], 'also, FNR is not bound; in Munger, write fnr'],
  [['-e', '(match-all "a" "a")'], 'write find_all'],
  [
    ['-ne', '(setq sum (+ sum $2))', 'f'],
    "sum is still the built-in function; give it a first value, as with -b '(setq sum 0)'",
  ],
  [['-ne', '(when (> $2 max) (setq max $2))', 'f'], 'max is still the built-in function'],
  [['-ne', '(println $1, $2)', 'f'], 'arguments have only blanks between them'],
  [['-pe', '(join (fields line) ",")', 'f'], 'usage: (join separator'],
  [['-lane', '1'], 'line has no ending'],
  [['-e', '(urldecode "a")'], 'write form_decode'],
  [['-e', "(max '(1 2))"], 'write (apply max (mapcar number items))'],
  [['-ne', '(when (> $3 best) (setq best $3))', 'f'], "as with -b '(setq best 0)'"],
  [['-e', '(parse-date "x")'], 'in Munger, write parse_time'],
  [['-e', '(> 1 "2024-03-01")'], '(parse_time text) gives its seconds'],
  [['-e', '(format_time "%Y" 0)'], 'write (format_time time "%Y")'],
  [['-e', '(for (x (list 1)) x)'], 'write (each name items ...)'],
  [['-e', '(haskey (json_decode "null") "a")'], 'lookup_in gives () past a null'],
  [['-w', '(haskey $u "a")', 'k.jsonl'], 'the whole record is row'],
  [['-ne', '(push r row)', '-E', '(sort_by $n r)', 't.csv'], 'write (lambda (r) (lookup r "n"))'],
  [['-w', '(> qty 1)', 't.csv'], 'if it is a field, write $qty'],
  [['-pe', '$(nf)', 'f'], 'write (field number)'],
  [['-w', '(> (match "[0-9]" line) 1)', 'f'], 'write (number (capture pattern text))'],
  [['-pe', '(mapcar (lambda (i) i.ok) $all)', 'k.jsonl'], 'write (lookup i "ok")'],
  [['-pe', '{"name": $1}', 'f'], '(table "key" $1)'],
  [['-pe', 'm1', 'f'], 'write (capture pattern text 1)'],
  [['-e', '(~ "a" "A" "i")'], 'begin the pattern with (?i)'],
  [['-ne', '(setq $1 "12ms") (inc t $1)', 'f'], 'reads the number in it'],
  [['-w', '(> nf 3)', 'f'], 'write (nf)'],
  [['-ne', '(inc (lookup c $1))', 'f'], 'tally adds to one'],
  [['-ne', '(tally c (list $1 $2))', 'f'], 'write `{a} {b}`'],
  [['-e', '(upcase 1)'], '(stringify number)'],
  [['-e', '(format "%d" 1.5)'], '(round number)'],
  [['-e', "(sort '(2 1))"], 'sortlist takes a list'],
  [['-pe', '$1', 'f', '-F', ','], 'options go before the files'],
  [['--sql', 'select c1 from t', 'f'], 'or its separator with -F'],
  [['-r', '-pe', 'line', 'f'], "write -ne '(println ...)'"],
  [['-e', '(- 1 "7")'], '(number text) reads one'],
  [['-ne', '(setq $1 "2024-01-31") (> $1 0)', 'f'], '(parse_time $1) gives its seconds'],
])('%j is told what to write', (args, advice) => {
  expect(run(args).stderr).toContain(advice);
});

test('a mistake in a script stops a loop, and is a finding of --check', () => {
  const cwd = scratch({ ...FILES, s: '(when (position line "z") (println line))' });
  expect(run(['-n', 's', 'f'], cwd)).toMatchObject({ stdout: '', status: 2 });
  expect(run(['--check', '-n', 's'], cwd)).toMatchObject({
    stdout: expect.stringMatching(/^s:1:7: position/),
    status: 1,
  });
});

test("--check has nothing to say of the manual's traps after (use modern)", () => {
  const cwd = scratch({ s: raw`(use modern) (print (gsub "(\d)" "$1\n" "") (table) (eq (trim "") 1))` });
  expect(run(['--check', 's'], cwd)).toEqual({ stdout: '', stderr: '', status: 0 });
});

test('every function that a hint names in place of another exists', () => {
  const advice = readFileSync(join(ROOT, 'src/syntax/advice.ts'), 'utf8');
  const rows = [...advice.matchAll(/const OTHER_(?:LISPS|TOOLS) = `([^]*?)`;/g)].flatMap(([, table]) =>
    table.split('\n'),
  );
  const forms = rows.flatMap((row) => row.split(': ')[0].split(/,? or /));
  const names = forms.flatMap((form) =>
    /^[a-z_]+$/.test(form) ? form : [...form.matchAll(/\(([^ ()]+)/g)].map(([, head]) => head),
  );
  expect(names.length).toBeGreaterThan(100);
  const cwd = scratch(FILES);
  expect(run(['-ne', `(list ${names.join(' ')})`, 'f'], cwd)).toEqual({ stdout: '', stderr: '', status: 0 });
});

test.each([
  [['-e', '(parse-url "x")'], 'parse_url'],
  [['-ne', '(inc s $1)', 'f'], '(number'],
])('%j is not told to write %s', (args, text) => {
  expect(run(args).stderr).toMatch(/./);
  expect(run(args).stderr).not.toContain(text);
});
