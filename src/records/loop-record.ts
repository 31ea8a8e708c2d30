/** The record that a one-liner is at. */
import { cellsOf } from '../formats/cells';
import { Fault } from '../os/fault';
import type { Cell } from '../runtime/globals';
import type { Interpreter } from '../runtime/interpreter';
import { displayModern } from '../runtime/modern/showing';
import { excerpt } from '../syntax/printer';
import { Fields } from '../text/fields';
import type { Cut } from '../text/spans/cutting';
import { isList, toArray, toList } from '../values/lists';
import type { Held, RecordIndex } from '../values/spans';
import { Table } from '../values/table';
import { intern, type List, NULL, type Value } from '../values/values';
import type { RecordContext } from './contexts';
import { HeldLine } from './held-line';
import type { RecordReader } from './record-reader';

const MOST_COLUMNS_LISTED = 50;

/** `field`, for a row that is still in the block. */
export function heldField(records: RecordIndex, node: number, which: Value | undefined): Held | undefined {
  if (typeof which === 'string') return records.member(node, which) ?? undefined;
  if (typeof which !== 'number' || which === 0) return undefined;
  const element = records.element(node, which > 0 ? which - 1 : which);
  return element === null ? '' : element;
}

export function listOfFields(fields: Fields): List {
  // Array.from takes several times as long.
  const texts = [];
  for (let number = 1, { count } = fields; number <= count; number++) texts.push(fields.get(number));
  return toList(texts);
}

function valuesOf(row: Value): Value[] {
  return row instanceof Table ? row.values() : cellsOf(row);
}

export function fieldOfRow(row: Value, number: number): Value | undefined {
  if (row instanceof Table && row.shape && number > 0) return number > row.size ? undefined : row.valueAt(number - 1);
  return number === 0 ? row : valuesOf(row).at(number > 0 ? number - 1 : number);
}

export function noColumn(row: Table, name: Value): string {
  const columns = row.keys();
  const listed = columns
    .slice(0, MOST_COLUMNS_LISTED)
    .map((each) => excerpt(each))
    .join(', ');
  return `no column ${excerpt(name)}; the columns are ${listed || 'none'}${columns.length > MOST_COLUMNS_LISTED ? ', ...' : ''}`;
}

/** What `field` reads. It goes by the globals, so assigning `line` or `row` changes the fields, as in awk. */
export class LoopRecord implements RecordContext {
  reader: RecordReader | undefined = undefined;
  readonly line: Cell;
  private readonly rowCell: Cell;
  splitter = new Fields();
  hasRows = false;
  readonly held = new HeldLine(this);
  /** The line as setting its fields has left it, and the number of the record for which that holds. */
  private edited: Fields | undefined = undefined;
  private editedAt = -1;

  constructor(private readonly vm: Interpreter) {
    this.line = vm.globals.cell(intern('line'));
    this.rowCell = vm.globals.cell(intern('row'));
  }

  get recordNumber(): number {
    return this.reader?.count ?? 0;
  }

  get row(): Value | undefined {
    return this.rowCell.value;
  }

  set row(value: Value) {
    this.rowCell.set(value);
  }

  /** A value as the text of a line or of one of its fields. The elements of a list are fields. */
  textOf(value: Value): string {
    if (!isList(value)) return displayModern(this.vm, value);
    const fields = toArray(value).map((field) => (field === NULL ? '' : this.textOf(field)));
    return fields.join(this.splitter.separator ?? ' ');
  }

  lineFields(): Fields {
    const line = this.line.value;
    if (typeof line !== 'string')
      throw new Fault('there is no current line: this is for -n and -p, and scripts use fields');
    const { held, recordNumber } = this;
    const edited = held.editedAt === recordNumber ? held.edited : this.editedAt === recordNumber && this.edited;
    return edited && edited.text === line ? edited : this.splitter.of(line);
  }

  /** Returns the new line. */
  edit(fields: Fields): string {
    this.edited = fields;
    this.editedAt = this.recordNumber;
    this.held.editedAt = -1;
    this.line.set(fields.text);
    return fields.text;
  }

  fieldList(): List {
    return listOfFields(this.lineFields());
  }

  rowValues(): Value[] {
    return valuesOf(this.rowCell.get());
  }

  named(name: string): Value {
    if (!this.hasRows) throw new Fault(`a line has no column called ${excerpt(name)}; use a number, or --csv`);
    const row = this.rowCell.get();
    if (!(row instanceof Table)) throw new Fault(`the record is ${excerpt(row)}, which has no columns`);
    const value = row.get(name);
    if (value !== undefined) return value;
    throw new Fault(noColumn(row, name));
  }

  numbered(number: number): Value {
    if (!this.hasRows) return number === 0 ? this.line.get() : this.lineFields().get(number);
    const value = fieldOfRow(this.rowCell.get(), number);
    return value === undefined ? '' : value;
  }

  /** For `held`. A row's fields are not those of its line, and neither may those of an edited line be. */
  cut(start: number, end: number): Cut {
    const { recordNumber } = this;
    const isEdited = this.held.editedAt === recordNumber || this.editedAt === recordNumber;
    return this.hasRows || isEdited ? undefined : this.splitter.cut(start, end);
  }
}
