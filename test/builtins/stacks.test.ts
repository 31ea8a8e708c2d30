import { errors, values } from '../support';

const ABC = "(setq s (assign (stack) '(a b c)))";

values({
  '(list (flatten (stack)) (flatten (stack 2)))': '(() (() ()))',
  '(list (pop (stack)) (shift (stack)) (used (stack)) (topidx (stack)))': '(() () 0 -1)',
  [`${ABC} (list (push s 'top) (unshift s 'bottom) (flatten s))`]: '(top bottom (bottom a b c top))',
  [`${ABC} (list (pop s) (shift s) (index s 0) (used s) (topidx s))`]: '(c a b 1 0)',
  [`${ABC} (list (store s 1 'x) (index s 1) (flatten s))`]: '(x x (a x c))',
  [`${ABC} (list (clear s 0) (clear s 1) (flatten s) (clear s 9) (flatten s))`]: '(1 1 (a b) 1 ())',
  [`${ABC} (list (eq (assign s '(x)) s) (flatten s) (flatten (assign s '(1 2 3 4))))`]: '(1 (x b c) (1 2 3 4))',
  '(setq s (stack)) (for (n 1 1000) (push s n)) (iterate 998 (shift s)) (unshift s 0) (flatten s)': '(0 999 1000)',
});

errors({
  '(stack -1)': 'stack: argument 1 must be a fixnum that is not negative',
  '(stack (maxidx))': 'more than the limit',
  '(index (stack 2) 2)': 'index: index 2 out of range for a stack of 2',
  '(store (stack 2) -1 0)': 'store: index -1 out of range',
  '(clear (stack) -1)': 'clear: argument 2 must be a fixnum that is not negative',
  '(push () 1)': 'push: argument 1 must be a stack',
  '(unshift () 1)': 'unshift: argument 1 must be a stack',
  '(assign (stack) 1)': 'assign: argument 2 must be a list',
});

for (const name of ['pop', 'shift', 'used', 'topidx', 'flatten']) {
  errors({ [`(${name} ())`]: `${name}: argument 1 must be a stack, got ()` });
}
