/** The arguments of a built-in, as its declaration asks for them: as numbers, tests, text, keys or guarded templates. */
import type { Written } from '../../runtime/declare';
import { FieldPaths } from '../../runtime/field-paths';
import { PARAMETER_TYPES, type TypeName } from '../../runtime/parameter-types';
import { toArray } from '../../values/lists';
import { parseNumeral } from '../../values/numbers';
import { intern, isJsonWord, Pair, type Sym } from '../../values/values';
import type { Intrinsic } from '../code/intrinsic';
import type { Lambda } from '../code/lambda';
import { constant, type Node } from '../tree/node';
import { resultsOf } from '../tree/queries';
import { findVariable } from '../tree/scope';
import type { Context } from './context';
import {
  asAmount,
  asComparable,
  asList,
  asNumber,
  asText,
  columnOf,
  givesNumber,
  isField,
  isFromRecord,
  isRecord,
  mayGivePart,
} from './fields';
import { asGuardedTemplate, TEMPLATE_FILLERS } from './guarded-templates';
import { callOriginal } from './originals';
import { asStored, asTest } from './tests';

function writtenAs(node: Node): Written {
  const results = resultsOf(node);
  return {
    isConstant: results.every(({ kind }) => kind === 'constant'),
    isText: results.every((each) => each.kind === 'builtin' && each.intrinsic.signature.result === 'string'),
    isNumber: results.every(givesNumber),
    isField: results.some(isField),
    column: columnOf(node),
    isWord: node.kind === 'read' && isJsonWord(node.symbol) && !findVariable(node.at.scope, node.symbol),
    isRow: isRecord(node) && node.at.globals.loop !== 'lines',
    isLine: isRecord(node) && node.at.globals.loop === 'lines',
    isFromRecord: isFromRecord(node),
    constant: node.kind === 'constant' ? node.value : undefined,
  };
}

export function typeAt({ signature }: Intrinsic, index: number): TypeName | undefined {
  return (signature.parameters[index] ?? signature.rest)?.type;
}

function wantsNumber(type: TypeName | undefined): boolean {
  return !!type && !!PARAMETER_TYPES[type]?.isNumeric;
}

/** A numeral in the source means the same whatever the decimal mark of a file. */
function withNumeralRead(node: Node): Node {
  const number = node.kind === 'constant' && typeof node.value === 'string' ? parseNumeral(node.value) : undefined;
  return number === undefined ? node : constant(number, node.at);
}

function kindBeside(args: readonly Written[]): 'number' | 'text' | undefined {
  if (args.some((arg) => typeof arg.constant === 'string')) return 'text';
  return args.some((arg) => arg.isNumber) ? 'number' : undefined;
}

/** A key that is written in the call is noted, so that there can be a warning if no record has it. */
function asKey(node: Node, name: string | undefined): Node {
  if (node.kind !== 'constant' || typeof node.value !== 'string') return node;
  return constant(node.at.vm.state(FieldPaths).of([node.value], node.at.place, `${name} `), node.at);
}

function asArguments(intrinsic: Intrinsic, parts: Node[], written: () => Written[], name?: string): Node[] {
  const { testsArguments, prints, numbersIn, stores, namesKeys, writesRecords, joinsLists, isModern } =
    intrinsic.declaration;
  const [first] = parts;
  const numbers = first?.kind === 'constant' ? numbersIn?.(first.value) : undefined;
  return parts.map((part, index) => {
    const type = typeAt(intrinsic, index);
    const filler = type && TEMPLATE_FILLERS[type];
    if (filler) return asGuardedTemplate(part, filler, name);
    if (testsArguments) return asTest(part);
    if (stores?.(index, written())) return asStored(part);
    if (namesKeys?.(index)) return asKey(part, name);
    // A key that is a container would be found only by its identity, and each record has new ones.
    if (type === 'atom' && index === 1 && typeAt(intrinsic, 0) === 'table' && mayGivePart(part))
      return callOriginal('field_as_text', [part], part.at);
    if (type === 'list' || type === 'sequence' || (joinsLists && type === 'any')) return asList(part);
    if (type === 'comparable') return asComparable(part, kindBeside(written()), name);
    if (type === 'amount' && isModern) return asAmount(part, name);
    if (wantsNumber(type) || numbers?.[index]) return asNumber(part, name);
    return prints && !writesRecords && !isModern ? asText(part) : part;
  });
}

export function builtinNode(declared: Intrinsic, forms: Node[], at: Context, name: string | undefined): Node {
  const readsNumeral = (type: TypeName | undefined): boolean =>
    type === 'comparable' || (!!declared.declaration.isModern && wantsNumber(type));
  const given = forms.map((form, index) => (readsNumeral(typeAt(declared, index)) ? withNumeralRead(form) : form));
  let known: Written[] | undefined;
  const written = (): Written[] => (known ??= given.map(writtenAs));
  const changes = declared.declaration.variant?.(written());
  const intrinsic = changes ? declared.varied(changes) : declared;
  return { kind: 'builtin', at, parts: asArguments(intrinsic, given, written, name), intrinsic, name };
}

/** The types of the parameters of a function of the library, which declares them in an `expect`. */
export function expectedTypes({ forms }: Lambda): TypeName[] {
  const first = typeof forms?.car === 'string' ? forms.cdr?.car : undefined;
  const types = first instanceof Pair && first.car === intern('expect') ? first.cdr : null;
  return toArray(types).map((type) => (type as Sym).name as TypeName);
}

export function asLibraryArguments(lambda: Lambda, parts: Node[]): Node[] {
  const types = expectedTypes(lambda);
  return parts.map((part, index) =>
    wantsNumber(types[index]) ? asNumber(part, lambda.name) : types[index] === 'list' ? asList(part) : part,
  );
}
