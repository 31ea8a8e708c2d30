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

/** In a usage, these stand for the first form of the rest, where there must be one. */
const FIRST_OF_REST = ['form', 'then', 'clause', 'part', 'field'];

/** From how a call looks, as in `(when test body...)`. The rest parameter of a macro is its body. */
export function shapeOf(usage: string, isSyntax: boolean): Shape {
  const words = usage.slice(1, -1).split(' ').slice(1);
  const hasRest = words.at(-1)?.endsWith('...');
  if (!hasRest) return isSyntax && words[0] === 'name' ? { beforeBody: 1 } : {};
  const fixed = words.length - (FIRST_OF_REST.includes(words.at(-2)!) ? 2 : 1);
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
