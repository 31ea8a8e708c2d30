import { expect, test } from 'vitest';
import { decodeJson } from '../../src/formats/json/decode';
import { encodeJson } from '../../src/formats/json/encode';
import { seeded } from '../random';
import { errors, values } from '../support';

const again = (text) => encodeJson(decodeJson(text));
const decoded = (text) => `(json_decode ${JSON.stringify(text)})`;

values({
  [`(setq j ${decoded('{"a":[1,{"b":2.5}]}')}) (list (lookup_in j "a" 1 "b") (lookup_in j "a" -2) (lookup_in j "a" 2) (lookup_in j "x" 0))`]:
    '(2.5 1 () ())',
  "(list (lookup_in '(1 (2 3)) 1 -1) (lookup_in (record 1) 4) (lookup_in 7) (lookup_in 7 0))": '(3 () 7 ())',
  [`(- ${decoded('9223372036854775807')} 1)`]: '9223372036854775806',
  "(json_encode (list 1 2.0 () 'null (record 1)))": '"[1,2.0,[],null,[[]]]"',
  [`(setq a ${decoded('{"k":1}')}) (setq b ${decoded('{"k":2}')}) (hash a "x" 3) (unhash a "k") (list (keys a) (keys b) (values b))`]:
    '(("x") ("k") (2))',
});

errors({
  '(json_decode "[1,]")': 'json_decode: bad JSON at column 4: expected a value, found "]"',
  '(lookup_in (table) (list 1))': 'lookup_in: argument 2 must be an atom, got (1)',
  '(json_encode (list 1 (list (lambda () 1))))': 'json_encode: at 1 0: <CLOSURE> has no JSON form',
  "(json_encode 'yes)": 'json_encode: the symbol yes has no JSON form (only true, false and null do)',
  '(setq t (table)) (hash t 1 1) (hash t "1" 1) (json_encode t)': 'json_encode: two keys would both be written as "1"',
  '(setq t (table)) (hash t 1 t) (json_encode t)':
    'json_encode: the value is nested more than 1000 deep, or contains itself',
});

test.each([
  ['', 'column 1: expected a value, found the end of the text'],
  ['{\n "a" 1}', 'line 2, column 6: expected ":" after the key, found "1"'],
  ['["abc', 'column 2: this string is never closed'],
  ['"a\tb"', 'column 3: a string holds the byte 0x09 without an escape'],
  ['01', 'column 1: a number has a leading zero'],
  ['1e999', 'column 1: this number is too large for a real'],
  ['['.repeat(100_000), 'column 1001: nested more than 1000 deep'],
])('refusal %# names its place and cause', (text, message) => {
  expect(() => decodeJson(text)).toThrow(`bad JSON at ${message}`);
});

test('escapes become UTF-8, and the last of a repeated key counts', () => {
  expect(decodeJson('"\\u00e9\\u20AC\\ud83d\\ude00\\/"')).toBe(Buffer.from('é€😀/').toString('latin1'));
  expect(again('{"a":1,"b":2,"\\u0061":3}')).toBe('{"a":3,"b":2}');
});

test.each(['utf8', 'utf16le'])('a byte-order mark in %s is honoured', (encoding) => {
  expect(decodeJson(Buffer.from('\ufeff"é"', encoding).toString('latin1'))).toBe('\xc3\xa9');
});

test('the deepest and very wide documents survive', () => {
  const wide = `{${Array.from({ length: 20_000 }, (_, n) => `"k${n}":{"v${n}":${n}}`).join()}}`;
  for (const text of ['['.repeat(1000) + ']'.repeat(1000), wide]) expect(again(text)).toBe(text);
});

const NUMBERS = '0 -0 1.0 -12 1E+2 9007199254740993 -9223372036854775808 9223372036854775808 0.1000000000000000000001';
const STRINGS = ['""', '"1"', '"b"', '"\\"\\\\\\n\\u0000"', '"\xc3\xa9\xff"', '"\\udc00\\ud800\\n"', '"__proto__"'];

function randomDocument(random, depth = 0) {
  const kind = random.below(depth > 3 ? 3 : 6);
  if (kind < 3) return random.pick([NUMBERS.split(' '), STRINGS, ['true', 'false', 'null']][kind]);
  const keys = [...new Set(Array.from({ length: random.below(5) }, () => random.pick(STRINGS)))];
  const members = keys.map((key) => (kind === 3 ? '' : `${key}:`) + randomDocument(random, depth + 1));
  return kind === 3 ? `[${members.join()}]` : `{${members.join()}}`;
}

test('random documents come back byte for byte', () => {
  const random = seeded(1);
  for (let round = 0; round < 1000; round++) {
    const text = randomDocument(random);
    expect(again(text)).toBe(text);
  }
});

test('any bytes survive as a string', () => {
  const random = seeded(2);
  const piece = () => random.pick(['\xed\xa0\x80', '\xed\xb0\x80', String.fromCharCode(random.below(256))]);
  for (let round = 0; round < 1000; round++) {
    const text = Array.from({ length: 8 }, piece).join('');
    expect(decodeJson(encodeJson(text))).toBe(text);
  }
});

test('a damaged document is accepted only if JSON.parse accepts it', () => {
  const random = seeded(3);
  const accepts = (parse, text) => {
    try {
      parse(text);
      return true;
    } catch (error) {
      return error.message.includes('too large');
    }
  };
  for (let round = 0; round < 2000; round++) {
    const text = randomDocument(random, 3);
    const at = random.below(text.length);
    const damaged = text.slice(0, at) + random.pick([...'{}[],:"\\ -.0\0', '']) + text.slice(at + random.below(2));
    expect(accepts(decodeJson, damaged), damaged).toBe(accepts(JSON.parse, damaged));
  }
});
