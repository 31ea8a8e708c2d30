/** `--to bars`: for each record its other cells, its last one, and a bar for that. Bars for negative numbers go to the left. */
import { Fault } from '../../os/fault';
import { toBytes } from '../../os/process';
import { excerpt } from '../../syntax/printer';
import { terminal } from '../../terminal/terminal';
import { trim } from '../../text/ascii';
import { toDouble } from '../../values/decimals';
import { isNumeric } from '../../values/numbers';
import { Table } from '../../values/table';
import type { Numeric, Value } from '../../values/values';
import { type AlignedCell, fitted, measured } from '../aligned/cells';
import { fitTo, GAP } from '../aligned/fitting';
import { cellsOf, cellText, eachLeaf } from '../cells';
import { AgreedMarks } from '../numerals/marks';
import { readNumber } from '../numerals/number';
import type { RecordWriter, WriterTarget } from '../records';

const WIDTH_IN_A_PIPE = 80;
const MOST_BARS = 100_000;
/** By eighths of a column. */
const BLOCKS = ['', ...'▏▎▍▌▋▊▉█'].map(toBytes);

interface Bar {
  readonly labels: readonly AlignedCell[];
  readonly figure: AlignedCell;
  readonly amount: number;
}

function leavesOf(record: Value): Value[] {
  // A line's last word is its amount.
  if (typeof record === 'string') return /^(.*\S)[ \t]+(\S+)\s*$/.exec(record)?.slice(1) ?? [record];
  if (!(record instanceof Table)) return cellsOf(record);
  const leaves: Value[] = [];
  eachLeaf(record, (_, value) => leaves.push(value));
  return leaves;
}

function blocks(columns: number): string {
  // The least amount shows too.
  const eighths = columns > 0 ? Math.max(1, Math.round(8 * columns)) : 0;
  return BLOCKS[8].repeat(eighths >> 3) + BLOCKS[eighths & 7];
}

export class BarWriter implements RecordWriter {
  readonly carried = undefined;
  private readonly bars: Bar[] = [];

  constructor(private readonly destination: WriterTarget) {}

  write(record: Value): void {
    const cells = leavesOf(record);
    const last = cells.pop() ?? '';
    const bar = {
      labels: cells.map((cell) => measured(cellText(cell))),
      figure: measured(cellText(last)),
      amount: this.amountOf(last),
    };
    if (this.bars.push(bar) <= MOST_BARS) return;
    this.bars.length = 0;
    throw new Fault(`--to bars draws at most ${MOST_BARS} bars; --by and --head make fewer records`);
  }

  finish(): void {
    const { bars } = this;
    const { output } = this.destination;
    const screen = output.isTerminal ? terminal.size().columns : WIDTH_IN_A_PIPE;
    const most = (size: (bar: Bar) => number): number => bars.reduce((most, bar) => Math.max(most, size(bar)), 0);
    const needs = Array.from({ length: most(({ labels }) => labels.length) }, (_, at) => {
      return { whole: most(({ labels }) => labels[at]?.width ?? 0), number: 0, title: 0, hasText: true };
    });
    const widths = output.isTerminal ? fitTo(needs, screen >> 1).widths : needs.map(({ whole }) => whole);
    const figureWidth = most(({ figure }) => figure.width);
    const room = Math.max(
      screen >> 3,
      widths.reduce((left, width) => left - width - GAP, screen - figureWidth - GAP),
    );
    const [below, above] = [most(({ amount }) => -amount), most(({ amount }) => amount)];
    const axis = Math.ceil((room * below) / (below + above) || 0);
    const scale = Math.min(
      below > 0 ? axis / below : Infinity,
      above > 0 ? Math.max(room - axis, 1) / above : Infinity,
    );
    for (const { labels, figure, amount } of bars) {
      const left = amount < 0 ? Math.min(axis, Math.max(1, Math.round(-amount * scale))) : 0;
      const bar = ' '.repeat(axis - left) + blocks(left || amount * scale);
      const cells = widths.map((width, at) => fitted(labels[at] ?? measured(''), width));
      const parts = [...cells, fitted(figure, figureWidth, true), ...(amount === 0 ? [] : [bar])];
      output.write(`${parts.join(' '.repeat(GAP)).replace(/ +$/, '')}\n`);
    }
  }

  private amountOf(cell: Value): number {
    const { choices, source } = this.destination.around;
    const text = trim(cellText(cell));
    if (text === '' || choices.nullTexts?.includes(text)) return 0;
    if (isNumeric(cell)) return toDouble(cell);
    const marks = Object.assign(new AgreedMarks(), { named: choices.decimal });
    if (source.table) marks.add(source.table.header.marks);
    const number = readNumber(marks, text, null) as Numeric | null;
    if (number !== null) return toDouble(number);
    throw new Fault(`--to bars needs a number in the last column, got ${excerpt(cell)}`);
  }
}
