/** Tests of identity, truth and type. */
import { type Builtin, builtin, type Topic, type Traits } from '../../runtime/declare';
import { spanForm } from '../../runtime/span-form';
import { Effect, type Operand } from '../../runtime/traits';
import { areSame, isText } from '../../text/spans/reading';
import { isEqual, isList } from '../../values/lists';
import { isFixnum } from '../../values/numbers';
import { RecordValue } from '../../values/record';
import { Regex } from '../../values/regex';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import { isEq, isTrue, Macro, Opaque, Pair, Procedure, Real, Special, Sym, type Value } from '../../values/values';

const deepEquality = (): typeof import('../../values/deep-equality') => require('../../values/deep-equality');

type Test = (vm: unknown, value: Value) => boolean;

/** For a test that goes by the type alone. */
function byType(test: Test): Traits {
  const [ofText, ofList] = [test(null, ''), test(null, new Pair('', null))];
  const [ofTable, ofStack] = [test(null, new Table()), test(null, new Stack())];
  const ofRecord = spanForm('record', (_, records, node) => (records.isTable(node) ? ofTable : ofStack));
  return { spans: [spanForm('span', () => ofText), spanForm('pieces', () => ofList), ofRecord] };
}

function predicate(name: string, what: string, test: Test, traits = byType(test)): Builtin {
  const signature = `${name} value:any -> bool` as 'name value:any -> bool';
  return builtin(signature, `Returns 1 if value is ${what}, and otherwise 0.`, test, traits);
}

function inlineEq([a, b]: readonly Operand[]): Operand {
  const isExact = [a, b].some(({ type, constant }) => type || (constant !== undefined && !(constant instanceof Real)));
  return {
    js: `${a.js} === ${b.js}${isExact ? '' : ` || (typeof ${a.js} === "object" && isEq(${a.js}, ${b.js}))`}`,
    type: 'bool',
  };
}

const COMPARING_SPANS = [
  spanForm('span span', (_, start, end, other, otherEnd) => areSame(start, end, other, otherEnd)),
  spanForm('span value', (_, start, end, other) => typeof other === 'string' && isText(start, end, other)),
  spanForm('value span', (_, other, start, end) => typeof other === 'string' && isText(start, end, other)),
  spanForm('pieces value', (_, _first, _end, other) => (other instanceof Pair ? undefined : false)),
  spanForm('record value', (_, _records, _node, other) => (other instanceof Opaque ? undefined : false)),
];

export const predicateTopic: Topic = {
  title: 'Predicates',
  traits: { effects: Effect.Pure },
  builtins: [
    builtin(
      'eq a:any b:any -> bool',
      'Returns 1 if a and b are the same fixnum, the same real, strings of the same bytes, or the very same object, and otherwise 0. Two lists that were built apart are not eq, however alike: compare them with equal.',
      (_, a, b) => isEq(a, b),
      { compares: true, inline: inlineEq, spans: COMPARING_SPANS },
    ),
    predicate('not', 'one of the false values: 0, 0.0, "", (), false and null', (_, value) => !isTrue(value), {
      inline: ([{ js, type }]) => ({ js: type ? `!${js}` : `!(r = ${js}) || r.isFalse === true`, type: 'bool' }),
      spans: [
        spanForm('span', (_, start, end) => start === end),
        spanForm('pieces', () => false),
        spanForm('record', () => false),
      ],
      testsArguments: true,
    }),
    predicate('atomp', 'not a list (the empty list is a list)', (_, value) => !isList(value)),
    predicate('stringp', 'a string', (_, value) => typeof value === 'string'),
    predicate('fixnump', 'a fixnum', (_, value) => isFixnum(value)),
    predicate('symbolp', 'a symbol', (_, value) => value instanceof Sym),
    predicate('regexpp', 'a compiled regular expression', (_, value) => value instanceof Regex),
    predicate('tablep', 'a table', (_, value) => value instanceof Table),
    predicate('stackp', 'a stack', (_, value) => value instanceof Stack),
    predicate('recordp', 'a record', (_, value) => value instanceof RecordValue),
    predicate(
      'intrinsicp',
      'a built-in function or a special form',
      (_, value) => value instanceof Special || (value instanceof Procedure && value.code.intrinsic),
    ),
    predicate(
      'closurep',
      'a function written in Munger',
      (_, value) => value instanceof Procedure && !value.code.intrinsic,
    ),
    predicate('macrop', 'a macro', (_, value) => value instanceof Macro),
    builtin(
      'equal a:any b:any -> bool',
      'Returns 1 if a and b are eq, or are lists whose elements are equal, else 0.',
      (_, a, b) => isEqual(a, b),
      { compares: true, spans: COMPARING_SPANS },
    ),
    builtin(
      'deep_equal a:any b:any -> bool',
      'As equal, but it also compares what tables, stacks and records hold. The order of keys does not count.',
      (_, a, b) => deepEquality().isDeeplyEqual(a, b),
      { added: '1.1', compares: true },
    ),
    builtin(
      'pairp value:any -> bool',
      'Returns 1 if value is a list that is not empty, else 0.',
      (_, value) => value instanceof Pair,
      {
        inline: ([value]) => ({ js: `${value.js} instanceof Pair`, type: 'bool' }),
        spans: [spanForm('pieces', () => true)],
      },
    ),
  ],
};
