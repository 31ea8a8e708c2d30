/** What the head of a form means, as far as that is known before it runs. */
import { type Cell, Reliance } from '../../runtime/globals';
import { places } from '../../syntax/place';
import { Notation } from '../../syntax/shorthand';
import { Pair, Sym, type Value } from '../../values/values';
import { findVariable } from '../tree/scope';
import { type Context, inLibrary } from './context';
import { original } from './originals';

export interface Head {
  readonly value: Value | undefined;
  /** Unset if no program can change what the head means. */
  readonly cell?: Cell;
}

/** The global that a name means here, if the compiler may use its present value. */
export function reliableCell(symbol: Sym, { unit, scope, globals }: Context): Cell | undefined {
  if (findVariable(scope, symbol) || unit.rebound.has(symbol)) return undefined;
  const cell = globals.cell(symbol);
  return cell.reliable ? cell : undefined;
}

export function headOf(form: Pair, context: Context): Head | undefined {
  const head = form.car;
  if (!(head instanceof Sym)) return head instanceof Pair ? undefined : { value: head };
  if (head instanceof Notation) return { value: original(head.name, context) };
  if (inLibrary(context))
    return findVariable(context.scope, head) ? undefined : { value: context.globals.cell(head).value };
  if (places.get(form)?.source.library) {
    const { value } = context.vm.library.cell(head);
    if (value !== undefined) return { value };
  }
  const cell = reliableCell(head, context);
  return cell && { value: cell.value, cell };
}

export function relyOn(cell: Cell, { unit }: Context, reliance = Reliance.Value): void {
  cell.rely(reliance);
  unit.reliedOn.add(cell.symbol);
}
