// Fields under modern rules, and what -p prints. None of this gets a warning.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { munger, scratch } from '../support';

const FILES = {
  f: 'a 1\nb 5\n',
  log: 'a 404 2026-02-01\nb 200 2025-12-30\nc\n',
  't.csv': 'n,ok,v\na,FALSE,1\nb,0.0,\nc,true,NA\nd,x,0\ne,,2\n',
  'j.jsonl': '{"n":0,"ok":"0","s":""}\n{"n":null,"ok":true,"s":"x"}\n{"n":2.0,"ok":false,"s":null}\n',
  'k.csv': 'k,v\na,1\nb,2\na,3\n',
  'u.jsonl': '{"u":{"pw":"s","id":1},"Password":"x"}\n[1,2]\n',
};

/** The lines of each output are written with bars between them. */
function outputs(rows) {
  test.each(rows)('%j', (args, lines) => {
    const stdout = lines === '' ? '' : `${lines.replaceAll('|', '\n')}\n`;
    for (const MUNGER_OPTIMIZE of ['1', '0'])
      expect(munger(args, { cwd: scratch(FILES), env: { MUNGER_OPTIMIZE } })).toEqual({
        stdout,
        stderr: '',
        status: 0,
      });
  });
}

const names = (test, ...more) => [...more, '-w', test, '-e', '(println $n)', 't.csv'];
const numbers = (test) => ['-w', test, '-pe', 'nr', '--jsonl', 'j.jsonl'];

describe('comparing', () => {
  outputs([
    [['-w', '(eq $2 404)', '-pe', '$1', 'log'], 'a'],
    [['-w', '(= $1 "b")', '-pe', '$1', 'log'], 'b'],
    [['-w', '(< $3 "2026-01-01")', '-pe', '$1', 'log'], 'b'],
    [['-w', '(< $2 "1000")', '-pe', '$1', 'log'], 'a|b'],
    [['-w', "(member $2 '(200 500))", '-pe', '$1', 'log'], 'b'],
    [['-b', '(setq best "")', '-pe', '(setq best (max best $3))', 'log'], '2026-02-01|2026-02-01|2026-02-01'],
    [['-pe', '(case $2 (1 "one") (? "more"))', 'f'], 'one|more'],
    [['-ne', '(tally c $2)', '-E', '(println (lookup c 404))', 'log'], '1'],
    [['-pe', '(+ (field 2) 1)', 'f'], '2|6'],
    [names('(eq $ok true)'), 'c'],
    [names('(eq $ok false)'), 'a'],
    [numbers('(eq $ok "true")'), '2'],
    [numbers('(eq $ok 0)'), '1|3'],
    [numbers('(eq $n "2")'), '3'],
  ]);
});

describe('false and missing fields', () => {
  outputs([
    [names('$ok'), 'c|d'],
    [names('(not (field "ok"))'), 'a|b|e'],
    [names('(or $ok $v)'), 'a|c|d|e'],
    [names('$v', '--null', 'NA'), 'a|e'],
    [numbers('(or $n $ok)'), '2|3'],
    [['-pe', '(list (or $ok "-") (or $v $ok "-"))', '--null', 'NA', 't.csv'], '-,1|0.0,0.0|true,true|x,0|-,2'],
    [['-pe', '(list (or $n 9) (or (and 1 $n) 9) (or (or $s $n) 9))', 'j.jsonl'], '[0,0,0]|[9,9,"x"]|[2.0,2.0,2.0]'],
    [['-ne', '(or $v (println $n))', 't.csv'], 'b|d'],
    [
      ['--null', 'NA', '-ne', '(inc s $v) (tally t 1 $v) (push l $v)', '-E', '(println s t (mean l))', 't.csv'],
      '3{"1":3}1.0',
    ],
    [['--null', 'NA', '--null', '2', '-ne', '(dec s $v)', '-E', '(println s)', 't.csv'], '-1'],
    [names('(< $v 2)', '--null', 'NA'), 'a|d'],
    [names('(not (>= $v 0))', '--null', 'NA'), 'b|c'],
    [names('(eq $v "")', '--null', 'NA'), 'b|c'],
    [names('(and (= $v "NA") (eq $v "NA"))', '--null', 'NA'), 'c'],
    [names('(nullp $v)'), 'b'],
    [numbers('(= $s "")'), '1|3'],
    [numbers('(eq $s null)'), '3'],
    [numbers('(= $s null)'), '3'],
    [names('(= $ok false)'), 'a'],
    [['-ne', '(println (inc $n))', 'j.jsonl'], '1|1|3.0'],
    [numbers('(< $s "z")'), '2'],
  ]);

  test.each([
    [
      ['-ne', '(inc s $v)', 't.csv'],
      '$v is "NA", which is not a number; if that stands for a missing value, name it with --null',
    ],
    [['-w', '(> $v 0)', 't.csv'], '$v is "NA", which is not a number'],
    [['-pe', '(* 2 $v)', 't.csv'], '$v is "", which is a missing value'],
    [['-pe', '(+ 1 $n)', 'j.jsonl'], '$n is null, which is a missing value and not a number; write (or $n 0)'],
    [['-pe', '(omit row $ok)', 'j.jsonl'], 'the row has no key "0", which is a field\'s value'],
    [['-pe', '(rename_key row $n "m")', 'j.jsonl'], 'the row has no key 0'],
    [['-pe', '(cdr fields)', 'f'], 'fields is a function; call it as (fields'],
    [['-w', '(< $1 $2)', 'f'], '"a" is not a number, so it cannot be compared with 1'],
  ])('%j is an error', (args, message) => {
    expect(munger(args, { cwd: scratch(FILES) })).toMatchObject({
      stderr: expect.stringContaining(message),
      status: 1,
    });
  });
});

describe('what goes into a record', () => {
  outputs([
    [
      ['-w', '(= nr 3)', '-pe', '(setq $ok (> $n 1)) (hash row "s" (lookup row "z"))', 'j.jsonl'],
      '{"n":2.0,"ok":true,"s":null}',
    ],
    [['-pe', '(setq $big (> $v 1)) (setq $k (capture "b" $k))', 'k.csv'], 'k,v,big|,1,false|b,2,true|,3,true'],
    [['-pe', '(setq $1 (capture "b" $1)) (setq $2 r`5`)', '-F', ' ', 'f'], ' false|b true'],
    [
      ['--to', 'jsonl', '-pe', '(table "k" $1 "n" $2 "z" `0{$2}`)', 'f'],
      '{"k":"a","n":1,"z":"01"}|{"k":"b","n":5,"z":"05"}',
    ],
    [['--jsonl', '-w', '(= nr 1)', '-pe', '(omit row "u.pw" "password")', 'u.jsonl'], '{"u":{"id":1}}'],
    [['--to', 'csv', '-w', '(= nr 1)', '-pe', '(pick row "u.id")', 'u.jsonl'], 'u.id|1'],
  ]);
});

describe('what -p prints', () => {
  const printed = (code, ...more) => [...more, '-pe', code, 'f'];
  outputs([
    [printed('(when (> $2 3) line)'), 'b 5'],
    [printed('(unless (> $2 3) $1)'), 'a'],
    [printed('(if (> $2 3) 0)'), '0'],
    [printed('(and (> $2 3) $1)'), 'b'],
    [printed('(cond ((> $2 9) "huge") ((> $2 3) "big"))'), 'big'],
    [printed('(case $1 ("a" "first"))'), 'first'],
    [printed('(let ((n $2)) (when (> n 3) n))'), '5'],
    [printed('(> $2 3)'), '0|1'],
    [printed('(and (> $2 3) (< $2 9))'), '0|1'],
    [printed('(when (> $2 3) (setq $1 "X"))'), 'a 1|X 5'],
    [printed('(if (> $2 3) (setq $1 "X") ())'), 'X 5'],
    [printed('(println $1)'), 'a|b'],
    [printed('(if (> $2 3) (printf "%s!\\n" $1) $2)'), '1|b!'],
    [printed('(for (i 1 2) (print i)) (newline)'), '12|12'],
    [printed('(for (i 1 2) (println i))'), '1|2|1|2'],
    [printed('(emit $2 $1)'), '1 a|5 b'],
    [printed('(show)', '-b', '(defun show () (println $2))'), '1|5'],
    [printed('(with_output_file $1 (println line))'), ''],
    [printed('(upcase $1) (when (> $2 3) (print_to "out" line))'), 'A|B'],
    [printed('(list $2 $1)'), '1 a|5 b'],
    [printed('(reverse (fields line))'), '1 a|5 b'],
    [['-F', '-', '-pe', '(reverse (fields line))', 'log'], '01-02-a 404 2026|30-12-b 200 2025|c'],
    [printed('(explode line)', '-F', ','), 'a, ,1|b, ,5'],
    [printed('(table $1 $2)'), '{"a":"1"}|{"b":"5"}'],
    [printed('(inc s $2)'), '1|6'],
    [['-F', '[ -]+', '-pe', '$-1', 'log'], '01|30|c'],
    [['-F', '[]', '-pe', '(nf)', 'f'], '1|1'],
  ]);
});

describe('emit', () => {
  outputs([
    [['--csv', '-ne', '(emit row)', 'k.csv'], 'k,v|a,1|b,2|a,3'],
    [['--csv', '-ne', '(emit (rename_key (pick row "v") "v" "w"))', 'k.csv'], 'w|1|2|3'],
    [['-ne', '(emit $v $k)', 'k.csv'], '1,a|2,b|3,a'],
    [['-ne', '(tally c $k $v)', '-E', '(emit (omit c "b"))', 'k.csv'], 'a,4'],
    [['--jsonl', '-ne', '(emit row)', 'u.jsonl'], FILES['u.jsonl'].trim().replace('\n', '|')],
    [
      ['--jsonl', '-w', '(= nr 1)', '-e', '(setq r row) (emit $u)', '-E', '(emit r)', 'u.jsonl'],
      '["pw","s"]|["id",1]|{"u":{"pw":"s","id":1},"Password":"x"}',
    ],
    [['--csv', '-w', '(= nr 1)', '-e', '(println row)', 'k.csv'], '{"k":"a","v":"1"}'],
  ]);
});

test.each([
  [['-ne', '(with_output_file $k (println $v))'], '1\n3\n'],
  [['-ne', '(with_output_file $k (emit row))'], 'k,v\na,1\na,3\n'],
  [['-ne', '(setq name (trim $k)) (with_output_file name (println $v))'], '1\n3\n'],
  [['-b', '(defun save (name text) (with_output_file name (println text)))', '-ne', '(save $k $v)'], '1\n3\n'],
  [['-b', '(setq name "a")', '-ne', '(with_output_file name (println $v))'], '3\n'],
  [['-ne', '(push l $k)', '-E', '(each name l (with_output_file name (println 0)))'], '0\n'],
  [['-e', '(use modern) (next) (foreach_row (lambda (r) (with_output_file $k (println $v))))'], '1\n3\n'],
  [['-e', '(next) (foreach_row (lambda (r) (with_output_file $k (println $v))))'], '3\n'],
])('with_output_file in %j leaves %j', (args, text) => {
  const cwd = scratch({ ...FILES, a: 'old\n' });
  expect(munger(['--no-warnings', ...args, 'k.csv'], { cwd })).toEqual({ stdout: '', stderr: '', status: 0 });
  expect(readFileSync(join(cwd, 'a'), 'latin1')).toBe(text);
});
