/** Code that does not write what it means to. */
import { isFromRecord } from '../../../compiler/resolve/fields';
import { choosesField } from '../../../compiler/resolve/tests';
import type { Node } from '../../../compiler/tree/node';
import { isModern } from '../../../syntax/place';
import { declarationOf, isCallOf, isPattern, spellAll, spellingOf } from '../calls';
import { finding, OR_MODERN, type Rule } from '../rule';
import type { Values } from '../values';
import { givesContainer } from './values';

/** Whether it is the line, a field or a number. */
function isDatum(node: Node, values: Values): boolean {
  const hasDefault = choosesField(node) || (node.kind === 'if' && node.parts[1].kind === 'tested');
  if (hasDefault || declarationOf(node)?.convertsField) return isDatum(node.parts[0], values);
  return values.isFromRecord(node) || values.isNumber(node) || isCallOf(node, 'lookup');
}

export const OUTPUT_RULES: readonly Rule[] = [
  {
    name: 'printed-pattern',
    severity: 'error',
    doc: 'A pattern as the code of `-p`',
    examples: ["-pe 'r`a`'", "-w 'r`a`'"],
    node: (node, { printed }) =>
      !!printed && isPattern(node) && finding('-p prints the pattern itself', `write -w '${spellingOf(node)}'`),
  },
  {
    name: 'run-together',
    severity: 'warning',
    doc: 'Fields that run together, where awk would put a blank',
    examples: ["-ne '(println $1 $2)'", `-ne '(println $1 " " $2)'`],
    about: ['println'],
    call: ({ parts }, { values }) =>
      parts.length > 1 &&
      parts.every((part) => isDatum(part, values)) &&
      parts.some((part) => spellingOf(part)[0] === '$') &&
      finding(
        'println puts nothing between values',
        `write (println ${spellAll(parts, ' " " ')}), or \`{${spellAll(parts, '}{')}}\` if that is meant`,
      ),
  },
  {
    name: 'emitted-table',
    severity: 'warning',
    doc: 'Emitting a table of fields, which gives a record for each key',
    examples: [`-ne '(emit (table "a" $1))'`, `-pe '(table "a" $1)'`],
    about: ['emit'],
    call({ parts: [first, other] }, { values }) {
      if (other || !isCallOf(first, 'table') || !first.parts.some((part) => values.isFromRecord(part))) return false;
      const table = spellingOf(first);
      return finding(
        'this writes a record for each key',
        `write (emit (list ${table})) for one record, or (emit (pairs ${table})) if that is meant`,
      );
    },
  },
  {
    name: 'emptied-each-record',
    severity: 'warning',
    doc: 'One file that is emptied for each record',
    examples: [`-ne '(with_output_file "out" (println line))'`, `-ne '(print_to "out" line)'`],
    about: ['redirect', 'redirect_or_fail'],
    call(node, { values, repeats }) {
      const [which, file, append] = node.parts;
      const empties = values.constantOf(which) === 1 && (!append || values.constantOf(append) === 0);
      // Under modern rules, a file that the record names is emptied only once.
      const isSameFile = !(isModern(node.at) && isFromRecord(file)) && values.dependsOnlyOnRecord(file);
      const fix = `write (print_to ${spellingOf(file)} ...)`;
      return repeats && empties && isSameFile && finding('this empties the file for each record', fix);
    },
  },
  {
    name: 'printed-container',
    severity: 'warning',
    only: 'manual',
    doc: 'Printing a table or stack',
    examples: ["-e '(println (table))'", "-e '(println `{(table)}`)'"],
    call(node, { values }) {
      const { prints, writesRecords } = declarationOf(node) ?? {};
      return (prints && !writesRecords ? node.parts : []).map(
        (part) =>
          values.origins(part).some(givesContainer) &&
          finding(
            'a table or stack prints as <TABLE#1> or <STACK#1>',
            `for JSON, write \`{${spellingOf(part)}}\`${OR_MODERN}`,
            {
              place: part.at.place,
            },
          ),
      );
    },
  },
];
