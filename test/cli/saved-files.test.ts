// One-liners on data as people type it and as other programs save it.
import { expect, test } from 'vitest';
import { munger } from '../support';

test.each([
  ['a, b, c\n1, "x, y", z\n2,  w," q"\n', '("1" "x, y" "z")("2" " w" " q")'],
  ['a; b\n1; 2\n3; \n', '("1" "2")("3" "")'],
  ['a, b\n1,x\n2, y\n', '("1" "x")("2" " y")'],
  ['a,b\n1, x\n', '("1" " x")'],
  ['a, b, c\n1,"x", y\n2, w, q\n', '("1" "x" "y")("2" "w" "q")'],
  ['"a, b",c\n"1, 2",x\n3, y\n', '("1, 2" "x")("3" " y")'],
])('a space after the separator goes only if the table is typed that way: %j', (input, stdout) => {
  expect(munger(['--csv', '-e', '(print (values row))'], { input })).toMatchObject({ stdout, status: 0 });
});

test.each([
  ['a,b\nx,"1,234.50"\n', '1234.5'],
  ['a;b\nx;1.234,50\n', '1234.5'],
  ['a, b\nx, "1.234,50"\n', '1234.5'],
])('number reads a grouped amount: %j', (input, stdout) => {
  expect(munger(['--csv', '-e', '(print (number (field "b")))'], { input })).toMatchObject({ stdout, status: 0 });
});
