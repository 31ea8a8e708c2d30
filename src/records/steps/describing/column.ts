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

/** As a date or a time is. */
const SURELY_TEXT = /\d[-/:a-df-z]/i;

interface Column {
  readonly name: string;
  readonly counts: CellCounts;
  readonly records: number;
  readonly origin: Exclude<CellOrigin, 'alone'> | undefined;
  readonly isForScreen: boolean;
}

/** For each cell, its number if it has one. A cell that could have either decimal mark has none unless the column shows which. */
function numbersIn(vm: Interpreter, cells: readonly string[], { origin }: Column): (Numeric | undefined)[] {
  const unusual: number[] = [];
  const numbers = cells.map((cell, at) => {
    if (!mayStartNumeral(cell.charCodeAt(0)) || PADDED.test(cell)) return undefined;
    const number = readShort(cell);
    if (number === undefined && !SURELY_TEXT.test(cell)) unusual.push(at);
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

/** Calls `take` for each distinct cell. The text of a small number is left out. */
type Cells = (take: (count: number, number: Numeric | undefined, text?: string) => void) => void;

/** What one pass over them shows. */
class Findings {
  distinct = 0;
  present = 0;
  numerals = 0;
  sum: Numeric = 0;
  min: Numeric | undefined = undefined;
  max: Numeric | undefined = undefined;
  hasFractions = false;
  readonly odd: string[] = [];
  commonest: { count: number; number?: Numeric; text?: string } = { count: 0 };

  add(count: number, number: Numeric | undefined, text?: string): void {
    this.distinct++;
    this.present += count;
    if (count > this.commonest.count) this.commonest = { count, number, text };
    if (number === undefined) return void (this.odd.length < MOST_ODD && this.odd.push(text!));
    this.numerals += count;
    this.sum = accumulate(this.sum, count === 1 ? number : multiplyWide(number, count));
    this.hasFractions ||= number instanceof Real && !(number instanceof HugeInteger);
    if (this.min === undefined || compareNumbers(number, this.min) < 0) this.min = number;
    if (this.max === undefined || compareNumbers(number, this.max) > 0) this.max = number;
  }
}

function ofNumbers({ min, max, sum, numerals }: Findings, cells: Cells, isForScreen: boolean): Record<string, Value> {
  const facts = { min: min!, max: max!, mean: meanOf(sum, numerals) };
  if (!isForScreen) return facts;
  const [least, most, mean] = Object.values(facts).map(toDouble);
  const heights = new Array<number>(BINS).fill(0);
  cells((count, number) => {
    if (number === undefined) return;
    const share = (toDouble(number) / 2 - least / 2) / (most / 2 - least / 2) || 0;
    heights[Math.min(BINS - 1, Math.floor(share * BINS))] += count;
  });
  const isLarge = Math.abs(mean) >= 1000 && Math.abs(mean) < 1e15;
  return {
    ...facts,
    mean: isLarge ? Math.round(mean) : new Real(Number(mean.toPrecision(4))),
    histogram: bars(heights),
  };
}

/** Its histogram is of the commonest cells. */
function ofTexts(cells: Cells): Record<string, Value> {
  let [min, max]: (string | undefined)[] = [];
  const heights: number[] = [];
  cells((count, number, text = `${number as number}`) => {
    if (min === undefined || text < min) min = text;
    if (max === undefined || text > max) max = text;
    if (heights.length === BINS && count <= heights[BINS - 1]) return;
    heights[Math.min(heights.length, BINS - 1)] = count;
    heights.sort((one, other) => other - one);
  });
  return { min: min!, max: max!, histogram: bars(heights) };
}

function typeOf(kinds: number, texts: readonly string[], { numerals, present, hasFractions }: Findings): string {
  if (kinds === 1 << CellKind.Nested) return 'array';
  // JSON has said that it is text.
  if (kinds & (1 << CellKind.Text)) return 'text';
  if (numerals === 0 && texts.every((cell) => /^(?:true|false)$/i.test(cell))) return 'boolean';
  return numerals < present ? 'text' : hasFractions ? 'number' : 'integer';
}

/** A column that is mostly numerals is summed up by those. */
export function describeColumn(vm: Interpreter, column: Column): Record<string, Value> {
  const { cells: texts, counts, ofSmall, leastSmall, mostSmall, kinds } = column.counts;
  const numbers = numbersIn(vm, texts, column);
  const cells: Cells = (take) => {
    for (let small = leastSmall; small <= mostSmall; small++) if (ofSmall[small] > 0) take(ofSmall[small], small);
    texts.forEach((text, at) => take(counts[at], numbers[at], text));
  };
  const found = new Findings();
  cells((count, number, text) => found.add(count, number, text));
  const { distinct, present, numerals, odd, commonest } = found;
  const blank = Object.fromEntries([...IN_FULL, ...FOR_A_SCREEN].map((name) => [name, NULL]));
  const facts = { ...blank, column: column.name, type: 'empty', missing: column.records - present, distinct };
  if (present === 0) return facts;
  const type = typeOf(kinds, texts, found);
  const isMostlyNumeric = 2 * numerals >= present;
  return {
    ...facts,
    ...(isMostlyNumeric ? ofNumbers(found, cells, column.isForScreen) : ofTexts(cells)),
    type,
    commonest: (type === 'text' ? undefined : commonest.number) ?? commonest.text ?? `${commonest.number as number}`,
    odd: isMostlyNumeric && odd.length > 0 ? odd.join(', ') : NULL,
  };
}
