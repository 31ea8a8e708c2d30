/** The value of a form as a step wants it. One that is missing becomes null. */
import { CellShape, shapeAt } from '../../formats/numerals/cell-shapes';
import { readSimple } from '../../formats/numerals/number';
import { type Builtin, primitive, type Traits } from '../../runtime/declare';
import type { NamedColumn } from '../../runtime/field-paths';
import type { Interpreter } from '../../runtime/interpreter';
import { isMissing, isMissingSpan, lacksNumber, numeralIn } from '../../runtime/modern/numerals';
import { spanForm } from '../../runtime/span-form';
import { Effect } from '../../runtime/traits';
import { bytes, span } from '../../text/spans/arena';
import { toList } from '../../values/lists';
import { isNumeric } from '../../values/numbers';
import type { Held } from '../../values/spans';
import { itemsOf } from '../../values/stack';
import { NULL, type Value } from '../../values/values';
import { fieldAsNumber, originOf } from '../field-numbers';

/** A `cell` is any value. A `comparable` is a number if it can be. A list or stack of either becomes a list. */
export type OperandKind = 'cell' | 'number' | 'comparable';

type Conversion = (vm: Interpreter, value: Value, column: NamedColumn | null) => Value;

function converting(convert: Conversion, ofSpan: (start: number, end: number) => Held | undefined): Builtin {
  const convertAll: Conversion = (vm, value, column) => {
    if (typeof value !== 'object') return convert(vm, value, column);
    const items = value === null ? [] : itemsOf(value);
    if (!items) return convert(vm, value, column);
    return items.length === 0 ? NULL : toList(items.map((item) => convertAll(vm, item, null)));
  };
  const traits: Traits = {
    effects: Effect.Looks,
    variant: ([{ column }]) => ({ body: (vm: Interpreter, value: Value) => convertAll(vm, value, column) }),
    spans: [spanForm('span -> span', (vm, start, end) => (isMissingSpan(vm, start, end) ? NULL : ofSpan(start, end)))],
  };
  return primitive('operand value:any', '', (vm, value) => convertAll(vm, value, null), traits);
}

const asComparable: Conversion = (vm, value, column) => {
  if (lacksNumber(vm, value)) return NULL;
  return typeof value === 'string' ? (numeralIn(vm, value, originOf(vm, value, column)) ?? value) : value;
};

/** `name` is for messages. */
export function operand(kind: OperandKind, name: string): Builtin {
  if (kind === 'number')
    return converting(
      (vm, value, column) =>
        isNumeric(value) && !isMissing(vm, value) ? value : fieldAsNumber(vm, value, name, column, NULL),
      (start, end) => readSimple(bytes, start, end),
    );
  if (kind === 'comparable')
    return converting(
      asComparable,
      (start, end) =>
        readSimple(bytes, start, end) ?? (shapeAt(start, end) === CellShape.Text ? span(start, end) : undefined),
    );
  return primitive('operand value:any', '', (_, value) => value ?? NULL, {
    effects: Effect.Pure,
    stores: () => true,
    spans: [spanForm('span -> span', (_, start, end) => span(start, end))],
  });
}
