/** Lets `--check` watch a program being resolved, so that it needs no idea of its own of what forms mean. */
import type { Pair, Sym } from '../../values/values';
import type { Node } from '../tree/node';
import type { Context } from './context';

export interface Observer {
  /** A form that would fail when reached. */
  failure(message: string, context: Context): void;
  /** The same, for one that looks right and is not. */
  mistake(message: string, context: Context): void;
  reference(symbol: Sym, context: Context): void;
  /** A global is assigned. */
  definition(symbol: Sym, value: Node | undefined): void;
  /** Comes before a call is resolved. False has it skipped. */
  call(form: Pair, context: Context): boolean;
}

export class Observation {
  observer: Observer | undefined;
}
