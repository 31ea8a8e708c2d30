/** A value that is always true, that nothing uses, or that is never the same as another. */
import { LOOP_VARIABLES, pathOf } from '../../../compiler/resolve/fields';
import { intrinsicOf } from '../../../compiler/resolve/reach';
import type { Node } from '../../../compiler/tree/node';
import { globalIn } from '../../../compiler/tree/queries';
import { Effect } from '../../../runtime/traits';
import { Regex } from '../../../values/regex';
import { Macro, Procedure, Special } from '../../../values/values';
import { backquoted, declarationOf, isCallOf, isPattern, resultOf, spellAll, spellingOf, textIn } from '../calls';
import { finding, OR_MODERN, type Rule } from '../rule';
import type { Values } from '../values';

const COMPARING = ['eq', 'equal', 'member'];
const FOR_DROPPED = {
  midway: 'a value is never changed in place, so assign it, as in (setq line ...), or put the call inside the next',
  'in the loop': 'write -p to print it, or -w to test it',
  'at the end': 'write (println ...) or (emit ...)',
};

/** Any constant makes a catch-all as the test of a later clause of `cond`. */
function isCatchAll(node: Node, parent: Node | undefined, values: Values): boolean {
  return node.kind === 'constant' && parent?.parts[0] === node && values.alternatives.has(parent);
}

export function givesContainer(node: Node): boolean {
  return isCallOf(node, 'table', 'stack', 'pick', 'omit', 'rename_key', 'http_request');
}

export const VALUE_RULES: readonly Rule[] = [
  {
    name: 'constant-test',
    severity: 'error',
    doc: 'A test that is always true',
    examples: [`-w '"text"'`, "-w 'r`text`'"],
    node(node, { values, use, parent }) {
      if (use !== 'test' || (node.kind !== 'constant' && node.kind !== 'read') || isCatchAll(node, parent, values))
        return undefined;
      const spelling = spellingOf(node);
      const text = values.loop && textIn(node);
      if (isPattern(node)) return finding('a pattern is always true', `write (~ text ${spelling})`);
      if (text)
        return finding(
          `${spelling} is always true`,
          `to look for it, write ${backquoted(text, 'r')}, and to compare, (eq text ${spelling}) or (member text (list ...))`,
        );
      const isNumber = values.loop && node.kind === 'constant' && typeof node.value === 'number' && node.value > 1;
      if (isNumber) return finding(`${spelling} is always true`, `for that record, write (= nr ${spelling})`);
      const { name, text: whole } = node.at.place!.source;
      return (
        name === '-w' &&
        whole.trim() === spelling &&
        values.isUntouched(node) &&
        finding(
          `${spelling} is a name here`,
          `to look for the text, write r\`${spelling}\`, and for a field $${spelling}`,
        )
      );
    },
  },
  {
    name: 'position-as-test',
    severity: 'error',
    doc: '`position` as a test',
    examples: [`-w '(position line "z")'`, `-w '(~ line "z")'`],
    about: ['position'],
    call: ({ parts }, { use }) =>
      use === 'test' &&
      finding(
        'position gives -1, which is true, for no match, and 0 for one at the start',
        `write (>= (position ${spellAll(parts)}) 0)`,
      ),
  },
  {
    name: 'builtin-as-variable',
    severity: 'error',
    doc: 'A test of a name that is still a built-in, since the code sets it only later',
    examples: [
      "-ne '(when prev (newline)) (setq prev $1)'",
      "-b '(setq prev 0)' -ne '(when prev (newline)) (setq prev $1)'",
    ],
    node(node, { use, values: { loop, analysis } }) {
      const symbol = use === 'test' && loop && node.at.body?.kind !== 'lambda' ? globalIn(node) : undefined;
      if (!symbol || analysis.accumulators.has(symbol) || !intrinsicOf(analysis.globals.cell(symbol).value))
        return false;
      const { source, offset } = node.at.place!;
      const isLater = (value?: Node): boolean =>
        value?.at.place?.source.name === source.name && value.at.place.offset > offset;
      return (
        analysis.definitions.get(symbol)?.every(isLater) &&
        finding(
          `${symbol.name} is still the built-in function`,
          `give it a first value, as with -b '(setq ${symbol.name} 0)'`,
        )
      );
    },
  },
  {
    name: 'uncalled-function',
    severity: 'error',
    doc: 'The name of a built-in by itself, as in an operator between its operands',
    examples: ["-w '$3 > 50'", "-w '(> $3 50)'"],
    node(node, { use, dropped, printed, values }) {
      const isAlone = printed || (use === 'nothing' && dropped && dropped !== 'before the end');
      if (!isAlone || !values.isUntouched(node)) return undefined;
      const { symbol, value } = node.at.globals.cell(globalIn(node)!);
      if (!(value instanceof Procedure || value instanceof Macro || value instanceof Special)) return undefined;
      return intrinsicOf(value)?.signature.most === 0
        ? finding(`${symbol.name} is a function`, `to call it, write (${symbol.name})`)
        : finding(`${symbol.name} is not called here`, `a call is written (${symbol.name} ...), with the name first`);
    },
  },
  {
    name: 'unused-value',
    severity: 'error',
    doc: 'A changed copy that is thrown away. Any other value that nothing uses is a warning.',
    examples: ["-pe '(trim line) line'", "-pe '(trim line)'"],
    node(node, { use, dropped, values }) {
      if (use !== 'nothing' || !dropped) return undefined;
      const { effects, accumulates, givesNumber, signature = '' } = declarationOf(node) ?? {};
      const isPure = effects === Effect.Pure && !accumulates;
      const isArithmetic = isPure && (givesNumber || signature.endsWith(':comparable...'));
      if (dropped === 'before the end') {
        const operands = isArithmetic && node.parts.length === 2 ? node.parts.map(globalIn) : [];
        const name = operands.find((each) => each && !LOOP_VARIABLES.includes(each.name))?.name;
        const fix = `write (setq ${name} ${spellingOf(node)})`;
        return !!name && finding('nothing uses this value', fix, { mayBeMeant: true });
      }
      const isCopy = isPure && (resultOf(node) === 'string' || givesContainer(node));
      const isVariable =
        dropped === 'at the end' && globalIn(node) && (!values.isUntouched(node) || values.isUnbound(node));
      const isResult = dropped !== 'midway' && (pathOf(node) || isPattern(node) || isVariable);
      if (!isCopy && !isArithmetic && !isResult && !(isPure && resultOf(node) === 'bool')) return undefined;
      // Reading a number or a time may be there as a check, since it can fail.
      const isEdit = isCopy && dropped === 'midway' && !isCallOf(node, 'table', 'stack', 'format_time');
      const fix = givesContainer(node) ? FOR_DROPPED[dropped].replace('line', 'row') : FOR_DROPPED[dropped];
      return finding('nothing uses this value', fix, {
        mayBeMeant: !isEdit || !node.parts.some((part) => values.isFromRecord(part) || globalIn(part)),
      });
    },
  },
  {
    name: 'mixed-division',
    severity: 'error',
    doc: '`/` beside `%` of the same operands',
    examples: ["-pe '(list (/ $1 60) (% $1 60))'", "-pe '(list (// $1 60) (% $1 60))'"],
    node: (node) => node.kind === 'failure' && node.rule === 'mixed-division' && { message: node.message },
  },
  {
    name: 'compared-with-pattern',
    severity: 'error',
    doc: 'Text that is compared with a pattern',
    examples: ["-w '(eq $1 r`^a`)'", "-w '(~ $1 r`^a`)'"],
    about: COMPARING,
    call: ({ parts }, { values }) =>
      [parts, parts.toReversed()].map(
        ([text, other]) =>
          values.constantOf(other) instanceof Regex &&
          values.isFromRecord(text) &&
          finding('text is never the same as a pattern', `write (~ ${spellAll([text, other])})`),
      ),
  },
  {
    name: 'text-against-number',
    severity: 'warning',
    only: 'manual',
    doc: 'Text that is compared with a number, or by `=`',
    examples: ["-e '(eq (chomp (getline)) 404)'", "-e '(= (number (chomp (getline))) 404)'"],
    about: [...COMPARING, '='],
    call(node, { values }) {
      const { parts } = node;
      if (isCallOf(node, '='))
        return (
          parts.some((part) => values.textOf(part) !== undefined) &&
          finding('= compares numbers', `for text, write (eq ${spellAll(parts)})`)
        );
      return [parts, parts.toReversed()].map(
        ([text, other]) =>
          values.isText(text) &&
          values.isNumber(other) &&
          finding(
            'text is never the same as a number',
            `write (= (number ${spellingOf(text)}) ${spellingOf(other)})${OR_MODERN}`,
          ),
      );
    },
  },
];
