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
import { accumulate } from '../../values/sums';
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

const numerals = (): typeof import('../../runtime/modern/numerals') => require('../../runtime/modern/numerals');
const comparing = (): typeof import('../../runtime/modern/comparing') => require('../../runtime/modern/comparing');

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
function convert(vm: Interpreter, type: TypeName, position: number, value: Value, isModern = false): Value {
  const { convert, isNumeric, description, wanted } = PARAMETER_TYPES[type];
  const number = isModern && isNumeric && typeof value === 'string' ? numerals().numberIn(vm, value) : undefined;
  const converted = convert?.(number ?? value, vm, isModern);
  if (converted === undefined) throw wrongArgument(position, description, value, wanted);
  return converted;
}

function numeric(position: number, value: Value): Numeric {
  if (!numbers.isNumeric(value)) throw wrongArgument(position, 'a number', value, 'number');
  return value;
}

function checked<Result>(operation: (a: Numeric, b: Numeric) => Result): (a: Value, b: Value) => Result {
  return (a, b) => operation(numeric(1, a), numeric(2, b));
}

function checkedAll(operation: (a: Numeric, b: Numeric) => Numeric): (...args: Value[]) => Numeric {
  return (...args) => args.map((arg, index) => numeric(index + 1, arg)).reduce((a, b) => operation(a, b));
}

/** Under modern rules, where a numeral is a number too. */
function lenient(operation: (a: Numeric, b: Numeric) => Numeric): (vm: Interpreter, a: Value, b: Value) => Numeric {
  return (vm, a, b) => operation(operand(vm, 1, a), operand(vm, 2, b));
}

function lenientAll(operation: (a: Numeric, b: Numeric) => Numeric): (vm: Interpreter, ...args: Value[]) => Numeric {
  return (vm, ...args) => args.map((arg, index) => operand(vm, index + 1, arg)).reduce((a, b) => operation(a, b));
}

function operand(vm: Interpreter, position: number, value: Value): Numeric {
  return numbers.isNumeric(value) ? value : (convert(vm, 'number', position, value, true) as Numeric);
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
  addWide: lenient(numbers.addWide),
  addWideAll: lenientAll(numbers.addWide),
  stepUp: lenient(accumulate),
  stepDown: lenient((total, amount) => accumulate(total, amount, -1)),
  subtractWide: lenient(numbers.subtractWide),
  multiplyWide: lenient(numbers.multiplyWide),
  multiplyWideAll: lenientAll(numbers.multiplyWide),
  divideExactly: lenient(numbers.divideExactly),
  exactRemainder: lenient(numbers.exactRemainder),
  compareValues: (vm: Interpreter, a: Value, b: Value) =>
    numbers.isNumeric(a) && numbers.isNumeric(b) ? numbers.compareNumbers(a, b) : comparing().compareValues(vm, a, b),
  areLevel: (vm: Interpreter, a: Value, b: Value) => comparing().areLevel(vm, a, b),
  areAlike: (vm: Interpreter, a: Value, b: Value) => comparing().areAlike(vm, a, b),
};
