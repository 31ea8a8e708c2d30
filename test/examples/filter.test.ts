import { LIB, munger, scratch } from '../support';

const filter = (input, files = {}, args = Object.keys(files)) =>
  munger([`${LIB}/filter.munger`, ...args], { input, cwd: scratch(files) });

test.each([
  ['plain \xff\0\r\n</munger>', 'plain \xff\0\r\n</munger>'],
  ['a <munger>(print (+ 1\n2)) ; note</munger> b\n', 'a 3 b\n'],
  ['<munger></munger><munger>(setq code 1) (setq after 2)</munger><munger>(print code after)</munger>', '12'],
  ['<munger>(print "<munger>")</munger>\n', '<munger>\n'],
])('expands %j', (input, stdout) => {
  expect(filter(input)).toEqual({ stdout, stderr: '', status: 0 });
});

test('definitions last from one file to the next, and a missing file is reported', () => {
  const files = { a: '<munger>(defun twice (n) (* n 2))</munger>', b: '<munger>(print (twice 4))</munger>' };
  const expected = { stdout: '-8', stderr: expect.stringContaining('absent: No such file'), status: 1 };
  expect(filter('-', files, ['a', 'absent', '-', 'b'])).toEqual(expected);
});

test.each([
  ['ok\n<munger>(print 1)\n', /^page:2: <munger> has no closing <\/munger>\n/],
  ['ok\n<munger>1\n(car 5)</munger>later', /^page:3:1: car: argument 1/],
  ['ok\n<munger>absent</munger>later', /^page:2:\d+: absent is not bound/],
  ['ok\n<munger>(print</munger>later', /^page:2:\d+: syntax error/],
])('stops at the fault in %j', (page, message) => {
  const expected = { stdout: 'first\nok\n', stderr: expect.stringMatching(message), status: 1 };
  expect(filter('', { first: 'first\n', page, last: '</munger>' })).toEqual(expected);
});

test('names standard input in a message', () => {
  expect(filter('<munger>(print absent)</munger>').stderr).toMatch(/^\(standard input\):1:\d+: absent is not bound/);
});

test('answers --help', () => {
  expect(filter('', {}, ['--help'])).toMatchObject({ stdout: expect.stringMatching(/^usage: filter /), status: 0 });
});
