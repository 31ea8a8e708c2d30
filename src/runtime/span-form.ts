/**
 * The usual way to declare a span form: what each argument must be, and a function.
 *
 *     spanForm('span value -> span', (vm, start, end, count) => …)
 *
 * A `span` or `pieces` argument comes as its start and end, and the form is used only if it is that. A `record` comes as
 * its index and its node. A `value` is not checked, and is undefined if it was left out, and `_` is not passed at all.
 * One that is `held` comes as whatever it is, with a start and an end.
 * The function returns undefined for anything unusual, which leaves the call, and any error, to the built-in's body.
 * After `->` comes what the result may be besides a value.
 */
import type { Held, RecordIndex } from '../values/spans';
import type { Value } from '../values/values';
import type { Interpreter } from './interpreter';
import { heldOf, Holds, type Operand, rangeOf, type SpanForm, valueIn } from './traits';

type Taken<Word> = Word extends 'span' | 'pieces'
  ? [start: number, end: number]
  : Word extends 'value'
    ? [Value | undefined]
    : Word extends 'record'
      ? [records: RecordIndex, node: number]
      : Word extends 'held'
        ? [held: Held, start: number, end: number]
        : [];

type AllTaken<Words> = Words extends `${infer First} ${infer Rest}`
  ? First extends '->'
    ? []
    : [...Taken<First>, ...AllTaken<Rest>]
  : Taken<Words>;

interface Way {
  readonly holds: Holds;
  condition?(js: string): string;
  pass?(operand: Operand): string;
}

const WAYS: Readonly<Record<string, Way>> = {
  _: { holds: Holds.Value },
  value: { holds: Holds.Value, pass: valueIn },
  held: { holds: Holds.Value, pass: heldOf },
  span: { holds: Holds.Span, condition: (js) => `${js} === true`, pass: rangeOf },
  pieces: { holds: Holds.Pieces, condition: (js) => `${js} === false`, pass: rangeOf },
  record: {
    holds: Holds.Record,
    condition: (js) => `${js} instanceof RecordIndex`,
    pass: ({ js }) => `${js}, ${js}_start`,
  },
};

export function spanForm<Text extends string>(
  shape: Text,
  body: (vm: Interpreter, ...args: AllTaken<Text>) => Held | undefined,
): SpanForm {
  const [takes, gives = []] = shape.split('->').map((words) => words.match(/\w+/g)?.map((word) => WAYS[word]) ?? []);
  return {
    gives: gives.reduce((all, { holds }) => all | holds, Holds.Value),
    fits: (args) =>
      args.length <= takes.length && takes.every(({ holds }, at) => !holds || (args[at]?.holds ?? 0) & holds),
    write: (operands, name) => ({
      conditions: operands.flatMap(({ js }, at) => takes[at].condition?.(js) ?? []),
      js: `${name(body)}(${['vm', ...operands.flatMap((operand, at) => takes[at].pass?.(operand) ?? [])].join(', ')})`,
    }),
  };
}

/** For a built-in that gives a stack's elements as a list. */
export const ELEMENTS_OF_ARRAY = spanForm('record -> pieces', (_, records, node) => records.elements(node));
