/** JSON in both directions, and a way into the nested values that it gives. */
import { decodeJson } from '../../formats/json/decode';
import { encodeJson, styleForOutput } from '../../formats/json/encode';
import { MAX_DEPTH } from '../../formats/json/model';
import { builtin, type Topic } from '../../runtime/declare';
import { wrongArgument } from '../../runtime/errors';
import { spanForm } from '../../runtime/span-form';
import { Effect } from '../../runtime/traits';
import { found } from '../../text/spans/arena';
import { toArray } from '../../values/lists';
import { RecordValue } from '../../values/record';
import { type Held, RecordIndex } from '../../values/spans';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import { type Atom, FALSE, isTrue, NULL, Pair, TRUE, type Value } from '../../values/values';

const MOST_INDENT = 100;
const TESTING = { testsArguments: true } as const;

function elementOf(value: Value, key: Atom): Value {
  if (value instanceof Table) return value.get(key) ?? null;
  if (typeof key !== 'number') return null;
  if (value instanceof Stack) {
    const index = key < 0 ? key + value.size : key;
    return index >= 0 && index < value.size ? value.get(index) : null;
  }
  if (value instanceof RecordValue) return value.fields.at(key) ?? null;
  return value instanceof Pair ? (toArray(value).at(key) ?? null) : null;
}

/** One step of `lookup_in` from what a loop holds. A key that was left out is no step. */
function heldElementOf(held: Held | undefined, key: Value | undefined): Held | undefined {
  if (held === undefined || key === undefined) return held;
  if (!(held instanceof RecordIndex)) return typeof key === 'string' || typeof key === 'number' ? null : undefined;
  if (typeof key === 'string') return held.member(found.start, key);
  return typeof key === 'number' && !held.isTable(found.start) ? held.element(found.start, key) : undefined;
}

export const jsonTopic: Topic = {
  title: 'JSON',
  traits: { effects: Effect.Pure },
  builtins: [
    builtin(
      'json_decode text:string',
      `Returns the value of the JSON document in text. Objects become tables, arrays become stacks, and true, false and null become those symbols. Integers of up to 64 bits become fixnums, and other numbers reals. Text that is not JSON, or is nested more than ${MAX_DEPTH} deep, is an error.`,
      (_, text) => decodeJson(text),
    ),
    builtin(
      'json_encode value:any [indent:count] -> string',
      'Returns value as JSON: compact, or with each level indented by indent more blanks. Tables become objects; stacks, lists and records become arrays. A number from json_decode keeps its digits. A function, a symbol other than true, false and null, a value that contains itself, and text that is not UTF-8 are errors. With --encoding utf-8, any bytes pass.',
      (vm, value, indent = 0) => {
        if (indent > MOST_INDENT) throw wrongArgument(2, `at most ${MOST_INDENT}`, indent);
        return encodeJson(value, { ...styleForOutput(vm.inputEncoding), indent: ' '.repeat(indent) || undefined });
      },
    ),
    builtin(
      'truthy value:any -> bool',
      'Returns 1 if value is true as a test, and otherwise 0.',
      (_, value) => isTrue(value),
      TESTING,
    ),
    builtin(
      'json_bool test:any',
      'Returns the symbol true if test is true, and otherwise the symbol false.',
      (_, test) => (isTrue(test) ? TRUE : FALSE),
      TESTING,
    ),
    builtin('json_null', 'Returns the symbol null.', () => NULL),
    builtin(
      'lookup_in value:any keys:atom...',
      'Follows keys into value, and returns what is there, or () if a step is absent. A step into a stack, list or record is an index from 0; a negative one counts from the end.',
      (_, value, keys) => keys.reduce<Value>(elementOf, value),
      {
        mayFindNothing: true,
        readsKey: true,
        modern: {
          body: (_, value, keys) =>
            keys.reduce<Value>(
              (each, key) =>
                elementOf(
                  each,
                  each instanceof Table && each.get(key) === undefined ? (each.keyAlike(key) ?? key) : key,
                ),
              value,
            ),
        },
        spans: [
          spanForm(
            'record value value value value -> span record',
            (_, records, node, first, second, third, fourth) => {
              found.start = node;
              return heldElementOf(heldElementOf(heldElementOf(heldElementOf(records, first), second), third), fourth);
            },
          ),
        ],
      },
    ),
  ],
};
