import { describe, expect, test } from 'vitest';
import { errors, munger, shell, values } from '../support';

describe('try and raise', () => {
  values({
    "(try (raise 'missing '(1)) list)": '(missing (1))',
    '(try (/ 1 0) (lambda (kind detail) (list kind detail)))': '(error "/: division by zero")',
    '(try 1 (car 1))': '1',
    "(try (try (raise 'a 1) (lambda (k d) (raise 'b (+ d 1)))) list)": '(b 2)',
    '(defun f () (try (car 1) (lambda (k d) (return 1) 2)) 3) (f)': '3',
    '(defun f () (try (return 1) list) 2) (list (f) (loop (try (break 4) list)) (catch (try (throw 5) list)))':
      '(1 4 5)',
    '(try (with_output_file "f" (print 1) (car 1)) list) (resume 1)': '0',
    '(let ((n 0)) (for (i 1 3) (try (progn (inc n) (raise 1 2)) (lambda (k d) (inc n d)))) n)': '9',
  });
  test('running out of stack undoes every redirection', () => {
    const program = '(defun f () (with_output_string (f))) (print (try (f) (lambda (k d) d)) (resume 1))';
    expect(shell(`ulimit -s 8192; munger -e '${program}'`).stdout).toBe('calls are nested too deeply (out of stack)0');
  });
  errors({
    '(raise \'missing "no such user")': 'missing: no such user',
    '(raise 1)': 'raise: takes 2 or 3 arguments, got 1',
    '(try (car 1) 5)': 'try: argument 2 must be a function, got 5',
    '(try (car 1) (lambda (k) k))': 'takes 1 argument, got 2',
  });
});

describe('patterns', () => {
  values({
    "(destructure (a (_ b) & rest) '(1 (2 3) 4) (list a b rest))": '(1 3 (4))',
    '(destructure (& all) () all)': '()',
    "(destructure (a & (b c)) '(1 2 3) (+ a b c))": '6',
    "(mapcar (lambda (v) (match_case v (() 'none) (1.5 'real) (\"s\" 'text) ('(a) 'quoted) ('a 'name) ((& _) 'list))) '(() 1.5 \"s\" (a) a (b) 7))":
      '(none real text quoted name list ())',
    "(match_case '(4 5) (((? stringp) _) 0) (((? (lambda (n) (> n 3)) n) m) (* n m)))": '20',
    '(setq n 0) (match_case (inc n) (5 0) (6 0) (x (list x n)))': '(1 1)',
    "(defun total (l sum) (match_case l ((x & more) (tailcall 0 more (+ sum x))) (_ sum))) (total '(1 2 3) 0)": '6',
    "(destructure (list car) '(1 2) (+ list car))": '3',
  });
  errors({
    "(destructure (a b) '(1) a)": 'destructure: (1) does not fit the pattern (a b)',
    "(destructure (a &) '(1) a)": 'destructure: & must be followed by one pattern',
    '(match_case 1 ((?) 1))': 'match_case: a test must be',
    '(match_case 1 2)': 'match_case: a clause must be',
  });
});

describe('advice', () => {
  errors({
    '(lenght "a")': 'lenght is not bound; did you mean length?',
    '(defun f (counter) countre) (f 1)': 'did you mean counter?',
    '(define x 1)': 'in Munger, write defun or setq',
    '(defmacro m () 1)': 'write defmac',
    nil: 'write ()',
    '(let* ((a 1)) a)': 'write letn',
    '(null? 1)': 'write nullp',
  });
});

describe('an error that is raised again', () => {
  const stderrOf = (...lines) => munger(['-e', lines.join('\n')]).stderr;

  test.each(['(car 1)', "(raise 'mine (list 1))", '(raise \'mine "text")'])(
    'keeps the place and calls of %s',
    (form) => {
      const handler = '(lambda (kind detail) (try (cdr 1) list) (raise kind detail))';
      expect(stderrOf(`(defun f () ${form})`, `(defun g () (try (f) ${handler}))`, '(g)')).toMatch(
        /^-e:1:13: [^]*in f, called at -e:2:18\n {2}in g, called at -e:3:1/,
      );
    },
  );

  test('is not one that merely has the same words', () => {
    expect(stderrOf("(defun f (x) (raise 'mine x))", '(try (f "a") list)', '(f "a")')).toContain('called at -e:3:1');
    expect(stderrOf('(try (raise \'mine "a") list)', '(raise \'mine "a")')).toMatch(/^-e:2:1/);
  });
});
