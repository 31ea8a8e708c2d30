/** What a function might call, judged by the names in its text, without compiling it or expanding its macros. */
import type { Interpreter } from '../../runtime/interpreter';
import { Effect } from '../../runtime/traits';
import { intern, Macro, Pair, Procedure, Sym, type Value } from '../../values/values';
import { Intrinsic } from '../code/intrinsic';
import { Lambda } from '../code/lambda';

export function lambdaOf(value: Value | undefined): Lambda | undefined {
  const procedure = value instanceof Macro ? value.expander : value;
  return procedure instanceof Procedure && procedure.code instanceof Lambda ? procedure.code : undefined;
}

export function intrinsicOf(value: Value | undefined): Intrinsic | undefined {
  return value instanceof Procedure && value.code instanceof Intrinsic ? value.code : undefined;
}

function headsIn(form: Value, heads: Sym[] = []): Sym[] {
  if (!(form instanceof Pair)) return heads;
  if (form.car instanceof Sym) heads.push(form.car);
  for (let rest: Pair | null = form; rest !== null; rest = rest.cdr) headsIn(rest.car, heads);
  return heads;
}

/** The built-ins that a function or macro names as heads, itself or through those that it names, down to a depth. */
export function builtinsNamedIn(lambda: Lambda, depth: number, seen = new Set<Lambda>()): Intrinsic[] {
  if (seen.has(lambda)) return [];
  seen.add(lambda);
  return headsIn(new Pair(null, lambda.forms)).flatMap((head) => {
    const { value } = lambda.around.globals.cell(head);
    const inner = depth > 0 ? lambdaOf(value) : undefined;
    return inner ? builtinsNamedIn(inner, depth - 1, seen) : (intrinsicOf(value) ?? []);
  });
}

/** Whether a macro's expansion depends on nothing but its call. The commonest kind, a template, is sure to. */
export function isSelfContained(macro: Macro, vm: Interpreter): boolean {
  const lambda = lambdaOf(macro)!;
  const { globals, scope } = lambda.around;
  const isOriginal = (symbol: Sym): boolean => globals.cell(symbol).value === vm.library.cell(symbol).value;
  const isPlain = (form: Value): boolean => {
    if (form instanceof Sym) return lambda.parameters.names.includes(form);
    if (!(form instanceof Pair)) return true;
    if (!(form.car instanceof Sym) || !isOriginal(form.car)) return false;
    if (form.car === intern('quote')) return true;
    if (form.car === intern('qquote')) return isPlainTemplate(form.cdr);
    const intrinsic = intrinsicOf(globals.cell(form.car).value);
    for (let rest = form.cdr; rest !== null; rest = rest.cdr) if (!isPlain(rest.car)) return false;
    return intrinsic?.effects === Effect.Pure;
  };
  const isPlainTemplate = (template: Value): boolean => {
    for (let rest = template; rest instanceof Pair; rest = rest.cdr) {
      const isEscape = (rest.car === intern(',') || rest.car === intern(',@')) && rest.cdr !== null;
      if (!(isEscape ? isPlain((rest = rest.cdr!).car) : isPlainTemplate(rest.car))) return false;
    }
    return true;
  };
  for (let rest = lambda.forms; rest !== null; rest = rest.cdr) if (!isPlain(rest.car)) return false;
  return scope === null;
}
