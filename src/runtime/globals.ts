/**
 * Global variables. Compiled code may rely on what a global holds, for instance to run a built-in inline. Changing
 * such a global starts a new epoch, and every function of an older epoch is compiled again at its next call.
 */
import { OwnName } from '../syntax/own-names';
import { isPlainFunction, type Procedure, type Sym, Value } from '../values/values';
import { UnboundName } from './errors';

/** A global that has spoilt compiled code this often is no longer relied on. */
const MAX_SPOILS = 3;

export enum Reliance {
  None,
  /** That it holds some function, of those that do not see their caller's scope. */
  Function,
  /** That it holds this very value. */
  Value,
}

export class Cell {
  /** Its value, for as long as that is relied on and is such a function. */
  callee: Procedure | undefined = undefined;
  /** Code that has been compiled gives it something that is worked out from the current record. */
  isFromRecord = false;
  private reliance = Reliance.None;
  private spoils = 0;

  /** `value` is undefined while the name is unbound. */
  constructor(
    readonly symbol: Sym,
    public value: Value | undefined,
    private readonly globals: Globals,
  ) {}

  get reliable(): boolean {
    return this.spoils < MAX_SPOILS;
  }

  get(): Value {
    if (this.value === undefined) throw new UnboundName(this.symbol);
    return this.value;
  }

  set(value: Value | undefined): void {
    if (this.reliance !== Reliance.None) this.noteChange(value);
    this.value = value;
  }

  rely(reliance: Reliance): void {
    this.reliance = Math.max(this.reliance, reliance);
    if (isPlainFunction(this.value)) this.callee = this.value;
  }

  /** A local of this name has appeared at run time, where compiled code could not foresee it. */
  distrust(): void {
    if (this.reliance !== Reliance.None && this.spoils !== Infinity) this.spoil();
    this.spoils = Infinity;
  }

  private noteChange(value: Value | undefined): void {
    if (value === this.value) return;
    this.callee = isPlainFunction(value) ? value : undefined;
    if (this.reliance === Reliance.Value || !this.callee) this.spoil();
  }

  private spoil(): void {
    // Code that is still running may go on calling it.
    this.reliance = this.callee ? Reliance.Function : Reliance.None;
    this.spoils++;
    this.globals.epoch++;
  }
}

/** What a one-liner's loop reads. It is `mixed` if some files have rows, by their suffixes, and others lines. */
export type LoopKind = 'lines' | 'rows' | 'mixed';

export class Globals {
  epoch = 0;
  /** The loop that keeps its record in `line` and `row` here. Code is compiled for that. */
  loop: LoopKind | undefined = undefined;
  private readonly cells = new Map<Sym, Cell>();

  /** `initial` gives a name's value when the name is first mentioned. */
  constructor(private readonly initial: (symbol: Sym) => Value | undefined) {}

  cell(symbol: Sym): Cell {
    let cell = this.cells.get(symbol);
    if (!cell) this.cells.set(symbol, (cell = new Cell(symbol, this.initial(symbol), this)));
    return cell;
  }

  /** The names that have been mentioned and are bound. */
  boundNames(): string[] {
    return this.bound().flatMap(({ symbol }) => (symbol instanceof OwnName ? [] : symbol.name));
  }

  bound(): Cell[] {
    return [...this.cells.values()].filter(({ value }) => value !== undefined);
  }
}
