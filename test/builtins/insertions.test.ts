// What is inserted into a command, a query or a replacement stays data.
import { describe, expect, test } from 'vitest';
import { seeded } from '../random';
import { errors, evaluate, values } from '../support';

const raw = String.raw;
const template = (text) => `\`${text}\``;

function randomText(seed) {
  const { below, pick } = seeded(seed);
  return Array.from({ length: below(8) }, () =>
    pick([...'ab t\'"`$\\;#*?(){}\n-&|<>%_\xe9', '$(id)', '--', '/*']),
  ).join('');
}

describe('a command', () => {
  test.each([
    ['printf "<%s>" {x}', '<X>'],
    ['printf "<%s>" a{x}#{x}', '<aX#X>'],
    ['printf "<%s>" "a {x} \\\\" {x}"', '<a X " X>'],
    [`printf "<%s>" '^a$' 'a "{x}'`, '<^a$><a "X>'],
    ['printf "<%s>" "${x}" $((1 + 2)){x}', '<$X><3X>'],
    ['printf "<%s>" "$(printf %s. {x})" {(shell_quote x)} "{(shell_quote x)}"', '<X.><X><X>'],
    ['# it\'s fine\\n printf "<%s>" {(list x (list x))} {()} "({(list x x)})"', '<X><X><(X><X)>'],
  ])('%s', (command, expected) => {
    for (let seed = 1; seed <= 25; seed++) {
      const input = randomText(seed);
      const { stdout, error } = evaluate(`(setq x (read_file "/dev/stdin")) (print (getstring ${template(command)}))`, {
        input,
      });
      expect(error ?? stdout).toBe(expected.replaceAll('X', () => input));
    }
  });

  const X = raw`(setq x "a\b; echo b")`;
  values({
    [`${X} (with_input_process (if x \`printf %s {x}\` "") (getline))`]: raw`"a\b; echo b"`,
    [`${X} (open) (input 0 \`printf %s {x}\`) (retrieve 1)`]: raw`"a\b; echo b"`,
    [`${X} (child_open \`printf %s {x}\`) (child_read)`]: raw`"a\b; echo b"`,
    [`${X} (getstring (progn (setq y 1) \`printf %s {x}\`))`]: raw`"a\b; echo b"`,
    '(getstring `printf "<%s>" {"a; b"} {""}`)': '"<a; b><>"',
    '(defmac show (x) (qquote (getstring `printf "<%s>" {,x}`))) (show "a b")': '"<a b>"',
    '(setq n 4) (getstring `printf %s $(({n} + 1))`)': '"5"',
    '(setq flags "-n a") (getstring (concat "echo " flags))': '"a"',
  });
  errors({
    '(setq x "a b") (system `cat <<END\\n{x}\\nEND`)': 'system: a value cannot be quoted in or after a here-document',
    '(setq x "a b") (system `echo \\`echo {x}\\``)': 'a value cannot be quoted after a backquote',
    '(setq x "a b") (system `echo # {x}`)': 'a value cannot be quoted in a comment',
    '(setq x "a[b]") (system `echo $(({x}))`)': 'a value cannot be quoted in or after $((',
    '(system `echo {(char 0)}`)': 'must be a string without NUL',
  });
});

describe('SQL', () => {
  const DB =
    '(setq db (sqlite_open ":memory:")) (sqlite_query db "create table t (a, b)") (setq n -2) (setq s "it\'s")';
  const rows = (sql, bound = '') => `(mapcar values (sqlite_query db ${template(sql)} ${bound}))`;

  test('any bytes come back', () => {
    for (let seed = 1; seed <= 60; seed++) {
      const input = randomText(seed) + (seed % 5 ? '' : '\0z');
      const program = `${DB} (setq x (read_file "/dev/stdin")) (sqlite_exec db \`insert into t values ({x}, '<{x}>'); update t set a = {x}\`)
        (print (join "" ${rows('select * from t where a = {x} limit {1}')}))`;
      const { stdout, error } = evaluate(program, { input });
      expect(error ?? stdout).toBe(`${input}<${input}>`);
    }
  });

  values({
    [`${DB} (sqlite_query db \`insert into t values ({n}, {2.0}), ({()}, {true}), ({s}, {0.1})\`) ${rows('select * from t')}`]:
      '((-2 2.0) (null 1) ("it\'s" 0.1))',
    [`${DB} ${rows('select ? where 3 = 1-{n} and 1 between {n} and {2} and 1', '7')}`]: '((7))',
    [`${DB} ${rows("select 1 where 'IT''S' = upper({s}) and 2 in ({(list 1 2)}) and 'it''s so' like '{s}%' limit {5} offset {0}")}`]:
      '((1))',
    [`${DB} (setq q (sqlite_prepare db \`select ?1 where 'it''s' = {s}\`)) (sqlite_bind q 1 5) (sqlite_step q) (sqlite_row q)`]:
      '("5")',
  });
  errors(
    Object.fromEntries(
      [
        'select * from {s}',
        'select {s} from t',
        'select * from t where a = 1 and {s} = 2',
        'select * from t where a = 1 order by {s}',
        'select * from t where a = (select {s} from t)',
        'select * from t where a = t.{s}',
        'select * from t where a in {s}',
        'select * from t where a = 1 {s}',
        'select "{s}" from t',
        'update t set a = 1, {s} = 2',
        'insert into t ({s}) values (1)',
        'select 1 -- {s}',
      ].map((sql) => [`${DB} ${rows(sql)}`, 'to insert a name or other SQL, use concat']),
    ),
  );
});

describe('gsub', () => {
  values({
    [raw`(setq to "C:\temp\&\2") (list (gsub "(X)" to "aX") (gsub "X" (concat to) "X") (gsub "(a)" (if to "<\1>" "") "a"))`]: raw`("aC:\temp\&\2" "C:\temp\&\2" "<a>")`,
    [raw`(gsub "([a-z])=([0-9])?" (lambda (all name value) (concat value "\\" name)) "k=1 j=")`]: raw`"1\k \j"`,
    '(list (gsub "(a|b)+" upcase "abc") (gsub "a+" length "aab") (gsub "a" (lambda () (gsub "x" upcase "x")) "aa"))':
      '("ABc" "2b" "XX")',
    [raw`(setq to "\t") (while (setq line (getline)) (setq last (gsub "a" to line))) last`]: ['a\nbab', raw`"b\tb"`],
  });
  errors({
    [raw`(setq to "\1") (gsub "(a)" to "a")`]:
      'for a template write (substitute pattern template text 0), and for plain text give a function',
    '(gsub "a" list "a")': 'gsub: the function must return a string or a number',
    '(setq to 1) (gsub "a" to "a")': 'argument 2 must be a string or a function, got 1',
  });
});
