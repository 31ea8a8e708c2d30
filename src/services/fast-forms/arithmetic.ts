/**
 * The inline forms of arithmetic, for small fixnums. Each site then has type feedback of its own in V8, and whatever is
 * unusual (a large fixnum, a real, a mistake) goes to a general function.
 */
import type { InlineForm, Operand } from '../../runtime/traits';

const SAFE = Number.MAX_SAFE_INTEGER;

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
export function growing(operator: '+' | '-' | '*', general: string): InlineForm {
  return (args) => {
    if (args.length !== 2) return undefined;
    const [a, b] = args;
    const result = `(r = ${a.js} ${operator} ${b.js}${operator === '*' ? ' + 0' : ''})`;
    let inRange = `${result} <= ${SAFE} && r >= -${SAFE}`;
    if (operator !== '*' && isPositive(b))
      inRange = operator === '+' ? `${result} <= ${SAFE}` : `${result} >= -${SAFE}`;
    return { js: guarded([...areNumbers(args), inRange], 'r', `${general}(${a.js}, ${b.js})`) };
  };
}

export function chained(operator: '+' | '*', general: 'add' | 'multiply'): InlineForm {
  return (args) => {
    if (args.length <= 2 || args.length > 8) return growing(operator, general)(args);
    const steps = args
      .slice(1)
      .map(({ js }, index) => `(r = ${index === 0 ? args[0].js : 'r'} ${operator} ${js}) <= ${SAFE} && r >= -${SAFE}`);
    return {
      js: guarded([...areNumbers(args), ...steps], 'r + 0', `${general}All(${args.map(({ js }) => js).join(', ')})`),
    };
  };
}

export function dividing(general: string, fast: (a: string, b: string) => string): InlineForm {
  return ([a, b]) => {
    const conditions = [...areNumbers([a, b]), ...(isPositive(b) ? [] : [`${b.js} !== 0`])];
    const js = guarded(conditions, fast(a.js, b.js), `${general}(${a.js}, ${b.js})`);
    return { js, type: a.type === 'int' && b.type === 'int' ? 'int' : undefined };
  };
}

export function comparing(operator: string): InlineForm {
  return ([a, b]) => ({
    js: guarded(areNumbers([a, b]), `${a.js} ${operator} ${b.js}`, `compare(${a.js}, ${b.js}) ${operator} 0`),
    type: 'bool',
  });
}
