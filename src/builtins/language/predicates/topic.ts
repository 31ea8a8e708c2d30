/** Tests of identity, truth and type. */
import { type Builtin, builtin, type Topic, type Traits } from '../../../runtime/declare';
import type { Interpreter } from '../../../runtime/interpreter';
import { spanForm } from '../../../runtime/span-form';
import { Effect } from '../../../runtime/traits';
import { isEqual, isList } from '../../../values/lists';
import { isFixnum } from '../../../values/numbers';
import { RecordValue } from '../../../values/record';
import { Regex } from '../../../values/regex';
import { Stack } from '../../../values/stack';
import { Table } from '../../../values/table';
import { isEq, isTrue, Macro, NULL, Pair, Procedure, Special, Sym, type Value } from '../../../values/values';
import { areEqualAlike, EQUAL_SPANS, inlineEq, isFieldEqual, MODERN_EQ } from './equality';

const deepEquality = (): typeof import('../../../values/deep-equality') => require('../../../values/deep-equality');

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

const MISSING_FIELD = { body: (vm: Interpreter, field: Value) => isFieldEqual(vm, field, NULL), spans: undefined };

export const predicateTopic: Topic = {
  title: 'Predicates',
  traits: { effects: Effect.Pure },
  builtins: [
    builtin(
      'eq a:any b:any -> bool',
      'Returns 1 if a and b are the same fixnum, the same real, strings of the same bytes, or the very same object, and otherwise 0. Two lists that were built apart are not eq, however alike: compare them with equal.',
      (_, a, b) => isEq(a, b),
      {
        inline: inlineEq,
        spans: EQUAL_SPANS,
        modern: {
          ...MODERN_EQ,
          doc: 'a number is also eq to the same number of the other kind, and to a numeral for it. A missing field is eq to "".',
        },
      },
    ),
    builtin('nullp value:any -> bool', 'Returns 1 if value is the empty list, else 0.', (_, value) => value === null, {
      ...byType((_, value) => value === null),
      inline: ([{ js }]) => ({ js: `${js} === null`, type: 'bool' }),
      modern: {
        doc: 'it is also 1 for null, and for a cell of CSV that is missing.',
        body: (_, value) => value === null || value === NULL,
        inline: undefined,
        variant: ([{ isField }]) => isField && MISSING_FIELD,
      },
    }),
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
      { spans: EQUAL_SPANS, modern: { ...MODERN_EQ, body: areEqualAlike, inline: undefined } },
    ),
    builtin(
      'deep_equal a:any b:any -> bool',
      'As equal, but it also compares what tables, stacks and records hold. The order of keys does not count.',
      (_, a, b) => deepEquality().isDeeplyEqual(a, b),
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
