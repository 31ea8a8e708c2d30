/** A `$` that does not mean what it would in Perl, jq or awk. */
import { isStep } from '../../../compiler/analysis/accumulators';
import { pathOf } from '../../../compiler/resolve/fields';
import type { Node } from '../../../compiler/tree/node';
import { eachNode, isLoop, someNode } from '../../../compiler/tree/queries';
import { findVariable } from '../../../compiler/tree/scope';
import type { FieldPath } from '../../../runtime/field-paths';
import { excerpt } from '../../../syntax/printer';
import { intern, isInterned } from '../../../values/values';
import { argumentsOfType, declarationOf, isCallOf, spellingOf, textIn } from '../calls';
import { capturingGroups } from '../pattern-text';
import { type Finding, finding, type Rule } from '../rule';
import type { Values } from '../values';

/** Whether a loop or a function names its items, and then uses none of those names. */
function ignoresItems(body: Node): boolean {
  const names = new Set<string>();
  eachNode(body, (node) => {
    for (const symbol of node.kind === 'scope' ? node.scope.variables.keys() : [])
      if (isInterned(symbol) && symbol.name !== '_') names.add(symbol.name);
  });
  const mayUse = (node: Node): boolean =>
    node.kind === 'closure' || (node.kind === 'read' && names.has(node.symbol.name));
  return names.size > 0 && !someNode(body, mayUse);
}

function fieldsIn(node: Node): FieldPath[] {
  return [pathOf(node) ?? [], node.parts.flatMap(fieldsIn)].flat();
}

function lookupOf({ keys }: FieldPath, table: string): string {
  return `(${keys.length > 1 ? 'lookup_in' : 'lookup'} ${table} ${keys.map((key) => excerpt(key)).join(' ')})`;
}

function fieldOfItem(path: FieldPath, item: string, which: string, mayBeMeant: boolean): Finding {
  const fix = path.position === undefined ? lookupOf(path, item) : `(nth (fields ${item}) ${path.position - 1})`;
  return finding(`${path.name} is that of the ${which} record`, `for that of ${item}, write ${fix}`, { mayBeMeant });
}

function hasOtherRecords({ analysis: { nodes, definitions } }: Values): boolean {
  return (
    nodes.some((node) => isCallOf(node, 'open_rows')) || ['line', 'row'].some((name) => definitions.has(intern(name)))
  );
}

export function usesGroups({ analysis }: Values): boolean {
  return analysis.nodes.some((node) => isCallOf(node, 'matches', 'capture', 'named_groups'));
}

export function groupsOf(call: Node, values: Values): number {
  return values.loop ? capturingGroups(values.constantOf(argumentsOfType(call, 'pattern').at(0))) : 0;
}

export const FIELD_RULES: readonly Rule[] = [
  {
    name: 'field-of-item',
    severity: 'error',
    doc: 'A field for a key of an item. It is a warning in a loop of `-E` that uses its item too.',
    examples: [`-pe '(keep (lambda (i) $ok) $all)'`, `-pe '(keep (lambda (i) (lookup i "ok")) $all)'`],
    node(node, { values }) {
      const body = values.loop && (node.kind === 'closure' ? values.bodyOf(node) : isLoop(node) && node);
      if (!body || hasOtherRecords(values)) return undefined;
      const paths = fieldsIn(body).filter(({ position = 1 }) => position > 0);
      if (node.at.place?.source.name === '-E')
        return paths[0] && fieldOfItem(paths[0], 'item', 'last', !ignoresItems(body));
      const names = node.kind === 'closure' && node.lambda.name === 'lambda' ? node.lambda.parameters.names : [];
      const path = names.length === 1 && ignoresItems(body) && paths.find(({ position }) => position === undefined);
      return path && fieldOfItem(path, names[0].name, 'current', false);
    },
  },
  {
    name: 'field-as-function',
    severity: 'error',
    doc: 'A field in place of a function',
    examples: ["-pe '(sort_by $qty $items)'", `-pe '(sort_by (lambda (r) (lookup r "qty")) $items)'`],
    call(node, { values }) {
      const [argument] = values.loop ? argumentsOfType(node, 'function') : [];
      const path = argument && pathOf(argument);
      if (!path || path.position !== undefined) return undefined;
      const fix = `write (lambda (r) ${lookupOf(path, 'r')})`;
      return finding(`${path.name} is a value, not a function`, fix, { place: argument.at.place });
    },
  },
  {
    name: 'line-of-row',
    severity: 'error',
    doc: 'Keeping a value in `line` from one row to the next. Setting `line` to change a row is a warning.',
    examples: ["--csv -ne '(inc line)'", "--csv -ne '(inc lines)'"],
    node(node, { values, printed }) {
      const setsLine = values.loop === 'rows' && node.kind === 'assign' && node.symbol.name === 'line';
      if (!setsLine || findVariable(node.at.scope, node.symbol)) return undefined;
      const message = 'line is the text of each row as it was read';
      if (printed) return finding(message, 'to change the row, set a field, or add --from lines', { mayBeMeant: true });
      const isKept = isStep(node.parts[0]) || (node.at.place?.source.name === '-b' && !node.at.fn);
      return isKept && finding(message, 'give this variable another name');
    },
  },
  {
    name: 'dollar-outside-braces',
    severity: 'error',
    doc: 'A `$` before the braces in a string',
    examples: ["-pe '`${1} is`'", "-pe '`{$1} is`'"],
    about: ['interpolate'],
    call: ({ parts }, { values }) =>
      parts.map(
        (part, index) =>
          !!values.loop &&
          index > 0 &&
          part.kind === 'constant' &&
          typeof part.value === 'number' &&
          textIn(parts[index - 1])?.endsWith('$') &&
          finding('the $ goes inside the braces', `write {$${part.value}}`),
      ),
  },
  {
    name: 'fields-side-by-side',
    severity: 'error',
    doc: 'Fields side by side, which awk would join',
    examples: ["-pe '$2 $1'", "-pe '`{$2} {$1}`'"],
    node(_, { printed: forms = [] }) {
      const isText = (form: Node): boolean => textIn(form) !== undefined;
      if (forms.length < 2 || !forms.some(pathOf) || !forms.every((form) => pathOf(form) || isText(form))) return false;
      const pieces = forms.map((form) => (isText(form) ? spellingOf(form).slice(1, -1) : `{${spellingOf(form)}}`));
      const joined = pieces.join(forms.some(isText) ? '' : ' ');
      return finding('-p prints only the last value', `to join them, write \`${joined}\``);
    },
  },
  {
    name: 'field-in-replacement',
    severity: 'error',
    doc: 'A field for a group, in a replacement',
    examples: ["-pe '(gsub r`(\\d+)ms` $1 line)'", '-pe \'(gsub r`(\\d+)ms` "$1" line)\''],
    about: ['gsub', 'substitute'],
    call(node, { values }) {
      const [, replacement] = node.parts;
      const count = groupsOf(node, values);
      const takesGroups = (each: Node): boolean =>
        each.kind === 'closure' || (each.kind === 'constant' && /[\\$]\d/.test(excerpt(each.value)));
      const path = fieldsIn(replacement).find(({ position = 0 }) => position > 0 && position <= count);
      if (!path || someNode(replacement, takesGroups)) return undefined;
      return finding(
        `${path.name} is a field of the line`,
        `for the group, write it in double quotes, as in "${path.name}"`,
      );
    },
  },
  {
    name: 'field-for-group',
    severity: 'error',
    doc: 'A field for a group of a pattern that is tested',
    examples: ["-w 'r`(\\d+)ms`' -pe '$1'", "-pe '(capture r`(\\d+)ms` line)'"],
    about: ['~', 'match', 'split_rx'],
    call(node, { values }) {
      const count = groupsOf(node, values);
      if (count === 0 || usesGroups(values) || !node.parts.some((part) => values.isLine(part))) return undefined;
      const { nodes } = values.analysis;
      const positions = [...new Set(nodes.flatMap((each) => pathOf(each)?.position || []))];
      // Who asks for a field that no pattern has a group for, knows that it is a field.
      const operands = nodes.flatMap((each) => (declarationOf(each) ? each.parts : []));
      const most = Math.max(...operands.map((each) => capturingGroups(values.constantOf(each))));
      const groups = positions.filter((position) => position <= count).sort();
      if (groups.length === 0 || positions.some((position) => position < 0 || position > most)) return undefined;
      const pattern = spellingOf(argumentsOfType(node, 'pattern')[0]);
      const fixes = groups.map((group) => `(capture ${pattern} line${group > 1 ? ` ${group}` : ''}) for $${group}`);
      return finding(
        `$${groups[0]} is a field of the line, not a group`,
        `write ${fixes.join(', and ')}, or (?:...) for a group that is not to be used`,
      );
    },
  },
];
