/**
 * The tree that the stages hand to one another. A node is plain data: its kind, where it stands, and its `parts`, which
 * are listed in the order in which they run. Passes change the tree in place.
 */
import { Inlined, type Mark } from '../../runtime/code-map';
import { Fate } from '../../runtime/fate';
import type { Cell } from '../../runtime/globals';
import type { TypeName } from '../../runtime/parameter-types';
import type { Holds, LineFeeder, LookAhead } from '../../runtime/traits';
import type { Pair, Sym, Value } from '../../values/values';
import type { Intrinsic } from '../code/intrinsic';
import { type Lambda, Surroundings } from '../code/lambda';
import type { Exit } from './exit';
import type { Scope, Variable } from './scope';

export interface Where extends Surroundings {
  /** What `tailcall` leaves, and what `return` leaves. */
  readonly body?: Exit;
  readonly fn?: Exit;
  readonly inlined?: Inlining;
}

export interface Inlining extends Inlined {
  readonly lambda: Lambda;
}

/** That a global still holds this value; or without one, that it holds a function. */
export interface Assumption {
  readonly cell: Cell;
  readonly value?: Value;
}

/** The form that a node was made from, going by the globals as they were. */
export interface Origin {
  readonly form: Pair;
  readonly at: Where;
  readonly assumptions: readonly Assumption[];
  /** It stands for a call of a function, which would see any change. */
  readonly assumesAll?: boolean;
}

export interface Search {
  readonly next: LookAhead;
  readonly isWholeLine: boolean;
}

/** For each kind, what its parts are, and what else it has. */
interface Kinds {
  /** `isText` marks the text of a backquoted string, as against what it inserts. */
  constant: { readonly value: Value; readonly isText?: boolean };
  /** An error that the form was found to be. One that looks right and is not has the name of its `rule`. */
  failure: { readonly message: string; readonly usage?: string; readonly rule?: string };
  parameter: { readonly index: number };
  read: { readonly symbol: Sym };
  bound: { readonly symbol: Sym };
  /** The value. */
  assign: { readonly symbol: Sym };
  /** The value, for a variable that `extend` binds. */
  extend: { readonly variable: Variable };
  /** Checks the type of a variable. */
  expect: { readonly variable: Variable; readonly type: TypeName; readonly position: number; readonly name?: string };
  sequence: object;
  /** The test and the two branches. */
  if: object;
  /** As a branch, or the result of a loop: the value of the test. Unless that `isWanted`, as in `or`, a branch was left out. */
  tested: { readonly isWanted?: boolean };
  /** The first values of the variables, then the body. A variable that is `unused` gets its value only if it must. */
  scope: { readonly scope: Scope; readonly exit?: Exit; unused?: Map<Variable, Node> };
  closure: { readonly lambda: Lambda; readonly isMacro: boolean };
  /** The arguments, last first if `reversed`. Errors are reported under `name`. One that `repeats` another has its value. */
  builtin: { intrinsic: Intrinsic; readonly name: string | undefined; readonly reversed?: boolean; repeats?: Node };
  /**
   * The function, then the arguments. An `unknown` head may turn out to be a macro or to need the scope. So may a `likely`
   * one, but only if a local that was given a closure has been assigned since.
   */
  call: { readonly form: Pair | undefined; readonly head: 'function' | 'likely' | 'unknown' };
  /** The function in a global that is relied on to hold one. */
  callee: { readonly cell: Cell };
  /** A form that is compiled when it is reached: a call of `syntax`, whose expansion may have met an `error`, or part of a top-level form. */
  late: { readonly form: Pair; readonly syntax?: Value; readonly error?: unknown };
  /** What starts each turn, what `continue` skips the rest of, and what ends each turn. */
  loop: object;
  /** The test and the result. It leaves the innermost `loop` when the test's truth is `stopsOn`. */
  until: { readonly stopsOn: boolean };
  /** The count and the body. */
  iterate: object;
  /** The first value, the last, the step and the body. */
  count: { readonly scope: Scope };
  /** The value. It goes to the innermost loop or `catch` that is running, which need not be in this unit. */
  jump: { readonly jump: 'throw' | 'break' | 'continue' };
  /** The value. */
  return: object;
  /** The function or 0, then the arguments. */
  tailcall: { readonly again: boolean };
  /** The body. */
  catch: object;
  /** The form and its clean-up. If that `knowsEnding`, an `ending` in it says how the form has ended. */
  protect: { readonly knowsEnding?: boolean };
  ending: object;
  /** The form and what handles its error, in which `caught` is the kind or the detail. */
  try: object;
  caught: { readonly index: number };
  /** The value and the body. */
  dynamicLet: { readonly cell: Cell };
  /** The body. */
  dynamicExtent: { readonly scope: Scope };
  /** What runs if the origin's assumptions still hold. If not, its form is compiled again. */
  guard: { readonly checks: Origin };
  /** Runs the handlers of the signals that have come. */
  poll: object;
  /** The arguments of a source of lines, then what each search is for. It passes over lines in which all would fail. */
  skip: { readonly lines: LineFeeder; readonly searches: readonly Search[] };
  /** A loop that keeps some globals in locals, and that holds spans if it `readsLines`. It keeps the values of the `repeated` calls too. */
  region: { readonly cells: Map<Cell, Holds>; readonly readsLines: boolean; repeated?: Set<Node> };
}

export type Kind = keyof Kinds;

interface Common {
  readonly at: Where;
  parts: Node[];
  origin?: Origin;
  /** What it may give in place of a value. */
  holds?: Holds;
  fate?: Fate;
}

export type Node<Some extends Kind = Kind> = { [Each in Kind]: { readonly kind: Each } & Common & Kinds[Each] }[Some];

export function constant(value: Value, at: Where): Node {
  return { kind: 'constant', at, parts: [], value };
}

export function sequence(parts: Node[], at: Where): Node {
  return parts.length > 1 ? { kind: 'sequence', at, parts } : (parts[0] ?? constant(null, at));
}

/** A branch that is left out gives the value of the test. */
export function conditional(test: Node, whenTrue: Node | undefined, whenFalse: Node | undefined, at: Where): Node {
  return { kind: 'if', at, parts: [test, whenTrue ?? tested(at), whenFalse ?? tested(at)] };
}

export function tested(at: Where, isWanted = false): Node {
  return { kind: 'tested', at, parts: [], isWanted };
}

export function markOf({ place, inlined }: Where, builtin?: string, fate?: Fate): Mark {
  return { place, builtin, inlined, fate };
}
