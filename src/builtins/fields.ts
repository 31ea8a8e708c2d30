import { Fault } from '../os/fault';
import { builtin, type Topic } from '../runtime/declare';
import { wrongArgument } from '../runtime/errors';
import type { Cell } from '../runtime/globals';
import type { Interpreter } from '../runtime/interpreter';
import { excerpt } from '../syntax/printer';
import { Fields, lengthWithoutEnding } from '../text/fields';
import { toList } from '../values/lists';
import { Stack } from '../values/stack';
import { Table } from '../values/table';
import { intern, type Value } from '../values/values';

const MOST_COLUMNS_LISTED = 50;

/** What `field` reads. It goes by the globals, so assigning `line` or `row` changes the fields, as in awk. */
export class CurrentRecord {
  readonly line: Cell;
  readonly row: Cell;
  splitter = new Fields();
  /** Whether the loop is over rows rather than lines. */
  structured = false;

  constructor(vm: Interpreter) {
    this.line = vm.globals.cell(intern('line'));
    this.row = vm.globals.cell(intern('row'));
  }

  lineFields(): Fields {
    const line = this.line.value;
    if (typeof line !== 'string')
      throw new Fault('there is no current line: this is for -n and -p, and scripts use fields');
    return this.splitter.of(line);
  }

  rowValues(): Value[] {
    const row = this.row.get();
    return row instanceof Table ? row.values() : row instanceof Stack ? row.toArray() : [row];
  }

  named(name: string): Value {
    if (!this.structured) throw new Fault(`a line has no column called ${excerpt(name)}; use a number, or --csv`);
    const row = this.row.get();
    if (!(row instanceof Table)) throw new Fault(`the record is ${excerpt(row)}, which has no columns`);
    const value = row.get(name);
    if (value !== undefined) return value;
    const columns = row.keys();
    const listed = columns.slice(0, MOST_COLUMNS_LISTED).map(excerpt).join(', ');
    throw new Fault(
      `no column ${excerpt(name)}; the columns are ${listed || 'none'}${columns.length > MOST_COLUMNS_LISTED ? ', ...' : ''}`,
    );
  }

  numbered(number: number): Value {
    if (!this.structured) return number === 0 ? this.line.get() : this.lineFields().get(number);
    const value = number === 0 ? this.row.get() : this.rowValues().at(number > 0 ? number - 1 : number);
    return value === undefined ? '' : value;
  }
}

export const fieldTopic: Topic = {
  title: 'Fields',
  builtins: [
    builtin(
      'field which:any',
      'In a one-liner, returns a field of the current line or row: by number from 1, from the end if negative, and "" if ' +
        'there is none. 0 is the whole. With --csv or --jsonl, which may be a column name, and an unknown one is an error.',
      (vm, which) => {
        if (typeof which === 'number') return vm.state(CurrentRecord).numbered(which);
        if (typeof which === 'string') return vm.state(CurrentRecord).named(which);
        throw wrongArgument(1, 'a field number or a column name', which);
      },
    ),
    builtin('nf -> int', 'In a one-liner, returns the number of fields in the current line or row.', (vm) => {
      const record = vm.state(CurrentRecord);
      return record.structured ? record.rowValues().length : record.lineFields().count;
    }),
    builtin(
      'fields line:string [separator:string]',
      'Returns the fields of line, without its line end, as a list. They are separated by the string separator, or else ' +
        'by runs of spaces and tabs. An empty line has none.',
      (_, line, separator) => {
        if (separator === '') throw wrongArgument(2, 'a string that is not empty', separator);
        const fields = new Fields(separator).of(line.slice(0, lengthWithoutEnding(line)));
        const texts = [];
        for (let number = 1, { count } = fields; number <= count; number++) texts.push(fields.get(number));
        return toList(texts);
      },
    ),
  ],
};
