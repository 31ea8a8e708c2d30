/** Arguments that are in the wrong order, or that would suit another language's function. */
import type { Node } from '../../../compiler/tree/node';
import { globalIn } from '../../../compiler/tree/queries';
import { excerpt } from '../../../syntax/printer';
import { symbolsIn } from '../../../values/lists';
import { Real, Sym } from '../../../values/values';
import {
  argumentsOf,
  argumentsOfType,
  calleeName,
  declarationOf,
  isCallOf,
  spellAll,
  spellingOf,
  textIn,
} from '../calls';
import { finding, type Rule } from '../rule';

const ZONE = /^(?:UTC|local|[A-Z][a-z]+\/\w+|[-+]\d\d:?\d\d)$/;

export const ARGUMENT_RULES: readonly Rule[] = [
  {
    name: 'infix-operator',
    severity: 'error',
    doc: 'An operator between its operands, in parentheses',
    examples: ["-w '($3 > 50)'", "-w '(> $3 50)'"],
    node(node, { values }) {
      if (node.kind !== 'call' || !node.form?.cdr?.cdr) return undefined;
      const { car: operator, cdr: rest } = node.form.cdr;
      const isOperand = values.isFromRecord(node.parts[0]) || values.isNumber(node.parts[0]);
      if (!isOperand || !(operator instanceof Sym) || /\w/.test(operator.name)) return undefined;
      return finding(
        'an operator comes first',
        `write (${operator.name} ${excerpt(node.form.car)} ${excerpt(rest!.car)})`,
      );
    },
  },
  {
    name: 'swapped-text',
    severity: 'error',
    doc: 'The text and the pattern or delimiter in the wrong order. It is a warning where a field may hold a pattern.',
    examples: [`-pe '(split line ",")'`, `-pe '(split "," line)'`],
    call(node, { values }) {
      if (node.kind !== 'builtin') return undefined;
      const { parts } = node;
      const seeksPart = isCallOf(node, 'starts_with', 'ends_with', 'position');
      const subject = argumentsOfType(node, 'string').at(seeksPart ? 0 : -1);
      const patterns = isCallOf(node, 'named_groups', 'replace_named_groups')
        ? parts
        : argumentsOfType(node, 'pattern', 'delimiters');
      const sought = seeksPart ? parts[1] : patterns.at(0);
      if (!sought || subject?.kind !== 'constant') return undefined;
      // A field may well be looked for in a constant, but hardly a whole line.
      const hasLine = parts.some((part) => values.isLine(part));
      if (!hasLine && (seeksPart || !values.isFromRecord(sought))) return undefined;
      const record = parts.find((part) => values.isFromRecord(part))!;
      const others = parts.filter((part) => part !== record).map((part) => spellingOf(part).replace(/^\(\)$/, '...'));
      const args = others.toSpliced(parts.indexOf(subject), 0, spellingOf(record)).join(' ');
      const isPlain = /^[\w /.-]*$/.test(textIn(subject) ?? '*');
      const mayBeMeant = isPlain && !hasLine && argumentsOfType(node, 'delimiters').length === 0;
      return finding('the text is in the wrong place', `write (${node.name} ${args})`, { mayBeMeant });
    },
  },
  {
    name: 'swapped-accumulator',
    severity: 'error',
    doc: 'A table or stack that comes after what is put in it',
    examples: ["-ne '(push $2 all)'", "-ne '(push all $2)'"],
    call(node, { values }) {
      const { parts } = node;
      const kind = declarationOf(node)?.accumulates;
      if (!kind || !values.isUnbound(parts.at(-1)!) || !values.isFromRecord(parts[0])) return undefined;
      return finding(
        `the ${kind} comes first`,
        `write (${calleeName(node)} ${spellAll([parts.at(-1)!, ...parts.slice(0, -1)])})`,
      );
    },
  },
  {
    name: 'time-format',
    severity: 'error',
    doc: 'A time format with no directive',
    examples: [`-e '(format_time 0 "YYYY-MM-DD")'`, `-e '(format_time 0 "%Y-%m-%d")'`],
    about: ['parse_time', 'format_time'],
    call({ parts }, { values }) {
      const format = values.textOf(parts.at(1));
      if (format === undefined || format.includes('%')) return undefined;
      return ZONE.test(format)
        ? finding('the zone is the third argument', `write () "${format}"`)
        : finding('this format has no directive', 'it is written as for strftime, as in "%Y-%m-%d %H:%M:%S"');
    },
  },
  {
    name: 'function-as-loop',
    severity: 'warning',
    doc: '`foreach` or the like, written as a loop with a variable',
    examples: ["-e '(foreach x (list 1) (print x))'", "-e '(each x (list 1) (print x))'"],
    call(node, { values }) {
      const [first] = argumentsOfType(node, 'function');
      if (node.kind !== 'call' || !first || first !== node.parts[1]) return undefined;
      const variable: Node = first.kind === 'call' ? first.parts[0] : first;
      const symbol = values.isUnbound(variable) && globalIn(variable)!;
      if (!symbol || !symbolsIn(node.form?.cdr?.cdr ?? null).includes(symbol)) return undefined;
      const [callee, name] = [calleeName(node), symbol.name];
      return finding(
        `${callee} binds no name`,
        `write (${callee} (lambda (${name}) ...) items), or (each ${name} items ...)`,
      );
    },
  },
  {
    name: 'percentile-share',
    severity: 'warning',
    doc: 'A share of one for a percentile',
    examples: ["-e '(percentile 0.95 (list 1 2))'", "-e '(percentile 95 (list 1 2))'"],
    about: ['percentile'],
    call(node, { values }) {
      const given = values.constantOf(argumentsOf(node).at(0));
      const share = given instanceof Real ? given.value : 0;
      const percent = +(share * 100).toPrecision(9);
      return share >= 0.25 && share < 1 && finding(`${share} is less than one percent`, `write ${percent}`);
    },
  },
  {
    name: 'glob-depth',
    severity: 'warning',
    doc: '`**` in `glob`',
    examples: [`-e '(glob "**/*.c")'`, `-e '(walk ".")'`],
    about: ['glob'],
    call: ({ parts }, { values }) =>
      values.textOf(parts[0])?.includes('**') &&
      finding('** is the same as * here', 'for the files at any depth, write (walk folder)'),
  },
  {
    name: 'rename-column',
    severity: 'warning',
    doc: '`rename`, which moves a file, for a column',
    examples: [`-ne '(ignore (rename "a" "b"))'`, `-pe '(rename_key row "a" "b")'`],
    about: ['rename'],
    call: ({ parts }, { values, isPerRecord, repeats }) =>
      isPerRecord &&
      repeats &&
      parts.every((part) => values.textOf(part) !== undefined) &&
      finding('rename moves a file', `for a column, write (rename_key row ${spellAll(parts)})`),
  },
];
