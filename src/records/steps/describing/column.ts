/** What `--describe` says of one column. */
import { CellKind } from '../../../formats/cells';
import { type CellOrigin, readShort } from '../../../formats/numerals/number';
import { markShownBy, readNumeral } from '../../../formats/numerals/spelling';
import { Fault } from '../../../os/fault';
import { toBytes } from '../../../os/process';
import type { Interpreter } from '../../../runtime/interpreter';
import { mayStartNumeral, numeralIn } from '../../../runtime/modern/numerals';
import { trim } from '../../../text/ascii';
import { toDouble } from '../../../values/decimals';
import { compareNumbers, multiplyWide } from '../../../values/numbers';
import { meanOf } from '../../../values/statistics';
import { accumulate } from '../../../values/sums';
import { HugeInteger, NULL, type Numeric, Real, type Value } from '../../../values/values';
import type { CellCounts } from './cell-counts';

export const IN_FULL = ['column', 'type', 'missing', 'distinct', 'min', 'max', 'mean', 'commonest', 'odd'] as const;
/** The odd cells go below the table there. */
export const FOR_A_SCREEN = [...IN_FULL.slice(0, -1), 'histogram'] as const;

const MOST_ODD = 3;
const BINS = 9;
const HEIGHTS = [...' ▁▂▃▄▅▆▇█'].map(toBytes);
/** Such as 007, which is a code and no amount. */
const PADDED = /^[-+]?0\d/;

interface Column {
  readonly name: string;
  readonly counts: CellCounts;
  readonly records: number;
  readonly origin: Exclude<CellOrigin, 'alone'> | undefined;
  readonly isForScreen: boolean;
}

/** For each cell, its number if it has one. A cell that could have either decimal mark has none unless the column shows which. */
function numbersIn(vm: Interpreter, { counts: { cells }, origin }: Column): (Numeric | undefined)[] {
  const unusual: number[] = [];
  const numbers = cells.map((cell, at) => {
    if (!mayStartNumeral(cell.charCodeAt(0)) || PADDED.test(cell)) return undefined;
    const number = readShort(cell);
    if (number === undefined) unusual.push(at);
    return number;
  });
  for (const at of origin ? unusual : []) {
    const mark = markShownBy(readNumeral(trim(cells[at])));
    if (mark) origin!.marks.note(origin!.column, mark);
  }
  for (const at of unusual)
    try {
      numbers[at] = numeralIn(vm, cells[at], origin);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
    }
  return numbers;
}

function bars(heights: readonly number[]): string {
  const highest = Math.max(...heights);
  return heights.map((height) => HEIGHTS[Math.ceil((height / highest) * (HEIGHTS.length - 1))]).join('');
}

function histogramOf(
  numbers: readonly (Numeric | undefined)[],
  counts: readonly number[],
  least: number,
  most: number,
): string {
  const heights = new Array<number>(BINS).fill(0);
  numbers.forEach((number, at) => {
    if (number === undefined) return;
    const share = (toDouble(number) / 2 - least / 2) / (most / 2 - least / 2) || 0;
    heights[Math.min(BINS - 1, Math.floor(share * BINS))] += counts[at];
  });
  return bars(heights);
}

function ofNumbers(
  numbers: readonly (Numeric | undefined)[],
  { counts: { counts }, isForScreen }: Column,
): Record<string, Value> {
  let min = numbers.find((number) => number !== undefined)!;
  let [max, sum, count]: [Numeric, Numeric, number] = [min, 0, 0];
  numbers.forEach((number, at) => {
    if (number === undefined) return;
    if (compareNumbers(number, min) < 0) min = number;
    if (compareNumbers(number, max) > 0) max = number;
    sum = accumulate(sum, counts[at] === 1 ? number : multiplyWide(number, counts[at]));
    count += counts[at];
  });
  const mean = meanOf(sum, count);
  if (!isForScreen) return { min, max, mean };
  const near = toDouble(mean);
  const rounded =
    Math.abs(near) >= 1000 && Math.abs(near) < 1e15 ? Math.round(near) : new Real(Number(near.toPrecision(4)));
  return { min, max, mean: rounded, histogram: histogramOf(numbers, counts, toDouble(min), toDouble(max)) };
}

function ofTexts({ counts: { cells, counts }, isForScreen }: Column): Record<string, Value> {
  const min = cells.reduce((least, cell) => (cell < least ? cell : least));
  const max = cells.reduce((most, cell) => (cell > most ? cell : most));
  const commonest = isForScreen ? [...Float64Array.from(counts).sort().subarray(-BINS)].reverse() : [];
  return { min, max, histogram: bars(commonest) };
}

function typeOf({ cells, kinds }: CellCounts, numbers: readonly (Numeric | undefined)[]): string {
  if (kinds === 1 << CellKind.Nested) return 'array';
  // JSON has said that it is text.
  if (kinds & (1 << CellKind.Text)) return 'text';
  if (cells.every((cell) => /^(?:true|false)$/i.test(cell))) return 'boolean';
  if (numbers.includes(undefined)) return 'text';
  return numbers.some((number) => number instanceof Real && !(number instanceof HugeInteger)) ? 'number' : 'integer';
}

/** A column that is mostly numerals is summed up by those. */
export function describeColumn(vm: Interpreter, column: Column): Record<string, Value> {
  const { cells, counts } = column.counts;
  const present = counts.reduce((sum, count) => sum + count, 0);
  const blank = Object.fromEntries([...IN_FULL, ...FOR_A_SCREEN].map((name) => [name, NULL]));
  const facts = {
    ...blank,
    column: column.name,
    type: 'empty',
    missing: column.records - present,
    distinct: cells.length,
  };
  if (present === 0) return facts;
  const numbers = numbersIn(vm, column);
  const type = typeOf(column.counts, numbers);
  const isMostlyNumeric =
    2 * counts.reduce((sum, count, at) => (numbers[at] === undefined ? sum : sum + count), 0) >= present;
  const odd = isMostlyNumeric ? cells.filter((_, at) => numbers[at] === undefined).slice(0, MOST_ODD) : [];
  const commonest = counts.reduce((best, count, at) => (count > counts[best] ? at : best), 0);
  return {
    ...facts,
    ...(isMostlyNumeric ? ofNumbers(numbers, column) : ofTexts(column)),
    type,
    commonest: (type === 'text' ? undefined : numbers[commonest]) ?? cells[commonest],
    odd: odd.length > 0 ? odd.join(', ') : NULL,
  };
}
