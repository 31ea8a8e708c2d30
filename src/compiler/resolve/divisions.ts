/**
 * Under modern rules `/` keeps the fraction, so beside the remainder of the same operands it is a mistake for `//`. That
 * is not so if the quotient is rounded, or if the remainder is only tested, as in "if it divides evenly".
 */
import { FieldPath } from '../../runtime/field-paths';
import { isModern, type Source } from '../../syntax/place';
import { readable } from '../../syntax/printer';
import type { Surroundings } from '../code/lambda';
import type { Node } from '../tree/node';

const MESSAGE = '/ keeps the fraction, so it does not go with % of the same operands; write // for the whole quotient';

type Division = 'quotient' | 'remainder';

/** The same for nodes that are written alike. */
function keyOf(node: Node): string {
  if (node.kind === 'constant') return node.value instanceof FieldPath ? node.value.name : readable(node.value);
  const name = node.kind === 'builtin' ? node.intrinsic.name : node.kind === 'callee' ? node.cell.symbol.name : '';
  return `(${node.kind} ${'symbol' in node ? node.symbol.name : name} ${node.parts.map(keyOf).join(' ')})`;
}

function isExcused(kind: Division, parent: Node | undefined, index: number): boolean {
  const isSubject = index === 0 && (parent?.kind === 'if' || (parent?.kind === 'scope' && parent.scope.hidden));
  if (parent?.kind !== 'builtin') return kind === 'remainder' && isSubject;
  return parent.intrinsic.signature.result === 'bool' || (kind === 'quotient' && !!parent.intrinsic.declaration.rounds);
}

/** Those of one function, or of all the top-level forms of one source. */
export class Divisions {
  private static readonly ofSources = new WeakMap<Source, Divisions>();
  private readonly earlier = new Set<string>();

  static ofTopLevel({ place }: Surroundings): Divisions {
    const { ofSources } = Divisions;
    if (!ofSources.has(place!.source)) ofSources.set(place!.source, new Divisions());
    return ofSources.get(place!.source)!;
  }

  /** Turns each mistaken quotient into a failure, or the remainder if its quotient was in an earlier tree. */
  check(tree: Node): void {
    const found: { node: Node; kind: Division; operands: string }[] = [];
    const visit = (node: Node, parent: Node | undefined, index: number): void => {
      const kind = node.kind === 'builtin' && isModern(node.at) && node.intrinsic.declaration.divides;
      if (kind && !isExcused(kind, parent, index))
        found.push({ node, kind, operands: node.parts.map(keyOf).join(' ') });
      node.parts.forEach((part, at) => visit(part, node, at));
    };
    visit(tree, undefined, 0);
    const here = new Set(found.map(({ kind, operands }) => kind + operands));
    // Separate forms that try each out on constants are not beside one another.
    const lasting = found.filter(({ node }) => node.parts.some(({ kind }) => kind !== 'constant'));
    for (const { node, kind, operands } of found) {
      const other = (kind === 'quotient' ? 'remainder' : 'quotient') + operands;
      if (!this.earlier.has(other) && !(kind === 'quotient' && here.has(other))) continue;
      Object.assign(node, { kind: 'failure', parts: [], message: MESSAGE, rule: 'mixed-division' });
    }
    for (const { kind, operands } of lasting) this.earlier.add(kind + operands);
  }
}
