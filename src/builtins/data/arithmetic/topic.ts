/** Arithmetic and comparison. */
import { RandomSource } from '../../../os/random';
import { builtin, type Builtin, primitive, type Topic } from '../../../runtime/declare';
import { wrongArgument } from '../../../runtime/errors';
import type { Interpreter } from '../../../runtime/interpreter';
import { SUMMING } from '../../../runtime/merging';
import { Effect } from '../../../runtime/traits';
import {
  add,
  addWide,
  compareNumbers,
  divide,
  divideDown,
  divideExactly,
  exactRemainder,
  MAX_FIXNUM,
  multiply,
  multiplyWide,
  remainder,
  subtract,
  subtractWide,
  toFixnum,
} from '../../../values/numbers';
import { accumulate } from '../../../values/sums';
import { type Numeric, Real } from '../../../values/values';
import { byManual, byModern, chained, comparing, dividing, dividingExactly, growing } from './inline';
import { modernOrdering, type Order } from './ordering';

class ProcessRandom extends RandomSource {
  constructor(vm: Interpreter) {
    super();
    vm.afterFork(() => this.reseed());
  }
}

function negate(number: Numeric, minus = subtract): Numeric {
  return number instanceof Real ? new Real(-number.value, number.places) : minus(0, number);
}

function ordering(operator: Order, meaning: string, test: (order: number) => boolean): Builtin {
  return builtin(
    `${operator} a:number b:number -> bool` as 'name a:number b:number -> bool',
    `Returns 1 if a is ${meaning} b, and otherwise 0.`,
    (_, a, b) => test(compareNumbers(a, b)),
    {
      inline: comparing(operator),
      forMore: `for a range, write (and (${operator} a b) (${operator} b c))`,
      modern: modernOrdering(operator),
    },
  );
}

const EXACT_DIVISION = { body: (_: Interpreter, a: Numeric, b: Numeric) => divideExactly(a, b), inline: undefined };
const WIDE = 'a result beyond 64 bits is a real.';
const inlineRemainder = (a: string, b: string): string => `${a} % ${b} + 0`;

export const arithmeticTopic: Topic = {
  title: 'Arithmetic',
  traits: { effects: Effect.Pure, givesNumber: true },
  builtins: [
    builtin(
      '+ term:number...',
      'Returns the sum of its arguments, or 0 if there are none. Fixnums have 64 bits, and arithmetic on them wraps around. With +, - and *, decimals give the exact decimal result while that has at most 15 digits, so (+ 0.1 0.2) is 0.3.',
      (_, terms) => terms.reduce(add, 0),
      {
        inline: chained('+', byManual('add')),
        modern: {
          doc: `${WIDE} Here and wherever a built-in wants a number, a numeral will do.`,
          body: (_, terms) => terms.reduce(addWide, 0),
          inline: chained('+', byModern('addWide')),
        },
      },
    ),
    builtin(
      '- a:number [b:number]',
      'Returns a minus b, or without b, a with the opposite sign.',
      (_, a, b) => (b === undefined ? negate(a) : subtract(a, b)),
      {
        inline: growing('-', byManual('subtract')),
        modern: {
          doc: WIDE,
          body: (_, a, b) => (b === undefined ? negate(a, subtractWide) : subtractWide(a, b)),
          inline: growing('-', byModern('subtractWide')),
        },
      },
    ),
    builtin(
      '* factor:number...',
      'Returns the product of its arguments, or 1 if there are none.',
      (_, factors) => factors.reduce(multiply, 1),
      {
        inline: chained('*', byManual('multiply')),
        modern: {
          doc: WIDE,
          body: (_, factors) => factors.reduce(multiplyWide, 1),
          inline: chained('*', byModern('multiplyWide')),
        },
      },
    ),
    builtin(
      '/ a:number b:number',
      'Returns a divided by b. The quotient of two fixnums is truncated toward zero, unless one is a field such as $3: then it is a real if it has a fraction. Division by zero is an error.',
      (_, a, b) => divide(a, b),
      {
        divides: 'quotient',
        inline: dividing(byManual('divide'), (a, b) => `Math.trunc(${a} / ${b}) + 0`),
        variant: (args) => args.some(({ isField }) => isField) && EXACT_DIVISION,
        modern: {
          ...EXACT_DIVISION,
          doc: 'it is always exact: (/ 7 2) is 3.5, and (/ 6 2) is 3. Beside % of the same operands it is an error, since // is meant.',
          inline: dividingExactly(byModern('divideExactly')),
          variant: undefined,
        },
      },
    ),
    builtin(
      '// a:number b:number',
      'Returns a divided by b and rounded down, as a fixnum. Division by zero is an error.',
      (_, a, b) => divideDown(a, b),
    ),
    builtin(
      '% a:number b:number',
      'Returns the remainder of a divided by b, which has the sign of a. Division by zero is an error.',
      (_, a, b) => remainder(a, b),
      {
        divides: 'remainder',
        inline: dividing(byManual('remainder'), inlineRemainder),
        modern: {
          doc: 'it is an error if a is a result beyond 64 bits, whose last digits are lost.',
          body: (_, a, b) => exactRemainder(a, b),
          inline: dividing(byModern('exactRemainder'), inlineRemainder),
        },
      },
    ),
    ordering('<', 'less than', (order) => order < 0),
    ordering('<=', 'at most', (order) => order <= 0),
    ordering('>', 'greater than', (order) => order > 0),
    ordering('>=', 'at least', (order) => order >= 0),
    builtin(
      'abs number:number',
      'Returns number without its sign. The lowest fixnum wraps around to itself.',
      (_, number) => (compareNumbers(number, 0) < 0 ? negate(number) : number),
      {
        modern: {
          doc: WIDE,
          body: (_, number) => (compareNumbers(number, 0) < 0 ? negate(number, subtractWide) : number),
        },
      },
    ),
    builtin('negate number:number', 'Returns number with the opposite sign.', (_, number) => negate(number), {
      modern: { body: (_, number) => negate(number, subtractWide) },
    }),
    builtin(
      'random limit:fixnum',
      'Returns a random fixnum from 0 up to, but not including, limit, which must be positive. Every process has its own sequence.',
      (vm, limit) => {
        if (limit <= 0) throw wrongArgument(1, 'a positive fixnum', limit);
        const result = vm.state(ProcessRandom).below(limit);
        return typeof result === 'bigint' ? toFixnum(result) : result;
      },
      { effects: Effect.State },
    ),
    builtin(
      'unsigned number:fixnum -> string',
      'Returns a string of decimal digits: the 64 bits of number, read as an unsigned integer.',
      (_, number) => BigInt.asUintN(64, BigInt(number)).toString(),
      { givesNumber: false },
    ),
    builtin('maxidx', 'Returns the largest fixnum, 9223372036854775807.', () => MAX_FIXNUM),
    primitive(
      'step_up total:number amount:number',
      'For a modern inc.',
      (_, total, amount) => accumulate(total, amount),
      {
        inline: growing('+', byModern('stepUp')),
        merges: SUMMING,
      },
    ),
    primitive(
      'step_down total:number amount:number',
      'For a modern dec.',
      (_, total, amount) => accumulate(total, amount, -1),
      {
        inline: growing('-', byModern('stepDown')),
        merges: SUMMING,
      },
    ),
    primitive('magnitude count:fixnum', 'abs, for the count of iterate.', (_, count) =>
      count < 0 ? negate(count) : count,
    ),
  ],
};
