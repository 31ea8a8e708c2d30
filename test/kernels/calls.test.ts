// What each kernel means, through the real addon. This needs only the addon, not the bundle.
import { describe, expect, test } from 'vitest';
import { builtAddon as kernels } from '../addon';
import { seeded } from '../random';

const SLACK = 128;
const { below, pick } = seeded(1);
const randomText = (pieces, count) => Array.from({ length: count }, () => pick(pieces)).join('');
const withSlack = (text) => Buffer.from(text + 'ab, \n'.repeat(SLACK).slice(0, SLACK), 'latin1');

function offsets(call, text, ...args) {
  const found = new Int32Array(text.length + 1 + SLACK);
  return [...found.subarray(0, kernels[call](withSlack(text), ...args, found))];
}

const matchesIn = (text, from, to, pattern) =>
  [...text.slice(from, to).matchAll(pattern)].map(({ index, 0: match }) => [from + index, from + index + match.length]);
const startsIn = (...args) => matchesIn(...args).map(([start]) => start);

test('find_byte stores the offsets of a byte', () => {
  expect(offsets('find_byte', ',a,,b,', 1, 5, 44)).toEqual([2, 3]);
  const text = randomText(['word', ',', '\xff'], 5000);
  expect(offsets('find_byte', text, 3, 9000, 255)).toEqual(startsIn(text, 3, 9000, /\xff/g));
});

test('find_specials stores the offsets of quotes, backslashes, controls and 0xed', () => {
  const text = randomText(['word', ...'"\\\t\r\0\x1f ,\x7f\xe9\xed'], 5000);
  expect(offsets('find_specials', text, 3, 5000)).toEqual(startsIn(text, 3, 5000, /["\\\xed]|[^ -\xff]/g));
});

test('find_word_edges stores where each word starts and ends', () => {
  expect(offsets('find_word_edges', 'one \ttwo\r\nthree', 1, 12, 0)).toEqual([1, 3, 5, 9, 10, 12]);
  const text = randomText(['word', ...' \b\t\n\v\f\r\x0e\xa0'], 5000);
  expect(offsets('find_word_edges', text, 3, 5000, 0)).toEqual(matchesIn(text, 3, 5000, /[^ \t\n]+/g).flat());
  expect(offsets('find_word_edges', text, 3, 5000, 1)).toEqual(matchesIn(text, 3, 5000, /[^ \t-\r]+/g).flat());
});

describe('find_literals', () => {
  const literal = (values, folds = '') => String.fromCharCode(values.length) + pad(values) + pad(folds);
  const pad = (text) => text.padEnd(16, '\0');
  const find = (text, from, to, ...literals) =>
    offsets('find_literals', text, from, to, Buffer.from(literals.join(''), 'latin1'));

  test('includes overlaps, but nothing that crosses an end', () => {
    expect(find('aaaaaa', 1, 5, literal('aa'))).toEqual([1, 2, 3]);
  });

  test('stores an offset once, however many literals are there', () => {
    expect(find('abc bc', 0, 6, literal('bc'), literal('ab'), literal('abc'))).toEqual([0, 1, 4]);
  });

  test('ignores case only where there is a fold', () => {
    const text = randomText(['get', 'GET', 'Get', 'gET', '/', '0123456789abcdef'], 9000);
    expect(find(text, 3, 30_000, literal('get/', '\x20\0\0\0'), literal('123456789abcdefG'))).toEqual(
      startsIn(text, 3, 30_000, /(?=[gG]et\/|123456789abcdefG)/g),
    );
  });
});

describe('match_lines', () => {
  // The automaton of /^b|ab$/, in which the row after a `?` is not yet known.
  const SYMBOLS = ['other', 'a', 'b', '?', 'edge'];
  const [UNKNOWN, DEAD, FINAL, LINE_START, MIDDLE, AFTER_A, AFTER_AB] = [0, 1, 2, 3, 4, 5, 6].map((n) => n * 5);
  const table = Int32Array.from(
    [
      SYMBOLS.map(() => UNKNOWN),
      SYMBOLS.map(() => DEAD),
      SYMBOLS.map(() => FINAL),
      [MIDDLE, AFTER_A, FINAL, UNKNOWN, DEAD],
      [MIDDLE, AFTER_A, MIDDLE, UNKNOWN, DEAD],
      [MIDDLE, AFTER_A, AFTER_AB, UNKNOWN, DEAD],
      [MIDDLE, AFTER_A, MIDDLE, UNKNOWN, FINAL],
    ].flat(),
  );
  const characters = Array.from({ length: 256 }, (_, byte) => String.fromCharCode(byte));
  const symbols = characters.map((character) => Math.max(SYMBOLS.indexOf(character), 0));
  const startRows = characters.map((character) => (character === 'a' ? AFTER_A : MIDDLE));

  /** The start and the bits of each line that is reported. */
  function run(text, { hits = undefined, lead = 0, firstLine = 0 } = {}) {
    const ends = Int32Array.from(startsIn(text, 0, text.length, /\n/g));
    const lines = [firstLine ? ends[firstLine - 1] + 1 : 0, firstLine, ends.length];
    const rows = [DEAD, FINAL, LINE_START];
    const plan = Int32Array.of(...lines, hits?.length ?? -1, lead, 4, ...rows, ...symbols, ...startRows);
    return offsets('match_lines', text, ends, Int32Array.from(hits ?? []), table, plan).map((n) => [n >> 3, n & 7]);
  }

  test('gives a bit for each reading of where a line ends', () => {
    const text = randomText(['a', 'b', 'ab', 'some other text', '\r', '\n', '\r\n'], 5000) + '\n';
    const expected = matchesIn(text, 0, text.length, /[^\n]*\n/g).map(([start, end]) => {
      const readings = [/\r?\n/, /\n/, /$/].map((ending) => text.slice(start, end).replace(ending, ''));
      return [start, readings.reduce((bits, subject, i) => bits | (/^b|ab$/.test(subject) << i), 0)];
    });
    expect(run(text)).toEqual(expected.filter(([, bits]) => bits));
  });

  test('reports an undecided line with no bits', () => {
    expect(run('x\nx?ab\nb?\n').flat()).toEqual([2, 0, 7, 7]);
  });

  test('runs only its own lines that hold a hit', () => {
    expect(run('ab\nab\nab\nab\n', { firstLine: 1, hits: [0, 6, 7, 12] })).toEqual([[6, 3]]);
  });

  test('starts `lead` bytes before the first hit, on the row for the byte before', () => {
    const bits = (lead) => run('x\n?xab\n', { hits: [6], lead }).map(([, bits]) => bits);
    expect([0, 1, 3, 4, 2 ** 30].map(bits)).toEqual([[], [3], [3], [0], [0]]);
  });
});

describe('gather', () => {
  test('stops at the limit, and says where to go on', () => {
    const target = Buffer.alloc(6 + SLACK, '-');
    const ranges = Int32Array.of(0, 9, 7, 9, 3, 3, 0, 5, 8, 9, -1);
    expect(kernels.gather(withSlack('012345678'), ranges, 2, 10, target, 1, 6)).toBe(6);
    expect(target.toString('latin1', 0, 6)).toBe('-78012');
    expect([...ranges]).toEqual([0, 9, 7, 9, 3, 3, 3, 5, 8, 9, 6]);
  });

  test('copies every range, over as many calls as it takes', () => {
    const text = randomText([...'abcdefgh'], 9000);
    const pairs = Array.from({ length: 300 }, () => below(4000)).map((at) => [at, at + below(pick([30, 200, 5000]))]);
    const [source, ranges, count] = [withSlack(text), Int32Array.of(...pairs.flat(), 0), pairs.length * 2];
    const target = Buffer.alloc(1000 + SLACK);
    let copied = '';
    while (ranges[count] < count) {
      copied += target.toString('latin1', 0, kernels.gather(source, ranges, ranges[count], count, target, 0, 1000));
    }
    expect(copied).toBe(pairs.map((pair) => text.slice(...pair)).join(''));
  });
});

test.each([
  [0, (text) => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase())],
  [1, (text) => text.replace(/[a-z]/g, (letter) => letter.toUpperCase())],
])('change_case with upper = %i changes only ASCII letters', (upper, change) => {
  const text = String.fromCharCode(...Array(256).keys());
  const bytes = withSlack(text + text);
  expect(kernels.change_case(bytes, 1, 256, upper, 256)).toBe(0);
  expect(bytes.toString('latin1', 0, 511)).toBe(text + change(text.slice(1)));
});
