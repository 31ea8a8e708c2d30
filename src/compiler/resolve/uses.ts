/** The shorthand means what its place asks for: a field may be a number, a test or text, and a pattern may be a test. */
import { Caution } from '../../runtime/cautions';
import { FieldPath, FieldPaths } from '../../runtime/field-paths';
import { PARAMETER_TYPES, type TypeName } from '../../runtime/parameter-types';
import { Regex } from '../../values/regex';
import { intern, Pair, Sym } from '../../values/values';
import type { Intrinsic } from '../code/intrinsic';
import type { Lambda } from '../code/lambda';
import { constant, type Node } from '../tree/node';
import { resultParts } from '../tree/queries';
import type { Context } from './context';
import { reference } from './names';
import { callOriginal } from './originals';

/** If the node gives a field: which. */
export function pathOf(node: Node): FieldPath | undefined {
  const first = node.kind === 'builtin' && node.intrinsic.declaration.givesField ? node.parts[0] : undefined;
  return first?.kind === 'constant' && first.value instanceof FieldPath ? first.value : undefined;
}

/** A field that the node may give. */
function someField(node: Node): FieldPath | undefined {
  let path = pathOf(node);
  for (const index of resultParts(node))
    path ??= someField(node.parts[node.parts[index].kind === 'tested' ? 0 : index]);
  return path;
}

export function asNumber(node: Node, name?: string): Node {
  const path = someField(node);
  return path ? callOriginal('field_as_number', [constant(path, node.at), node], node.at, name) : node;
}

function asText(node: Node): Node {
  const path = someField(node);
  const mayBeContainer = path && (path.position === undefined || node.at.vm.loop !== 'lines');
  return mayBeContainer ? callOriginal('field_as_text', [constant(path, node.at), node], node.at) : node;
}

/** The text "1" and the number 1 differ, as do "true" and JSON's true, and only the data can show which a field is. */
function asCompared(node: Node, other: Node | undefined): Node {
  const path = pathOf(node);
  const value = other?.kind === 'constant' ? other.value : null;
  const text = value instanceof Sym ? value.name : typeof value === 'string' ? value : '';
  if (!path || !/^(?:-?[\d.]+|true|false|null)$/.test(text) || (node.at.vm.loop === 'lines' && text === value))
    return node;
  return callOriginal('field_beside', [constant(path, node.at), node, constant(value, node.at)], node.at);
}

export function asTest(node: Node): Node {
  const { at } = node;
  const path = pathOf(node);
  if (path) return callOriginal('field_as_test', [constant(path, at), node], at);
  if (node.kind === 'constant' && node.value instanceof Regex && node.value.pattern.isPerl && at.vm.loop)
    return callOriginal('~', [reference(intern('line'), at as Context), node], at);
  for (const index of resultParts(node)) node.parts[index] = asTest(node.parts[index]);
  return node;
}

function wantsNumber(type: TypeName | undefined): boolean {
  return !!type && !!PARAMETER_TYPES[type]?.isNumeric;
}

function asArguments({ signature, declaration }: Intrinsic, parts: Node[], name: string | undefined): Node[] {
  const { testsArguments, prints, numbersIn, compares } = declaration;
  const [first] = parts;
  const numbers = first?.kind === 'constant' ? numbersIn?.(first.value) : undefined;
  return parts.map((part, index) => {
    if (testsArguments) return asTest(part);
    if (compares) return asCompared(part, parts[1 - index]);
    if (wantsNumber((signature.parameters[index] ?? signature.rest)?.type) || numbers?.[index])
      return asNumber(numbers?.[index] === 'real' && part.at.vm.loop ? cautious(part) : part, name);
    return prints ? asText(part) : part;
  });
}

/** A field, a one-liner's counter, or arithmetic on one. */
function isAmount(node: Node): boolean {
  if (node.kind === 'read') return node.at.vm.state(FieldPaths).counters.has(node.symbol);
  if (node.kind !== 'builtin') return false;
  const isArithmetic = node.intrinsic.signature.rest?.type === 'number' || node.intrinsic.declaration.givesNumber;
  return !!pathOf(node) || (!!isArithmetic && node.parts.some(isAmount));
}

/** Has a call warn if it drops a fraction, where its declaration knows how. */
function cautious(node: Node): Node {
  const { at } = node;
  if (node.kind !== 'builtin' || !node.intrinsic.declaration.ofFields) return node;
  return callOriginal(
    node.intrinsic.declaration.ofFields,
    [...node.parts, constant(new Caution(at.place), at)],
    at,
    node.name,
  );
}

export function builtinNode(intrinsic: Intrinsic, given: Node[], at: Context, name: string | undefined): Node {
  const node: Node = { kind: 'builtin', at, parts: asArguments(intrinsic, given, name), intrinsic, name };
  const isCount = (part: Node): boolean => part.kind === 'read' && part.symbol.name === 'nr';
  const [first, ...others] = intrinsic.declaration.ofFields ? given : [];
  return first && isAmount(first) && others.every((part) => isAmount(part) || isCount(part)) ? cautious(node) : node;
}

/** A function of the library declares its types in an `expect`. */
export function asLibraryArguments({ forms, name }: Lambda, parts: Node[]): Node[] {
  const first = typeof forms?.car === 'string' ? forms.cdr?.car : undefined;
  let types = first instanceof Pair && first.car === intern('expect') ? first.cdr : null;
  return parts.map((part) => {
    const type = (types?.car as Sym | undefined)?.name as TypeName | undefined;
    types = types && types.cdr;
    return wantsNumber(type) ? asNumber(part, name) : part;
  });
}
