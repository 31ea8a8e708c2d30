/** The lines of an error report that would save the user another try. They are no part of the message, which programs see. */
import { intern, Procedure, type Sym, type Value } from '../values/values';
import { BadCall, UnboundName, WrongArgument } from './errors';
import type { Interpreter } from './interpreter';

export const advice = (): typeof import('../syntax/advice') => require('../syntax/advice');

const usageLine = (usage: string | undefined): string[] => (usage ? [`usage: ${usage}`] : []);

/** A one-liner is typed without the reference at hand, and its `sum` or `max` is often meant as a variable. */
function forArgument({ loopNames, language }: Interpreter, value: Value, callee: string | undefined): string[] {
  if (!loopNames) return [];
  if (value instanceof Procedure && loopNames.isSet(intern(value.code.name)))
    return [advice().unsetMessage(value.code.name, 'is still the built-in function')];
  return usageLine(callee && language.usageOf(callee));
}

/** Who has written one name from another tool has often written several. */
function forName({ loopNames, language, loop }: Interpreter, symbol: Sym): string[] {
  if (loopNames?.isSet(symbol)) return [];
  const { standInsFor, unboundMessage } = advice();
  const usages = (name: string): string[] => standInsFor(name).flatMap((each) => usageLine(language.usageOf(each)));
  const others = (loopNames?.unbound() ?? []).filter((each) => each !== symbol && standInsFor(each.name).length > 0);
  return [
    ...usages(symbol.name),
    ...others.flatMap(({ name }) => [`also, ${unboundMessage(name, [], loop)}`, ...usages(name)]),
  ];
}

/** `callee` is the built-in that failed, if one did. */
export function hintsFor(vm: Interpreter, error: Error, callee: string | undefined): string[] {
  if (error instanceof BadCall) return usageLine(error.usage);
  if (error instanceof WrongArgument) return forArgument(vm, error.value, callee);
  return error instanceof UnboundName ? forName(vm, error.symbol) : [];
}
