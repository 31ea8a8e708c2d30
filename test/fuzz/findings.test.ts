// Inputs that once gave an internal error, a crash or a hang.
import { errors, values } from '../support';
import { SCALE } from './trials';

const doubled = (text, times) => `(let ((text ${text})) (iterate ${times} (setq text (stringify text text))) text)`;

errors({
  '(1 2)': '1 is not a function',
  '(if (0) 1)': '0 is not a function',
  '(defun f () (case 3 ((1 2) 4))) (f)': '1 is not a function',
});

errors(
  {
    "(defmac m () '(m)) (m)": 'nested more than 5000 deep',
    "(defmac m () (list 'list (list 'm))) (m)": 'nested more than 5000 deep',
    "(setq f '(eval f)) (eval f)": 'nested more than 5000 deep',
    '(call_with and (range 1 70000))': 'and: takes at most 60000 arguments as a function',
    "(eval (list 'lambda (mapcar (lambda (n) (gensym)) (range 1 70000))))": 'at most 60000 parameters',
  },
  { command: true },
);

values(
  {
    "(setq n 0) (defmac m () '(if (< (inc n) 3000) (m) n)) (m)": '3000',
    "(setq n 0) (defmac m () '(when (< (inc n) 5) (m) (m))) (m) n": '9',
    [`(eq (html_escape ${doubled('"a<bcdefg"', 20)}) ${doubled('"a&lt;bcdefg"', 20)})`]: '1',
    [`(eq (form_decode ${doubled('"abcd%3Cef"', 19)}) ${doubled('"abcd<ef"', 19)})`]: '1',
    [`(eq (expand 8 ${doubled('"abcdef\t"', 20)}) ${doubled('"abcdef  "', 20)})`]: '1',
  },
  { command: true },
);

describe.runIf(SCALE > 1)('more matches than an array holds', () => {
  values({ [`(length (html_escape ${doubled('"<"', 26)}))`]: `${2 ** 28}` }, { command: true });
});
