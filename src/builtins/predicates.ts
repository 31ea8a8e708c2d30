/** Tests of identity, truth and type. */
import { type Builtin, builtin, primitive, type Topic } from '../runtime/declare';
import { isEqual, isList } from '../values/lists';
import { isFixnum } from '../values/numbers';
import { RecordValue } from '../values/record';
import { Regex } from '../values/regex';
import { Stack } from '../values/stack';
import { Table } from '../values/table';
import { Macro, Pair, Procedure, Special, Sym, type Value } from '../values/values';

function predicate(name: string, what: string, test: (vm: unknown, value: Value) => boolean): Builtin {
  const signature = `${name} value:any -> bool` as 'name value:any -> bool';
  return builtin(signature, `Returns 1 if value is ${what}, and otherwise 0.`, test);
}

export const predicateTopic: Topic = {
  title: 'Predicates',
  builtins: [
    builtin(
      'eq a:any b:any -> bool',
      'Returns 1 if a and b are the same fixnum, strings of the same bytes, or the very same object, and otherwise 0. Two lists that were built apart are not eq, however alike: compare them with equal.',
      (_, a, b) => a === b,
    ),
    predicate('not', 'one of the false values (0, the empty string and the empty list)', (_, value) => !value),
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
    primitive(
      'same_structure a:any b:any -> bool',
      'Tests whether a and b are eq, or lists of equal elements.',
      (_, a, b) => isEqual(a, b),
    ),
    primitive(
      'is_pair value:any -> bool',
      'Tests whether value is a list that is not empty.',
      (_, value) => value instanceof Pair,
    ),
  ],
};
