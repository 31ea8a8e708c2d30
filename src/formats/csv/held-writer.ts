/**
 * Writes a row of CSV that a loop holds, as ranges of the arena. Cells that have stayed side by side in a row of the same
 * dialect go as one range. It must give just what writing the row's value would, and otherwise declines with nothing written.
 */
import { addByte, addFound, NO_RANGES, type Output, ranges } from '../../io/output';
import { arena, bytes, found, SCRATCH_END, span } from '../../text/spans/arena';
import { isKnownPlain } from '../../text/spans/plain';
import { beginText, keepText, putText } from '../../text/spans/scratch';
import { cellOf } from '../../values/drafts';
import type { Layout } from '../../values/layout';
import { type Base, opened, type RecordIndex } from '../../values/spans';
import { NULL, type Value } from '../../values/values';
import { CellKind, type Columns } from '../cells';
import { cellAsSpan, spreadByName } from '../spreading';
import { CsvBlock } from './block';
import type { Dialect } from './form';

const SPACE = 32;
const QUOTE = 34;
const SPECIAL_BYTES = { csv: '"', excel: '"', tsv: '', tsv_escaped: '\\' };

/** What the writer of values has to say. */
interface CellTexts {
  textOf(value: Value): string;
  spell(cell: string): string;
}

interface Plan {
  readonly writer: object;
  readonly columnCount: number;
  /** Its keys are the columns, in their order. */
  readonly isInOrder: boolean;
  /** For each run of cells: the origins of its first and its last. Only cells of the base make longer ones. */
  readonly runs: readonly number[];
}

function byteSet(members: string): Uint8Array {
  const set = new Uint8Array(256);
  for (const member of members) set[member.charCodeAt(0)] = 1;
  return set;
}

function putQuoted(start: number, end: number): true | undefined {
  let at = beginText();
  if (at + 2 * (end - start + 1) > SCRATCH_END) return undefined;
  bytes[at++] = QUOTE;
  for (let from = start; from < end; from++) if ((bytes[at++] = bytes[from]) === QUOTE) bytes[at++] = QUOTE;
  bytes[at] = QUOTE;
  return keepText(at + 1);
}

function runsOf(origins: readonly number[]): number[] {
  const runs: number[] = [];
  origins.forEach((origin, at) => {
    if (origin > 0 && origins[at - 1] === origin - 1) runs[runs.length - 1] = origin;
    else runs.push(origin, origin);
  });
  return runs;
}

export class HeldWriter {
  /** A cell with one of these bytes, or that starts with one of the second set, is not written just as it is. */
  private readonly special: Uint8Array;
  private readonly specialFirst: Uint8Array;
  private readonly separator: number;
  private lastBase: Base | undefined = undefined;
  private lastBlock: CsvBlock | undefined = undefined;

  constructor(
    private readonly dialect: Dialect,
    private readonly columns: Columns,
    private readonly spelling: CellTexts,
  ) {
    this.special = byteSet(`${dialect.separator}\r\n${SPECIAL_BYTES[dialect.kind]}`);
    this.specialFirst = byteSet(dialect.kind === 'excel' ? '=+-@\t ' : '');
    this.separator = dialect.separator.charCodeAt(0);
  }

  /** For a list, or a table that is to go under the columns. */
  write(output: Output, records: RecordIndex, node: number): boolean {
    const layout = records.isSpreadQuickly(node) ? undefined : records.open(node);
    const { base, node: baseNode, own } = opened;
    const plan = layout && this.planFor(layout);
    const first = output.claimRanges(2 * (layout?.origins.length ?? 0) + 2 * this.columns.names.length + 1);
    if (first === NO_RANGES) return false;
    let at = plan?.isInOrder ? this.addRuns(first, plan.runs, base, baseNode, own) : NO_RANGES;
    if (at === NO_RANGES && spreadByName(records, node, this.columns, this.spelling.textOf)) at = this.addSpread(first);
    if (at === NO_RANGES || !this.hasText(first, at)) return false;
    // The line end takes the place of the last separator.
    const { lineEnd } = this.dialect;
    at = addByte(at - 2, lineEnd.charCodeAt(0));
    output.takeRanges(lineEnd.length > 1 ? addByte(at, lineEnd.charCodeAt(1)) : at);
    return true;
  }

  private planFor(layout: Layout): Plan {
    const { names } = this.columns;
    const known = layout.plans[0] as Plan | undefined;
    if (known?.writer === this && known.columnCount === names.length) return known;
    const { shape, origins } = layout;
    const isInOrder = shape
      ? shape.size === names.length && shape.keys.every((key, at) => key === names[at])
      : origins.length > 1;
    const plan: Plan = { writer: this, columnCount: names.length, isInOrder, runs: runsOf(origins) };
    return (layout.plans[0] = plan);
  }

  /** The base, if its cells are spelt as they are to be written. */
  private blockOf(base: Base | undefined): CsvBlock | undefined {
    if (base === this.lastBase) return this.lastBlock;
    const { kind, separator } = this.dialect;
    const isAlike = base instanceof CsvBlock && base.spelling === kind && base.header.layout.separator === separator;
    this.lastBase = base;
    return (this.lastBlock = isAlike ? base : undefined);
  }

  private addRuns(at: number, runs: readonly number[], base: Base | undefined, node: number, own: number): number {
    const block = this.blockOf(base);
    for (let run = 0; run < runs.length; run += 2) {
      const first = runs[run];
      const last = runs[run + 1];
      if (block && first >= 0) at = this.addAsRead(at, block, node + first, node + last);
      else
        for (let origin = first; origin <= last; origin++) {
          const held = cellOf(origin, base, node, own);
          if (held === NULL && this.dialect.kind === 'tsv_escaped') return NO_RANGES;
          if (!cellAsSpan(held, this.spelling.textOf) || !this.spellSpan(found.start, found.end)) return NO_RANGES;
          at = addByte(addFound(at), this.separator);
        }
    }
    return at;
  }

  private addAsRead(at: number, block: CsvBlock, first: number, last: number): number {
    block.stretch(first, last);
    if (this.dialect.kind !== 'csv' || isKnownPlain(found.start, found.end))
      return addByte(addFound(at), this.separator);
    for (let cell = first; cell <= last; cell++) {
      block.withNeededQuotes(cell);
      at = addByte(addFound(at), this.separator);
    }
    return at;
  }

  private addSpread(at: number): number {
    const { starts, ends, kinds } = this.columns;
    for (let column = 0; column < kinds.length; column++) {
      const kind = kinds[column];
      if (kind === CellKind.Null && this.dialect.kind === 'tsv_escaped') return NO_RANGES;
      if (kind === CellKind.Absent || kind === CellKind.Null) span(0, 0);
      else if (!this.spellSpan(starts[column], ends[column])) return NO_RANGES;
      at = addByte(addFound(at), this.separator);
    }
    return at;
  }

  /** A row that is all blanks needs a mark, or it would be skipped. Every second range is a cell or several. */
  private hasText(at: number, end: number): boolean {
    for (; at < end; at += 4)
      for (let each = ranges[at]; each < ranges[at + 1]; each++)
        if (bytes[each] > SPACE && bytes[each] !== this.separator && bytes[each] !== QUOTE) return true;
    return false;
  }

  private spellSpan(start: number, end: number): true | undefined {
    const { special } = this;
    let isSpecial = start < end ? this.specialFirst[bytes[start]] : 0;
    for (let at = start; at < end; at++) isSpecial |= special[bytes[at]];
    if (!isSpecial) return span(start, end);
    if (this.dialect.kind === 'csv') return putQuoted(start, end);
    return keepText(putText(beginText(), this.spelling.spell(arena.textOf(start, end))));
  }
}
