// Arguments for the fuzzers, as source text: ordinary and extreme values of each type. A string here may be taken for a
// file name, so none holds a slash or `..`. Functions are wrapped in `progn`, or a `setq` could rebind the original.
import { quoted } from './trials';

export const PRELUDE = `
(defun sample_text (part doublings) (iterate doublings (setq part (stringify part part))) part)
(defun sample_nest (depth) (let ((nest ())) (iterate depth (setq nest (list nest))) nest))
(defun sample_table (key value) (let ((made (table))) (hash made key (or value made)) made))
(defun sample_stack (item) (let ((made (stack))) (push made (or item made)) made))
(defun sample_database () (sqlite_open ":memory:"))
(defun sample_closed (close thing) (close thing) thing)
(defun sample_buffer () (open) (insert 1 "one\ttwo" 0) (insert 2 "\xc3\xa9\xff" 0))
`;

const TEXTS = [
  ...['', 'a', 'a', 'b c', ' ', '\n', '\0', 'a\0b', '\xff\xfe', '\xc3\xa9', '\xf0\x9f', '0', '-1', '1e999', ',', '"'],
  ...['\\', '(', '*', '[', '%', '%s%d', '%999999999999d', '\\9', 'r', 'w', 'utf-8', 'utf-16', '__proto__'],
  ...['constructor', '9223372036854775807', '-99999999999999999999', 'select ?', '{"a":[1]}', 'a=b', 'INT', '${x}`'],
];

/** Each key is found in the message of a built-in that wants such an argument. */
export const SAMPLES = {
  '0, 1 or 2': ['0', '1', '2'],
  fixnum: [
    ...['0', '0', '1', '1', '1', '2', '2', '-1', '-2', '64', '255', '256', '55296', '1114112', '2147483647'],
    ...['2147483648', '-2147483649', '4294967296', '9007199254740991', '-9007199254740991', '9007199254740993'],
    ...['9223372036854775807', '-9223372036854775808'],
  ],
  number: ['0', '-1', '3', '0.5', '-0.0', '-2.5', '1.0e308', '-1.0e308', '5.0e-324', '(maxidx)', '(- -1 (maxidx))'],
  string: [...TEXTS.map(quoted), '(sample_text "ab" 12)', '(sample_text "(" 12)'],
  symbol: ["'x", "'y", 'x', '(gensym)', '(intern "a b")', "'__proto__"],
  list: [
    ...['()', "'(1)", "'(3 1 2)", '\'("b" "a")', '\'(1 "a" x 2.5 ())', "'((1 2) (3))", '\'(("a" 1) (2 2))', "'(())"],
    ...['(range 1 40)', '(sample_nest 500)', '(list (table) (maxidx))', '(x 1)', '((x 1))', '((x))', '(x (y))'],
  ],
  function: [
    ...['(progn car)', '(progn list)', '(progn +)', '(progn if)', '(progn eval)', '(progn extend)', '(progn case)'],
    ...['(lambda () 1)', '(lambda (x) x)', '(lambda (x y) y)', '(lambda ((x)) "a")', '(lambda ((x)) (throw 1))'],
    '(macro (x) x)',
  ],
  table: ['(table)', '(sample_table "a" 1)', '(sample_table (maxidx) "a")', '(sample_table "self" 0)'],
  stack: ['(stack)', '(stack 3)', '(sample_stack 0)'],
  record: ['(record 0)', '(record 2)'],
  regular: ['(regcomp "a*")', '(regcomp "(a)|(b)")', '(regcomp "^")', '(regcomp "." 1 0 1)'],
  descriptor: ['(fd_temporary)', '(fd_open "a" "r")', '(sample_closed fd_close (fd_temporary))'],
  database: ['(sample_database)', '(sample_closed sqlite_close (sample_database))'],
  statement: [
    '(sqlite_prepare (sample_database) "select ?")',
    '(sample_closed sqlite_finalize (sqlite_prepare (sample_database) "select 1"))',
  ],
};

export const anySample = ({ pick }) => pick(pick([SAMPLES.fixnum, SAMPLES.string, ...Object.values(SAMPLES)]));
