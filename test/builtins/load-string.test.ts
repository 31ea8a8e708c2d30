import { errors, munger, values } from '../support';

values({ '(setq x 1) (let ((x 2)) (load_string "(setq y 5) (+ x y)" "text"))': '6' });
errors({ '(load_string "(car 5)" "text") 1': 'car: argument 1 must be a list, got 5' });

test('an error is reported under the given name, counting from the given line', () => {
  const { stderr, status } = munger(['-e', '(load_string "1\n (car 5)" "page" 10)']);
  expect([stderr.split(': ')[0], status]).toEqual(['page:11:2', 1]);
});
