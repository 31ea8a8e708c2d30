/** Text as a number where the code names the field that it is, so that the decimal mark of its own column counts. */
import { AgreedMarks } from '../formats/numerals/marks';
import { type CellOrigin, readNumber, readShort } from '../formats/numerals/number';
import { Fault, InputFault } from '../os/fault';
import type { NamedColumn } from '../runtime/field-paths';
import type { Interpreter } from '../runtime/interpreter';
import { lacksNumber, numberIn } from '../runtime/modern/numerals';
import { conversions } from '../runtime/notes';
import { excerpt } from '../syntax/printer';
import { isNumeric } from '../values/numbers';
import { NULL, type Value } from '../values/values';
import { RecordContexts } from './contexts';

/** Undefined if the text is not that field of the current record after all, as may be after an `or`. */
export function originOf(vm: Interpreter, text: string, named: NamedColumn | null): CellOrigin | undefined {
  const { reader } = vm.state(RecordContexts).current;
  if (!named || !reader?.isOpen) return undefined;
  const { table } = reader.source;
  if (!table) return named.isOfRecord ? 'alone' : undefined;
  const { position, dotted, keys } = named.path;
  const { header, cells } = table;
  const byPosition = position! > 0 ? position! - 1 : cells.length + position!;
  const column = position === undefined ? header.numberOf(dotted ?? String(keys[0])) : byPosition;
  return cells[column] === text ? { marks: header.marks, column } : undefined;
}

/** As `readNumber`, with the place of the record in an error. */
export function numberInField(
  vm: Interpreter,
  text: string,
  fallback: Value | undefined,
  named: NamedColumn | null,
): Value {
  const short = readShort(text);
  if (short !== undefined) return short;
  try {
    return readNumber(vm.state(AgreedMarks), text, fallback, originOf(vm, text, named));
  } catch (error) {
    const { reader } = vm.state(RecordContexts).current;
    const isAtRow = reader?.isOpen && !!reader.source.table?.cells.length;
    throw error instanceof Fault && isAtRow ? new InputFault(reader.position, error.message) : error;
  }
}

/** Where a number is wanted. Without `ifMissing`, a missing value is an error. */
export function fieldAsNumber(
  vm: Interpreter,
  value: Value,
  name: string,
  column: Value,
  ifMissing: Value | undefined,
): Value {
  if (lacksNumber(vm, value)) {
    if (ifMissing !== undefined) return ifMissing;
    const fix = name.startsWith('$') ? `; write (or ${name} 0) to count it as 0, or test (eq ${name} "") first` : '';
    throw new Fault(`${name} is ${excerpt(value)}, which is a missing value and not a number${fix}`);
  }
  if (isNumeric(value)) return value;
  if (typeof value === 'string') {
    const named = column as NamedColumn | null;
    // A comparison can do with any number of digits, which arithmetic would lose.
    const number =
      ifMissing === NULL ? numberIn(vm, value, originOf(vm, value, named)) : numberInField(vm, value, null, named);
    if (number !== null && number !== undefined) return number;
    // It knows what is wrong with a number that has a comma.
    if (/^[-+\d. ]*,[\d,. ]+$/.test(value)) numberInField(vm, value, undefined, named);
  }
  const fix = typeof value === 'string' ? conversions().fixForField(value, name) : undefined;
  throw new Fault(`${name} is ${excerpt(value)}, which is not a number${fix ? `; ${fix}` : ''}`);
}
