/**
 * How a built-in is declared: a signature, a doc and a body, in one place.
 *
 *     builtin('substring text:string start:count [length:count] -> string', 'What it does.', (vm, text, start, length) => …)
 *
 * A parameter is `name:type`, `[name:type]` if optional, or `name:type...` for the rest, which the body gets as one
 * array. The types are those of `ParameterTypes`. The signature gives the body its TypeScript types, and the compiler
 * its argument checks; `help` and the manual page print it. After `->`, `bool` says that the body returns a JavaScript
 * boolean, to be seen as 1 or 0, and `string` or `int` lets the compiler drop checks on the result.
 *
 * `Traits` may follow the body. Those of the topic hold for each built-in that does not give its own. Among them, `modern`
 * has what is different under modern rules: any trait, the body, the signature, and a sentence for the doc.
 */
import type { Value } from '../values/values';
import type { NamedColumn } from './field-paths';
import type { Documented, Interpreter } from './interpreter';
import type { Merging } from './merging';
import type { ParameterTypes, TypeName } from './parameter-types';
import type { Effect, InlineForm, LineFeeder, Searching, SpanForm } from './traits';

type TypeOf<Name> = Name extends keyof ParameterTypes ? ParameterTypes[Name] : never;

type ParameterOf<Word> = Word extends `[${string}:${infer Name}]`
  ? [TypeOf<Name> | undefined]
  : Word extends `${string}:${infer Name}...`
    ? [TypeOf<Name>[]]
    : Word extends `${string}:${infer Name}`
      ? [TypeOf<Name>]
      : [];

type ParametersOf<Words> = Words extends `${infer First} ${infer Rest}`
  ? [...ParameterOf<First>, ...ParametersOf<Rest>]
  : ParameterOf<Words>;

type ResultOf<Text> = Text extends `${string} -> bool`
  ? boolean
  : Text extends `${string} -> string`
    ? string
    : Text extends `${string} -> int`
      ? number
      : Value;

type BodyFor<Text> = (vm: Interpreter, ...args: ParametersOf<Text>) => ResultOf<Text>;

/** What is known of an argument from its form. Of a conditional, it is said of the branches. */
export interface Written {
  /** Each is a constant. */
  readonly isConstant: boolean;
  /** Each is sure to give a string. */
  readonly isText: boolean;
  /** Each is sure to give a number. */
  readonly isNumber: boolean;
  /** One is a field, such as `$3`. */
  readonly isField: boolean;
  /** The column that one names. */
  readonly column: NamedColumn | null;
  /** It is `true`, `false` or `null`. */
  readonly isWord: boolean;
  /** It is the current row, or the current line of a loop over lines. */
  readonly isRow: boolean;
  readonly isLine: boolean;
  /** It is worked out from the current record, or may be. */
  readonly isFromRecord: boolean;
  /** Its value, if it is just one constant. */
  readonly constant?: Value;
}

/** A string from a built-in that has this trait describes a failure. */
export interface Failing {
  /** The fixnums that stand for failures too, with their causes. */
  readonly codes?: Readonly<Record<number, string | ((vm: Interpreter) => string)>>;
  /** Whether things are already as the call asked, so that the failure may be dropped. It may still not pass a test. */
  readonly isHarmless?: (description: Value, first: Value) => boolean;
}

export interface Traits {
  readonly effects?: Effect;
  /** What to write instead of giving it too many arguments. */
  readonly forMore?: string;
  /** Its result has the text of its arguments in it, as it stands. A `template` is a string between backquotes. */
  readonly joins?: boolean | 'template';
  /** Its arguments of any type may be lists of text. */
  readonly joinsLists?: boolean;
  /**
   * For one whose second argument is a function of so many arguments: a library function that does the same, in which that can be
   * written in place. It gets those of the arguments that are constants.
   */
  readonly inLibrary?: (
    count: number,
    constants: readonly (Value | undefined)[],
    isModern?: boolean,
  ) => string | undefined;
  /** A form that it has where `-p` writes its value. */
  readonly whenPrinted?: Traits;
  /** It makes text safe in a command. */
  readonly quotes?: boolean;
  /** It gives a part of the current record. */
  readonly readsRecord?: boolean;
  /** Its value is converted as a field is, by where it stands. */
  readonly actsAsField?: boolean;
  /** It sets the field whose path is its first argument. */
  readonly setsField?: boolean;
  /** It only looks up keys in the table that is its first argument. */
  readonly readsKey?: boolean;
  /** It changes the table or stack that is its first argument, and returns something else. */
  readonly changesContainer?: boolean;
  /** It makes a fixnum of a real. */
  readonly rounds?: boolean;
  /** It reports a failure by its value. */
  readonly fails?: Failing;
  /** Its value is that of the code that it runs. */
  readonly passesResult?: boolean;
  readonly inline?: InlineForm;
  /** The first that fits the arguments is used. */
  readonly spans?: readonly SpanForm[];
  /** The span forms get these globals' values before the arguments. */
  readonly spansSee?: readonly string[];
  /** It moves on to the next line or record of some input, and gives that or 1. */
  readonly lines?: LineFeeder;
  /** It gives the line that a source has just moved on to, without its line end. */
  readonly givesLine?: boolean;
  /** It gives a part of its one argument, and does not fail for a string. */
  readonly trims?: boolean;
  readonly searches?: Searching;
  /** With a quoted name as its first argument, it is this kind of plain access to a variable. */
  readonly accesses?: 'assign' | 'bound' | 'extend';
  /** A cheaper built-in with the same false value, for where a true result is only tested. */
  readonly asTest?: Builtin;
  /** What is to be different about a call, by how its arguments are written. */
  readonly variant?: (args: readonly Written[]) => Partial<Builtin> | false;
  /** Set by the compiler on a built-in's modern form, whose arguments are converted by modern rules. */
  readonly isModern?: boolean;
  /** It gives a number, although the signature does not say so. */
  readonly givesNumber?: boolean;
  /** It gives () if it finds nothing. */
  readonly mayFindNothing?: boolean;
  /** The arguments, by index, that it stores in a record or a new table. */
  readonly stores?: (index: number, args: readonly Written[]) => boolean;
  /** The arguments, by index, that name keys of the row which is its first. */
  readonly namesKeys?: (index: number) => boolean;
  /** It is `/` or `%`. */
  readonly divides?: 'quotient' | 'remainder';
  /** It looks only at the truth of its arguments. */
  readonly testsArguments?: boolean;
  /** Its arguments go only into the result of the `let` around it, so a failure among them shares the fate of that. */
  readonly isCollected?: boolean;
  /** It gives the field whose path is its first argument. */
  readonly givesField?: boolean;
  /** It gives the field that is its first argument, as its place asks for it. */
  readonly convertsField?: boolean;
  /** For one whose first argument is a template: which of the arguments this takes as numbers, by index. */
  readonly numbersIn?: (template: Value) => readonly boolean[];
  /** It shows its arguments as `print` does: on stdout, somewhere else, or in its result. */
  readonly prints?: 'stdout' | 'elsewhere' | 'result';
  /** In a one-liner, a name that is its first argument starts as an empty one of these. */
  readonly accumulates?: 'table' | 'stack';
  /** How what it adds to is put together from several processes. That is its first argument, or the variable that gets its value. */
  readonly merges?: Merging;
  /** A worker may run it despite its effects: it gives the worker's own records, or ends the run. */
  readonly suitsWorkers?: boolean;
  /** It writes through the writer of the output's format. */
  readonly writesRecords?: boolean;
  /** It cannot fail, so a call whose result is never used can be left out. */
  readonly dispensable?: boolean;
}

export interface ModernForm<Body = Builtin['body']> extends Traits {
  readonly signature?: string;
  /** Goes on from "Under modern rules, ". */
  readonly doc?: string;
  readonly body?: Body;
}

export interface Builtin extends Traits {
  readonly signature: string;
  readonly doc: string;
  readonly body: (vm: Interpreter, ...args: never[]) => Value | boolean;
  readonly modern?: ModernForm;
  /** Visible only to the code in library/. */
  readonly internal: boolean;
}

/** A section of the reference. */
export interface Topic {
  readonly title: string;
  readonly traits: Traits & { readonly effects: Effect };
  readonly builtins: readonly Builtin[];
}

export function builtin<Text extends string>(
  signature: Text,
  doc: string,
  body: BodyFor<Text>,
  traits?: Traits & { readonly modern?: ModernForm<BodyFor<Text>> },
): Builtin {
  return { signature, doc, body, internal: false, ...traits } as unknown as Builtin;
}

/** The doc, with what it has to say of modern rules. */
export function fullDoc({ doc, modern }: Documented): string {
  return modern?.doc ? `${doc}\nUnder modern rules, ${modern.doc}` : doc;
}

/** A built-in that only library code can name, so it is no part of the public language. */
export const primitive: typeof builtin = (signature, doc, body, traits) => ({
  ...builtin(signature, doc, body, traits),
  internal: true,
});

export interface Parameter {
  readonly name: string;
  readonly type: TypeName;
}

export interface Signature {
  readonly name: string;
  /** The required parameters, then the optional ones. */
  readonly parameters: readonly Parameter[];
  readonly required: number;
  readonly most: number;
  /** How much of the caller's scope it sees. */
  readonly sees: 'names' | 'scope' | undefined;
  readonly rest: Parameter | undefined;
  readonly result: 'bool' | 'string' | 'int' | undefined;
}

export function nameOf({ signature }: { readonly signature: string }): string {
  const end = signature.indexOf(' ');
  return end < 0 ? signature : signature.slice(0, end);
}

/** How a call looks: `(substring text start length)`. */
export function usageOf({ signature }: { readonly signature: string }): string {
  const words = signature.split(' -> ')[0].replace(/ \w+:(names|scope)\b/, '');
  return `(${words.replace(/(?<=\w):\w+/g, '')})`;
}

export function parseSignature(text: string): Signature {
  const [head, result] = text.split(' -> ');
  const [name, ...words] = head.split(' ');
  const sees = /:(names|scope)$/.exec(words[0] ?? '')?.[1] as Signature['sees'];
  const parameters = words.slice(sees ? 1 : 0).map((word) => {
    const [parameterName, type] = word.replace(/[[\].]/g, '').split(':');
    return { name: parameterName, type: type as TypeName };
  });
  const rest = head.endsWith('...') ? parameters.pop() : undefined;
  const required = parameters.length - words.filter((word) => word.startsWith('[')).length;
  const most = rest ? Infinity : parameters.length;
  return { name, parameters, required, most, sees, rest, result: result as Signature['result'] };
}
