/** Everything that compiled code calls by name. */
import { Fault } from '../../os/fault';
import { dispatchSignals, pendingSignals } from '../../os/signals';
import { usageOf } from '../../runtime/declare';
import { BadCall, Jump, wrongArgument, wrongCountMessage } from '../../runtime/errors';
import { heed } from '../../runtime/failures';
import type { Interpreter } from '../../runtime/interpreter';
import { PARAMETER_TYPES, type TypeName } from '../../runtime/parameter-types';
import { excerpt } from '../../syntax/printer';
import { arena, found } from '../../text/spans/arena';
import { toList } from '../../values/lists';
import * as numbers from '../../values/numbers';
import { RecordValue } from '../../values/record';
import { Regex } from '../../values/regex';
import { RecordIndex, valueOf, valueOfAny } from '../../values/spans';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import {
  type Fixnum,
  isEq,
  isPlainFunction,
  Macro,
  type Numeric,
  Pair,
  Procedure,
  Real,
  Sym,
  type Value,
} from '../../values/values';
import type { Intrinsic } from './intrinsic';
import { Lambda, usageWith } from './lambda';

/** A call still to be made. From code compiled at run time, `callee` may be 0. */
export class TailCall {
  constructor(
    readonly callee: Value,
    readonly args: Value[],
  ) {}
}

/** A `return` on its way out of code compiled at run time. */
export class Return {
  constructor(readonly value: Value) {}
}

function tailCall(callee: Value, args: Value[]): TailCall {
  if (!(callee instanceof Procedure)) throw wrongArgument(1, 'a function or 0', callee);
  return new TailCall(callee, args);
}

/** The trampoline. */
function land(result: unknown): unknown {
  return typeof result === 'object' && result instanceof TailCall ? bounce(result) : result;
}

function bounce(result: unknown): unknown {
  while (result instanceof TailCall) {
    const callee = result.callee as Procedure;
    result = callee.code.step(callee, ...result.args);
  }
  return result;
}

function fail(message: string, usage?: string): never {
  throw new BadCall(message, usage);
}

function wrongCount(callee: Lambda | Intrinsic, least: number, most: number, given: number): never {
  const usage =
    callee instanceof Lambda
      ? callee.owner === 'public' && usageWith(callee.name, callee.parameters)
      : usageOf(callee.declaration);
  return fail(wrongCountMessage(callee.name, least, most, given), usage || undefined);
}

function spreadArguments(args: Value[], required: number, variadic: boolean): Value[] {
  if (args.length < required || (args.length > required && !variadic)) {
    fail(wrongCountMessage('tailcall', required, variadic ? Infinity : required, args.length));
  }
  return variadic ? [...args.slice(0, required), toList(args.slice(required))] : args;
}

/** For an argument that failed its type's quick test. */
function convert(vm: Interpreter, type: TypeName, position: number, value: Value): Value {
  const converted = PARAMETER_TYPES[type].convert?.(value, vm);
  if (converted === undefined) throw wrongArgument(position, PARAMETER_TYPES[type].description, value);
  return converted;
}

function numeric(position: number, value: Value): Numeric {
  if (!numbers.isNumeric(value)) throw wrongArgument(position, 'a number', value);
  return value;
}

function checked<Result>(operation: (a: Numeric, b: Numeric) => Result): (a: Value, b: Value) => Result {
  return (a, b) => operation(numeric(1, a), numeric(2, b));
}

function checkedAll(operation: (a: Numeric, b: Numeric) => Numeric): (...args: Value[]) => Numeric {
  return (...args) => args.map((arg, index) => numeric(index + 1, arg)).reduce((a, b) => operation(a, b));
}

/** The signed step of a counting `for`. */
function countingStep(start: Value, stop: Value, step: Value): Fixnum {
  const fixnum = (what: string, value: Value): Fixnum => {
    if (!numbers.isFixnum(value)) throw new Fault(`the ${what} must be a fixnum, got ${excerpt(value)}`);
    return value;
  };
  const rising = fixnum('first value', start) <= fixnum('last value', stop);
  const size = fixnum('step', step);
  if (size === 0) throw new Fault('the step must not be 0');
  return rising === size > 0 ? size : -size;
}

/** Does not wrap, so that counting up to the largest fixnum ends. */
function countOn(at: Fixnum, step: Fixnum): Fixnum {
  const next = BigInt(at) + BigInt(step);
  return Number.isSafeInteger(Number(next)) ? Number(next) : next;
}

export const SUPPORT = {
  Pair,
  Sym,
  Real,
  Procedure,
  Macro,
  Table,
  Stack,
  RecordValue,
  Regex,
  Jump,
  Return,
  TailCall,
  tailCall,
  land,
  fail,
  wrongCount,
  spreadArguments,
  convert,
  heed,
  isEq,
  isPlainFunction,
  toList,
  arena,
  found,
  valueOf,
  valueOfAny,
  RecordIndex,
  countingStep,
  countOn,
  pendingSignals,
  dispatchSignals,
  add: checked(numbers.add),
  addAll: checkedAll(numbers.add),
  multiplyAll: checkedAll(numbers.multiply),
  subtract: checked(numbers.subtract),
  multiply: checked(numbers.multiply),
  divide: checked(numbers.divide),
  remainder: checked(numbers.remainder),
  compare: checked(numbers.compareNumbers),
};
