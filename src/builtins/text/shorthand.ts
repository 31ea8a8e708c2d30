/** What the shorthand compiles to. */
import { CurrentTable } from '../../formats/csv/current-table';
import { readNumber, readSimple } from '../../formats/csv/number';
import { Fault } from '../../os/fault';
import { primitive, type Topic } from '../../runtime/declare';
import { type FieldPath, INNER_ROW } from '../../runtime/field-paths';
import { conversions } from '../../runtime/hints';
import type { Interpreter } from '../../runtime/interpreter';
import { spanForm } from '../../runtime/span-form';
import { Effect } from '../../runtime/traits';
import type { Watch } from '../../runtime/watches';
import { FIELD_BY_POSITION } from '../../services/fast-forms/fields';
import { putAtom, STRINGIFYING } from '../../services/fast-forms/text';
import { FieldAccess, heldAt } from '../../services/records/field-access';
import { display, excerpt } from '../../syntax/printer';
import { shorthand } from '../../syntax/shorthand';
import { bytes, found, pieces, span } from '../../text/spans/arena';
import { putSpan } from '../../text/spans/scratch';
import { isNumeric } from '../../values/numbers';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import { FALSE, intern, NULL, Sym, TRUE, type Value } from '../../values/values';

const json = (): typeof import('../../formats/json/encode') => require('../../formats/json/encode');

const LOWER_CASE = 32;
const LETTER_F = 102;

function containerAsJson(vm: Interpreter, value: Value): Value {
  if (!(value instanceof Table || value instanceof Stack)) return value;
  return json().encodeJson(value, json().styleForOutput(vm.inputEncoding));
}

function fieldAsNumber(vm: Interpreter, { name }: FieldPath, value: Value): Value {
  if (isNumeric(value)) return value;
  const table = vm.state(CurrentTable);
  const number = typeof value === 'string' ? readNumber(table, value, null) : null;
  if (number !== null) return number;
  // It knows what is wrong with a number that has a comma.
  if (typeof value === 'string' && /^[-+\d. ]*,[\d,. ]+$/.test(value)) readNumber(table, value, undefined);
  const cure =
    (typeof value === 'string' && conversions().numberFromText(value, name)) ||
    `(number ${name} 0) would give 0 for it, and strcmp orders text`;
  throw new Fault(`${name} is ${excerpt(value)}, which is not a number; ${cure}`);
}

function fieldAsTest(vm: Interpreter, path: FieldPath, value: Value): Value {
  if (typeof value === 'string' && !path.hasWarnedOfType && /^false$/i.test(value)) {
    path.hasWarnedOfType = true;
    const { name, place } = path;
    vm.warnAt(place, `${name} is the text "${value}", which is true as a test; write (not (eq ${name} "${value}"))`);
  }
  return value;
}

/** Whether `other` is what Munger itself has for one of JSON's three words. */
function standsFor(other: Value, word: Value): boolean {
  return other === 1 ? word === TRUE : other === 0 ? word === FALSE : other === null && word === NULL;
}

function fieldBeside(vm: Interpreter, path: FieldPath, value: Value, other: Value): Value {
  const isText = typeof value === 'string';
  const isAlike = (): boolean =>
    typeof other === 'number' || other === null
      ? standsFor(other, value)
      : isText !== (typeof other === 'string') && display(value) === display(other);
  if (!path.hasWarnedOfType && isAlike()) {
    path.hasWarnedOfType = true;
    const cure = isNumeric(value)
      ? `(= ${path.name} ${other})`
      : `(eq ${path.name} ${isText ? '' : "'"}${excerpt(value)})`;
    const kind = isText ? 'text' : typeof other === 'string' ? 'not text' : `JSON's ${excerpt(value)}`;
    vm.warnAt(
      path.place,
      `${path.name} is ${kind}, so ${excerpt(value)} differs from ${excerpt(other)}; write ${cure}`,
    );
  }
  return value;
}

function replaced(
  vm: Interpreter,
  start: number,
  end: number,
  path: Value | undefined,
  put: (at: number) => number,
): true | undefined {
  const { position } = path as FieldPath;
  const { isInForeachRow, record } = vm.state(FieldAccess);
  return position && !isInForeachRow ? record.held.replaced(start, end, position, put) : undefined;
}

export const shorthandTopic: Topic = {
  title: 'Shorthand',
  traits: { effects: Effect.Pure },
  builtins: [
    primitive('read_field path:any', 'The field.', (vm, path) => vm.state(FieldAccess).read(path as FieldPath), {
      effects: Effect.SeesVariables,
      givesField: true,
      spansSee: [INNER_ROW, 'row', 'line'],
      spans: [
        spanForm('record _ _ value -> span record', (_, records, node, path) =>
          heldAt(records, node, path as FieldPath),
        ),
        spanForm('_ record _ value -> span record', (vm, records, node, path) =>
          vm.state(FieldAccess).isInForeachRow ? undefined : heldAt(records, node, path as FieldPath),
        ),
        FIELD_BY_POSITION,
      ],
    }),
    primitive(
      'set_field path:any value:any',
      'Sets the field, and gives what line is to be.',
      (vm, path, value) => vm.state(FieldAccess).set(path as FieldPath, value),
      {
        effects: Effect.SeesVariables | Effect.Changes,
        setsField: true,
        spansSee: ['line'],
        spans: [
          spanForm('span value span -> span', (vm, start, end, path, from, to) =>
            replaced(vm, start, end, path, (at) => putSpan(at, from, to)),
          ),
          spanForm('span value value -> span', (vm, start, end, path, value) =>
            replaced(vm, start, end, path, (at) => putAtom(at, value!)),
          ),
        ],
      },
    ),
    primitive(
      'field_as_number path:any value:any',
      'Where a number is wanted.',
      (vm, path, value) => fieldAsNumber(vm, path as FieldPath, value),
      {
        effects: Effect.Looks,
        givesNumber: true,
        readsNumerals: true,
        spans: [spanForm('_ span', (_, start, end) => readSimple(bytes, start, end))],
      },
    ),
    primitive(
      'field_as_test path:any value:any',
      'Where it is a test.',
      (vm, path, value) => fieldAsTest(vm, path as FieldPath, value),
      {
        effects: Effect.Looks,
        givesField: true,
        spans: [
          spanForm('value span -> span', (_, path, start, end) =>
            end - start === 'false'.length &&
            (bytes[start] | LOWER_CASE) === LETTER_F &&
            !(path as FieldPath).hasWarnedOfType
              ? undefined
              : span(start, end),
          ),
          spanForm('_ record -> record', (_, records, node) => ((found.start = node), records)),
        ],
      },
    ),
    primitive(
      'field_beside path:any value:any other:any',
      'Where it is compared with a constant that looks like a value of another type.',
      (vm, path, value, other) => fieldBeside(vm, path as FieldPath, value, other),
      {
        effects: Effect.Looks,
        givesField: true,
        spans: [
          spanForm('_ span value -> span', (_, start, end, other) =>
            other instanceof Sym ? undefined : span(start, end),
          ),
        ],
      },
    ),
    primitive(
      'watched watch:any value:any',
      'Shows the value to the watch, and gives it.',
      (vm, watch, value) => {
        if (typeof value === 'object' || (watch as Watch).seesText) (watch as Watch).see(vm, value);
        return value;
      },
      {
        effects: Effect.Looks,
        spans: [
          spanForm('_ span -> span', (_, start, end) => span(start, end)),
          spanForm('_ pieces -> pieces', (_, first, end) => pieces(first, end)),
        ],
      },
    ),
    primitive(
      'field_as_text path:any value:any',
      'Where it is printed.',
      (vm, _path, value) => containerAsJson(vm, value),
      {
        givesField: true,
        spans: [spanForm('_ span -> span', (_, start, end) => span(start, end))],
      },
    ),
    primitive(
      'interpolate parts:any... -> string',
      'Joins the parts of a template.',
      (vm, parts) => parts.reduce<string>((text, part) => text + display(containerAsJson(vm, part)), ''),
      { joins: 'template', spans: [STRINGIFYING] },
    ),
    primitive('inner_row_name', 'The global for the row of foreach_row, or () if no field can ask for it.', () =>
      shorthand.hasReadField ? intern(INNER_ROW) : null,
    ),
    primitive('is_in_range state:record -> bool', 'For between.', (_, { fields }) => !!fields[0], {
      effects: Effect.State,
    }),
  ],
};
