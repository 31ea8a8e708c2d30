/** Arithmetic and comparison. */
import { RandomSource } from '../../os/random';
import { builtin, type Builtin, primitive, type Topic, type Traits } from '../../runtime/declare';
import { wrongArgument } from '../../runtime/errors';
import type { Interpreter } from '../../runtime/interpreter';
import { Effect } from '../../runtime/traits';
import type { Watch } from '../../runtime/watches';
import { chained, comparing, dividing, growing } from '../../services/fast-forms/arithmetic';
import { toArray } from '../../values/lists';
import {
  add,
  addUp,
  compareNumbers,
  divide,
  divideDown,
  divideExactly,
  isFixnum,
  MAX_FIXNUM,
  multiply,
  remainder,
  subtract,
  toFixnum,
  toFixnumOrReal,
} from '../../values/numbers';
import { type Numeric, Real } from '../../values/values';

class ProcessRandom extends RandomSource {
  constructor(vm: Interpreter) {
    super();
    vm.afterFork(() => this.reseed());
  }
}

function negate(number: Numeric): Numeric {
  return number instanceof Real ? new Real(-number.value, number.places) : subtract(0, number);
}

const ordering = (operator: '<' | '<=' | '>' | '>='): Traits => ({
  inline: comparing(operator),
  forMore: `for a range, write (and (${operator} a b) (${operator} b c))`,
});

const EXACT_DIVISION: Partial<Builtin> = {
  body: (_, a: Numeric, b: Numeric) => divideExactly(a, b),
  inline: undefined,
  whenWatched: undefined,
};

export const arithmeticTopic: Topic = {
  title: 'Arithmetic',
  traits: { effects: Effect.Pure, givesNumber: true },
  builtins: [
    builtin(
      '+ term:number...',
      'Returns the sum of its arguments, or 0 if there are none. Fixnums have 64 bits, and arithmetic on them wraps around. With +, - and *, decimals give the exact decimal result while that has at most 15 digits, so (+ 0.1 0.2) is 0.3.',
      (_, terms) => terms.reduce(add, 0),
      { inline: chained('+', 'add') },
    ),
    builtin(
      '- a:number [b:number]',
      'Returns a minus b, or without b, a with the opposite sign.',
      (_, a, b) => (b === undefined ? negate(a) : subtract(a, b)),
      {
        inline: growing('-', 'subtract'),
      },
    ),
    builtin(
      '* factor:number...',
      'Returns the product of its arguments, or 1 if there are none.',
      (_, factors) => factors.reduce(multiply, 1),
      { inline: chained('*', 'multiply') },
    ),
    builtin(
      '/ a:number b:number',
      'Returns a divided by b. The quotient of two fixnums is truncated toward zero, unless one is a field such as $3: then it is a real if it has a fraction. Division by zero is an error.',
      (_, a, b) => divide(a, b),
      {
        inline: dividing('divide', (a, b) => `Math.trunc(${a} / ${b}) + 0`),
        whenWatched: 'divide_watched',
        variant: (args) => args.some(({ isField }) => isField) && EXACT_DIVISION,
      },
    ),
    builtin(
      '// a:number b:number',
      'Returns a divided by b and rounded down, as a fixnum. Division by zero is an error.',
      (_, a, b) => divideDown(a, b),
      { added: '2.0' },
    ),
    builtin(
      '% a:number b:number',
      'Returns the remainder of a divided by b, which has the sign of a. Division by zero is an error.',
      (_, a, b) => remainder(a, b),
      { inline: dividing('remainder', (a, b) => `${a} % ${b} + 0`), givesRemainder: true },
    ),
    builtin(
      '< a:number b:number -> bool',
      'Returns 1 if a is less than b, and otherwise 0.',
      (_, a, b) => compareNumbers(a, b) < 0,
      ordering('<'),
    ),
    builtin(
      '<= a:number b:number -> bool',
      'Returns 1 if a is at most b, and otherwise 0.',
      (_, a, b) => compareNumbers(a, b) <= 0,
      ordering('<='),
    ),
    builtin(
      '> a:number b:number -> bool',
      'Returns 1 if a is greater than b, and otherwise 0.',
      (_, a, b) => compareNumbers(a, b) > 0,
      ordering('>'),
    ),
    builtin(
      '>= a:number b:number -> bool',
      'Returns 1 if a is at least b, and otherwise 0.',
      (_, a, b) => compareNumbers(a, b) >= 0,
      ordering('>='),
    ),
    builtin(
      'abs number:number',
      'Returns number without its sign. The lowest fixnum wraps around to itself.',
      (_, number) => (compareNumbers(number, 0) < 0 ? negate(number) : number),
    ),
    builtin('negate number:number', 'Returns number with the opposite sign.', (_, number) => negate(number)),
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
    ),
    builtin('maxidx', 'Returns the largest fixnum, 9223372036854775807.', () => MAX_FIXNUM),
    primitive(
      'divide_watched a:number b:number watch:any',
      'As /, and shows a and b to the watch if a fraction is dropped.',
      (vm, a, b, watch) => {
        const quotient = divide(a, b);
        if (!(quotient instanceof Real) && remainder(a, b) !== 0) (watch as Watch).see(vm, a, b);
        return quotient;
      },
      { effects: Effect.Looks },
    ),
    primitive('add_up numbers:list', 'Their sum, which does not wrap around.', (_, numbers) => {
      const terms = toArray(numbers) as Numeric[];
      const sum = terms.reduce(addUp, 0);
      // A sum that has left the fixnums on the way may come back to them.
      if (!(sum instanceof Real) || !terms.every(isFixnum)) return sum;
      return toFixnumOrReal(terms.reduce<bigint>((total, term) => total + BigInt(term), 0n));
    }),
    primitive('magnitude count:fixnum', 'abs, for the count of iterate.', (_, count) =>
      count < 0 ? negate(count) : count,
    ),
  ],
};
