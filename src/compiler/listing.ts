/** `--emit-js`: shows the JavaScript for a source. Of the program, only definitions of functions and macros are run. */
import type { Interpreter } from '../runtime/interpreter';
import { describePlace, type Source } from '../syntax/place';
import { excerpt, visible } from '../syntax/printer';
import { Reader } from '../syntax/reader';
import { toArray } from '../values/lists';
import { Pair, Sym, type Value } from '../values/values';
import { topLevel, translateForm, translateFunction } from './pipeline';
import type { Node } from './tree/node';
import { lambdasIn } from './tree/queries';

function headName(form: Value | undefined): string {
  return form instanceof Pair && form.car instanceof Sym ? form.car.name : '';
}

export function isDefinition(form: Value): boolean {
  if (['defun', 'defmac'].includes(headName(form))) return true;
  return ['set', 'setq'].includes(headName(form)) && ['lambda', 'macro'].includes(headName(toArray(form as Pair)[2]));
}

function listFunctions(outer: Node): string {
  const listings = lambdasIn(outer).map((lambda) => {
    const { assembly, tree } = translateFunction(lambda);
    return `// function ${visible(lambda.name)}\n${assembly.text}\n\n${listFunctions(tree)}`;
  });
  return listings.join('');
}

/** `whole` is one form that stands for all of the source, as a one-liner's loop does. */
export function listJavaScript(vm: Interpreter, source: Source, whole?: Value): string {
  const reader = new Reader(source);
  const forms = [];
  for (let form; (form = reader.read()) !== undefined;) forms.push({ form, place: reader.place });
  // A function is compiled at its first call, by when the later definitions have usually run.
  for (const { form, place } of forms) if (isDefinition(form)) vm.language.evaluate(form, place);
  const shown = whole ? [{ form: whole, place: { source, offset: 0 } }] : forms;
  const listings = shown.map(({ form, place }) => {
    const { assembly, tree } = translateForm(form, topLevel(vm, place).spot);
    return `// ${visible(describePlace(place))}  ${excerpt(form)}\n${assembly.text}\n\n${listFunctions(tree)}`;
  });
  return listings.join('');
}
