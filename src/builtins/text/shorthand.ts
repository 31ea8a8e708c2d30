/** What the shorthand compiles to. */
import { readSimple } from '../../formats/numerals/number';
import { RecordContexts } from '../../records/contexts';
import { heldAt, readField, setField, setHeld, unsetHeld } from '../../records/field-access';
import { fieldAsNumber, originOf } from '../../records/field-numbers';
import { type Builtin, primitive, type Topic, type Traits } from '../../runtime/declare';
import type { FieldPath, NamedColumn } from '../../runtime/field-paths';
import type { Interpreter } from '../../runtime/interpreter';
import { isMissing, isMissingSpan, mayStartNumeral, numeralIn } from '../../runtime/modern/numerals';
import { containerAsJson, displayAll, displayModern } from '../../runtime/modern/showing';
import { ELEMENTS_OF_ARRAY, spanForm } from '../../runtime/span-form';
import { Effect, type SpanForm } from '../../runtime/traits';
import { display } from '../../syntax/printer';
import { detach } from '../../text/bytes';
import { bytes, found, span } from '../../text/spans/arena';
import { putSpan } from '../../text/spans/scratch';
import { pack, unpack } from '../../values/packing';
import { type Held, RecordIndex } from '../../values/spans';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import { FALSE, isTrue, NULL, type Value } from '../../values/values';
import { FIELD_BY_POSITION, unlessNested } from './fields/spans';
import { putAtom, STRINGIFYING } from './strings/spans';

const trees = (): typeof import('../../records/field-trees') => require('../../records/field-trees');

const LOWER_CASE = 32;
const LETTER_F = 102;
const DIGIT_ONE = 49;
const DIGIT_NINE = 57;
/** An id such as 0e123 is not meant. */
const MAY_BE_ZERO = /^[-+ .,0]*0(?:\.?e[-+]?0+)? *$/i;

function numberInSpan(vm: Interpreter, start: number, end: number, ifMissing: Value | undefined): Value | undefined {
  return isMissingSpan(vm, start, end) ? ifMissing : readSimple(bytes, start, end);
}

function isFalseText(value: Value): boolean {
  return typeof value === 'string' && value.length === 'false'.length && value.toLowerCase() === 'false';
}

function mayBeFalseText(start: number, end: number): boolean {
  return end - start === 'false'.length && (bytes[start] | LOWER_CASE) === LETTER_F;
}

function fieldAsTest(vm: Interpreter, value: Value): Value {
  if (isMissing(vm, value)) return isTrue(value) ? '' : value;
  if (isFalseText(value)) return FALSE;
  return typeof value === 'string' && MAY_BE_ZERO.test(value) ? (numeralIn(vm, value) ?? value) : value;
}

function spanAsTest(vm: Interpreter, start: number, end: number): Held | undefined {
  if (isMissingSpan(vm, start, end)) return '';
  const first = bytes[start];
  if (first >= DIGIT_ONE && first <= DIGIT_NINE) return span(start, end);
  if (!mayStartNumeral(first)) return mayBeFalseText(start, end) ? undefined : span(start, end);
  const number = readSimple(bytes, start, end);
  return number === undefined || number === 0 ? number : isTrue(number) ? span(start, end) : undefined;
}

const SAME_SPAN = spanForm('span -> span', (_, start, end) => span(start, end));
const SAME_RECORD = spanForm('record -> record', (_, records, node) => ((found.start = node), records));

const FIELD_OF_ANY_ROW = spanForm('_ _ value -> span record', (vm, path) => {
  const row = vm.state(RecordContexts).current.heldRow?.();
  return row instanceof RecordIndex ? heldAt(row, found.start, path as FieldPath) : undefined;
});

/** For `foreach_row`, whose row is in no variable. */
const FIELD_OF_INNER_ROW: SpanForm = { ...FIELD_OF_ANY_ROW, fits: ([row, line]) => !row.holds && !line.holds };

/** Its result is used only in a loop that may read lines. */
function setInRow(
  vm: Interpreter,
  records: RecordIndex,
  node: number,
  path: Value | undefined,
  held: Held,
  start: number,
  end: number,
): '' | undefined {
  const { loop } = vm.globals;
  return loop !== 'lines' && loop !== 'mixed' && setHeld(records, node, path as FieldPath, held, start, end)
    ? ''
    : undefined;
}

const SETTING_IN_INNER_ROW: SpanForm = {
  ...spanForm('_ _ value held', (vm, path, held, start, end) => {
    const row = vm.state(RecordContexts).current.heldRow?.();
    return row instanceof RecordIndex ? setInRow(vm, row, found.start, path, held, start, end) : undefined;
  }),
  fits: FIELD_OF_INNER_ROW.fits,
};

function conversion(
  name: string,
  doc: string,
  body: (vm: Interpreter, field: Value) => Value,
  traits: Traits,
): Builtin {
  return primitive(`${name} field:any` as 'name field:any', doc, body, { convertsField: true, ...traits });
}

function replaced(
  vm: Interpreter,
  start: number,
  end: number,
  path: Value | undefined,
  put: (at: number) => number,
): true | undefined {
  const { position } = path as FieldPath;
  const { isNested, loop } = vm.state(RecordContexts);
  return position && !isNested ? loop.held.replaced(start, end, position, put) : undefined;
}

export const shorthandTopic: Topic = {
  title: 'Shorthand',
  traits: { effects: Effect.Pure },
  builtins: [
    primitive(
      'read_field path:any',
      'The field.',
      (vm, path) => readField(vm, vm.state(RecordContexts), path as FieldPath),
      {
        effects: Effect.SeesVariables,
        givesField: true,
        spansSee: ['row', 'line'],
        spans: [
          unlessNested(
            spanForm('record _ value -> span record', (_, records, node, path) =>
              heldAt(records, node, path as FieldPath),
            ),
          ),
          FIELD_BY_POSITION,
          FIELD_OF_INNER_ROW,
        ],
      },
    ),
    primitive(
      'set_field path:any value:any',
      'Sets the field, and gives what line is to be.',
      (vm, path, value) => setField(vm, vm.state(RecordContexts), path as FieldPath, value),
      {
        effects: Effect.SeesVariables | Effect.Changes,
        setsField: true,
        spansSee: ['row', 'line'],
        spans: [
          unlessNested(spanForm('record _ value held', setInRow)),
          SETTING_IN_INNER_ROW,
          spanForm('_ span value span -> span', (vm, start, end, path, from, to) =>
            replaced(vm, start, end, path, (at) => putSpan(at, from, to)),
          ),
          spanForm('_ span value value -> span', (vm, start, end, path, value) =>
            value === NULL ? undefined : replaced(vm, start, end, path, (at) => putAtom(at, value!)),
          ),
        ],
      },
    ),
    primitive(
      'read_fields path:any',
      'The values of a field with a wildcard.',
      (vm, path) => trees().readFields(vm, vm.state(RecordContexts), path as FieldPath),
      { effects: Effect.SeesVariables },
    ),
    primitive(
      'unset_field path:any',
      'Removes the field, and gives what line is to be.',
      (vm, path) => trees().unsetField(vm, vm.state(RecordContexts), path as FieldPath),
      {
        effects: Effect.SeesVariables | Effect.Changes,
        setsField: true,
        spansSee: ['row', 'line'],
        spans: [
          unlessNested(
            spanForm('record _ value', ({ globals }, records, node, path) =>
              globals.loop === 'rows' && unsetHeld(records, node, path as FieldPath) ? '' : undefined,
            ),
          ),
        ],
      },
    ),
    primitive(
      'field_as_number field:any name:string column:any [if_missing:any]',
      'Where a number is wanted.',
      fieldAsNumber,
      {
        effects: Effect.Looks,
        convertsField: true,
        givesNumber: true,
        spans: [spanForm('span _ _ value', numberInSpan)],
      },
    ),
    primitive(
      'field_as_comparable field:any column:any',
      'Where it is put in order with what may be a number or text.',
      (vm, field, column) => {
        if (isMissing(vm, field)) return NULL;
        if (typeof field !== 'string' || !mayStartNumeral(field.charCodeAt(0))) return field;
        return numeralIn(vm, field, originOf(vm, field, column as NamedColumn | null)) ?? field;
      },
      {
        effects: Effect.Looks,
        convertsField: true,
        spans: [spanForm('span _', (vm, start, end) => numberInSpan(vm, start, end, NULL))],
      },
    ),
    conversion(
      'field_or_null',
      'Where it is put in order with text.',
      (vm, field) => (isMissing(vm, field) ? NULL : field),
      {
        spans: [
          spanForm('span -> span', (vm, start, end) => (isMissingSpan(vm, start, end) ? NULL : span(start, end))),
        ],
      },
    ),
    conversion('field_as_list', 'Where a list is wanted.', (_, field) => field, {
      spans: [SAME_SPAN, ELEMENTS_OF_ARRAY],
    }),
    conversion('field_as_test', 'Where it is a test.', fieldAsTest, {
      spans: [spanForm('span -> span', spanAsTest), SAME_RECORD],
    }),
    conversion(
      'field_as_text',
      "Where it is a key of a table, or the manual's rules print it.",
      (vm, field) => containerAsJson(vm, field) ?? field,
      {
        spans: [SAME_SPAN, spanForm('record -> span', (_, records, node) => records.compact(node))],
      },
    ),
    primitive(
      'field_is_given field:any -> bool',
      'Whether an or is to choose it.',
      (vm, field) => !isMissing(vm, field) && field !== FALSE && !isFalseText(field),
      {
        spans: [
          spanForm('span', (vm, start, end) =>
            mayBeFalseText(start, end) ? undefined : !isMissingSpan(vm, start, end),
          ),
          spanForm('record', () => true),
        ],
      },
    ),
    primitive('or_null value:any', 'For a search whose result is stored.', (_, value) => value ?? NULL, {
      spans: [SAME_SPAN, SAME_RECORD],
    }),
    primitive(
      'field_copy field:any',
      'Where it is stored in another field, which can then be changed by itself.',
      (_, field) => (field instanceof Table || field instanceof Stack ? unpack(pack(field)) : field),
      { effects: Effect.Looks, spans: [SAME_SPAN] },
    ),
    primitive(
      'interpolate parts:any... -> string',
      'Joins the parts of a template.',
      (vm, parts) => displayAll(vm, parts, (_, part) => containerAsJson(vm, part) ?? display(part)),
      {
        joins: 'template',
        spans: [STRINGIFYING],
        modern: { body: (vm, parts) => displayAll(vm, parts, displayModern) },
      },
    ),
    primitive(
      'exchange_lagging state:record value:any default:any',
      'For lag.',
      (_, { fields }, value, fallback) => {
        const earlier = fields.length > 0 ? fields[0] : fallback;
        fields[0] = typeof value === 'string' ? detach(value) : value;
        return earlier;
      },
      { effects: Effect.State, actsAsField: true },
    ),
    primitive('is_in_range state:record -> bool', 'For between.', (_, { fields }) => !!fields[0], {
      effects: Effect.State,
    }),
  ],
};
