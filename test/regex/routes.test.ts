import { Engines } from '../../src/text/regex/engines';
import { parsePattern } from '../../src/text/regex/parse';
import { Pattern } from '../../src/text/regex/pattern';
import { replaceEach, substitute } from '../../src/text/regex/substitute';
import { randomPattern, seeded } from './naive';

const PATTERNS_PER_MODE = 500;
const same = (letter: string) => letter;
const MODES = [
  { name: 'bytes', options: {}, letters: ['a', 'b', 'a', ' '], fold: same },
  {
    name: 'bytes, ignoring case',
    options: { ignoreCase: true },
    letters: ['a', 'A', '\n', '\xe9', '\xc9'],
    fold: (letter: string) => (letter === 'A' ? 'a' : letter),
  },
  { name: 'UTF-8', options: { utf8: true }, letters: ['a', 'a', 'é', '€', '😀'].map(bytes).concat('\xe2'), fold: same },
  {
    name: 'UTF-8, ignoring case',
    options: { utf8: true, ignoreCase: true },
    letters: ['a', 'A', 'é', 'É'].map(bytes).concat('\xa9'),
    fold: (letter: string) => ({ A: 'a', [bytes('É')]: bytes('é') })[letter] ?? letter,
  },
];

function bytes(text: string) {
  return Buffer.from(text).toString('latin1');
}

test.each(MODES)('every route agrees with a naive matcher: $name', ({ options, letters, fold }) => {
  const random = seeded(1);
  let provenPatterns = 0;
  for (let round = 0; round < PATTERNS_PER_MODE; round++) {
    const { source, find, loopsOnNothing } = randomPattern(random, letters, fold);
    const pattern = new Pattern(source, options);
    const engines = new Engines(parsePattern(source, options).tree, 'utf8' in options);
    if (engines.backtracker?.spansAreRight) provenPatterns++;
    // Engines differ, within the rules, on whether a loop takes a last turn that reads nothing.
    const comparable = (groups) => groups && [...groups].slice(0, loopsOnNothing ? 1 : undefined);

    for (let trial = 0; trial < 8; trial++) {
      const text = Array.from({ length: random(7) }, () => letters[random(letters.length)]);
      const skipped = trial % 2 === 0 ? 0 : random(text.length + 1);
      const subject = text.join('');
      const from = text.slice(0, skipped).join('').length;
      const match = find(text, skipped);
      const span = match && [match.start, match.end];
      const groups = comparable(match?.groups ?? null);
      const end = engines.forward.findEnd(subject, from, false);
      expect(
        {
          test: pattern.test(subject),
          search: pattern.search(subject, from) ? [pattern.start, pattern.end] : null,
          groups: comparable(pattern.groups(subject, from)),
          dfa: end < 0 ? null : [engines.backward.findStart(subject, end, from), end],
          re2: match && comparable(engines.re2.within(subject, match.start, match.end)),
          hasLiteral: match?.groups[0]?.includes(pattern.requiredLiteral) ?? true,
          replaced: substitute(pattern, '<>', subject, 0),
        },
        JSON.stringify({ source, subject, from }),
      ).toEqual({
        test: find(text, 0) !== null,
        search: span,
        groups,
        dfa: span,
        re2: groups,
        hasLiteral: true,
        replaced: replaceEach(pattern, subject, Infinity, () => '<>'),
      });
    }
  }
  expect(provenPatterns).toBeGreaterThan(PATTERNS_PER_MODE / 2);
});

describe('what V8 is trusted with', () => {
  const backtracker = (source: string) => new Engines(parsePattern(source, {}).tree, false).backtracker!;

  test.each([
    ['error|warning', Infinity],
    ['[0-9]+', Infinity],
    ['^([^ ]+) ([^ ]+)$', Infinity],
    ['[a-z]+X', 512],
    ['^(.*) (.*)$', 512],
  ])('%s on subjects of up to %d bytes', (source, length) => {
    expect(backtracker(source).safeLength(1e6)).toBe(length);
    expect(backtracker(source).spansAreRight).toBe(true);
  });

  test.each(['(a+)+b', '(a|aa)*c', '(a|a)*b', 'x((a+)+b)?', '(a|a){30}b', 'a*a*a*a*a*a*b'])(
    'not %s on a line',
    (source) => {
      expect(backtracker(source).safeLength(1e6)).toBeLessThan(20);
    },
  );

  test.each(['a|ab', 'a*(ab)?'])('not the span of %s', (source) => {
    expect(backtracker(source).spansAreRight).toBe(false);
  });
});

describe('subjects that would stall a backtracking engine', () => {
  const letters = 'a'.repeat(1 << 20);

  test.each(['(a+)+[bc]', '[a-z]+[XY]', '(a|aa)*\\>[cd]', '(a*)*[bc]', '(.*)(.*)(.*)[bc]'])(
    '%s finds nothing',
    (source) => {
      expect(new Pattern(source).test(letters)).toBe(false);
      expect(new Pattern(source).groups(letters, 0)).toBeNull();
    },
  );

  test('groups are found in a long match', () => {
    expect(new Pattern('(a|aa)+(b)\\>').groups(`-${letters}b-`, 0)?.slice(1)).toEqual(['a', 'b']);
  });

  test('nested repeats do not exhaust the backtracking stack', () => {
    expect(new Pattern('(((a+){1,2}b?){1,3})').groups(letters.repeat(20), 0)?.[1]?.length).toBe(20 * letters.length);
  });

  test('a long subject has all its matches replaced', () => {
    const replaced = substitute(new Pattern('([a-z]+)=([0-9]+)'), '\\2:\\1', 'key=12 '.repeat(100_000), 0);
    expect(replaced === '12:key '.repeat(100_000)).toBe(true);
  });

  test('the DFA stays right when its states overflow the cache', () => {
    const random = seeded(2);
    const subject = Array.from({ length: 30_000 }, () => 'ab'[random(2)]).join('');
    const pattern = new Pattern('[ab]*a[ab]{20}\\>');
    expect(pattern.search(`-${subject}a${'b'.repeat(20)}-`, 0)).toBe(true);
    expect([pattern.start, pattern.end]).toEqual([1, 30_022]);
  });
});
