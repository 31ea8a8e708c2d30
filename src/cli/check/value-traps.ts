/** The warnings about a value that is always true, that nothing uses, or that is written in the manner of awk. */
import { lambdaOf } from '../../compiler/resolve/reach';
import { pathOf } from '../../compiler/resolve/uses';
import type { Node } from '../../compiler/tree/node';
import { Effect } from '../../runtime/traits';
import { excerpt } from '../../syntax/printer';
import { symbolsIn } from '../../values/lists';
import { Regex } from '../../values/regex';
import { Macro, Procedure, Special, Sym } from '../../values/values';
import { globalIn } from './accumulators';
import { declarationOf, type Knowledge, resultOf, spellingOf } from './knowledge';
import type { Warning } from './warning';

/** Where in a one-liner a value is dropped. */
export type Unused = keyof typeof CURES;

const CURES = {
  midway: 'a value is never changed in place, so write (setq line ...), or put the call inside the next',
  'in the loop': 'write -p to print it, or -w to test it',
  'at the end': 'write (println ...) or (emit ...)',
};

const isPattern = (node: Node): boolean => node.kind === 'constant' && node.value instanceof Regex;

export function testTrap(node: Node, knowledge: Knowledge): string | undefined {
  const { source } = node.at.place ?? {};
  if (isPattern(node)) return `a pattern is always true; write (~ text ${spellingOf(node)})`;
  if (source?.name !== '-w' || source.text.trim() !== spellingOf(node)) return undefined;
  if (node.kind === 'constant' && typeof node.value === 'string')
    return `a string is always true; to look for it, write r\`${node.value}\``;
  const { name } = knowledge.isUntouched(node) ? globalIn(node)! : { name: undefined };
  return name && `${name} is a name here; to look for the text, write r\`${name}\`, and for a field $${name}`;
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
  const value = knowledge.isUntouched(node) ? node.at.globals.cell(symbol!).value : undefined;
  if (value instanceof Procedure || value instanceof Macro || value instanceof Special)
    return {
      message: `${symbol!.name} is not called here; a call is written (${symbol!.name} ...), with the name first`,
    };
  const { effects, accumulates, givesNumber } = declarationOf(node) ?? {};
  const computes = effects === Effect.Pure && !accumulates && (givesNumber || /string|bool/.test(resultOf(node) ?? ''));
  const isLast = where !== 'midway';
  const isResult = isLast && (pathOf(node) || isPattern(node) || (symbol && where === 'at the end'));
  return computes || isResult ? { message: `nothing uses this value; ${CURES[where]}`, isLast } : undefined;
}
