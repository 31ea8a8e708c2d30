/** Single CSV records. */
import { cellText } from '../../../formats/cells';
import { defuseFormula, formatRecord } from '../../../formats/csv/quoting';
import { checkSeparator } from '../../../formats/csv/scanner';
import { builtin, type Topic } from '../../../runtime/declare';
import { wrongArgument } from '../../../runtime/errors';
import { Effect } from '../../../runtime/traits';
import { toArray, toList } from '../../../values/lists';
import { isNumeric } from '../../../values/numbers';
import { isTrue, Sym, type Value } from '../../../values/values';
import { BareRecords } from './bare-records';

function textOfAtom(value: Value): string {
  if (value instanceof Sym) return value.name;
  if (value === null || typeof value === 'string' || isNumeric(value)) return cellText(value);
  throw wrongArgument(1, 'a list of strings, numbers and symbols', value);
}

export const csvTopic: Topic = {
  title: 'CSV',
  traits: { effects: Effect.Pure },
  builtins: [
    builtin(
      'csv_read [separator:string]',
      'Returns the next CSV record of stdin as a list of strings, or 0 at the end. The separator is one byte, by default a comma. A byte-order mark is honoured, and a quote that is not closed is an error.',
      (vm, separator = ',') => {
        const cells = vm.state(BareRecords).next(vm.streams.stdin, separator);
        return cells ? toList(cells) : 0;
      },
      { effects: Effect.Waits },
    ),
    builtin(
      'csv_format cells:list [separator:string] [spreadsheet:any] -> string',
      'Returns cells as a CSV record that ends in a newline. () is an empty cell. If spreadsheet is true, text that a spreadsheet would run as a formula gets an apostrophe in front.',
      (_, cells, separator = ',', spreadsheet) => {
        const texts = toArray(cells).map(textOfAtom);
        return `${formatRecord(isTrue(spreadsheet) ? texts.map(defuseFormula) : texts, checkSeparator(separator))}\n`;
      },
    ),
  ],
};
