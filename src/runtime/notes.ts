/** The lines of an error report that would save the user another try. They are no part of the message, which programs see. */
import { OwnName } from '../syntax/own-names';
import { intern, Procedure, type Sym } from '../values/values';
import { BadCall, UnboundName, WrongArgument } from './errors';
import { UnheededFailure } from './failures';
import type { Interpreter } from './interpreter';

export const advice = (): typeof import('../syntax/advice') => require('../syntax/advice');
export const conversions = (): typeof import('./conversions') => require('./conversions');

const usageLine = (usage: string | undefined): string[] => (usage ? [`usage: ${usage}`] : []);

/** A one-liner is typed without the reference at hand, and its `sum` or `max` is often meant as a variable. */
function forArgument(vm: Interpreter, error: WrongArgument, callee = ''): string[] {
  const { loopNames, language } = vm;
  const name = error.value instanceof Procedure ? error.value.code.name : '';
  if (loopNames?.assigned.has(intern(name))) return [advice().unsetMessage(name, 'is still the built-in function')];
  if (language.mostArguments(name) === 0) return [`to call ${name}, write (${name})`];
  if (loopNames && language.usageOf(name)) return [`${name} is a function; call it as ${language.usageOf(name)}`];
  const fix = conversions().conversionFor(vm, error, callee);
  return [...(fix ? [fix] : []), ...usageLine(loopNames && language.usageOf(callee))];
}

/** Who has written one name from another tool has often written several. */
function forName({ loopNames, language, globals, argv }: Interpreter, symbol: Sym): string[] {
  if (loopNames?.assigned.has(symbol)) return [];
  const hidden = globals.bound().find((cell) => cell.symbol instanceof OwnName && cell.symbol.name === symbol.name);
  if (hidden) return [`${(hidden.symbol as OwnName).file} has a ${symbol.name}, but does not export it`];
  if (symbol instanceof OwnName && globals.cell(intern(symbol.name)).value !== undefined)
    return [`${symbol.file} assigns ${symbol.name}, so that is its own; to share another file's, export it here too`];
  const { loop } = globals;
  const { adviceForName, standInsFor, unboundMessage } = advice();
  const usages = (name: string): string[] => standInsFor(name).flatMap((each) => usageLine(language.usageOf(each)));
  const others = [...(loopNames?.unbound ?? [])].filter(
    (each) => each !== symbol && globals.cell(each).value === undefined && standInsFor(each.name).length > 0,
  );
  const mayBeField = loop && (loop !== 'lines' || argv.some((word) => /\.(?:[ct]sv|jsonl?)$/.test(word)));
  return [
    ...(mayBeField && !adviceForName(symbol.name, [], loop) ? [`if it is a field, write $${symbol.name}`] : []),
    ...usages(symbol.name),
    ...others.flatMap(({ name }) => [`also, ${unboundMessage(name, [], loop)}`, ...usages(name)]),
  ];
}

/** `callee` is the built-in that failed, if one did. */
export function notesFor(vm: Interpreter, error: Error, callee: string | undefined): string[] {
  if (error instanceof UnheededFailure)
    return ['to go on after this failure, compare the value, or write (ignore ...) around the call'];
  if (error instanceof BadCall) return usageLine(error.usage);
  if (error instanceof WrongArgument) return forArgument(vm, error, callee);
  return error instanceof UnboundName ? forName(vm, error.symbol) : [];
}
