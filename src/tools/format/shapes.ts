/** What the declaration of a name says about how its calls are indented. */
import { Interpreter } from '../../runtime/interpreter';
import { intern, Procedure } from '../../values/values';
import { Outline } from '../outline';

export interface Shape {
  /** How many arguments come before its body, if it has one. */
  readonly beforeBody?: number;
  /** All its arguments are of one kind. */
  readonly isUniform?: boolean;
  /** They are clauses, not calls. */
  readonly hasClauses?: boolean;
}

export type Shapes = (name: string) => Shape;

/** Where the rest must have a form, the usage names the first apart. */
const FIRST_OF_REST = / (?:(\w+) \1s|form body|then else)\.\.\.\)$/;

/** From how a call looks, as in `(when test body...)`. The rest parameter of a macro is its body. */
function shapeOf(usage: string, isSyntax: boolean): Shape {
  const words = usage.slice(1, -1).split(' ').slice(1);
  const hasRest = words.at(-1)?.endsWith('...');
  if (!hasRest) return isSyntax && words[0] === 'name' ? { beforeBody: 1 } : {};
  const fixed = words.length - (FIRST_OF_REST.test(usage) ? 2 : 1);
  return isSyntax ? macroShape(fixed, words.at(-1)!) : { isUniform: fixed === 0 };
}

function macroShape(fixed: number, rest: string): Shape {
  return { beforeBody: fixed || undefined, isUniform: fixed === 0, hasClauses: rest === 'clauses...' };
}

/** Those of the language, and of the macros that a file and its modules define. */
export function shapesIn(vm: Interpreter, files: readonly Outline[]): Shapes {
  const known = new Map<string, Shape>();
  for (const { name, kind, parameters = [] } of files.toReversed().flatMap(({ definitions }) => definitions)) {
    const rest = parameters.at(-1);
    if (kind === 'macro') known.set(name, rest?.endsWith('...') ? macroShape(parameters.length - 1, rest) : {});
  }
  return (name) => {
    if (!known.has(name)) {
      const usage = vm.language.usageOf(name);
      known.set(name, usage ? shapeOf(usage, !(vm.library.cell(intern(name)).value instanceof Procedure)) : {});
    }
    return known.get(name)!;
  };
}
