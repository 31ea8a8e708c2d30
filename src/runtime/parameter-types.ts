/** The types that a signature can name. Each test is JavaScript source, which the compiler writes at the call. */
import type { Place } from '../syntax/place';
import { display } from '../syntax/printer';
import { toList } from '../values/lists';
import { isFixnum, isNumeric } from '../values/numbers';
import type { RecordValue } from '../values/record';
import type { Regex } from '../values/regex';
import { Stack } from '../values/stack';
import type { Table } from '../values/table';
import type { Atom, Fixnum, List, Numeric, Pair, Procedure, Sym, Value } from '../values/values';
import type { Wanted } from './errors';
import type { Interpreter } from './interpreter';
import { Holds, type StaticType } from './traits';

/** The lexical scope of a call, for the few built-ins that see it. */
export interface Here {
  readonly place: Place | undefined;
  /** Undefined if the name is unbound. */
  get(symbol: Sym): Value | undefined;
  set(symbol: Sym, value: Value): void;
  extend(symbol: Sym, value: Value): void;
  /** The result may be a `return` or `tailcall` on its way out, for which `leaves` is true: return it at once. */
  evaluate(form: Value): Value;
  leaves(result: Value): boolean;
}

export interface ParameterTypes {
  any: Value;
  atom: Atom;
  string: string;
  /** A file name or command: a string without NUL. */
  path: string;
  /** Any fixnum, exactly. */
  fixnum: Fixnum;
  /** Any fixnum, as a JavaScript number: beyond 2^53 it is rounded. */
  int: number;
  /** An `int` that is not negative. */
  count: number;
  number: Numeric;
  /** A number to add to a total. A field that is missing is 0. */
  amount: Numeric;
  /** A number, or a text that may be a numeral. The body looks at which. */
  comparable: Value;
  /** A standard descriptor. */
  standard: 0 | 1 | 2;
  symbol: Sym;
  list: List;
  pair: Pair;
  function: Procedure;
  /** What is to go in place of a match: its text, or a function that gives that. */
  replacer: string | Procedure;
  table: Table;
  stack: Stack;
  record: RecordValue;
  /** A compiled pattern, or a string that is compiled in the syntax of the rules that hold. */
  pattern: Regex;
  /** These two are strings that the lints know the meaning of. */
  replacement: string;
  delimiters: string;
  /** In these two, what a backquoted string inserts stays data. A command has no NUL. */
  command: string;
  sql: string;
  /** A list, or a stack, which a `list` parameter would get as a copy. */
  sequence: List | Stack;
  /** Not an argument: as a first parameter, it gets the caller's scope, to read and assign variables. */
  names: Here;
  /** As `names`, and also to evaluate forms and add variables. */
  scope: Here;
}

export type TypeName = Exclude<keyof ParameterTypes, 'names' | 'scope'>;

interface ParameterType {
  readonly description: string;
  readonly wanted?: Wanted;
  readonly test: (value: string) => string;
  /** The static types, and what a line loop holds, that are sure to pass. */
  readonly includes?: readonly StaticType[];
  readonly accepts?: Holds;
  /** A field that is given for it is read as a number. Under modern rules, so is any numeral. */
  readonly isNumeric?: boolean;
  /** For a value that fails the quick test, but that the body can take in another form. */
  readonly convert?: (value: Value, vm: Interpreter, isModern: boolean) => Value | undefined;
}

function instanceOf(className: string, description: string): ParameterType {
  return { description, test: (value) => `${value} instanceof ${className}` };
}

const patterns = (): typeof import('../values/patterns') => require('../values/patterns');

function listIn(value: Value): List | undefined {
  return value instanceof Stack ? toList(value.toArray()) : undefined;
}

const STRING: ParameterType = {
  description: 'a string',
  wanted: 'string',
  includes: ['string'],
  accepts: Holds.Span,
  test: (v) => `typeof ${v} === "string"`,
  convert: (value, _, isModern) => (isModern && isNumeric(value) ? display(value) : undefined),
};

const NUMBER: ParameterType = {
  isNumeric: true,
  description: 'a number',
  wanted: 'number',
  includes: ['int'],
  test: (v) => `typeof ${v} === "number" || typeof ${v} === "bigint" || ${v} instanceof Real`,
  convert: (value) => (isNumeric(value) ? value : undefined),
};

const PATH: ParameterType = {
  description: 'a string without NUL',
  wanted: 'string',
  test: (v) => `typeof ${v} === "string" && !${v}.includes("\\0")`,
};

export const PARAMETER_TYPES: Record<TypeName, ParameterType> = {
  any: { description: 'any value', test: () => 'true' },
  atom: {
    description: 'an atom',
    wanted: 'atom',
    includes: ['int', 'string'],
    accepts: Holds.Span,
    test: (v) => `typeof ${v} !== "object" || (${v} !== null && !(${v} instanceof Pair))`,
  },
  string: STRING,
  replacement: STRING,
  delimiters: STRING,
  sql: STRING,
  path: PATH,
  command: PATH,
  fixnum: {
    isNumeric: true,
    description: 'a fixnum',
    wanted: 'fixnum',
    includes: ['int'],
    test: (v) => `typeof ${v} === "number" || typeof ${v} === "bigint"`,
    convert: (value) => (isFixnum(value) ? value : undefined),
  },
  int: {
    isNumeric: true,
    description: 'a fixnum',
    wanted: 'fixnum',
    includes: ['int'],
    test: (v) => `typeof ${v} === "number"`,
    convert: (value) => (isFixnum(value) ? Number(value) : undefined),
  },
  count: {
    isNumeric: true,
    description: 'a fixnum that is not negative',
    wanted: 'fixnum',
    test: (v) => `typeof ${v} === "number" && ${v} >= 0`,
    convert: (value) => (isFixnum(value) && value >= 0 ? Number(value) : undefined),
  },
  number: NUMBER,
  amount: NUMBER,
  comparable: { description: 'a number or text', test: () => 'true' },
  standard: { description: '0, 1 or 2', test: (v) => `${v} === 0 || ${v} === 1 || ${v} === 2` },
  symbol: instanceOf('Sym', 'a symbol'),
  list: {
    description: 'a list',
    accepts: Holds.Pieces,
    test: (v) => `${v} === null || ${v} instanceof Pair`,
    convert: listIn,
  },
  sequence: { description: 'a list', test: (v) => `${v} === null || ${v} instanceof Pair || ${v} instanceof Stack` },
  pair: { ...instanceOf('Pair', 'a list that is not empty'), convert: (value) => listIn(value) ?? undefined },
  function: { ...instanceOf('Procedure', 'a function'), convert: (value, vm) => vm.language.asFunction(value) },
  replacer: {
    description: 'a string or a function',
    wanted: 'string',
    test: (v) => `typeof ${v} === "string" || ${v} instanceof Procedure`,
    convert: STRING.convert,
  },
  table: { ...instanceOf('Table', 'a table'), wanted: 'table' },
  stack: instanceOf('Stack', 'a stack'),
  record: instanceOf('RecordValue', 'a record'),
  pattern: {
    ...instanceOf('Regex', 'a string or a compiled regular expression'),
    convert: (value, _, modern) => (typeof value === 'string' ? patterns().regexFrom(value, { modern }) : undefined),
  },
};
