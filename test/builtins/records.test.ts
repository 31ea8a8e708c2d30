import { errors, values } from '../support';

values({
  '(list (length (record 0)) (length (record 3)) (getfield (record 3) 2))': '(0 3 ())',
  '(setq r (record 2)) (list (setfield r 0 "x") (getfield r 0) (getfield r 1))': '("x" "x" ())',
});

errors({
  '(record -1)': 'record: argument 1 must be a fixnum that is not negative',
  '(getfield (record 2) 2)': 'getfield: index 2 out of range for a record of 2',
  '(setfield (record 2) -1 0)': 'setfield: index -1 out of range',
  '(getfield (stack 1) 0)': 'getfield: argument 1 must be a record',
});
