/** The warnings about a value that is always true, that nothing uses, or that is written in the manner of awk. */
import { valueStoredInField } from '../../compiler/resolve/printed';
import { intrinsicOf, lambdaOf } from '../../compiler/resolve/reach';
import { pathOf } from '../../compiler/resolve/uses';
import type { Node } from '../../compiler/tree/node';
import type { Doubt } from '../../runtime/cautions';
import { Effect } from '../../runtime/traits';
import { excerpt } from '../../syntax/printer';
import { symbolsIn } from '../../values/lists';
import { Regex } from '../../values/regex';
import { Macro, Procedure, Real, Special, Sym, type Value } from '../../values/values';
import { globalIn } from './accumulators';
import { declarationOf, type Knowledge, LOOP_VARIABLES, resultOf, spellingOf } from './knowledge';
import { backquoted } from './text-traps';
import type { Warning } from './warning';

/** Where in a one-liner a value is dropped. */
export type Unused = keyof typeof CURES | 'before the end';

const CURES = {
  midway: 'a value is never changed in place, so write (setq line ...), or put the call inside the next',
  'in the loop': 'write -p to print it, or -w to test it',
  'at the end': 'write (println ...) or (emit ...)',
};

const isPattern = (node: Node): boolean => node.kind === 'constant' && node.value instanceof Regex;

export function testTrap(node: Node, knowledge: Knowledge): string | undefined {
  const { place, vm } = node.at;
  const spelling = spellingOf(node);
  if (isPattern(node)) return `a pattern is always true; write (~ text ${spelling})`;
  const value = vm.loop && node.kind === 'constant' ? node.value : 0;
  if (typeof value === 'string' && value !== '')
    return `${spelling} is always true; to look for it, write ${backquoted(value, 'r')}, and to compare, (eq text ${spelling}) or (member text (list ...))`;
  if (typeof value === 'number' && value > 1) return `${value} is always true; for that record, write (= nr ${value})`;
  const isAll = place?.source.name === '-w' && place.source.text.trim() === spelling;
  if (!isAll || !knowledge.isUntouched(node)) return undefined;
  return `${spelling} is a name here; to look for the text, write r\`${spelling}\`, and for a field $${spelling}`;
}

export function uncalledTrap(name: string, value: Value): string {
  return intrinsicOf(value)?.signature.most === 0
    ? `${name} is a function; to call it, write (${name})`
    : `${name} is not called here; a call is written (${name} ...), with the name first`;
}

/** A test's 1 or 0, put in a record. */
export function storedTestTrap(node: Node, knowledge: Knowledge): Doubt | undefined {
  const { makesRow, changesContainer } = declarationOf(node) ?? {};
  const isInRow = changesContainer && knowledge.known(node.parts[0]).isRow;
  const values = makesRow ? node.parts : isInRow ? node.parts.slice(2) : [valueStoredInField(node) ?? []].flat();
  const test = values.find((value) => resultOf(value) === 'bool');
  return (
    test && { ifJson: true, message: `a test gives 1 or 0; for true or false, write (json_bool ${spellingOf(test)})` }
  );
}

/** A share of one, for a function of the library that takes a `percent` first. */
export function percentTrap({ parts: [callee, first] }: Node<'call'>): string | undefined {
  const lambda = callee.kind === 'constant' ? lambdaOf(callee.value) : undefined;
  if (lambda?.owner !== 'public' || lambda.parameters.names[0]?.name !== 'percent') return undefined;
  const share = first?.kind === 'constant' && first.value instanceof Real ? first.value.value : 0;
  return share >= 0.25 && share < 1
    ? `${share} is less than one percent; write ${+(share * 100).toPrecision(9)}`
    : undefined;
}

export function infixTrap({ parts: [left], form }: Node<'call'>, knowledge: Knowledge): string | undefined {
  const [operator, rest] = [form?.cdr?.car, form?.cdr?.cdr];
  const isOperand = knowledge.isFromRecord(left) || knowledge.isNumber(left);
  if (!isOperand || !(operator instanceof Sym) || /\w/.test(operator.name) || !rest) return undefined;
  return `an operator comes first; write (${operator.name} ${excerpt(form!.car)} ${excerpt(rest.car)})`;
}

/** `(foreach x items ...)` and `(foreach (x items) ...)`, for any function of the library that takes a function first. */
export function loopTrap({ parts: [callee, first], form }: Node<'call'>, knowledge: Knowledge): string | undefined {
  const lambda = callee.kind === 'constant' ? lambdaOf(callee.value) : undefined;
  if (!first || lambda?.owner !== 'public' || lambda.parameters.names[0]?.name !== 'function') return undefined;
  const variable = first.kind === 'call' ? first.parts[0] : first;
  const symbol = knowledge.isUntouched(variable) && globalIn(variable)!;
  if (!symbol || variable.at.globals.cell(symbol).value !== undefined) return undefined;
  if (!symbolsIn(form?.cdr?.cdr ?? null).includes(symbol)) return undefined;
  const { name } = symbol;
  return `${lambda.name} binds no name; write (${lambda.name} (lambda (${name}) ...) items), or (each ${name} items ...)`;
}

export function unusedTrap(node: Node, where: Unused, knowledge: Knowledge): Omit<Warning, 'place'> | undefined {
  const symbol = globalIn(node);
  const { effects, accumulates, givesNumber } = declarationOf(node) ?? {};
  if (where === 'before the end') {
    const isDropped = effects === Effect.Pure && givesNumber && !accumulates && node.parts.length === 2;
    const name =
      isDropped && node.parts.map(globalIn).find((each) => each && !LOOP_VARIABLES.includes(each.name))?.name;
    return name ? { message: `nothing uses this value; write (setq ${name} ${spellingOf(node)})` } : undefined;
  }
  const value = knowledge.isUntouched(node) ? node.at.globals.cell(symbol!).value : undefined;
  if (value instanceof Procedure || value instanceof Macro || value instanceof Special)
    return { message: uncalledTrap(symbol!.name, value) };
  const computes = effects === Effect.Pure && !accumulates && (givesNumber || /string|bool/.test(resultOf(node) ?? ''));
  const isLast = where !== 'midway';
  const isResult = isLast && (pathOf(node) || isPattern(node) || (symbol && where === 'at the end'));
  return computes || isResult ? { message: `nothing uses this value; ${CURES[where]}`, isLast } : undefined;
}
