import { describe, expect, test } from 'vitest';
import { errors, evaluate, munger, values } from '../support';

const S = '(setq s (json_decode "[3,1,2]")) ';

describe('a stack where a list is read', () => {
  values({
    [`${S}(list (car s) (cdr s) (nth s 2) (nth s 3) (last s) (reverse s) (member 1 s) (append s s))`]:
      '(3 (1 2) 2 () 2 (2 1 3) 1 (3 1 2 3 1 2))',
    [`${S}(list (mapcar - s) (map + s s) (zip s s) (keep (curry < 1) s) (foldl + 0 s) (sortlist s) (unique s))`]:
      '((-3 -1 -2) (6 2 4) ((3 3) (1 1) (2 2)) (3 2) 6 (1 2 3) (3 1 2))',
    [`${S}(list (call_with max s) (length (product s s)) (destructure (a & b) s b) (match_case s ((a & b) 1) (_ 2)))`]:
      '(3 9 (1 2) 2)',
    '(join "," (json_decode "[\\"a\\",[\\"b\\"]]"))': '"a,b"',
  });
  errors({ '(zip (stack) 1)': 'zip: argument 2 must be a list, got 1' });
});

describe('a loop over a list that is long enough to be read ahead', () => {
  const kinds = '(list "" "text" 7 2.5 () (list "a") (list 1 "b" () "" "e") (stack) (format "%300s" "x"))';
  const long = (count) => `(setq long (mapcar (lambda (i) (nth ${kinds} (% i 9))) (range 1 ${count}))) (setq seen ())`;
  test.each([16_384, 16_385, 20_011])('visits each of %i elements once, in order', (count) => {
    for (const loop of [
      '(each x long (setq seen (cons x seen)))',
      '(foreach (lambda (x) (setq seen (cons x seen))) long)',
    ])
      expect(evaluate(`${long(count)} ${loop} (list (length seen) (equal (reverse seen) long))`).value).toBe(
        `(${count} 1)`,
      );
  });
});

describe('each', () => {
  values({
    [`${S}(with_output_string (each x s (print x)) (each (k v) (table "a" 1) (print k v)))`]: '"312a1"',
    '(with_output_string (each (a _) (json_decode "[[1,2],[3,4]]") (print a)))': '"13"',
    "(with_output_string (print (each x '(1 2 3 4) (when (= x 1) (continue)) (when (= x 3) (break 9)) (print x))))":
      '"29"',
    "(setq fs ()) (each x '(1 2) (setq fs (cons (lambda () x) fs))) (mapcar (lambda (f) (f)) fs)": '(2 1)',
    '(each x ())': '()',
  });
  errors({
    '(each x "ab")': 'each: argument 2 must be a list, a stack or a table, got "ab"',
    "(each (x '(1)) (print x))": 'each: the body is missing; write (each name items body...)',
    "(each (a b) '((1)) a)": '(1) does not fit the pattern (a b)',
  });
});

describe('parts and groups', () => {
  values({
    [`${S}(list (take 2 s) (take 9 s) (take 0 s) (drop 1 s) (drop 9 s))`]: '((3 1) (3 1 2) () (1 2) ())',
    '(top 3 (table "a" 1 "b" "10" "c" 2.5 "d" 10))': '(("b" "10") ("d" 10) ("c" 2.5))',
    '`{(map_values length (group_by length (split " " "a bb c")))}`': '"{"1":2,"2":1}"',
    '(setq t (table)) (list (collect t 1 "a") (collect t 1 "b") (flatten (lookup t 1)))': '("a" "b" ("a" "b"))',
    '(sort_by (lambda (p) (list (cadr p) (- (car p)))) (zip (range 1 4) (explode "baab")))':
      '((3 "a") (2 "a") (4 "b") (1 "b"))',
    "(sort_by |> '((1 2) () (1)))": '(() (1) (1 2))',
    '(setq r (table "a" 1 "b" 2 "c" 3)) `{(pick r "c" "x" "a")}{(omit r "b" "x")}{(rename_key r "b" "c")}{(rename_key r "x" "a")}{r}`':
      '"{"c":3,"a":1}{"a":1,"c":3}{"a":1,"c":2}{"a":1,"b":2,"c":3}{"a":1,"b":2,"c":3}"',
    '(mapcar (lambda (n) (between (= n 2) (= (% n 2) 0))) (range 1 5))': '(0 1 1 1 0)',
  });
  errors({
    '(take -1 ())': 'take: argument 1 must be a fixnum that is not negative',
    '(drop 1 2)': 'drop: argument 2 must be a list, got 2',
    '(top 1 (table 1 "x"))': 'top: number: "x" is not a number',
    "(group_by list '(1))": 'must be an atom, got (1)',
    '(map_values car ())': 'map_values: argument 2 must be a table, got ()',
    '(collect (table 1 2) 1 3)': 'collect: the value under the key must be a stack, got 2',
    '(sort_by |> (list (list 1) (list "a")))': 'the key of element 1 must be a list whose element 0 is a number',
    '(table () 1)': 'table: argument 1 must be an atom, got ()',
    '(rename_key () 1 2)': 'rename_key: argument 1 must be a table, got ()',
    '(between 1)': 'between: takes 2 arguments, got 1',
  });

  test.each(['pick', 'omit'])('%s knows the columns of a CSV file', (name) => {
    const run = (key) => munger(['--csv', '-pe', `(${name} row "${key}")`], { input: 'Id,N\n1,2\n' });
    expect(run('id').stdout).toBe(name === 'pick' ? 'Id\n1\n' : 'N\n2\n');
    expect(run('idd').stderr).toContain(`${name}: no column "idd"; the columns are "Id", "N"`);
  });
});

describe('statistics', () => {
  values({
    [`${S}(list (sum s) (mean s) (median s) (stddev s) (percentile 0 s) (percentile 75 s) (percentile 100 s))`]:
      '(6 2.0 2.0 1.0 1.0 2.5 3.0)',
    '(list (sum ()) (sum \'("1.5" "" " " null 2)) (mean \'("4" "")))': '(0 3.5 4.0)',
    '(list (sum (list (maxidx) 1 -1)) (realp (sum (list (maxidx) 1))) (< (sum (list (- (maxidx)) -2)) 0))':
      '(9223372036854775807 1 1)',
    "(stddev '(1000000001 1000000002 1000000003))": '1.0',
  });
  errors({
    '(sum \'("x"))': 'sum: "x" is not a number',
    '(mean \'(""))': 'mean: it needs at least one number, got ("")',
    '(median ())': 'median: it needs at least one number',
    "(stddev '(1))": 'stddev: it needs at least two numbers',
    "(percentile 101 '(1))": 'percentile: argument 1 must be from 0 to 100, got 101',
  });
});

describe('values', () => {
  values({
    "(list (truthy 'false) (truthy 'null) (truthy \"\") (truthy 'true) (json_bool 'null) (json_bool 2) (json_null))":
      '(0 0 0 1 false true null)',
    '(json_encode (table "a" (list 1)) 1)': '"{\n "a": [\n  1\n ]\n}"',
    '(list (deep_equal (table 1 (list (stack 1)) 2 3) (table 2 3 1 (list (stack 1)))) (deep_equal (table 1 ()) (table 2 ())) (deep_equal (stack) ()))':
      '(1 0 0)',
    '(setq a (stack)) (setq b (stack)) (push a a) (push b b) (deep_equal a b)': '1',
    '(list (utf8_substring "héllo" 1 2) (utf8_substring "héllo" 2 0) (utf8_substring "é" 5 1))': '("él" "llo" "")',
    '(list (- 2) (- 1.5) (upcase "ab") (downcase "AB"))': '(-2 -1.5 "AB" "ab")',
  });
  errors({
    '(json_encode 1 101)': 'json_encode: argument 2 must be at most 100',
    '(utf8_substring "a" -1 1)': 'utf8_substring: argument 2 must be a fixnum that is not negative',
    '(truthy)': 'truthy: takes 1 argument, got 0',
    '(json_bool)': 'json_bool: takes 1 argument, got 0',
    '(json_null 1)': 'json_null: takes 0 arguments, got 1',
    '(deep_equal 1)': 'deep_equal: takes 2 arguments, got 1',
    '(apropos ())': 'apropos: argument 1 must be an atom',
  });

  test('a message shows what a container holds, cut short', () => {
    expect(evaluate('(+ (table "a" (stack 1)))').error).toMatch(/got <TABLE#\d+ "a" <STACK#\d+ \(\)>>$/);
    expect(evaluate('(setq s (stack 100000)) (store s 0 s) (+ s)').error).toMatch(
      /got <STACK#\d+ <STACK.{30,60}\.\.\.$/,
    );
  });

  test('apropos lists the entries, with those named so first', () => {
    expect(evaluate("(apropos 'PERCENTILE)").stdout).toMatch(/^\(percentile percent items\)\n[^]*\(median items\)/);
    expect(evaluate('(apropos "zzz")').stdout).toBe('No entry mentions "zzz".\n');
  });

  test('exit needs no status', () => expect(munger(['-e', '(exit) (car 1)']).status).toBe(0));
});

test('the name of a built-in is bound, and gives way to the program', () => {
  const program = "(defun f () (list (boundp 'mean) (progn (defun top (x) x) (top 1)) (boundp 'top))) (f)";
  expect(evaluate(program).value).toBe('(1 1 1)');
});
