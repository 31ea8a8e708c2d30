import { Fault } from '../../src/os/fault';
import { cachedPattern } from '../../src/regex/cache';
import { CASED_AREAS, contains } from '../../src/regex/character-set';
import { MAX_NESTING, MAX_PATTERN_LENGTH, Pattern } from '../../src/regex/pattern';

const bytes = (text: string) => Buffer.from(text).toString('latin1');
const matched = (source: string, subject: string, options = {}) => new Pattern(source, options).groups(subject, 0)?.[0];

test.each([
  ['to|tool|too', 'a toolbox', 'tool'],
  ['x.y', 'x\ny', 'x\ny'],
  ['x$', 'x\n', undefined],
  ['\\t\\b\\r\\n', '\t \r\n', '\t \r\n'],
  ['[\\t\\b\\r\\n]+', 'tbrn\\\t \r\n', '\t \r\n'],
  ['[\\.]+', 'a\\.', '\\.'],
  ['[\\\\t]+', '\t\\t', '\\t'],
  ['[]x-]+', 'a]-x', ']-x'],
  ['[^]x]+', ']xyz', 'yz'],
  ['[[:digit:][:upper:]]+', 'aB2c', 'B2'],
  ['[[.-.][=x=]]+', 'a-x', '-x'],
  ['\\w+\\s\\S\\W', '- a_1\tb!', 'a_1\tb!'],
  ['\\<in\\w*\\>', 'pin inner', 'inner'],
  ['x{,2}', 'xxx', 'xx'],
  ['x{y}', 'x{y}', 'x{y}'],
  ['x)', 'x)', 'x)'],
  ['\\.\\q', 'aq.q', '.q'],
  ['', 'x', ''],
])('%s in %j matches %j', (source, subject, expected) => {
  expect(matched(source, subject)).toBe(expected);
});

test('a literal pattern has no operators or escapes', () => {
  expect(matched('(.\\t', 'x(.\\T', { literal: true, ignoreCase: true })).toBe('(.\\T');
  expect(matched('x'.repeat(300), 'x'.repeat(299), { literal: true })).toBeUndefined();
});

test('case is folded before a bracket is negated, and only in ASCII', () => {
  expect(matched('[^a]', 'Aab', { ignoreCase: true })).toBe('b');
  expect(matched('\xe9', '\xc9', { ignoreCase: true })).toBeUndefined();
});

test('no letter with case lies outside the areas that are searched for them', () => {
  const missed = [];
  for (let code = 0x80; code < 0x20000; code++) {
    const letter = String.fromCodePoint(code);
    if (letter.toLowerCase() !== letter.toUpperCase() && !contains(CASED_AREAS, code)) missed.push(code);
  }
  expect(missed).toEqual([]);
});

test('UTF-8 mode reads characters', () => {
  expect(matched(bytes('[α-ω]+'), bytes('xΟΔΟΣς!'), { utf8: true, ignoreCase: true })).toBe(bytes('ΟΔΟΣς'));
  expect(matched('\xa9', bytes('é'), { utf8: true })).toBeUndefined();
  expect(matched('^.{7}$', '\xc0\x80\xed\xa0\x80\xe2\x82', { utf8: true })).toHaveLength(7);
});

test.each([
  ['id=([0-9]+) status', ' status'],
  ['^(ab)c\\>', 'abc'],
  ['x(long)?', 'x'],
  ['one|two', ''],
])('every match of %s contains %j', (source, literal) => {
  expect(new Pattern(source).requiredLiteral).toBe(literal);
});

test.each([
  ['x(y', 'unmatched ( at offset 1'],
  ['[x', 'unmatched ['],
  ['[x-', 'unmatched ['],
  ['[[:alpha]', 'unmatched [:'],
  ['[9-0]', 'range 9-0 out of order'],
  ['[a-[:digit:]]', 'range ends in a character class'],
  ['[[:vowel:]]', 'unknown character class [:vowel:]'],
  ['[[.ch.]]', 'unknown collating element'],
  ['x\\', 'trailing backslash'],
  ['(x)\\1', 'back-reference'],
  ['x|*', 'nothing to repeat'],
  ['x{3,2}', 'out of order'],
  ['x{1001}', 'repeat count above 1000'],
  ['(x{100}){100}', 'nested counts'],
  ['x{1000}'.repeat(101), 'too large'],
  ['('.repeat(50_000), 'nests'],
  ['x' + '*'.repeat(50_000), 'nests'],
  ['x'.repeat(MAX_PATTERN_LENGTH + 1), 'longer than'],
])('bad pattern %# is refused', (source, cause) => {
  expect(() => new Pattern(source)).toThrow(Fault);
  expect(() => new Pattern(source)).toThrow(cause);
});

test('patterns near the limits work', () => {
  expect(new Pattern(`${'('.repeat(MAX_NESTING)}x|xy${')'.repeat(MAX_NESTING)}`).groups('xy', 0)?.at(-1)).toBe('xy');
  const words = Array.from({ length: 8000 }, (_, index) => `w${index}`);
  expect(new Pattern(`(${words.join('|')})`).groups('a w7999.', 0)).toEqual(['w7999', 'w7999']);
});

test('the cache tells options apart, and is bounded', () => {
  const first = cachedPattern('x');
  expect(cachedPattern('x', {})).toBe(first);
  expect(cachedPattern('x', { ignoreCase: true }).test('X')).toBe(true);
  for (let index = 0; index < 1000; index++) cachedPattern(`x${index}`);
  expect(cachedPattern('x')).not.toBe(first);
});
