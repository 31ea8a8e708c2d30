/**
 * Analysis turns a form into a node, and only when a whole unit has been analysed do nodes write their JavaScript:
 * by then it is known which scopes need frames, and which jumps are used.
 */
import type { Mark } from '../runtime/code-map';
import type { Value } from '../values/values';
import type { Emitter } from './emitter';
import type { Demand } from './optimizations/partial-results';

/** An `int` is a JavaScript number. A `bool` is a JavaScript boolean that stands for 1 or 0. */
export type StaticType = 'int' | 'string' | 'bool';

/** A JavaScript expression. It must be written before any other code is. */
export interface Fragment {
  readonly js: string;
  readonly type?: StaticType;
  readonly mark?: Mark;
  /** A `fixed` or `variable` fragment is a name or a literal, which can be repeated. The second can be assigned. */
  readonly simple?: 'fixed' | 'variable';
}

/** Where a value goes: a variable, out of the function, or nowhere. */
export interface Destination {
  readonly to: 'variable' | 'return' | 'discard';
  readonly name?: string;
  /** The body whose value this is with nothing left to do, and which will make a tail call handed to it. */
  readonly tailOf?: Target;
}

export const DISCARD: Destination = { to: 'discard' };

export function variableDestination(name: string): Destination {
  return { to: 'variable', name };
}

/** A form that code inside it can leave by a jump. */
export class Target {
  used = false;
  /** Both are set when it is written. */
  label = '';
  destination = DISCARD;
}

interface Facts {
  /** Set if the node is a constant. */
  readonly constant?: Value;
  /** It changes no variable. */
  readonly quiet?: boolean;
  /** What its value is known to be, as the head of a call. */
  readonly yields?: 'function' | 'syntax';
  /** Set if its list could be built in part. */
  readonly demand?: Demand;
  /** A cheaper way to a `bool`, for when only its truth matters. Its one false value must be (). */
  readonly truth?: (out: Emitter) => Fragment;
  /** Set if the node makes a closure. Whatever binds that gives it its name. */
  readonly lambda?: { name: string };
}

export interface ExpressionNode extends Facts {
  expression(out: Emitter): Fragment;
}

export interface StatementNode extends Facts {
  statement(out: Emitter, destination: Destination): void;
}

export type Node = ExpressionNode | StatementNode;

export function constant(value: Value): Node {
  return { constant: value, quiet: true, expression: (out) => out.literal(value) };
}

export function sequence(nodes: readonly Node[]): Node {
  if (nodes.length <= 1) return nodes[0] ?? constant(null);
  return {
    statement(out, destination) {
      nodes.forEach((node, index) => out.emit(node, index === nodes.length - 1 ? destination : DISCARD));
    },
  };
}

/** A branch that is left out gives the value of the test. */
export function conditional(test: Node, whenTrue: Node | undefined, whenFalse: Node | undefined): Node {
  return {
    statement(out, destination) {
      const needsValue = destination.to !== 'discard' && !(whenTrue && whenFalse);
      const quick = test.truth && (whenTrue || !needsValue) ? test.truth(out) : undefined;
      const tested = quick ?? (needsValue ? out.testAndKeep(test) : out.fragment(test));
      const branch = (node: Node | undefined, truth: number) => (): void => {
        if (node) out.emit(node, destination);
        else if (needsValue)
          out.deliver(quick ? out.literal(null) : tested.type === 'bool' ? out.literal(truth) : tested, destination);
      };
      out.branch(tested, branch(whenTrue, 1), branch(whenFalse, 0));
    },
  };
}
