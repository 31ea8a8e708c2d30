/** The shorthand means what its place asks for: a field may be a number, a test or text, and a pattern may be a test. */
import type { Written } from '../../runtime/declare';
import { FieldPath } from '../../runtime/field-paths';
import { PARAMETER_TYPES, type TypeName } from '../../runtime/parameter-types';
import { toList } from '../../values/lists';
import { Regex } from '../../values/regex';
import { intern, Pair, Sym } from '../../values/values';
import type { Intrinsic } from '../code/intrinsic';
import type { Lambda } from '../code/lambda';
import { constant, type Node } from '../tree/node';
import { resultParts, resultsOf } from '../tree/queries';
import type { Context } from './context';
import { reference } from './names';
import { callOriginal } from './originals';
import { resolve } from './resolve';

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

function writtenAs(node: Node): Written {
  const results = resultsOf(node);
  return {
    isConstant: results.every(({ kind }) => kind === 'constant'),
    isText: results.every((each) => each.kind === 'builtin' && each.intrinsic.signature.result === 'string'),
    isField: results.some(pathOf),
  };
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
  if (!path || other?.kind !== 'constant') return node;
  const { value } = other;
  const text = value instanceof Sym ? value.name : typeof value === 'string' ? value : '';
  const looksTyped = /^(?:-?[\d.]+|true|false|null)$/.test(text) || value === 0 || value === 1 || value === null;
  if (!looksTyped || (node.at.vm.loop === 'lines' && !(value instanceof Sym))) return node;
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

/** The primitives that fill a backquoted string where its values must stay data. */
const TEMPLATE_FILLERS: Partial<Record<TypeName, string>> = { command: 'command_template', sql: 'sql_template' };

function asGuardedTemplate(node: Node, filler: string, name: string | undefined): Node {
  const { at, parts } = node;
  if (node.kind === 'late' && !node.syntax) return asGuardedTemplate(resolve(node.form, at as Context), filler, name);
  for (const index of resultParts(node)) {
    parts[index] = asGuardedTemplate(parts[index], filler, name);
    // Compiled again by itself, the form would not know what it is for.
    node.origin = undefined;
  }
  if (node.kind !== 'builtin' || node.intrinsic.declaration.joins !== 'template') return node;
  const pieces = [''];
  const values: Node[] = [];
  for (const part of parts) {
    if (part.kind === 'constant' && part.isText) pieces[values.length] += part.value as string;
    else {
      const isQuoted =
        filler === TEMPLATE_FILLERS.command && part.kind === 'builtin' && part.intrinsic.declaration.quotes;
      pieces[values.push(isQuoted ? part.parts[0] : part)] = '';
    }
  }
  return callOriginal(filler, [constant(toList(pieces), at), ...values], at, name);
}

function wantsNumber(type: TypeName | undefined): boolean {
  return !!type && !!PARAMETER_TYPES[type]?.isNumeric;
}

function asArguments({ signature, declaration }: Intrinsic, parts: Node[], name: string | undefined): Node[] {
  const { testsArguments, prints, numbersIn, compares } = declaration;
  const [first] = parts;
  const numbers = first?.kind === 'constant' ? numbersIn?.(first.value) : undefined;
  return parts.map((part, index) => {
    const type = (signature.parameters[index] ?? signature.rest)?.type;
    const filler = type && TEMPLATE_FILLERS[type];
    if (filler) return asGuardedTemplate(part, filler, name);
    if (testsArguments) return asTest(part);
    if (compares) return asCompared(part, parts[1 - index]);
    if (wantsNumber(type) || numbers?.[index]) return asNumber(part, name);
    return prints ? asText(part) : part;
  });
}

export function builtinNode(declared: Intrinsic, given: Node[], at: Context, name: string | undefined): Node {
  const changes = declared.declaration.variant?.(given.map(writtenAs));
  const intrinsic = changes ? declared.varied(changes) : declared;
  return { kind: 'builtin', at, parts: asArguments(intrinsic, given, name), intrinsic, name };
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
