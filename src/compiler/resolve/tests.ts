/** Where a value is tested, and where a test's value is kept. */
import { isModern } from '../../syntax/place';
import { Regex } from '../../values/regex';
import { FALSE, intern, TRUE } from '../../values/values';
import { conditional, constant, type Node, tested } from '../tree/node';
import { resultParts, resultsOf } from '../tree/queries';
import type { Context } from './context';
import { isField } from './fields';
import { reference } from './names';
import { callOriginal } from './originals';

/** A conditional that `either` has made for a field. */
export function choosesField({ kind, parts: [test] }: Node): boolean {
  return kind === 'if' && resultsOf(test).some(asksIfGiven);
}

function asksIfGiven(node: Node): boolean {
  return node.kind === 'builtin' && node.intrinsic.name === 'field_is_given';
}

export function mapResults(node: Node, change: (result: Node) => Node): Node {
  const indexes = resultParts(node);
  if (indexes.length === 0) return change(node);
  for (const index of indexes) node.parts[index] = mapResults(node.parts[index], change);
  return node;
}

/** For a node whose value is not used. An `or` there tests its fields as any other form does. */
export function asStatement(node: Node): Node {
  if (!isModern(node.at)) return node;
  if (choosesField(node)) {
    const test = mapResults(node.parts[0], (result) => (asksIfGiven(result) ? asTest(result.parts[0]) : result));
    node.parts = [test, tested(node.at, true), node.parts[2]];
  }
  for (const index of resultParts(node)) asStatement(node.parts[index]);
  return node;
}

export function asTest(node: Node): Node {
  return mapResults(asStatement(node), (result) => {
    const { at } = result;
    if (isField(result) && isModern(at)) return callOriginal('field_as_test', [result], at);
    const isPattern = result.kind === 'constant' && result.value instanceof Regex && result.value.pattern.isPerl;
    return isPattern && at.globals.loop
      ? callOriginal('~', [reference(intern('line'), at as Context), result], at)
      : result;
  });
}

/** The node's one result besides the values of failed tests, if that is a field which can as well be read again. */
function soleField(node: Node): Node | undefined {
  if (node.kind === 'if') return node.parts[2].kind === 'tested' ? soleField(node.parts[1]) : undefined;
  return isField(node) && node.parts.every(({ kind }) => kind === 'constant' || kind === 'read') ? node : undefined;
}

/** `(or first rest)`. A field may be chosen although it is zero, so it is asked about and then read. */
export function either(first: Node, rest: Node, at: Context): Node {
  if (choosesField(first)) return conditional(first.parts[0], first.parts[1], either(first.parts[2], rest, at), at);
  const field = isModern(at) ? soleField(first) : undefined;
  if (!field) return conditional(asTest(first), tested(at, true), rest, at);
  const test = mapResults(first, (result) => (result === field ? callOriginal('field_is_given', [field], at) : result));
  return conditional(test, { ...field, parts: field.parts.map((part) => ({ ...part })) }, rest, at);
}

/** Whether a node gives only the 1 or 0 of a test. */
export function isVerdict(node: Node): boolean {
  return resultsOf(node).every((result) => {
    if (result.kind === 'constant') return result.value instanceof Regex;
    return result.kind === 'bound' || (result.kind === 'builtin' && result.intrinsic.signature.result === 'bool');
  });
}

/** For what goes into a field or a new table, which may become JSON. */
export function asStored(node: Node): Node {
  const { at, parts } = node;
  const isPattern = node.kind === 'constant' && !at.globals.loop;
  if (isVerdict(node) && !isPattern) return callOriginal('json_bool', [asTest(node)], at);
  if (node.kind === 'builtin' && node.intrinsic.declaration.mayFindNothing) return callOriginal('or_null', [node], at);
  for (const index of resultParts(node)) {
    const isOfTest = parts[index].kind === 'tested' && isVerdict(parts[0]);
    parts[index] = isOfTest ? constant(index === 1 ? TRUE : FALSE, at) : asStored(parts[index]);
  }
  const findsNothing = node.kind === 'if' && parts[2].kind === 'tested' && resultsOf(parts[0]).some(mayFindNothing);
  return findsNothing ? callOriginal('or_null', [node], at) : node;
}

function mayFindNothing(node: Node): boolean {
  return node.kind === 'builtin' && !!node.intrinsic.declaration.mayFindNothing;
}
