/**
 * How a lint is declared. It finds code that would run, but not as its author meant. A warning on correct code would teach
 * people to ignore them all, so each rule keeps quiet unless it is nearly sure.
 */
import type { Node } from '../../compiler/tree/node';
import type { InputPlan } from '../../records/record-reader';
import type { Diagnostic } from '../../runtime/diagnostic';
import type { Place } from '../../syntax/place';
import type { Values } from './values';

/** What the command's options say of the code. */
export interface Invocation {
  /** Set if there is a loop option. */
  readonly input?: InputPlan;
  readonly prints?: boolean;
  /** The operands, where the code is not a script. */
  readonly files: readonly string[];
}

/** Where a node stands. */
export interface Usage {
  /** What becomes of its value. */
  readonly use: 'test' | 'nothing' | 'value';
  /** Where a one-liner drops that. Unset where it is usual for a value to go unused. */
  readonly dropped?: 'midway' | 'in the loop' | 'before the end' | 'at the end';
  readonly parent?: Node;
  /** It is in the code that a one-liner runs for each record. */
  readonly isPerRecord: boolean;
  /** It runs for record after record, with nothing in its conditions to keep count of them. */
  readonly repeats: boolean;
  /** For the last form of the code of `-p`: all the forms. */
  readonly printed?: readonly Node[];
}

/** What the command's options say, and what can be told of values. */
export interface Facts extends Invocation {
  readonly values: Values;
}

export interface Finding {
  readonly message: string;
  readonly fix?: string;
  /** By default, that of the node. */
  readonly place?: Place;
  /** For a rule of mistakes: this case may be meant, so it is only a warning. */
  readonly mayBeMeant?: boolean;
}

export type Findings = Finding | false | undefined | readonly Findings[];

export interface Rule {
  readonly name: string;
  /** An error is code that has no correct reading, and then nothing runs. */
  readonly severity: Diagnostic['severity'];
  /** It holds only under the manual's rules, only with `-i`, or only for `--check`. */
  readonly only?: 'manual' | 'edit' | 'check';
  /** In Markdown. */
  readonly doc: string;
  /** The arguments of a command that breaks the rule, and of one that does not. The tests run both. */
  readonly examples: readonly [wrong: string, right: string];
  /** `call` is given each call of a built-in or a library function, or only of these. */
  readonly about?: readonly string[];
  call?(node: Node, usage: Usage & Facts): Findings;
  node?(node: Node, usage: Usage & Facts): Findings;
  program?(facts: Facts): Findings;
}

export function finding(message: string, fix: string, more?: Omit<Finding, 'message' | 'fix'>): Finding {
  return { message, fix, ...more };
}

/** Ends a fix for what only the manual's rules get wrong. */
export const OR_MODERN = ', or begin with (use modern)';
