/** What `-p` prints. Code that ends by changing the record is run for that, so the record is printed and not its value. */
import { FieldPath } from '../../runtime/field-paths';
import { intern } from '../../values/values';
import { constant, type Node, sequence } from '../tree/node';
import { resultParts, someNode } from '../tree/queries';
import { findVariable } from '../tree/scope';
import type { Context } from './context';
import { reference } from './names';
import { callOriginal } from './originals';
import { pathOf } from './uses';

/** If the node is the assignment of a field: the value. */
export function valueStoredInField(node: Node): Node | undefined {
  const [store] = node.kind === 'scope' ? node.parts.at(-1)!.parts : [];
  const call = store?.kind === 'assign' ? store.parts[0] : store;
  const isStore = call?.kind === 'builtin' && call.intrinsic.declaration.setsField;
  return isStore ? node.parts[0] : undefined;
}

function namesRecord(node: Node): boolean {
  const name = node.at.vm.loop === 'lines' ? 'line' : 'row';
  return 'symbol' in node && node.symbol === intern(name) && !findVariable(node.at.scope, node.symbol);
}

function setsRecord(node: Node): boolean {
  if (valueStoredInField(node)) return true;
  if (node.kind === 'assign') return namesRecord(node);
  if (node.kind !== 'builtin' || !node.intrinsic.declaration.changesContainer) return false;
  const [container] = node.parts;
  return !!pathOf(container) || (container.kind === 'read' && namesRecord(container));
}

/** A message, such as that of `warn`, perhaps under a condition. */
function onlyReports(node: Node): boolean {
  if (node.kind === 'if') return node.parts.slice(1).every((part) => part.kind === 'tested' || onlyReports(part));
  if (node.kind === 'sequence') return node.parts.every(onlyReports);
  return node.kind === 'builtin' && node.intrinsic.declaration.prints === 'elsewhere';
}

/** Whether it does so in some branch at least. */
export function endsBySettingRecord(node: Node): boolean {
  if (setsRecord(node)) return true;
  switch (node.kind) {
    case 'loop':
    case 'iterate':
    case 'count':
      return someNode(node, setsRecord);
    case 'try':
    case 'catch':
    case 'protect':
      return endsBySettingRecord(node.parts[0]);
    case 'sequence':
      return endBySettingRecord(node.parts);
    default:
      return resultParts(node).some((index) => endsBySettingRecord(node.parts[index]));
  }
}

/** The same for forms in a row. Messages at their end are passed over. */
export function endBySettingRecord(forms: readonly Node[]): boolean {
  const last = forms.findLast((form) => !onlyReports(form));
  return !!last && endsBySettingRecord(last);
}

/** A `()` that is written as a result still drops the record. */
function droppingAtNil(node: Node): Node {
  if (node.kind === 'constant' && node.value === null)
    return { kind: 'jump', at: node.at, parts: [node], jump: 'continue' };
  for (const index of resultParts(node)) node.parts[index] = droppingAtNil(node.parts[index]);
  return node;
}

export function asPrinted(code: Node, at: Context): Node {
  if (!endsBySettingRecord(code)) return code;
  // Only the first file may show whether the records are rows.
  const record =
    at.vm.loop === 'lines'
      ? reference(intern('line'), at)
      : callOriginal('read_field', [constant(new FieldPath([0], at.place), at)], at);
  return sequence([droppingAtNil(code), record], at);
}
