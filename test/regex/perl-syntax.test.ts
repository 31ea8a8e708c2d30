import { Fault } from '../../src/os/fault';
import { cachedPattern } from '../../src/regex/cache';
import { Pattern } from '../../src/regex/pattern';
import { bytes } from '../support';

const perl = (source: string, options = {}) => new Pattern(bytes(source), { perl: true, ...options });

test.each([
  ['to|tool', 'a toolbox', 'to'],
  ['<.*?>', '<a><b>', '<a>'],
  ['a+?', 'aaa', 'a'],
  ['a{2,3}?', 'aaa', 'aa'],
  ['a??b?', 'ab', ''],
  ['(|a)*', 'aa', ''],
  ['x{,2}', 'xxx', 'xx'],
  ['x{ 1, 2 }', 'xxx', 'xx'],
  ['x{y}{,}{', 'x{y}{,}{', 'x{y}{,}{'],
  ['\\d+', 'x٣12', '12'],
  ['\\D\\W\\S', '1a-b', 'a-b'],
  ['\\w+', '«naïve_1 Ж»', 'naïve_1'],
  ['\\w+', 'e\u0301東京!', 'e\u0301東京'],
  ['\\bcaf\\b', 'café', undefined],
  ['\\Bé\\b', 'é café', 'é'],
  ['\\s+', 'a \t\n\v\xa0\u2003b', ' \t\n\v\xa0\u2003'],
  ['\\h+', '\n \t\n', ' \t'],
  ['\\v\\V\\H', ' \nab', '\nab'],
  ['[\\w.-]+', ' é.b-c ', 'é.b-c'],
  ['[\\d-x]+', 'a1-x', '1-x'],
  ['[^\\W\\d_]+', '1_éa2', 'éa'],
  ['[]a\\]\\\\-]+', 'x]a\\-', ']a\\-'],
  ['[^]a]', ']ab', 'b'],
  ['[[a]+', 'x[a', '[a'],
  ['[\\b\\<]+', 'b\b<', '\b<'],
  ['[[:upper:][:digit:]]+', 'aB2É', 'B2'],
  ['[[:^ascii:]]+', 'aéb', 'é'],
  ['[\\x41-\\x{43}]+', 'xABCD', 'ABC'],
  ['\\t\\n\\r\\f\\e\\a\\0\\012\\cA', '\t\n\r\f\x1b\x07\0\n\x01', '\t\n\r\f\x1b\x07\0\n\x01'],
  ['\\xe9\\x{1F600}', 'é😀', 'é😀'],
  ['\\.\\/\\ \\_\\é', './ _é', './ _é'],
  ['\\Qa.(|\\E+', 'a.(||', 'a.(||'],
  ['(\\Q)*\\E)\\Q\\d', ')*\\d', ')*\\d'],
  ['[\\Qa-]\\E]+', 'b-]a', '-]a'],
  ['\\pL\\p{Lu}\\P{L}\\p{^N}', 'éÉ1a', 'éÉ1a'],
  ['\\p{Greek}+', 'aαβж', 'αβ'],
  ['[\\p{Han}\\d]+', 'a東1', '東1'],
  ['^.$', '😀', '😀'],
  ['a.b', 'a\nb', undefined],
  ['(?s)a.b', 'a\nb', 'a\nb'],
  ['a$', 'a\n', 'a'],
  ['a$', 'a\n\n', undefined],
  ['a$', 'a\r\n', undefined],
  ['a$\\n', 'a\n', 'a\n'],
  ['\\s+$', 'a \n', ' \n'],
  ['\\s+?$', 'a \n', ' '],
  ['a\\Z', 'a\n', 'a'],
  ['a\\z', 'a\n', undefined],
  ['(?m)^b$', 'a\nb\nc', 'b'],
  ['(?m)\\Ab', 'a\nb', undefined],
  ['(?m)^$', 'a\n', undefined],
  ['(?i)éσ[a-c]', 'ÉΣB', 'ÉΣB'],
  ['(?i)[^a]\\p{Lu}', 'Abc', 'bc'],
  ['(?i:a)a', 'AAa', 'Aa'],
  ['(?i)a(?-i)a', 'AAa', 'Aa'],
  ['((?i)x|a)a', 'AAa', 'Aa'],
  ['(?is-m:a.)', 'A\n', 'A\n'],
  ['(?x) a + \\  [ ] # why\n b', 'aa  b', 'aa  b'],
  ['a(?#why)+', 'aa', 'aa'],
  ['(?:a*)*b', 'aab', 'aab'],
  ['', 'x', ''],
])('%s in %j matches %j', (source, subject, expected) => {
  expect(perl(source).groups(bytes(subject), 0)?.[0]).toBe(expected && bytes(expected));
});

test('a byte that is not UTF-8 is one character, and no letter', () => {
  expect(perl('^a\\b\\W.\\P{Any}[^x]$').test('a\xe9\xff\xc3\xe2')).toBe(true);
  expect(perl('\\w|\\xe9|\\pC').test('\xe9')).toBe(false);
});

test('named groups are numbered with the rest', () => {
  const { groupNames, groupCount } = perl("(?<a>(x)(?:y)(?P<b>z))(?'c')");
  expect([groupCount, Object.fromEntries(groupNames)]).toEqual([4, { a: 1, b: 3, c: 4 }]);
});

test('the other options still apply, and the cache tells the syntaxes apart', () => {
  expect(perl('é(?-i)a', { ignoreCase: true }).groups(bytes('ÉAÉa'), 0)?.[0]).toBe(bytes('Éa'));
  expect(perl('\\d(', { literal: true }).test('\\d(')).toBe(true);
  expect([{ utf8: true }, { perl: true }].map((options) => cachedPattern('x', options).isPerl)).toEqual([false, true]);
});

test.each([
  ['(a)\\1', 'unsupported back-reference \\1 at offset 3'],
  ['\\k<a>', 'back-reference'],
  ['\\g{-1}', 'back-reference'],
  ['(?P=a)', 'back-reference'],
  ['(?=a)', 'look-ahead'],
  ['(?!a)', 'look-ahead'],
  ['(?<=a)', 'look-behind'],
  ['(?<!a)', 'look-behind'],
  ['(?>a)', 'atomic group'],
  ['a*+', 'possessive repeat *+'],
  ['a{2}+', 'possessive repeat {2}+'],
  ['a\\K', 'unsupported match reset \\K'],
  ['\\Ga', 'unsupported anchor \\G'],
  ['(?R)', 'recursion'],
  ['(a(?1))', 'recursion'],
  ['(?&a)', 'recursion'],
  ['\\g<a>', 'recursion'],
  ['(?(1)a)', 'conditional group'],
  ['(?|a)', 'branch reset'],
  ['(?{1})', 'embedded code'],
  ['(*SKIP)', 'control verb'],
  ['\\b{wb}', 'kind of boundary'],
  ['\\y', 'unknown escape \\y'],
  ['\\u0041', 'unknown escape \\u'],
  ['[\\B]', 'unknown escape \\B'],
  ['[\\1]', 'unknown escape \\1'],
  ['\\<a', 'write \\b for the edge of a word, or < for the character'],
  ['a\\>', 'ambiguous \\>'],
  ['a**', 'repeat of a repeat **'],
  ['a{2}{3}', 'repeat of a repeat'],
  ['a+??', 'repeat of a repeat'],
  ['*a', 'nothing to repeat'],
  ['(?i)+', 'nothing to repeat'],
  ['(a', 'unmatched ('],
  ['a)', 'unmatched )'],
  ['(?#a', 'unmatched (?#'],
  ['[a-', 'unmatched ['],
  ['[]', 'unmatched ['],
  ['[z-a]', 'range z-a out of order'],
  ['[a-\\d]', 'range ends in a character class'],
  ['[:digit:]', 'write [[:digit:]]'],
  ['[[:vowel:]]', 'unknown character class [:vowel:]'],
  ['[[=a=]]', 'collating element'],
  ['a\\', 'trailing backslash'],
  ['\\xg', 'without hexadecimal digits'],
  ['\\x{110000}', 'no character'],
  ['\\x{dc80}', 'no character'],
  ['\\p{Elvish}', 'unknown Unicode property Elvish'],
  ['\\p{L', 'without a name'],
  ['(?U)a', 'unknown flag U'],
  ['(?', 'unknown kind of group'],
  ['(?<1>a)', 'bad group name'],
  ['(?<a>x)(?<a>y)', 'second group named a'],
  ['a{1001}', 'repeat count above 1000'],
  ['(?:a{100}){100}', 'nested counts'],
  ['(?:'.repeat(20_000), 'nests'],
])('bad pattern %# is refused', (source, cause) => {
  expect(() => perl(source)).toThrow(Fault);
  expect(() => perl(source)).toThrow(cause);
});
