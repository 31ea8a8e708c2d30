/** A field means what its place asks for. This finds the fields among nodes, and wraps them as numbers or text. */
import { FieldPath, FieldPaths, type NamedColumn } from '../../runtime/field-paths';
import { isModern } from '../../syntax/place';
import { isNumeric } from '../../values/numbers';
import { NULL, type Value } from '../../values/values';
import { constant, type Node } from '../tree/node';
import { resultsOf, someNode } from '../tree/queries';
import { findVariable } from '../tree/scope';
import { callOriginal } from './originals';

export const LOOP_VARIABLES = ['nr', 'fnr', 'filename', 'line', 'row'];

/** If the node gives a field that is written with a `$`: which. */
export function pathOf(node: Node): FieldPath | undefined {
  const first = node.kind === 'builtin' && node.intrinsic.declaration.givesField ? node.parts[0] : undefined;
  return first?.kind === 'constant' && first.value instanceof FieldPath ? first.value : undefined;
}

/** Under modern rules, a call of `field` counts too. So does a variable of `-v`. */
export function isField(node: Node): boolean {
  const { at } = node;
  if (node.kind === 'read')
    return (
      at.vm.givenTexts.has(node.symbol.name) && at.globals !== at.vm.library && !findVariable(at.scope, node.symbol)
    );
  if (node.kind !== 'builtin') return false;
  const { readsRecord, actsAsField } = node.intrinsic.declaration;
  return !!pathOf(node) || !!actsAsField || (!!readsRecord && isModern(at));
}

/** The column that the node's value may come from, if the code names one. */
export function columnOf(node: Node): NamedColumn | null {
  for (const result of resultsOf(node)) {
    const path = pathOf(result);
    if (path) return node.at.vm.state(FieldPaths).column(path.keys, true);
    if (result.kind !== 'builtin') continue;
    const { readsRecord, readsKey } = result.intrinsic.declaration;
    const key = readsRecord || readsKey ? result.parts.at(-1) : undefined;
    const name = key?.kind === 'constant' ? key.value : undefined;
    if (typeof name === 'string' || (readsRecord && typeof name === 'number'))
      return node.at.vm.state(FieldPaths).column([name], !!readsRecord);
  }
  return null;
}

/** Whether it reads or assigns `line` in a loop over lines, or `row` in any other. */
export function namesRecord(node: Node): boolean {
  const name = node.at.globals.loop === 'lines' ? 'line' : 'row';
  return 'symbol' in node && node.symbol.name === name && !findVariable(node.at.scope, node.symbol);
}

export function isRecord(node: Node): boolean {
  return !!node.at.globals.loop && (pathOf(node)?.position === 0 || (node.kind === 'read' && namesRecord(node)));
}

/** Whether a value may be worked out from the current record. Only modern rules ask. */
export function isFromRecord(value: Node): boolean {
  if (!isModern(value.at)) return false;
  return someNode(value, (node) => {
    if (node.kind === 'builtin') return isField(node) || !!node.intrinsic.declaration.lines;
    if (node.kind !== 'read') return false;
    const { symbol, at } = node;
    const variable = findVariable(at.scope, symbol);
    return variable
      ? variable.isFromRecord
      : LOOP_VARIABLES.includes(symbol.name) || at.globals.cell(symbol).isFromRecord;
  });
}

export function givesNumber(node: Node): boolean {
  if (node.kind === 'constant') return isNumeric(node.value);
  if (node.kind === 'assign') return resultsOf(node.parts[0]).every(givesNumber);
  return (
    node.kind === 'builtin' && (!!node.intrinsic.declaration.givesNumber || node.intrinsic.signature.result === 'int')
  );
}

/** `ifMissing` is what a missing field gives. Without it, that is an error. `name` is the built-in that wants the number. */
export function asNumber(node: Node, name?: string, ifMissing?: Value): Node {
  const field = resultsOf(node).find(isField);
  if (!field) return node;
  const spelling = field.kind === 'read' ? field.symbol.name : (pathOf(field)?.name ?? 'the field');
  const rest = [spelling, columnOf(field), ...(ifMissing === undefined ? [] : [ifMissing])];
  return callOriginal('field_as_number', [node, ...rest.map((value) => constant(value, node.at))], node.at, name);
}

/** An array of JSON can then be read where it lies. */
export function asList(node: Node): Node {
  const isOfRow = node.at.globals.loop !== 'lines' && resultsOf(node).some((each) => pathOf(each));
  return isOfRow ? callOriginal('field_as_list', [node], node.at) : node;
}

export function asAmount(node: Node, name?: string): Node {
  return asNumber(node, name, 0);
}

/** For `<` and its kin, whose other operands are all numbers, or include a constant that is no numeral, or neither. */
export function asComparable(node: Node, beside: 'number' | 'text' | undefined, name?: string): Node {
  if (beside === 'number') return asNumber(node, name, NULL);
  if (!resultsOf(node).some(isField)) return node;
  if (beside) return callOriginal('field_or_null', [node], node.at, name);
  return callOriginal('field_as_comparable', [node, constant(columnOf(node), node.at)], node.at, name);
}

/** Whether it may give a table or stack that is the record, or a part of it. */
export function mayGivePart(node: Node): boolean {
  const { loop } = node.at.globals;
  return resultsOf(node).some((each) =>
    loop === 'lines' ? pathOf(each)?.position === undefined && pathOf(each) : isField(each) || isRecord(each),
  );
}

/** The manual's printing knows nothing of JSON, so a field that holds an object or array is encoded first. */
export function asText(node: Node): Node {
  const path = resultsOf(node).map(pathOf).find(Boolean);
  const mayBeContainer = path && (path.position === undefined || node.at.globals.loop !== 'lines');
  return mayBeContainer ? callOriginal('field_as_text', [node], node.at) : node;
}
