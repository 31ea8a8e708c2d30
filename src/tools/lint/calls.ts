/** A call of a built-in or of a library function, as the rules look at it. */
import type { Lambda } from '../../compiler/code/lambda';
import { pathOf } from '../../compiler/resolve/fields';
import { lambdaOf } from '../../compiler/resolve/reach';
import { expectedTypes, typeAt } from '../../compiler/resolve/uses';
import type { Node } from '../../compiler/tree/node';
import { builtinName } from '../../compiler/tree/queries';
import type { Builtin } from '../../runtime/declare';
import { FieldPath } from '../../runtime/field-paths';
import type { TypeName } from '../../runtime/parameter-types';
import { excerpt, visible } from '../../syntax/printer';
import { Regex } from '../../values/regex';

const LONGEST_SHOWN = 50;

export function declarationOf(node: Node | undefined): Builtin | undefined {
  return node?.kind === 'builtin' ? node.intrinsic.declaration : undefined;
}

export function resultOf(node: Node): string | undefined {
  return node.kind === 'builtin' ? node.intrinsic.signature.result : undefined;
}

function libraryCallee({ kind, parts: [head] }: Node): Lambda | undefined {
  const lambda = kind === 'call' && head.kind === 'constant' ? lambdaOf(head.value) : undefined;
  return lambda?.owner === 'program' ? undefined : lambda;
}

export function calleeName(node: Node): string | undefined {
  return builtinName(node) ?? libraryCallee(node)?.name;
}

export function isCallOf(node: Node | undefined, ...names: string[]): boolean {
  return !!node && names.includes(calleeName(node)!);
}

export function argumentsOf(node: Node): Node[] {
  return node.kind === 'call' ? node.parts.slice(1) : node.parts;
}

/** Those that are given for parameters of some types. */
export function argumentsOfType(node: Node, ...types: TypeName[]): Node[] {
  if (node.parts.length === 0) return [];
  if (node.kind === 'builtin') return node.parts.filter((_, index) => types.includes(typeAt(node.intrinsic, index)!));
  const callee = libraryCallee(node);
  return callee ? argumentsOf(node).filter((_, index) => types.includes(expectedTypes(callee)[index])) : [];
}

export function isPattern(node: Node): boolean {
  return node.kind === 'constant' && node.value instanceof Regex;
}

export function textIn(node: Node): string | undefined {
  return node.kind === 'constant' && typeof node.value === 'string' ? node.value : undefined;
}

/** As it is written, if that is short. */
export function spellingOf(node: Node): string {
  if (declarationOf(node)?.convertsField) return spellingOf(node.parts[0]);
  if (node.kind === 'constant' && node.value instanceof FieldPath) return excerpt(node.value.keys[0]);
  if (node.kind === 'read') return node.symbol.name;
  if (node.kind === 'constant')
    return node.value instanceof Regex ? `r\`${node.value.pattern.source}\`` : excerpt(node.value);
  if (pathOf(node)) return pathOf(node)!.name;
  const text = node.origin && excerpt(node.origin.form);
  return text && !text.endsWith('...') && !text.includes('<') ? text : '...';
}

export function spellAll(nodes: readonly Node[], separator = ' '): string {
  return nodes.map(spellingOf).join(separator);
}

export function backquoted(text: string, prefix = ''): string {
  const escaped = text.replace(prefix ? /`/g : /[{`]/g, '\\$&');
  return `${prefix}\`${text.length > LONGEST_SHOWN ? '...' : visible(escaped)}\``;
}
