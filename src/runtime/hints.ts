/** The lines of an error report that would save the user another try. They are no part of the message, which programs see. */
import { intern, Procedure, type Sym } from '../values/values';
import { BadCall, UnboundName, WrongArgument } from './errors';
import { UnheededFailure } from './failures';
import type { Interpreter } from './interpreter';

export const advice = (): typeof import('../syntax/advice') => require('../syntax/advice');
export const conversions = (): typeof import('./conversions') => require('./conversions');

const usageLine = (usage: string | undefined): string[] => (usage ? [`usage: ${usage}`] : []);

/** A one-liner is typed without the reference at hand, and its `sum` or `max` is often meant as a variable. */
function forArgument(vm: Interpreter, { wanted, value }: WrongArgument, callee: string | undefined): string[] {
  const { loopNames, language, loop } = vm;
  const name = value instanceof Procedure ? value.code.name : undefined;
  if (name && loopNames?.isSet(intern(name))) return [advice().unsetMessage(name, 'is still the built-in function')];
  if (name && language.usageOf(name) === `(${name})`) return [`to call ${name}, write (${name})`];
  if (name && loop && language.usageOf(name)) return [`${name} is a function; call it as ${language.usageOf(name)}`];
  const usage = callee && language.usageOf(callee);
  const cure = conversions().conversionFor(wanted, value, usage, !!loop);
  return [...(cure ? [cure] : []), ...usageLine(loopNames && usage)];
}

/** Who has written one name from another tool has often written several. */
function forName(vm: Interpreter, symbol: Sym): string[] {
  const { loopNames, language, loop } = vm;
  if (loopNames?.isSet(symbol)) return [];
  const { standInsFor, unboundMessage } = advice();
  const usages = (name: string): string[] => standInsFor(name).flatMap((each) => usageLine(language.usageOf(each)));
  const others = (loopNames?.unbound() ?? []).filter((each) => each !== symbol && standInsFor(each.name).length > 0);
  const mayBeField = loop && (loop !== 'lines' || vm.argv.some((word) => /\.(?:[ct]sv|jsonl?)$/.test(word)));
  const lacksAdvice = (): boolean => !unboundMessage(symbol.name, [], loop).includes(';');
  return [
    ...(mayBeField && lacksAdvice() ? [`if it is a field, write $${symbol.name}`] : []),
    ...usages(symbol.name),
    ...others.flatMap(({ name }) => [`also, ${unboundMessage(name, [], loop)}`, ...usages(name)]),
  ];
}

/** `callee` is the built-in that failed, if one did. */
export function hintsFor(vm: Interpreter, error: Error, callee: string | undefined): string[] {
  if (error instanceof UnheededFailure)
    return ['to go on after this failure, compare the value, or write (ignore ...) around the call'];
  if (error instanceof BadCall) return usageLine(error.usage);
  if (error instanceof WrongArgument) return forArgument(vm, error, callee);
  return error instanceof UnboundName ? forName(vm, error.symbol) : [];
}
