/** CSV records and tables, and the numbers in their cells. */
import { CsvReader } from '../io/csv-reader';
import { decodeInput } from '../io/decoding';
import type { Input } from '../io/input';
import { builtin, primitive, type Topic } from '../runtime/declare';
import { wrongArgument } from '../runtime/errors';
import type { Interpreter } from '../runtime/interpreter';
import { display } from '../syntax/printer';
import { checkSeparator } from '../text/csv/scanner';
import { defuseFormula, formatRecord } from '../text/csv/writer';
import { toArray, toList } from '../values/lists';
import { isNumeric } from '../values/numbers';
import type { Table } from '../values/table';
import { Sym, type Value } from '../values/values';
import { CsvRows } from './csv-rows';
import type { InputFiles } from './input-files';
import { readNumber } from './number';

/** How far each stream has been read. */
class OpenTables {
  private readonly readers = new WeakMap<Input, CsvReader>();
  private readonly tables = new WeakMap<InputFiles, CsvRows>();

  constructor(private readonly vm: Interpreter) {}

  nextRecord(separator: string): string[] | undefined {
    const input = this.vm.streams.stdin;
    let reader = this.readers.get(input);
    if (!reader) {
      decodeInput(input);
      this.readers.set(input, (reader = new CsvReader(input)));
    }
    reader.separateBy(separator);
    return reader.read();
  }

  nextRow(files: InputFiles): Table | undefined {
    for (;;) {
      const row = this.tables.get(files)?.next();
      if (row || !files.advance()) return row;
      this.tables.set(files, new CsvRows(this.vm, this.vm.streams.stdin));
    }
  }
}

function cellText(value: Value): string {
  if (value === null) return '';
  if (typeof value === 'string' || isNumeric(value) || value instanceof Sym) return display(value);
  throw wrongArgument(1, 'a list of strings, numbers and symbols', value);
}

export const csvTopic: Topic = {
  title: 'CSV',
  builtins: [
    builtin(
      'csv_read [separator:string]',
      'Returns the next CSV record of stdin as a list of strings, or 0 at the end. The separator is one byte, by default a comma. A byte-order mark is honoured, and a quote that is not closed is an error.',
      (vm, separator = ',') => {
        const cells = vm.state(OpenTables).nextRecord(separator);
        return cells ? toList(cells) : 0;
      },
    ),
    builtin(
      'csv_format cells:list [separator:string] [spreadsheet:any] -> string',
      'Returns cells as a CSV record that ends in a newline. () is an empty cell. If spreadsheet is true, text that a spreadsheet would run as a formula gets an apostrophe in front.',
      (_, cells, separator = ',', spreadsheet) => {
        const texts = toArray(cells).map(cellText);
        return `${formatRecord(spreadsheet ? texts.map(defuseFormula) : texts, checkSeparator(separator))}\n`;
      },
    ),
    builtin(
      'number text:any [default:any]',
      'Returns the fixnum or real that the decimal text stands for, ignoring blanks around it. Other text gives default, or without one is an error. 1,234.50 and 1.234,50 are read, and so is 1,5 in a table. A cell such as 1,234 is read as the rest of its table shows, and is an error if that does not settle it. An integer beyond 64 bits is an error. A number is returned as it is.',
      (vm, text, fallback) => {
        if (typeof text === 'string') return readNumber(vm, text, fallback);
        if (isNumeric(text)) return text;
        if (fallback !== undefined) return fallback;
        throw wrongArgument(1, 'a string or a number', text);
      },
    ),
    primitive(
      'next_input_row inputs:any',
      'The next row of the tables in those files, or 0.',
      (vm, inputs) => vm.state(OpenTables).nextRow(inputs as InputFiles) ?? 0,
    ),
  ],
};
