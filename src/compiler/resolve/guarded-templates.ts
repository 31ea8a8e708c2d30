/** A backquoted string that is written as a command or as SQL, where what it inserts must stay data. */
import type { TypeName } from '../../runtime/parameter-types';
import { toList } from '../../values/lists';
import { constant, type Node } from '../tree/node';
import { resultParts } from '../tree/queries';
import type { Context } from './context';
import { callOriginal } from './originals';
import { resolve } from './resolve';

/** The primitive that fills the string, by the type of the parameter. */
export const TEMPLATE_FILLERS: Partial<Record<TypeName, string>> = { command: 'command_template', sql: 'sql_template' };

export function asGuardedTemplate(node: Node, filler: string, name: string | undefined): Node {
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
