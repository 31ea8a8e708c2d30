/**
 * Built-ins that are written in place for their commonest arguments. Each site then has type feedback of its own in
 * V8, and whatever is unusual (a large fixnum, a real, a mistake) goes to a general function.
 */
import type { Fragment } from '../node';

/** Gets simple fragments. Undefined leaves the call to the built-in's body. */
type Inliner = (args: readonly Fragment[]) => Fragment | undefined;

const SAFE = Number.MAX_SAFE_INTEGER;

function areNumbers(args: readonly Fragment[]): string[] {
  return [...new Set(args.filter(({ type }) => type !== 'int').map(({ js }) => `typeof ${js} === "number"`))];
}

function guarded(conditions: readonly string[], fast: string, general: string): string {
  return conditions.length === 0 ? fast : `${conditions.join(' && ')} ? ${fast} : ${general}`;
}

function isPositiveLiteral({ js }: Fragment): boolean {
  return /^[1-9]\d*$/.test(js);
}

/** An operation whose result may leave the safe integers. Adding 0 turns -0 into 0. */
export function growing(operator: '+' | '-' | '*', a: Fragment, b: Fragment): Fragment {
  const result = `(r = ${a.js} ${operator} ${b.js}${operator === '*' ? ' + 0' : ''})`;
  let inRange = `${result} <= ${SAFE} && r >= -${SAFE}`;
  if (operator !== '*' && isPositiveLiteral(b))
    inRange = operator === '+' ? `${result} <= ${SAFE}` : `${result} >= -${SAFE}`;
  const general = { '+': 'add', '-': 'subtract', '*': 'multiply' }[operator];
  return { js: guarded([...areNumbers([a, b]), inRange], 'r', `${general}(${a.js}, ${b.js})`) };
}

function chained(operator: '+' | '*'): Inliner {
  return (args) => {
    if (args.length === 2) return growing(operator, args[0], args[1]);
    if (args.length < 2 || args.length > 8) return undefined;
    const steps = args
      .slice(1)
      .map(({ js }, index) => `(r = ${index === 0 ? args[0].js : 'r'} ${operator} ${js}) <= ${SAFE} && r >= -${SAFE}`);
    const general = `${operator === '+' ? 'addAll' : 'multiplyAll'}(${args.map(({ js }) => js).join(', ')})`;
    return { js: guarded([...areNumbers(args), ...steps], 'r + 0', general) };
  };
}

function dividing(general: string, fast: (a: string, b: string) => string): Inliner {
  return ([a, b]) => {
    const conditions = [...areNumbers([a, b]), ...(isPositiveLiteral(b) ? [] : [`${b.js} !== 0`])];
    const js = guarded(conditions, fast(a.js, b.js), `${general}(${a.js}, ${b.js})`);
    return { js, type: a.type === 'int' && b.type === 'int' ? 'int' : undefined };
  };
}

function comparing(operator: string): Inliner {
  return ([a, b]) => ({
    js: guarded(areNumbers([a, b]), `${a.js} ${operator} ${b.js}`, `compare(${a.js}, ${b.js}) ${operator} 0`),
    type: 'bool',
  });
}

export const INLINE: Record<string, Inliner | undefined> = {
  '+': chained('+'),
  '*': chained('*'),
  '-': ([a, b]) => growing('-', a, b),
  '/': dividing('divide', (a, b) => `Math.trunc(${a} / ${b}) + 0`),
  '%': dividing('remainder', (a, b) => `${a} % ${b} + 0`),
  '<': comparing('<'),
  '<=': comparing('<='),
  '>': comparing('>'),
  '>=': comparing('>='),
  '=': comparing('==='),
  eq: ([a, b]) => ({ js: `${a.js} === ${b.js}`, type: 'bool' }),
  is_pair: ([a]) => ({ js: `${a.js} instanceof Pair`, type: 'bool' }),
  head_of: ([a]) => ({ js: `${a.js}.car` }),
  tail_of: ([a]) => ({ js: `${a.js}.cdr` }),
  not: ([a]) => ({ js: `!${a.js}`, type: 'bool' }),
};
