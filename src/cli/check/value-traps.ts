/** A value that is always true, that nothing uses, or that is written in the manner of awk. */
import { LOOP_VARIABLES, pathOf } from '../../compiler/resolve/fields';
import { intrinsicOf, lambdaOf } from '../../compiler/resolve/reach';
import type { Node } from '../../compiler/tree/node';
import { type Doubt, mistake } from '../../runtime/cautions';
import { advice } from '../../runtime/hints';
import { Effect } from '../../runtime/traits';
import { excerpt } from '../../syntax/printer';
import { symbolsIn } from '../../values/lists';
import { Regex } from '../../values/regex';
import { Macro, Procedure, Real, Special, Sym } from '../../values/values';
import { globalIn } from './accumulators';
import { declarationOf, type Knowledge, resultOf, spellingOf } from './knowledge';
import { backquoted, tokensOf } from './text-traps';

/** Where in a one-liner a value is dropped. */
export type Unused = keyof typeof CURES | 'before the end';

const CURES = {
  midway: 'a value is never changed in place, so assign it, as in (setq line ...), or put the call inside the next',
  'in the loop': 'write -p to print it, or -w to test it',
  'at the end': 'write (println ...) or (emit ...)',
};

const isPattern = (node: Node): boolean => node.kind === 'constant' && node.value instanceof Regex;

export function testTrap(node: Node, knowledge: Knowledge): Doubt | undefined {
  const { place, vm } = node.at;
  const spelling = spellingOf(node);
  if (isPattern(node)) return mistake(`a pattern is always true; write (~ text ${spelling})`);
  const value = vm.loop && node.kind === 'constant' ? node.value : 0;
  if (typeof value === 'string' && value !== '')
    return mistake(
      `${spelling} is always true; to look for it, write ${backquoted(value, 'r')}, and to compare, (eq text ${spelling}) or (member text (list ...))`,
    );
  if (typeof value === 'number' && value > 1)
    return mistake(`${value} is always true; for that record, write (= nr ${value})`);
  if (knowledge.isStillBuiltin(node)) return mistake(advice().unsetMessage(spelling, 'is still the built-in function'));
  const isAll = place?.source.name === '-w' && place.source.text.trim() === spelling;
  if (!isAll || !knowledge.isUntouched(node)) return undefined;
  return mistake(
    `${spelling} is a name here; to look for the text, write r\`${spelling}\`, and for a field $${spelling}`,
  );
}

/** For the name of a built-in that stands by itself. */
function uncalledTrap(node: Node, knowledge: Knowledge): Doubt | undefined {
  const name = spellingOf(node);
  const value = knowledge.isUntouched(node) ? node.at.globals.cell(globalIn(node)!).value : undefined;
  if (!(value instanceof Procedure || value instanceof Macro || value instanceof Special)) return undefined;
  return mistake(
    intrinsicOf(value)?.signature.most === 0
      ? `${name} is a function; to call it, write (${name})`
      : `${name} is not called here; a call is written (${name} ...), with the name first`,
  );
}

/** For all the forms of the code of `-p`. awk would join fields that stand side by side. */
export function printedTrap(forms: readonly Node[], knowledge: Knowledge): Doubt | undefined {
  const last = forms.at(-1)!;
  if (isPattern(last)) return mistake(`-p prints the pattern itself; write -w '${spellingOf(last)}'`);
  const isText = (node: Node): boolean => node.kind === 'constant' && typeof node.value === 'string';
  if (forms.length < 2 || !forms.some(pathOf) || !forms.every((node) => pathOf(node) || isText(node)))
    return uncalledTrap(last, knowledge);
  const parts = forms.map((node) => (isText(node) ? spellingOf(node).slice(1, -1) : `{${spellingOf(node)}}`));
  return mistake(`-p prints only the last value; to join them, write \`${parts.join(forms.some(isText) ? '' : ' ')}\``);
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

const WALKERS = /^(?:foreach|mapcar|keep|items_in|join|length|emit|print|println)$/;

/** `matches` gives the groups of one match, so who goes through those of a pattern that has none wants every match. */
export function groupsTrap(items: Node, user: Node | undefined, knowledge: Knowledge): Doubt | undefined {
  if (items.kind !== 'builtin' || items.intrinsic.name !== 'matches') return undefined;
  const callee = user?.kind === 'call' && user.parts[0].kind === 'constant' && lambdaOf(user.parts[0].value);
  const name = user?.kind === 'builtin' ? user.intrinsic.name : callee && callee.owner !== 'program' && callee.name;
  const pattern = knowledge.constantOf(items.parts[0]);
  if ((user && !WALKERS.test(name || '')) || pattern === undefined || tokensOf(pattern).includes('(')) return undefined;
  const args = items.parts.map(spellingOf).join(' ');
  return mistake(`matches gives the groups of the first match; for every match, write (find_all ${args})`);
}

export function infixTrap({ parts: [left], form }: Node<'call'>, knowledge: Knowledge): Doubt | undefined {
  const [operator, rest] = [form?.cdr?.car, form?.cdr?.cdr];
  const isOperand = knowledge.isFromRecord(left) || knowledge.isNumber(left);
  if (!isOperand || !(operator instanceof Sym) || /\w/.test(operator.name) || !rest) return undefined;
  return mistake(`an operator comes first; write (${operator.name} ${excerpt(form!.car)} ${excerpt(rest.car)})`);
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

export function unusedTrap(node: Node, where: Unused, knowledge: Knowledge): Doubt | undefined {
  const symbol = globalIn(node);
  const { effects, accumulates, givesNumber, givesContainer, signature = '' } = declarationOf(node) ?? {};
  const isArithmetic = givesNumber || signature.endsWith(':comparable...');
  if (where === 'before the end') {
    const isDropped = effects === Effect.Pure && isArithmetic && !accumulates && node.parts.length === 2;
    const name =
      isDropped && node.parts.map(globalIn).find((each) => each && !LOOP_VARIABLES.includes(each.name))?.name;
    return name ? `nothing uses this value; write (setq ${name} ${spellingOf(node)})` : undefined;
  }
  const isPure = effects === Effect.Pure && !accumulates;
  const isCopy = isPure && (resultOf(node) === 'string' || !!givesContainer);
  const computes = isCopy || (isPure && (isArithmetic || /string|bool/.test(resultOf(node) ?? '')));
  const isResult = where !== 'midway' && (pathOf(node) || isPattern(node) || (symbol && where === 'at the end'));
  const cure = givesContainer ? CURES[where].replace('line', 'row') : CURES[where];
  // Reading a number or a time may be there as a check, since it can fail.
  const isCertain = isCopy && where === 'midway' && !!declarationOf(node)?.signature.match(/ (?:text|row):/);
  const unused = computes || isResult ? mistake(`nothing uses this value; ${cure}`, isCertain) : undefined;
  return uncalledTrap(node, knowledge) ?? unused;
}
