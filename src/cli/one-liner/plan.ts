/** How a one-liner reads its input, which its code has a say in. */
import type { Interpreter } from '../../runtime/interpreter';
import type { ReadingPlan } from '../../services/records/reading';
import { readAll, SyntaxFault } from '../../syntax/reader';
import { isField } from '../../syntax/shorthand';
import { toArray } from '../../values/lists';
import { intern, Pair, type Value } from '../../values/values';
import type { Part } from '../check/survey';
import type { Options } from '../options';

const advice = (): typeof import('../../syntax/advice') => require('../../syntax/advice');

/** A `$name` inside `foreach_row` is a field of another file. */
function namesIn(form: Value): string[] {
  if (isField(form)) return typeof form.cdr?.car === 'string' ? [form.cdr.car] : [];
  return form instanceof Pair && form.car !== intern('foreach_row') ? toArray(form).flatMap(namesIn) : [];
}

function fieldNames({ source }: Part): string[] {
  try {
    return source.text.includes('$') ? readAll(source).flatMap(namesIn) : [];
  } catch (error) {
    // It is reported when the code is read to be run.
    if (error instanceof SyntaxFault) return [];
    throw error;
  }
}

/** Also tells the interpreter, since the shorthand goes by it. */
export function planFor(vm: Interpreter, options: Options, parts: readonly Part[]): ReadingPlan {
  const names = options.isFormatOpen ? parts.flatMap(fieldNames) : [];
  // `$NF` does not make a table of plain text.
  const lines = names.every((name) => advice().otherToolsField(`$${name}`)) ? 'wanted' : 'useless';
  const plan: ReadingPlan = names.length > 0 ? { ...options.plan, format: undefined, lines } : options.plan!;
  vm.loop = plan.format === 'lines' ? 'lines' : plan.format?.startsWith('json') ? 'json' : 'rows';
  return plan;
}
