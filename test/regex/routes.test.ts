import { allocateArea } from '../../src/text/bytes';
import { Alphabet } from '../../src/regex/alphabet';
import { Backtracker } from '../../src/regex/backtracker';
import { Dfa } from '../../src/regex/dfa';
import { Matches } from '../../src/regex/matches';
import { Nfa } from '../../src/regex/nfa';
import { parsePattern } from '../../src/regex/parse';
import { Pattern } from '../../src/regex/pattern';
import { GroupSimulation } from '../../src/regex/group-simulation';
import { substitute } from '../../src/regex/substitute';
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

function enginesOf(source: string, options = {}) {
  const { tree } = parsePattern(source, options);
  const [alphabet, nfa, utf8] = [new Alphabet(tree), new Nfa(tree, 'forward'), 'utf8' in options];
  return {
    backtracker: Backtracker.of(tree, nfa, alphabet),
    forward: new Dfa(nfa, alphabet, utf8, 'leftmost'),
    backward: new Dfa(new Nfa(tree, 'backward'), alphabet, utf8, 'anchored'),
    simulation: new GroupSimulation(tree, alphabet, utf8),
  };
}

test.each(MODES)('every route agrees with a naive matcher: $name', ({ options, letters, fold }) => {
  const random = seeded(1);
  let provenPatterns = 0;
  for (let round = 0; round < PATTERNS_PER_MODE; round++) {
    const { source, find, loopsOnNothing } = randomPattern(random, letters, fold);
    const pattern = new Pattern(source, options);
    const engines = enginesOf(source, options);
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
      // The subject lies between other bytes, which no engine may look at.
      const padded = Buffer.from(`a${subject}\xa9a`, 'latin1');
      const stop = 1 + subject.length;
      const end = engines.forward.findEnd(padded, 1, stop, 1 + from, undefined);
      const { searcher } = pattern;
      const groupsBy = (find) => {
        const { spans } = searcher;
        if (!searcher.search(padded, 1, stop, 1 + from)) return null;
        find(spans);
        const textOf = (_, group) =>
          spans[2 * group] < 0 ? undefined : subject.slice(spans[2 * group] - 1, spans[2 * group + 1] - 1);
        return comparable(Array.from({ length: pattern.groupCount + 1 }, textOf));
      };
      expect(
        {
          test: pattern.test(subject),
          search: pattern.search(subject, from) ? [pattern.start, pattern.end] : null,
          groups: comparable(pattern.groups(subject, from)),
          dfa: end < 0 ? null : [engines.backward.findStart(padded, 1, stop, end, 1 + from) - 1, end - 1],
          simulation: groupsBy((spans) => engines.simulation.find(padded, 1, stop, spans)),
          searcher: groupsBy(() => searcher.findGroups(padded, 1, stop)),
          searcherTest: searcher.test(padded, 1, stop),
          replaced: substitute(pattern, '<>', subject, 0),
          hasLiteral: match?.groups[0]?.includes(pattern.requiredLiteral) ?? true,
        },
        JSON.stringify({ source, subject, from }),
      ).toEqual({
        test: find(text, 0) !== null,
        search: span,
        groups,
        dfa: span,
        simulation: groups,
        searcher: groups,
        searcherTest: find(text, 0) !== null,
        hasLiteral: true,
        // With a limit, V8 is not asked.
        replaced: substitute(pattern, '<>', subject, 99),
      });
    }
  }
  expect(provenPatterns).toBeGreaterThan(PATTERNS_PER_MODE / 2);
});

test.each(MODES)('remembering dead ends changes no match in a long subject: $name', ({ options, letters, fold }) => {
  const random = seeded(3);
  for (let round = 0; round < 150; round++) {
    const source = `${randomPattern(random, letters, fold).source}|${letters[0]}.*z|(..)*y`;
    const { searcher } = new Pattern(source, options);
    const subject = Array.from({ length: 600 }, () =>
      random(500) ? letters[random(letters.length)] : 'zy'[random(2)],
    ).join('');
    const area = allocateArea(subject.length);
    area.bytes.latin1Write(subject, 0, subject.length);
    const matches = new Matches();
    matches.begin(searcher, area, 0, subject.length);
    for (let from = 0; matches.next(); from = matches.matchEnd) {
      const found = [matches.matchStart, matches.matchEnd];
      searcher.search(area.bytes, 0, subject.length, from);
      if (searcher.spans[1] === from && matches.count > 1)
        searcher.search(area.bytes, 0, subject.length, searcher.stepOver(area.bytes, from, subject.length));
      if (`${found}` !== `${searcher.spans.slice(0, 2)}`) expect.fail(JSON.stringify({ source, subject, from, found }));
    }
    expect(matches.count).toBeGreaterThanOrEqual(Number(searcher.test(area.bytes, 0, subject.length)));
  }
});

describe('what V8 is trusted with', () => {
  const backtracker = (source: string) => enginesOf(source).backtracker!;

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

  test.each(['a|a.*b', 'a|a(aa)*b', 'a|a((aa)*|(aaa)*|(a{5})*|(a{7})*|(a{11})*)b', 'aa[^b]*c|a'])(
    'replacing every match of %s is linear',
    (source) => {
      expect(substitute(new Pattern(source), 'x', letters, 0) === 'x'.repeat(letters.length)).toBe(true);
    },
  );

  test('the DFA stays right when its states overflow the cache', () => {
    const random = seeded(2);
    const subject = Array.from({ length: 30_000 }, () => 'ab'[random(2)]).join('');
    const pattern = new Pattern('[ab]*a[ab]{20}\\>');
    expect(pattern.search(`-${subject}a${'b'.repeat(20)}-`, 0)).toBe(true);
    expect([pattern.start, pattern.end]).toEqual([1, 30_022]);
  });
});
