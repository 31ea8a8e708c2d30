/** Turns a `qquote` template into the form that builds it. */
import { Fault } from '../../os/fault';
import type { Interpreter } from '../../runtime/interpreter';
import { places } from '../../syntax/place';
import { COMMA, SPLICE } from '../../syntax/shorthand';
import { toList } from '../../values/lists';
import { intern, Pair, Sym, type Value } from '../../values/values';

function hasEscapes(template: Value): boolean {
  for (; template instanceof Pair; template = template.cdr) {
    if (((template.car === COMMA || template.car === SPLICE) && template.cdr !== null) || hasEscapes(template.car))
      return true;
  }
  return false;
}

export function expandTemplate(vm: Interpreter, template: Value): Value {
  const form = (name: string, ...args: Value[]): Value => new Pair(vm.library.cell(intern(name)).get(), toList(args));
  if (!(template instanceof Pair) || !hasEscapes(template)) return form('quote', template);
  const segments: Value[] = [];
  let elements: Value[] = [];
  for (let rest: Pair | null = template; rest !== null; rest = rest.cdr) {
    const escape: Value = rest.car;
    if ((escape !== COMMA && escape !== SPLICE) || rest.cdr === null) {
      if (escape === SPLICE) throw new Fault('nothing follows ,@');
      elements.push(expandTemplate(vm, escape));
      continue;
    }
    rest = rest.cdr;
    if (escape === COMMA) elements.push(rest.car);
    else {
      if (elements.length > 0) segments.push(form('list', ...elements));
      segments.push(form('spliced', rest.car));
      elements = [];
    }
  }
  if (elements.length > 0) segments.push(form('list', ...elements));
  const built = segments.length === 1 ? segments[0] : form('append', ...segments);
  // A form from a library template keeps the template's place, by which its head is known to mean the original.
  const namesHead = template.car instanceof Sym && template.car !== COMMA && template.car !== SPLICE;
  return namesHead && places.get(template)?.source.library
    ? form('placed_like', form('quote', template), built)
    : built;
}
