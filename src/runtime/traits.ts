/** What a declaration can say of a built-in beyond its signature, so that no other file needs a list of names. */
import type { Input } from '../io/input';
import type { Held } from '../values/spans';
import { Value } from '../values/values';
import type { Interpreter } from './interpreter';

/** What a call may do besides computing its result. */
export enum Effect {
  Pure = 0,
  /** Writes to stdout. */
  Writes = 1,
  /** Reads input or may wait otherwise, and meanwhile the handler of a signal may run. */
  Waits = 2,
  /** Reads or assigns variables that the call does not name. */
  SeesVariables = 4,
  /** Runs the program's code. A parameter of the type `function` implies this. */
  RunsCode = 8,
  /** May add a variable to the caller's scope. A parameter of the type `scope` implies this. */
  Extends = 16,
  /** Ends the process, reaches beyond it and the current folder, or takes as much time or disk as it is told to. */
  Outside = 32,
  /** Changes other state of the interpreter or the system, or looks at state that a loop may change, without waiting. */
  State = 64,
  /** Looks at other state, which no code that merely computes and prints can change. */
  Looks = 128,
  /** Changes a table, stack or record that it is given, or the current row. */
  Changes = 256,
}

/** With any of these, other code may read or change a global during the call. */
export const REVEALS_GLOBALS = Effect.Waits | Effect.SeesVariables | Effect.RunsCode;

/** What a line loop may hold in place of a value. */
export enum Holds {
  Value = 0,
  Span = 1,
  Pieces = 2,
  Record = 4,
}

/** An `int` is a JavaScript number. A `bool` is a JavaScript boolean that stands for 1 or 0. */
export type StaticType = 'int' | 'string' | 'bool';

export interface Argument {
  readonly holds?: Holds;
  readonly constant?: Value;
}

/** An argument as JavaScript: a name or a literal. If it holds a span or pieces, `rangeOf` names their start and end. */
export interface Operand extends Argument {
  readonly js: string;
  readonly type?: StaticType;
}

export function rangeOf({ js }: { readonly js: string }): string {
  return `${js}_start, ${js}_end`;
}

/** Three arguments for the operand, whatever it holds. */
export function heldOf(operand: Operand): string {
  return `${operand.js}, ${operand.holds ? rangeOf(operand) : '0, 0'}`;
}

/** An expression for the operand as an ordinary value. */
export function valueIn(operand: Operand): string {
  if (!operand.holds) return operand.js;
  return `${operand.holds & Holds.Record ? 'valueOfAny' : 'valueOf'}(${operand.js}, ${rangeOf(operand)})`;
}

/** An expression for the call, which may use the names in compiler/code/support.ts. Undefined leaves it to the body. */
export type InlineForm = (operands: readonly Operand[]) => Pick<Operand, 'js' | 'type'> | undefined;

/** Gives the name under which compiled code can reach an object. */
export type Namer = (object: unknown, hint?: string) => string;

/** A way to run a built-in in a line loop without making strings. It must give just what the body would. */
export interface SpanForm {
  /** What its result may be besides a value. */
  readonly gives: Holds;
  /** It never declines, so the body is not needed. */
  readonly isCertain?: boolean;
  fits(args: readonly Argument[]): boolean;
  /** If the conditions hold, `js` gives the result, or undefined to leave the call to the body. */
  write(
    operands: readonly Operand[],
    name: Namer,
    vm: Interpreter,
    isModern?: boolean,
  ): { readonly conditions?: readonly string[]; readonly js: string };
}

/** Its functions get the interpreter and the built-in's arguments. */
export interface LineFeeder {
  /** Runs in place of the body when the span form has no line left. It may replace the block. */
  readonly refill: (...args: never[]) => Held;
  /** The stream that the next line will come from, if any. Without this, the loop passes over no lines. */
  readonly input?: (...args: never[]) => Input | undefined;
  /** Is told of lines that the loop has passed over. */
  readonly skipped?: (count: number) => void;
}

/** For a built-in that looks in one of two arguments for the other. */
export interface Searching {
  /** The index of the argument that is looked in. */
  readonly subject: 0 | 1;
  /** The result when nothing is found. */
  readonly missing: Value;
  /** Makes the function for one call in a program. */
  readonly lookAhead: (isModern?: boolean) => LookAhead;
}

/**
 * Gives an offset in the block, from the start of a line on, before which no line can hold what is sought. `isWholeLine`
 * says that the subject is a line and not just any part of one.
 */
export type LookAhead = (sought: Value, from: number, isWholeLine: boolean) => number;
