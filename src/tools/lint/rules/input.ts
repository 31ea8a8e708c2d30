/** Code that does not go through its input as it means to. */
import { builtinsReached } from '../../../compiler/analysis/reach';
import type { Node } from '../../../compiler/tree/node';
import { someNode } from '../../../compiler/tree/queries';
import { fileStatus } from '../../../os/filesystem';
import { isCallOf } from '../calls';
import { finding, type Rule } from '../rule';
import type { Values } from '../values';

const OPENERS = ['open_inputs', 'open_inputs_with', 'open_rows', 'parallel_fold'];
const ARGUMENT_USERS = ['arguments', 'current', 'next', 'prev', 'rewind', 'set_arguments'];

function mayCall({ analysis }: Values, names: readonly string[]): boolean {
  const trees = analysis.parts.flatMap((part) => part.trees);
  return builtinsReached(analysis, trees)?.some(({ name }) => names.includes(name)) ?? true;
}

export const INPUT_RULES: readonly Rule[] = [
  {
    name: 'unread-file',
    severity: 'error',
    doc: 'A file that the code never reads',
    examples: ["-e '(println (getline))' /etc/passwd", "-ne '(println line)' /etc/passwd"],
    program({ values, files }) {
      const part = values.analysis.parts.find(({ role }) => role === 'program');
      const file = part && !values.loop ? files.find((path) => typeof fileStatus(path) !== 'number') : undefined;
      if (!file || mayCall(values, [...OPENERS, ...ARGUMENT_USERS])) return undefined;
      const place = { source: part!.source, offset: 0 };
      return finding(`the code never reads ${file}`, 'write -ne or -pe to run it for each line', { place });
    },
  },
  {
    name: 'reads-itself',
    severity: 'warning',
    doc: 'A script whose first input is itself',
    examples: ["-e '(foreach_line print)'", "-e '(next) (foreach_line print)'"],
    program({ values }) {
      const part = values.analysis.parts.find(({ role }) => role === 'program');
      const opens = (tree: Node): boolean => someNode(tree, (node) => isCallOf(node, ...OPENERS));
      const opener = values.loop ? undefined : part?.trees.find(opens);
      if (!opener || mayCall(values, ARGUMENT_USERS)) return undefined;
      const { place } = opener.at;
      return finding(`the first file that this reads is ${part!.source.name}`, 'write (next) before it', { place });
    },
  },
  {
    name: 'next-for-record',
    severity: 'warning',
    doc: '`(next)` to skip a record',
    examples: ["-pe '(when (= nr 1) (next)) line'", "-pe '(when (= nr 1) (continue)) line'"],
    about: ['next'],
    call: (_, { isPerRecord, use }) =>
      isPerRecord && use === 'nothing' && finding('(next) skips a file', 'to skip a record, write (continue)'),
  },
  {
    name: 'exit-before-end',
    severity: 'warning',
    doc: '`(exit)` before the code of `-E` has run',
    examples: ["-ne '(when (= nr 9) (exit))' -E '(println nr)'", "-ne '(when (= nr 9) (break))' -E '(println nr)'"],
    about: ['exit'],
    call: ({ parts }, { isPerRecord, values }) =>
      isPerRecord &&
      values.hasEnd &&
      parts.length === 0 &&
      finding('(exit) skips the code of -E', 'write (break) to run it, or (exit 0) not to'),
  },
];
