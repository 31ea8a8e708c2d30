/**
 * The inline forms of arithmetic, for small fixnums. Each site then has type feedback of its own in V8, and whatever is
 * unusual (a large fixnum, a real, a mistake) goes to a general function.
 */
import type { InlineForm, Operand } from '../../../runtime/traits';

const SAFE = Number.MAX_SAFE_INTEGER;

/** Writes the call of a general function, or with `suffix` of its kin. */
type General = (args: readonly Operand[], suffix?: string) => string;

export function byManual(name: string): General {
  return (args, suffix = '') => `${name}${suffix}(${args.map(({ js }) => js).join(', ')})`;
}

/** A modern one needs the interpreter, to read a numeral. */
export function byModern(name: string): General {
  return (args, suffix) => byManual(name)([{ js: 'vm' }, ...args], suffix);
}

function areNumbers(args: readonly Operand[]): string[] {
  return [...new Set(args.filter(({ type }) => type !== 'int').map(({ js }) => `typeof ${js} === "number"`))];
}

function guarded(conditions: readonly string[], fast: string, general: string): string {
  return conditions.length === 0 ? fast : `${conditions.join(' && ')} ? ${fast} : ${general}`;
}

function isPositive({ constant }: Operand): boolean {
  return typeof constant === 'number' && constant > 0;
}

/** An operation whose result may leave the safe integers. Adding 0 turns -0 into 0. */
export function growing(operator: '+' | '-' | '*', general: General): InlineForm {
  return (args) => {
    if (args.length !== 2) return undefined;
    const [a, b] = args;
    const result = `(r = ${a.js} ${operator} ${b.js}${operator === '*' ? ' + 0' : ''})`;
    let inRange = `${result} <= ${SAFE} && r >= -${SAFE}`;
    if (operator !== '*' && isPositive(b))
      inRange = operator === '+' ? `${result} <= ${SAFE}` : `${result} >= -${SAFE}`;
    return { js: guarded([...areNumbers(args), inRange], 'r', general(args)) };
  };
}

export function chained(operator: '+' | '*', general: General): InlineForm {
  return (args) => {
    if (args.length <= 2 || args.length > 8) return growing(operator, general)(args);
    const steps = args
      .slice(1)
      .map(({ js }, index) => `(r = ${index === 0 ? args[0].js : 'r'} ${operator} ${js}) <= ${SAFE} && r >= -${SAFE}`);
    return { js: guarded([...areNumbers(args), ...steps], 'r + 0', general(args, 'All')) };
  };
}

function canDivide([a, b]: readonly Operand[]): string[] {
  return [...areNumbers([a, b]), ...(isPositive(b) ? [] : [`${b.js} !== 0`])];
}

export function dividing(general: General, fast: (a: string, b: string) => string): InlineForm {
  return ([a, b]) => ({
    js: guarded(canDivide([a, b]), fast(a.js, b.js), general([a, b])),
    type: a.type === 'int' && b.type === 'int' ? 'int' : undefined,
  });
}

export function dividingExactly(general: General): InlineForm {
  return ([a, b]) => ({
    js: guarded([...canDivide([a, b]), `${a.js} % ${b.js} === 0`], `${a.js} / ${b.js} + 0`, general([a, b])),
  });
}

export function comparing(operator: string, general = byManual('compare')): InlineForm {
  return ([a, b]) => ({
    js: guarded(areNumbers([a, b]), `${a.js} ${operator} ${b.js}`, `${general([a, b])} ${operator} 0`),
    type: 'bool',
  });
}

/** For a general function that gives the answer itself, and not an order. */
export function sameNumbers(general: General): InlineForm {
  return ([a, b]) => ({ js: guarded(areNumbers([a, b]), `${a.js} === ${b.js}`, general([a, b])), type: 'bool' });
}
