/** `--describe`. The loop only counts how often each cell occurs in its column. All else follows from that at the end. */
import { fitted, measured } from '../../../formats/aligned/cells';
import { TABLE } from '../../../formats/aligned/format';
import { CellKind, cellsOf, cellText, Columns, eachLeaf, kindOf } from '../../../formats/cells';
import { IndexedRecords } from '../../../formats/indexed-records';
import { primitive } from '../../../runtime/declare';
import type { Interpreter } from '../../../runtime/interpreter';
import { isMissing, isMissingSpan } from '../../../runtime/modern/numerals';
import { spanForm } from '../../../runtime/span-form';
import { Effect } from '../../../runtime/traits';
import { terminal } from '../../../terminal/terminal';
import { list, toArray } from '../../../values/lists';
import type { RecordIndex } from '../../../values/spans';
import { Table } from '../../../values/table';
import { intern, NULL, type Value } from '../../../values/values';
import { RecordContexts } from '../../contexts';
import { RecordOutput } from '../../record-output';
import { type Gathering, OF_STEP } from '../step';
import { type Results, Summary } from '../summary';
import { CellCounts, type SentCounts } from './cell-counts';
import { describeColumn, FOR_A_SCREEN, IN_FULL } from './column';

interface Sent {
  readonly records: number;
  readonly columns: readonly (readonly [name: string, counts: SentCounts])[];
}

export class Description extends Summary {
  private columns = new Columns();
  private counts: CellCounts[] = [];
  private records = 0;
  private isForScreen = false;
  private readonly notes: string[] = [];

  readonly gathering: Gathering<Sent> = {
    begin: () => Object.assign(this, { columns: new Columns(), counts: [], records: 0 }),
    end: () => ({
      records: this.records,
      columns: this.columns.names.map((name, at) => [name, this.counts[at].send()]),
    }),
    merge: ({ records, columns }) => {
      this.records += records;
      for (const [name, sent] of columns) this.countsOf(name).merge(sent);
      return true;
    },
  };

  turn(): Value {
    const see = primitive('describe_record row:any -> int', '', (_, row) => (this.see(row), 1), {
      ...OF_STEP,
      effects: Effect.State | Effect.SeesVariables,
      spans: [spanForm('record', (vm, records, node) => (this.seeHeld(vm, records, node) ? 1 : undefined))],
    });
    return this.forms.call(see, this.vm.globals.loop === 'rows' ? intern('row') : list(intern('quote'), null));
  }

  override finish(): void {
    const { vm } = this;
    const output = vm.state(RecordOutput);
    const reader = vm.state(RecordContexts).loop.reader!;
    for (const name of this.header) this.countsOf(name);
    const { isTerminal } = vm.streams.stdout;
    // Lines would have no header.
    if (isTerminal || (reader.areCellsUntyped && !reader.source.table)) output.format ??= TABLE;
    this.isForScreen = isTerminal && output.format === TABLE;
    reader.areCellsUntyped = false;
    super.finish();
    for (const note of this.notes) vm.streams.stdout.write(`${note}\n`);
  }

  protected results(): Results {
    const names = this.isForScreen ? FOR_A_SCREEN : IN_FULL;
    let facts: Record<string, Value>;
    const moveTo = (column: number): unknown => (facts = this.describe(column));
    return { names, count: this.counts.length, moveTo, values: () => names.map((name) => facts[name]) };
  }

  private describe(at: number): Record<string, Value> {
    const { vm, records, isForScreen } = this;
    const name = this.columns.names[at];
    const header = vm.state(RecordContexts).loop.reader!.source.table?.header;
    const column = header?.numberOf(name) ?? -1;
    const origin = column < 0 ? undefined : { marks: header!.marks, column };
    const facts = describeColumn(vm, { name, counts: this.counts[at], records, origin, isForScreen });
    const note = isForScreen && facts.odd !== NULL && measured(`odd in ${name}: ${facts.odd as string}`);
    if (note) this.notes.push(fitted(note, Math.min(note.width, terminal.size().columns)));
    return facts;
  }

  private countsOf(name: string): CellCounts {
    return (this.counts[this.columns.add(name)] ??= new CellCounts());
  }

  private seeHeld(vm: Interpreter, records: RecordIndex, node: number): boolean {
    const { columns, counts } = this;
    if (!(records instanceof IndexedRecords && records.spread(node, columns))) return false;
    const { kinds, starts, ends } = columns;
    for (let at = 0; at < kinds.length; at++)
      if (kinds[at] !== CellKind.Absent && kinds[at] !== CellKind.Null && !isMissingSpan(vm, starts[at], ends[at]))
        counts[at].addSpan(kinds[at], starts[at], ends[at]);
    this.records++;
    return true;
  }

  private see(row: Value): void {
    const { vm } = this;
    const { loop } = vm.state(RecordContexts);
    const cells: [string, Value][] = [];
    const record = !loop.hasRows ? loop.fieldList() : (row ?? loop.row!);
    if (record instanceof Table) eachLeaf(record, (name, value) => cells.push([name, value]));
    else
      (loop.hasRows ? cellsOf(record) : toArray(record as null)).forEach((value, at) =>
        cells.push([`${at + 1}`, value]),
      );
    for (const [name, value] of cells) {
      const counts = this.countsOf(name);
      const kind = typeof value === 'string' && loop.reader!.areCellsUntyped ? CellKind.Untyped : kindOf(value);
      if (value !== null && !isMissing(vm, value)) counts.add(kind, cellText(value));
    }
    this.records++;
  }
}
