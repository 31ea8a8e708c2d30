// That the line engine takes its fast ways: one kernel call for a block, and no string for a line.
import { beforeEach, expect, test, vi } from 'vitest';
import { Input } from '../../src/io/input';
import { Output } from '../../src/io/output';
import { useAddon } from '../../src/os/addon';
import { Dfa } from '../../src/regex/dfa';
import { Pattern } from '../../src/regex/pattern';
import { arena, bounds, bytes, found } from '../../src/text/spans/arena';
import { cutAt, cutWords } from '../../src/text/spans/cutting';
import { positionInSpan } from '../../src/text/spans/finding';
import { Table } from '../../src/values/table';
import { builtAddon } from '../addon';

const kernels = Object.fromEntries(Object.entries(builtAddon).map(([name, call]) => [name, vi.fn(call)]));
useAddon(kernels);

const LINES = Array.from(
  { length: 2000 },
  (_, index) => `key${index % 50}${index % 2 ? '_of_some_length' : ''},${index} x\n`,
);

/** Calls `work` with the span of each line, all of which are in one block. */
function eachLine(work) {
  const input = Input.ofText(LINES.join(''));
  const results = [];
  const depth = arena.enterLoop();
  for (let more = input.readLineSpan(); more; more = input.takeLineSpan()) results.push(work(found.start, found.end));
  arena.leaveLoop(depth);
  return results;
}

/** How many lines each block of the process's first stream gave. */
const firstBlocks = [];
beforeAll(() => {
  const input = Input.ofText(LINES.join(''));
  while (input.readLineSpan()) {
    let count = 1;
    while (input.takeLineSpan()) count++;
    firstBlocks.push(count);
  }
});

test('the first blocks end early, and lose no line', () => {
  expect(firstBlocks).toEqual([16, 16, 16, LINES.length - 48]);
});

beforeEach(() => {
  vi.restoreAllMocks();
  vi.clearAllMocks();
});

test('separators, blanks and a text are each found by one call for the block', () => {
  const lastPiece = () => bytes.latin1Slice(bounds[found.end - 2], bounds[found.end - 1]);
  const results = eachLine((start, end) => [
    cutAt(start, end, ',') === false && lastPiece(),
    cutWords(start, end, true) === false && lastPiece(),
    positionInSpan(start, end, '9 x', 0),
  ]);
  expect(results).toEqual(LINES.map((line) => [line.split(',')[1], 'x', line.indexOf('9 x')]));
  // The other call of `find_byte` is for the line ends.
  expect(
    [kernels.find_byte, kernels.find_word_edges, kernels.find_literals].map(({ mock }) => mock.calls.length),
  ).toEqual([2, 1, 1]);
});

test.for(['^key(1|2)[0-9],[0-9]*[27] ', '[3-4]_of_.*(00|11) x'])('the kernel decides most lines for %s', (source) => {
  const { searcher } = new Pattern(source);
  const scans = vi.spyOn(Dfa.prototype, 'findEnd');
  expect(eachLine((start, end) => searcher.testSpan(start, end))).toEqual(
    LINES.map((line) => new RegExp(source).test(line)),
  );
  expect(kernels.match_lines).toHaveBeenCalled();
  expect(scans.mock.calls.length).toBeLessThan(LINES.length / 4);
});

test('a straight pattern finds its groups with no automaton', () => {
  const { searcher } = new Pattern('key([0-9]+)[a-z_]*,([0-9]+)');
  const scans = vi.spyOn(Dfa.prototype, 'findEnd');
  const numbers = eachLine(
    (start, end) => searcher.searchWithGroups(bytes, start, end) && bytes.latin1Slice(...searcher.spans.subarray(4)),
  );
  expect(numbers).toEqual(LINES.map((_, index) => `${index}`));
  expect(scans).not.toHaveBeenCalled();
});

test('a table makes no string of a key until its keys are asked for', () => {
  const table = Table.from(Array.from({ length: 30 }, (_, index) => [index, 0]));
  const slices = vi.spyOn(bytes, 'latin1Slice');
  eachLine((start) => table.tallyBySpan(start, bytes.indexOf(44, start), 1));
  expect(slices).not.toHaveBeenCalled();
  table.delete('key0');
  expect(table.get('key1_of_some_length')).toBe(40);
  expect(table.keys().slice(30)).toEqual(LINES.slice(1, 50).map((line) => line.split(',')[0]));
});

test('neighbouring output is one range, and a block is gathered by one call', () => {
  const output = new Output(-1, 'string');
  output.sink = vi.fn();
  eachLine((start, end) => {
    output.writeSpan(start, end - 1);
    output.writeByte(10);
  });
  expect(output.sink.mock.calls).toEqual([[LINES.join('')]]);
  expect(kernels.gather.mock.calls.map(([, , , count]) => count)).toEqual([2]);
});
