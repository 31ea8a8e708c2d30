/** Which globals the code of `-E` or a summary may read, itself or through the functions that it names. */
import type { Interpreter } from '../../runtime/interpreter';
import { Effect } from '../../runtime/traits';
import { FIELD } from '../../syntax/shorthand';
import { symbolsIn, toArray } from '../../values/lists';
import { RecordValue } from '../../values/record';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import { intern, Macro, Pair, Procedure, Sym, type Value } from '../../values/values';
import { intrinsicOf, lambdaOf } from '../resolve/reach';
import type { Analysis } from './analyze';

export function readAtEnd(vm: Interpreter, { parts }: Analysis): (symbol: Sym) => boolean {
  const reached = new Set<Value>(parts.filter(({ role }) => role === 'end').map(({ forms }) => forms));
  // A summary has records of its own.
  for (const { forms } of parts.filter(({ role }) => role === 'summary'))
    for (const symbol of symbolsIn(forms)) if (symbol !== FIELD && symbol.name !== 'row') reached.add(symbol);
  const add = (values: readonly (Value | undefined)[]): void => {
    for (const value of values) if (value && typeof value === 'object') reached.add(value);
  };
  for (const value of reached) {
    const declared = intrinsicOf(value);
    const lambda = lambdaOf(value);
    if (declared?.declaration.readsRecord || value === FIELD) add([intern('line'), intern('row')]);
    else if (declared) {
      if (declared.seesScope || declared.declaration.effects! & (Effect.RunsCode | Effect.SeesVariables))
        return () => true;
    } else if (lambda) {
      if (lambda.around.globals !== vm.globals) continue;
      if (value instanceof Macro || lambda.around.scope) return () => true;
      add([lambda.forms]);
    } else if (value instanceof Procedure) return () => true;
    else if (value instanceof Table) add(value.values());
    else if (value instanceof Stack) add(value.parts[0]);
    else if (value instanceof RecordValue) add(value.fields);
    else if (value instanceof Pair) add(toArray(value));
    else if (value instanceof Sym) add([vm.globals.cell(value).value]);
  }
  return (symbol) => reached.has(symbol);
}
