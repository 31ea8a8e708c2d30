/** The pieces of a program, each read once, and their trees. */
import type { Cell, Globals } from '../../runtime/globals';
import type { Interpreter } from '../../runtime/interpreter';
import { places, type Source } from '../../syntax/place';
import { parse, type Parsed } from '../../syntax/reader';
import { Macro } from '../../values/values';
import type { Lambda } from '../code/lambda';
import { isLibraryText } from '../library';
import { resolveOnly, topLevel } from '../pipeline';
import { Divisions } from '../resolve/divisions';
import { lambdaOf } from '../resolve/reach';
import { asTest } from '../resolve/tests';
import type { Node } from '../tree/node';
import { lambdasIn } from '../tree/queries';

/**
 * A one-liner has code for each record, tests of records, and code for before and after. The forms of its steps are for each
 * record too, or for those of a `summary`.
 */
export type Role = 'program' | 'begin' | 'test' | 'body' | 'step' | 'summary' | 'end';

export interface Part extends Parsed {
  readonly source: Source;
  readonly role: Role;
}

export interface ResolvedPart extends Part {
  /** One for each top-level form. */
  readonly trees: readonly Node[];
}

/** The body of each function that the program makes. */
export type Bodies = Map<Lambda, Node>;

export function readPart(given: Source, role: Role, recovers = false): Part {
  const source = isLibraryText(given.text) ? { ...given, library: true } : given;
  return { source, role, ...parse(source, recovers) };
}

export function isPerRecord({ role }: Part): boolean {
  return role === 'test' || role === 'body';
}

export function holdsOwnMacro({ library }: Interpreter, { value }: Cell): boolean {
  return value instanceof Macro && lambdaOf(value)!.around.globals !== library;
}

export function resolvePart(vm: Interpreter, part: Part, globals: Globals, bodies: Bodies): ResolvedPart {
  const trees: Node[] = [];
  const divisions = new Divisions();
  for (let rest = part.forms; rest !== null; rest = rest.cdr) {
    const { spot } = topLevel(vm, places.get(rest), part.source.library ? vm.library : globals);
    const tree = resolveOnly({ form: rest.car, around: spot });
    divisions.check(tree);
    trees.push(part.role === 'test' && rest.cdr === null ? asTest(tree) : tree);
    const lambdas = lambdasIn(tree);
    for (const lambda of lambdas) lambdas.push(...lambdasIn(bodies.set(lambda, resolveOnly(lambda)).get(lambda)!));
  }
  return { ...part, trees };
}

/** All the nodes of some trees, with those of the functions that they make. */
export function nodesIn(trees: readonly Node[], bodies: Bodies): Node[] {
  const nodes: Node[] = [];
  const visit = (node: Node): void => {
    nodes.push(node);
    if (node.kind === 'closure') visit(bodies.get(node.lambda)!);
    else for (const part of node.parts) visit(part);
  };
  trees.forEach(visit);
  return nodes;
}
