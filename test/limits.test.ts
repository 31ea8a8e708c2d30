// The limits of docs/limits.md that are cheap to reach, through the real command: just inside works, just past is refused.
import { describe, expect, test } from 'vitest';
import { munger, scratch, shell } from './support';

const nested = (open, inner, close, depth) => open.repeat(depth) + inner + close.repeat(depth);
const run = (program, input = '') => munger(['p.munger'], { cwd: scratch({ 'p.munger': program }), input });
const printed = (stdout) => ({ stdout, stderr: '', status: 0 });
const refused = (cause) => ({ stdout: '', stderr: expect.stringContaining(cause), status: 1 });

describe('source nesting', () => {
  test.each([
    ['calls', '(+ 1 ', '0', ')', '9999'],
    ['if', '(if 1 ', '7', ' 0)', '7'],
    ['progn', '(progn 1 ', '7', ')', '7'],
  ])('%s can be 10,000 deep', (_, open, inner, close, value) => {
    expect(run(`(print ${nested(open, inner, close, 9999)})`)).toEqual(printed(value));
  });

  test('one more is refused', () => {
    expect(run(`(print ${nested('(+ 1 ', '0', ')', 10_000)})`)).toEqual(refused('nested more than 10000 deep'));
  });
});

const descend = (step, depth) => run(`(defun f (n) (if (eq n 0) 0 (+ 1 ${step}))) (print (f ${depth}))`);

test.each([
  '(f (- n 1))',
  '(let ((m (- n 1))) (f m))',
  '(cond ((< n 0) 0) (1 (f (- n 1))))',
  '(car (mapcar f (list (- n 1))))',
  '(try (f (- n 1)) (lambda (kind detail) (die detail)))',
  '(protect (f (- n 1)) (setq left n))',
])('calls through %s can be 200,000 deep', (step) => expect(descend(step, 200_000)).toEqual(printed('200000')));

test('calls that never end are stopped', () => {
  expect(descend('(protect (f n) (setq left n))', 1)).toEqual(refused('calls are nested too deeply'));
});

test.each(['(defmac m (x) (m x)) (m 1)', "(defun f (n) (+ 1 (eval (list 'f n)))) (f 1)"])('so is %s', (program) => {
  expect(run(program)).toEqual(refused('calls are nested too deeply'));
});

test.each(['(with_output_string (f n))', '(try (+ 1 (f n)) (lambda (kind detail) (raise kind detail)))'])(
  'and so is a function whose body is %s',
  (body) => expect(run(`(defun f (n) ${body}) (f 1)`)).toEqual(refused('calls are nested too deeply')),
);

test('a pattern that regcomp accepts has groups on every line', () => {
  const pattern = `(a*)*${'(\\<[a-z]?){1000}'.repeat(15)}`;
  expect(run(`(print (cadr (matches (regcomp "${pattern}") "b")))`)).toEqual(printed(''));
});

const PATTERN = '(let ((rx (regcomp (getline)))) (if (stringp rx) (die rx) (print (match rx "-a"))))';
const XML = '(require "xml") (print (car (read_xml "-")))';
const entities = (depth) =>
  Array.from({ length: depth }, (_, n) => `<!ENTITY e${n + 1} "${n ? `&e${n};` : 'x'}">`).join('');

test.each([
  ['pattern length', 65_536, PATTERN, (n) => `[${'a'.repeat(n - 2)}]`, '(1 2)', 'longer than 65536 bytes'],
  ['pattern nesting', 200, PATTERN, (n) => nested('(', 'a', ')', n), '(1 2)', 'more than 200 deep'],
  ['a repeat count', 1000, PATTERN, (n) => `a{1,${n}}`, '(1 2)', 'repeat count above 1000'],
  ['a pattern of counts of 1,000', 49, PATTERN, (n) => 'a{1000}'.repeat(n), '()', 'more than 100000'],
  [
    'JSON nesting',
    1000,
    '(print (length (json_encode (json_decode (getline)))))',
    (n) => nested('[', '', ']', n),
    '2000',
    'nested more than 1000 deep',
  ],
  ['XML nesting', 5000, XML, (n) => nested('<a>', '', '</a>', n), 'a', 'nested more than 5000 deep'],
  ['XML entity nesting', 1000, XML, (n) => `<!DOCTYPE a [${entities(n)}]><a>&e${n};</a>`, 'a', 'more than 1000 deep'],
  ['a width', 1e6, '(print (length (format (getline) 1)))', (n) => `%${n}d`, '1000000', 'at most 1000000'],
])('%s is limited to %i', (_, limit, program, input, result, cause) => {
  expect(run(program, input(limit))).toEqual(printed(result));
  expect(run(program, input(limit + 1))).toEqual(refused(cause));
});

test.each([
  ['(stack 80000001)', 'limit of 80000000'],
  ['(range 0 20000000)', 'at most 20000000'],
  ['(setq s "a") (loop (setq s (concat s s)))', 'too large'],
  ['(http_serve 0 print \'(("workers" 1025)))', '1024'],
  ['(http_serve 0 print \'(("max_body" 500000001)))', '500000000'],
])('%s is refused', (program, cause) => expect(run(program)).toEqual(refused(cause)));

test('a CSV record is limited to 32 MB', () => {
  const read = (size) => run('(print (length (car (csv_read))))', `"${'a'.repeat(size - 3)}"\n`);
  expect(read(32 * 2 ** 20)).toEqual(printed(`${32 * 2 ** 20 - 3}`));
  expect(read(33 * 2 ** 20)).toEqual(refused('longer than 32 MB'));
});

test.each(['(base64_encode text)', '(recode "latin1" "utf-16le" text)'])(
  '%s past the longest string is an ordinary error',
  (form) => {
    const program = `(setq text (format "%1000000s" "")) (setq text (join "" (mapcar (lambda (_) text) (range 1 410))))
    (try ${form} (lambda (_ message) (print message)))`;
    expect(run(program)).toMatchObject({ stdout: expect.stringContaining('the result is too large'), status: 0 });
  },
);

test('-j takes up to 256 workers', () => {
  const cwd = scratch({ lines: 'a\n' });
  expect(munger(['-j', '256', '-pe', '1', 'lines'], { cwd })).toEqual(printed('1\n'));
  expect(munger(['-j', '257', '-pe', '1', 'lines'], { cwd }).stderr).toContain('from 1 to 256');
});

test('a full heap ends the program with one line', () => {
  const script = `NODE_OPTIONS=--max-old-space-size=24 munger -e '(setq l ()) (loop (setq l (cons 1 l)))'`;
  expect(shell(script)).toEqual({ stdout: '', stderr: 'munger: out of memory\n', status: 1 });
});

test('data that is kept for a while and then dropped does not pile up', { timeout: 120_000 }, () => {
  const program = `(setq window (stack))
    (iterate 3000000 (push window (list 1 2 3 4 5 6 7 8)) (when (> (used window) 50000) (shift window)))
    (print (capture "VmHWM:[^0-9]*([0-9]+)" (with_input_file "/proc/self/status" (join "" "" (getlines)))))`;
  const { stdout, status } = run(program);
  expect(status).toBe(0);
  expect(Number(stdout) / 1024).toBeLessThan(500);
  expect(Number(stdout)).toBeGreaterThan(0);
});
