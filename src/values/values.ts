/**
 * Munger's values, chosen so that `===` is `eq` for all but reals, and so that what JavaScript takes for false is false.
 * The few other false values say so by `isFalse`. The empty list is null; a string holds one byte per character; a fixnum
 * is a number while it is a safe integer and a bigint only beyond that.
 */

export type Fixnum = number | bigint;
export type Numeric = Fixnum | Real;
export type List = Pair | null;
export type Atom = string | Fixnum | Real | Sym | Opaque;
export type Value = Atom | List;

export class Pair {
  /** `cdr` is assigned only while a list is being built. */
  constructor(
    readonly car: Value,
    public cdr: List,
  ) {}
}

/** For `Real.places`: nobody has looked yet, or it is no short decimal. */
export const UNKNOWN_PLACES = -1;
export const INEXACT = -2;

/** Boxed, so that 2.0 is not the fixnum 2. It stands for the decimal with so many `places` that is nearest to it. */
export class Real {
  constructor(
    readonly value: number,
    public places = UNKNOWN_PLACES,
  ) {}

  get isFalse(): boolean {
    return this.value === 0;
  }
}

/** A real that was read from JSON. It is encoded as it was written, so digits that a double cannot hold are not lost. */
export class WrittenReal extends Real {
  constructor(
    value: number,
    readonly text: string,
  ) {
    super(value);
  }
}

/** An integer beyond 64 bits, which is usually an id. It also prints as it was written, and equals only the same digits. */
export class HugeInteger extends WrittenReal {}

const digitsOf = (real: Real): string | undefined => (real instanceof HugeInteger ? real.text : undefined);

export function isEq(a: unknown, b: unknown): boolean {
  return a === b || (a instanceof Real && b instanceof Real && a.value === b.value && digitsOf(a) === digitsOf(b));
}

/** Construct one directly only for a gensym; `intern` gives the symbols that code can name. */
export class Sym {
  isFalse = false;

  constructor(readonly name: string) {}
}

const symbols = new Map<string, Sym>();

export function intern(name: string): Sym {
  let symbol = symbols.get(name);
  if (!symbol) symbols.set(name, (symbol = new Sym(name)));
  return symbol;
}

/** JSON's three words. Each evaluates to itself, unless a program binds it. */
export const TRUE = intern('true');
export const FALSE = intern('false');
export const NULL = intern('null');
FALSE.isFalse = NULL.isFalse = true;

export function isJsonWord(value: Value): boolean {
  return value === TRUE || value === FALSE || value === NULL;
}

export function isTrue(value: Value | undefined): boolean {
  return !!value && !(value as Partial<Sym>).isFalse;
}

export function isInterned(symbol: Sym): boolean {
  return symbols.get(symbol.name) === symbol;
}

/** An atom that evaluates to itself and prints as `<KIND#serial>`. */
export abstract class Opaque {
  abstract get kind(): string;

  /** The first few values that it holds, for a message. */
  contents(_most: number): readonly Value[] {
    return [];
  }
}

const serials = new WeakMap<object, number>();
let lastSerial = 0;

/** A number for an object, given when first asked for, so that making objects costs nothing extra. */
export function serialOf(object: object): number {
  let serial = serials.get(object);
  if (serial === undefined) serials.set(object, (serial = ++lastSerial));
  return serial;
}

export const serialCount = (): number => lastSerial;

/** What a function runs. Closures of one `lambda` share theirs, and the compiler replaces its entry points. */
export interface Code {
  readonly name: string;
  readonly intrinsic: boolean;
  /** Like `eval`, it must be given the scope of its call. */
  readonly seesScope?: boolean;
  run(self: Procedure, ...args: Value[]): Value;
  /** As `run`, but it may return a tail call for its caller to make. */
  step(self: Procedure, ...args: Value[]): unknown;
}

/** A closure or a built-in function. */
export class Procedure extends Opaque {
  constructor(
    readonly code: Code,
    readonly env: unknown,
  ) {
    super();
  }

  get kind(): string {
    return this.code.intrinsic ? 'INTRINSIC' : 'CLOSURE';
  }
}

/** Whether a call of it needs nothing but the values of its arguments. */
export function isPlainFunction(value: Value | undefined): value is Procedure {
  return value instanceof Procedure && value.code.seesScope !== true;
}

export function call(procedure: Procedure, ...args: Value[]): Value {
  return procedure.code.run(procedure, ...args);
}

export class Macro extends Opaque {
  /** `isModern` marks one of the library that modern code has named as a value, perhaps to call it as a function. */
  constructor(
    readonly expander: Procedure,
    readonly isModern = false,
  ) {
    super();
  }

  get kind(): string {
    return 'MACRO';
  }
}

/** A form that the compiler knows, such as `if`, as a value. */
export class Special extends Opaque {
  constructor(readonly name: string) {
    super();
  }

  get kind(): string {
    return 'INTRINSIC';
  }
}
