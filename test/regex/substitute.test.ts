import { Pattern } from '../../src/regex/pattern';
import { splitByPattern, substitute } from '../../src/regex/substitute';

test.each([
  ['o', '0', 'o o o', 2, '0 0 o'],
  ['o', '$& $1', 'o', 0, '$& $1'],
  ['(.)=(.)', '\\21\\1', 'a=b c=d', 0, 'b1a d1c'],
  ['(x)|y', '[\\1\\2]', 'xy', 0, '[x][]'],
  ['(.)'.repeat(10), '\\0', '0123456789', 0, '9'],
  ['o', '\\t\\b\\\\\\q&\\', 'o', 0, '\t \\q&\\'],
  ['o*', '.', 'good', 0, '.g.d.'],
  ['^o', '', 'ooo', 0, 'oo'],
  ['\\>', '!', 'go on', 0, 'go! on!'],
  ['[a-z]+', '\\u\\&', 'red fox', 0, 'Red Fox'],
  ['[A-Z]+', '\\u\\L\\&\\e', 'RED FOX', 1, 'Red FOX'],
  ['-', '\\U', 'a-b\xe9\xffc', 1, 'aB\xe9\xffC'],
  ['_', '\\l', 'A_BC', 0, 'AbC'],
])('substituting %s with %s in %j, limit %d', (source, template, subject, limit, expected) => {
  expect(substitute(new Pattern(source), template, subject, limit)).toBe(expected);
});

test('empty matches do not cut a UTF-8 character', () => {
  expect(substitute(new Pattern('', { utf8: true }), '|', '\xc3\xa9\xff', 0)).toBe('|\xc3\xa9|\xff|');
});

test.each([
  [', *', 'a, b,,c,', 0, ['a', 'b', '', 'c']],
  [',', ',a', 0, ['', 'a']],
  [',', 'a,b,c', 2, ['a', 'b,c']],
  [',', 'a,b', 1, ['a,b']],
  [',', '', 0, ['']],
  [',*', 'ab,c', 0, ['a', 'b', 'c']],
])('splitting on %s: %j, limit %d', (source, subject, limit, expected) => {
  expect(splitByPattern(new Pattern(source), subject, limit)).toEqual(expected);
});
