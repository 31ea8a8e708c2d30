// Every way of searching gives a Perl pattern the matches that V8 and RE2 give it.
import RE2 from 're2';
import { Alphabet } from '../../src/regex/alphabet';
import { Dfa } from '../../src/regex/dfa';
import { GroupSimulation } from '../../src/regex/group-simulation';
import { Nfa } from '../../src/regex/nfa';
import { parsePattern } from '../../src/regex/parse';
import { Pattern } from '../../src/regex/pattern';
import { allMatches, substitute } from '../../src/regex/substitute';
import { seeded } from '../random';
import { bytes, evaluate } from '../support';
import { DIALECTS, encode, perlSample } from './perl-samples';

/** FUZZ_SCALE makes the run longer. */
const SCALE = Number(process.env.FUZZ_SCALE ?? 1);
const perl = (source: string) => new Pattern(source, { perl: true });
const textOf = ({ below, pick }, letters, longest) => Array.from({ length: below(longest + 1) }, () => pick(letters));

function expectSame(actual, expected, context) {
  if (JSON.stringify(actual) !== JSON.stringify(expected)) expect(actual, JSON.stringify(context)).toEqual(expected);
}

/** Gives, for each route, the start of the match and then its text and groups. */
function routesOf(source: string) {
  const pattern = perl(source);
  const { searcher, groupCount } = pattern;
  const { tree } = parsePattern(source, { perl: true });
  const alphabet = new Alphabet(tree);
  const forward = new Dfa(new Nfa(tree, 'forward'), alphabet, true, 'leftmost', true);
  const backward = new Dfa(new Nfa(tree, 'backward'), alphabet, true, 'anchored');
  const simulation = new GroupSimulation(tree, alphabet, true);
  const { spans } = searcher;
  return (subject: string, from: number) => {
    // The subject lies between other bytes, which no engine may look at.
    const padded = Buffer.from(`\xc3${subject}\xa9a`, 'latin1');
    const stop = 1 + subject.length;
    const group = (_, number) =>
      spans[2 * number] < 0 ? undefined : padded.latin1Slice(spans[2 * number], spans[2 * number + 1]);
    const result = () => [spans[0] - 1, ...Array.from({ length: groupCount + 1 }, group)];
    const inString = pattern.groups(subject, from);
    const routes = { string: inString && [pattern.start, ...inString], searcher: null, automata: null };
    if (from === 0 ? searcher.searchWithGroups(padded, 1, stop) : searcher.search(padded, 1, stop, 1 + from)) {
      if (from > 0) searcher.findGroups(padded, 1, stop);
      routes.searcher = result();
    }
    spans[1] = forward.findEnd(padded, 1, stop, 1 + from, undefined);
    if (spans[1] >= 0) {
      spans[0] = backward.findStart(padded, 1, stop, spans[1], 1 + from);
      simulation.find(padded, 1, stop, spans);
      routes.automata = result();
    }
    if (from === 0) {
      const tests = [pattern.test(subject), searcher.test(padded, 1, stop)];
      expectSame(tests, [!!inString, !!inString], { source, subject });
    }
    return routes;
  };
}

describe.each(['ascii', 'unicode'])('as V8 has it, on %s', { timeout: 60_000 * SCALE }, (name) => {
  const dialect = DIALECTS[name];
  function* samples(random, count) {
    for (let round = 0; round < count * SCALE; round++) {
      const sample = perlSample(random, dialect);
      if (!sample.idles) yield sample;
    }
  }

  test('one match and its groups', () => {
    const random = seeded(1);
    for (const { source, find, repeatsGroup } of samples(random, 500)) {
      const routes = routesOf(source);
      const comparable = (result) => result && result.slice(0, repeatsGroup ? 2 : undefined);
      for (let trial = 0; trial < 12; trial++) {
        const letters = textOf(random, dialect.letters, 8);
        const [text, before] = [letters.join(''), letters.slice(0, trial % 2 && random.below(9)).join('')];
        const match = find(text, before.length);
        const expected = match && [
          encode(text.slice(0, match.index)).length,
          ...match.map((part) => part && encode(part)),
        ];
        for (const [route, result] of Object.entries(routes(encode(text), encode(before).length)))
          expectSame(comparable(result), comparable(expected), { source, text, before, route });
      }
    }
  });

  test('every match, in short and long subjects', () => {
    const random = seeded(2);
    for (const { source, findAll } of samples(random, 200)) {
      // V8 itself could take for ever over a repeated group.
      const longest = /\)[*+{]/.test(source) ? 10 : 400;
      const pattern = perl(source);
      for (const length of [10, longest]) {
        const text = textOf(random, [...dialect.letters, longest > 10 ? 'aaaa' : 'a'], length).join('');
        const matches = findAll(text);
        const replaced = matches.reduceRight(
          (rest, { index, 0: found }) => `${rest.slice(0, index)}<>${rest.slice(index + found.length)}`,
          text,
        );
        expectSame(
          [allMatches(pattern, encode(text)), substitute(pattern, '<>', encode(text), 0)],
          [matches.map((match) => encode(match[0])), encode(replaced)],
          { source, text },
        );
      }
    }
  });

  test('in a string of modern code, the same start and the longest end, unless a repeat is lazy', () => {
    const random = seeded(4);
    for (const { source, find } of samples(random, 200)) {
      const pattern = new Pattern(source, { modern: true });
      const fits = (before, after) => perl(`\\A(?s:.{${before}})(?:${source})(?s:.{${after}})\\z`);
      for (let trial = 0; trial < 4; trial++) {
        const letters = textOf(random, dialect.letters, 6);
        const text = letters.join('');
        const [subject, match] = [encode(text), find(text, 0)];
        let expected = match && encode(match[0]);
        if (match && !/(?<!\\)[*+?}]\?/.test(source)) {
          const start = [...text.slice(0, match.index)].length;
          let end = letters.length;
          while (!fits(start, letters.length - end).test(subject)) end--;
          expected = encode(letters.slice(start, end).join(''));
        }
        const { searcher } = pattern;
        const found = searcher.search(Buffer.from(subject, 'latin1'), 0, subject.length, 0);
        const inBytes = found ? subject.slice(searcher.spans[0], searcher.spans[1]) : null;
        expectSame([pattern.groups(subject, 0)?.[0] ?? null, inBytes], [expected, expected], { source, text });
      }
    }
  });

  test('the lines of a loop, with their endings and without, in blocks of any size', () => {
    const random = seeded(3);
    const letters = dialect.letters.filter((letter) => letter !== '\n');
    for (const { source, find, findAll } of samples(random, 60)) {
      const lines = Array.from(
        { length: 150 },
        () => textOf(random, letters, 6).join('') + random.pick(['\n', '\n', '\r\n']),
      );
      const input = `${source}\n${encode(lines.join(''))}`;
      const [form, subjectOf] = random.pick([
        ['line', (line) => line],
        ['(chop line)', (line) => line.slice(0, -1)],
        ['(chomp line)', (line) => line.replace(/\r?\n$/, '')],
      ]);
      const program = `(setq rx (regex (chop (getline))))
        (while (setq line (getline))
          (when (~ ${form} rx) (print line (capture rx ${form} 0) ":" (join "," "" "" (find_all rx ${form})) ";")))`;
      const expected = lines.map((line) => {
        const first = find(subjectOf(line), 0);
        return first
          ? `${line}${first[0]}:${['', '', ...findAll(subjectOf(line)).map((match) => match[0])].join()};`
          : '';
      });
      for (const blockSize of [undefined, 200, 23]) {
        const { stdout, error } = evaluate(program, { input, blockSize });
        expectSame(error ?? stdout, encode(expected.join('')), { source, form, blockSize });
      }
    }
  });
});

test('groups in loops are as RE2 has them', { timeout: 60_000 * SCALE }, () => {
  const random = seeded(4);
  for (let round = 0; round < 500 * SCALE; round++) {
    const { source, idles } = perlSample(random, DIALECTS.common);
    const [routes, oracle] = [routesOf(source), new RE2(source, 'u')];
    for (let trial = 0; trial < 12; trial++) {
      const text = textOf(random, DIALECTS.common.letters, 8).join('');
      const results = routes(text, 0);
      const match = oracle.exec(text);
      const expected = match && [match.index, ...match];
      // Where a loop can take a turn that reads nothing, RE2's choice depends on how it has rewritten the pattern.
      expectSame(results.automata?.[0], expected?.[0], { source, text });
      for (const [route, result] of Object.entries(results))
        expectSame(result, idles ? results.automata : expected, { source, text, route });
    }
  }
});

test('a long string is searched a window at a time, and no assertion sees the edge of one', () => {
  for (let length = 1015; length < 1030; length++) {
    const filler = '-'.repeat(length);
    expect(perl('a$').search(`${filler}a\nb`, 0)).toBe(false);
    expect(perl('a\\b').search(bytes(`${filler}a𝐀`), 0)).toBe(false);
    expect(perl('\\ba').search(bytes(`${filler}𝐀a`), length + 4)).toBe(false);
    expect(perl('(?m)\\n^').search(`${filler}\nb`, 0)).toBe(true);
  }
});

test('a search that a landmark starts does not start inside a character', () => {
  const input = bytes('éerror\n€error\n'.repeat(50));
  const program = '(while (setq line (getline)) (print (or (capture (regex "\\bx?error") line) "-")))';
  expect(evaluate(program, { input }).stdout).toBe('-error'.repeat(50));
});

describe('subjects that would stall a backtracking engine', () => {
  const letters = 'a'.repeat(1 << 19);

  test.each(['(a+)+[bc]', '(\\w+\\s?)*[!?]$', '(a*?)*?[bc]', '.*?.*?.*?[bc]', '(?i)(a|A)+\\b[bc]'])(
    '%s finds nothing',
    (source) => {
      for (const subject of [letters.slice(0, 200), letters, bytes(`é${letters}é`)])
        expect(perl(source).groups(subject, 0)).toBeNull();
    },
  );

  test.each(['a.*b|a', 'a.*?b|a', 'a(?:\\w*b)?', '\\w+$^|a'])('replacing every match of %s is linear', (source) => {
    expect(substitute(perl(source), 'x', letters, 0) === 'x'.repeat(letters.length)).toBe(true);
    const mixed = bytes('aé').repeat(1 << 17);
    expect(substitute(perl(source), 'x', mixed, 0) === bytes('xé').repeat(1 << 17)).toBe(true);
  });

  test('the DFA stays right beyond ASCII when its states overflow the cache', () => {
    const { pick } = seeded(5);
    const subject = bytes(`${Array.from({ length: 30_000 }, () => pick('éÉ')).join('')}É${'é'.repeat(20)}`);
    expect(perl('\\w*\\p{Lu}\\w{20}\\b').groups(`-${subject}-`, 0)?.[0] === subject).toBe(true);
  });
});
