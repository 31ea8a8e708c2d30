/** Goes through the records of a file, and notes its columns and what each holds. */
import { found } from '../text/spans/arena';
import { valueOfAny } from '../values/spans';
import { Table } from '../values/table';
import type { Value } from '../values/values';
import { CellKind, cellsOf, cellText, Columns, eachLeaf, kindOf } from './cells';
import { ColumnProfile } from './column-profile';
import { IndexedRecords } from './indexed-records';
import { CellShape, shapeAt } from './numerals/cell-shapes';
import type { Choices, RecordSource } from './records';

/** Calls `take` for each cell of the current record. A line is one cell, and those of an array are numbered. */
export function eachCell(source: RecordSource, take: (name: string, kind: CellKind, text: string) => void): void {
  const held = source.hasRows ? source.heldRow() : source.heldLine();
  const record = valueOfAny(held, found.start, found.end);
  const isUntyped = !source.hasTypes;
  const takeValue = (name: string, value: Value): void =>
    take(name, isUntyped && typeof value === 'string' ? CellKind.Untyped : kindOf(value), cellText(value));
  if (record instanceof Table) eachLeaf(record, takeValue);
  else if (!source.hasRows) takeValue('line', record);
  else cellsOf(record).forEach((value, index) => takeValue(`${index + 1}`, value));
}

/** Puts the cells of the current record into the columns as spans, if it is in the block. */
export function spreadCurrent(source: RecordSource, columns: Columns): boolean {
  const held = source.heldRow();
  return held instanceof IndexedRecords && held.spread(found.start, columns);
}

export class ColumnSurvey {
  readonly columns = new Columns();
  readonly profiles: ColumnProfile[] = [];

  /** The columns that may still have only numbers. */
  private readonly numeric: number[] = [];
  private readonly seeksNumbers: boolean;
  private readonly wants: (name: string) => boolean;

  /** If it `seeksNumbers`, it loses interest in a column at its first text. `wants` is asked of each new column. */
  constructor(
    private readonly choices: Choices,
    { seeksNumbers = false, wants = (_name: string): boolean => true },
  ) {
    this.seeksNumbers = seeksNumbers;
    this.wants = wants;
  }

  profileOf(name: string): ColumnProfile {
    const at = this.columns.add(name);
    if (at < this.profiles.length) return this.profiles[at];
    this.numeric.push(at);
    return (this.profiles[at] = new ColumnProfile(this.choices));
  }

  /** For the record that the source is at. */
  see(source: RecordSource): void {
    const { columns, profiles } = this;
    if (this.seeksNumbers && this.seeNumbers(source)) return;
    if (!spreadCurrent(source, columns)) return this.seeValue(source);
    const { kinds, starts, ends } = columns;
    for (let at = 0; at < profiles.length; at++) profiles[at].seeSpan(kinds[at], starts[at], ends[at]);
  }

  /** For a row of a table that is in the block. Most columns show text at once, and their cells are never touched again. */
  private seeNumbers(source: RecordSource): boolean {
    const records = source.heldRow();
    const node = found.start;
    const { profiles, numeric } = this;
    if (!(records instanceof IndexedRecords && records.isFixed(node)) || records.size(node) !== profiles.length)
      return false;
    for (let at = 0; at < numeric.length; at++) {
      const profile = profiles[numeric[at]];
      if (!records.element(node, numeric[at])) return false;
      if (profile.numerals > 0 && shapeAt(found.start, found.end) === CellShape.Integer) continue;
      profile.seeSpan(CellKind.Untyped, found.start, found.end);
      if (!profile.hasOnlyNumbers) numeric.splice(at--, 1);
    }
    return true;
  }

  private seeValue(source: RecordSource): void {
    eachCell(source, (name, kind, text) => {
      if (this.columns.numberOf(name) === undefined && !this.wants(name)) return;
      const profile = this.profileOf(name);
      if (!this.seeksNumbers || profile.hasOnlyNumbers) profile.see(kind, text);
    });
  }
}
