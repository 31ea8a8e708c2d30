import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bundleSettings, runWithSource } from '../../scripts/bundle.mjs';
import { seeded } from '../random';
import { LIB } from '../support';

const { parse, places, readable, toArray, tokensOf } = runWithSource(
  ['syntax/place', 'syntax/printer', 'syntax/reader', 'syntax/tokens', 'values/lists']
    .map((name) => `export * from './src/${name}';`)
    .join(''),
  bundleSettings(),
);

const spelt = (text) => tokensOf(text).map(({ kind, start, end }) => [kind, text.slice(start, end)]);

test('tokens keep comments and the spelling of literals', () => {
  expect(spelt('(f 1.50 "a\\"" ; note\n r`\\`` `x\\u{41}{${a b}.c}` \',@y)')).toEqual([
    ['(', '('],
    ['word', 'f'],
    ['blank', ' '],
    ['word', '1.50'],
    ['blank', ' '],
    ['string', '"a\\""'],
    ['blank', ' '],
    ['comment', '; note'],
    ['blank', '\n '],
    ['pattern', 'r`\\``'],
    ['blank', ' '],
    ['opening `', '`'],
    ['text', 'x\\u{41}'],
    ['{', '{'],
    ['field', '${a b}.c'],
    ['}', '}'],
    ['closing `', '`'],
    ['blank', ' '],
    ["'", "'"],
    [',@', ',@'],
    ['word', 'y'],
    [')', ')'],
  ]);
});

test('any text is cut into tokens that give it back, and going on after errors changes no good program', () => {
  const { below, pick } = seeded(26);
  const pieces = [...'()()\'"`{}\\$,@;#r.1a \n\xff', '\n(', '(a 1)', '$x', 'r`', '`{a}`', '\xef\xbb\xbf'];
  const random = Array.from({ length: 20_000 }, () => Array.from({ length: below(14) }, () => pick(pieces)).join(''));
  const own = readdirSync(LIB).map((name) => readFileSync(join(LIB, name), 'latin1'));
  for (const text of [...random, ...own]) {
    const spellings = spelt(text).map(([, spelling]) => spelling);
    const [strict, recovered] = [false, true].map((recovers) => parse({ name: 's', text }, recovers));
    const isSame = strict.errors.length > 0 || readable(strict.forms) === readable(recovered.forms);
    const holds = spellings.join('') === text && !spellings.includes('') && isSame;
    if (!holds || strict.errors.length > 0 !== recovered.errors.length > 0) expect.fail(JSON.stringify(text));
  }
  expect(own.length).toBeGreaterThan(20);
});

test('a form has both its ends', () => {
  const text = " (a (b 'c) $d.e `{f}` long) ";
  const spelling = (pair) => text.slice(places.get(pair).offset, places.get(pair).end);
  const whole = parse({ name: 's', text }).forms.car;
  const [, inner, field, template] = toArray(whole);
  expect([whole, inner, inner.cdr.car, field, template, whole.cdr.cdr.cdr.cdr].map(spelling)).toEqual([
    text.trim(),
    "(b 'c)",
    "'c",
    '$d.e',
    '`{f}`',
    'long',
  ]);
});

test('the reader goes on after an error', () => {
  const text = '(a b-c 1x)\n(d (e)\n(f))\n)\n(g "h)\n(i)';
  const { forms, errors } = parse({ name: 's', text }, true);
  expect(errors.map(({ place }) => text.substr(place.offset, 2))).toEqual(['b-', '1x', ')\n', '"h']);
  expect(readable(toArray(forms).at(-1))).toBe('(i)');
});
