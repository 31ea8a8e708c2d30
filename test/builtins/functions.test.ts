import { describe, expect, test } from 'vitest';
import { errors, evaluate, munger, scratch, values } from '../support';

describe('functions and lists', () => {
  values({
    '(list ((curry list 1 2) 3) ((curry concat "a") "b") (call_with list \'(a (b))) (|> 1) (|> "ab" explode reverse))':
      '((1 2 3) "ab" (a (b)) 1 ("b" "a"))',
    "(list (foldl list 0 '(1 2)) (foldr list '(1 2) 0) (foldl + 0 ()))": '(((0 1) 2) (1 (2 0)) 0)',
    "(list (keep stringp '(1 \"a\")) (zip '(1 2 3) '(a b)) (last ()) (last '(1 (2))))": '(("a") ((1 a) (2 b)) () (2))',
    '(list (range 1 3) (range 3 1) (range 0 9 4) (range 2 2))': '((1 2 3) (3 2 1) (0 4 8) (2))',
    "(flatten_list '((1 ()) ((2) 3)))": '(1 2 3)',
    "(defun by_car (a b) (< (car a) (car b))) (list (merge by_car '((1 a) (2 a)) '((1 b))) (insert_sorted by_car '(1 new) '((1 old) (2))))":
      '(((1 a) (1 b) (2 a)) ((1 old) (1 new) (2)))',
    "(list (product) (product '(1) ()) (product '(1 2) '(a) '(x y)))": '((()) () ((1 a x) (1 a y) (2 a x) (2 a y)))',
    '(setq l (range 1 300000)) (list (foldr + l 0) (last (merge < l l)) (length (flatten_list (zip l l))))':
      '(45000150000 300000 600000)',
    '(fixnump (timed (iterate 10 1)))': '1',
  });
  errors({
    '(curry 1)': 'curry: argument 1 must be a function',
    '(|> 1 abs 2)': '|>: argument 3 must be a function, got 2',
    '(call_with list 1)': 'call_with: argument 2 must be a list',
    '(foldl + 0 1)': 'foldl: argument 3 must be a list',
    '(foldr + 0 ())': 'foldr: argument 2 must be a list',
    '(keep 1 ())': 'keep: argument 1 must be a function',
    '(zip () 1)': 'zip: argument 2 must be a list',
    '(last "a")': 'last: argument 1 must be a list',
    '(range 1 2 0)': 'range: argument 3 must be a fixnum other than 0',
    '(range 1 (maxidx))': 'range: a range has at most',
    '(flatten_list 1)': 'flatten_list: argument 1 must be a list, got 1',
    '(merge < 1 ())': 'merge: argument 2 must be a list, got 1',
    '(insert_sorted < 1 1)': 'insert_sorted: argument 3 must be a list, got 1',
    '(product () 1)': 'product: argument 2 must be a list',
  });
});

describe('text and streams', () => {
  values({
    '(repr (list "a\\"\\\\" 1.0 \'b))': '"("a\\"\\\\" 1.0 b)"',
    '(with_input_string "a (b\n c) rest" (list (read_form) (read_form) (getline) (read_form)))':
      '(a (b c) " rest" eof)',
    '(with_input_string "a\r\n\nb" (list (getlines) (getlines)))': '(("a" "" "b") ())',
    '(with_output_string (print 1 (length (with_output_string (print 22)))) (system "echo 3") (print 4))': '"123\n4"',
    '(with_input_string "a\nb\n" (getline) (getstring "cat"))': '"b\n"',
    '(setenv "SOME_NAME" "v") (lookup (environment) "SOME_NAME")': '"v"',
  });
  errors({
    '(with_input_string "\n(a" (read_form))': 'read_form: string:2:1: syntax error: this ( is never closed',
    '(with_input_string 1 1)': 'with_input_string: argument 1 must be a string',
    '(with_input_file "." (getlines))': 'getlines: .: Is a directory',
    '(repr)': 'repr: takes 1 argument',
  });
  test('arguments', () => {
    expect(evaluate('(next) (arguments)', { argv: ['a', 'b'] }).value).toBe('("a" "b")');
  });
});

describe('run, spawn and trap', () => {
  values({
    '(mapcar length (cdr (run \'("sh" "-c" "tee /dev/stderr") (format "%1000000s" ""))))': '(1000000 1000000)',
    '(list (run \'("cat")) (car (run \'("/"))) (car (run \'("sh" "-c" "kill $$"))) (run \'("true") (format "%1000000s" "")))':
      '((0 "" "") 126 143 (0 "" ""))',
    '(setq e (table)) (hash e "A" 1) (cadr (run \'("env") "" e))': '"A=1\n"',
    '(setq p (spawn \'("sh" "-c" "exit 3"))) (system "sleep 0.1") (list (cdr (wait p)) (spawn \'("no_such_program")))':
      '((EXITED 3) "No such file or directory")',
  });
  values(
    {
      '(trap "TERM" (lambda () (throw 7))) (defun spin () (loop 1)) (catch (spawn (list "kill" (getpid))) (spin))': '7',
      '(setq n 0) (sigtermp) (trap "sigterm" (lambda () (inc n))) (kill (getpid) 15) (trap "TERM" ()) (kill (getpid) 15) (list n (sigtermp))':
        '(1 1)',
    },
    { command: true },
  );
  errors({
    '(run "ls")': 'run: argument 1 must be a list',
    "(spawn '(ls))": 'spawn: argument 1 must be a list of strings',
    '(trap "KILL" list)': 'trap: argument 1 must be the name of a signal that can be caught',
    '(trap "INT" 1)': 'trap: argument 2 must be a function',
  });
});

describe('require', () => {
  const run = (files, env = {}) => munger(['main.munger'], { cwd: scratch(files), env });

  test('looks beside the requiring file, then on MUNGER_PATH, then in libdir, and loads once', () => {
    const files = {
      'main.munger': '(require "sub/a") (chdir "/") (later) (require \'options) (print (boundp \'parse_options))',
      'sub/a.munger': '(require "far") (defun later () (require "b") (require "b"))',
      'sub/b.munger': '(print "near ")',
      'path/b.munger': '(print "wrong ")',
      'path/far.munger': '(print "far ")',
    };
    expect(run(files, { MUNGER_PATH: 'absent:path' }).stdout).toBe('far near 1');
  });

  test.each([
    [{ 'main.munger': '(require "a")' }, /^main.munger:1:1: require: no module "a"/],
    [
      { 'main.munger': '(require "a")', 'a.munger': '(require "main")' },
      /a.munger:1:1: require: a module requires itself: main.munger -> a.munger -> main.munger/,
    ],
    [
      { 'main.munger': '(require "a")', 'a.cjs': 'this is no JavaScript' },
      /^main.munger:1:1: require: .*a.cjs: Unexpected/,
    ],
    [{ 'main.munger': '(require "a") (f)', 'a.cjs': 'exports.f = () => null.x' }, /^main.munger:1:15: f: Cannot read/],
    [{ 'main.munger': '(require "a") (f)', 'a.cjs': 'exports.f = async () => 1' }, /f: a Promise cannot be used/],
  ])('fails for %j', (files, message) => {
    expect(run(files)).toMatchObject({ stderr: expect.stringMatching(message), status: 1 });
  });

  test('a plug-in gets and gives values', () => {
    const plugIn = `exports.same = (x) => x; exports.size = (s) => s.length; exports.apply_to = (f, x) => f(x);
      exports.make = () => ({ yes: true, none: null, big: 2n ** 62n, date: new Date(0) }); exports.year = (d) => d.getUTCFullYear();`;
    const program = `(require "p") (setq v (list 1.5 'a "\xc3\xa9\xff" '(()) car))
      (print (equal v (same v)) (size "\xc3\xa9") (catch (apply_to (lambda (x) (throw x)) 7)) " ")
      (print (reverse (cdr (reverse (values (make))))) (year (lookup (make) "date")))`;
    expect(run({ 'main.munger': program, 'p.cjs': plugIn }).stdout).toBe('117 (true null 4611686018427387904)1970');
  });
});
