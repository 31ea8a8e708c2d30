/** Patterns and replacements that do not mean what they would in grep, sed or Perl. */
import type { Node } from '../../../compiler/tree/node';
import { isModern } from '../../../syntax/place';
import { excerpt, visible } from '../../../syntax/printer';
import { charactersOf } from '../../../text/utf8-strings';
import { argumentsOfType, backquoted, calleeName, isCallOf, spellAll, spellingOf, textIn } from '../calls';
import { elementsOf, hasFlag, patternsIn, WIDE_CHARACTER } from '../pattern-text';
import { type Finding, finding, OR_MODERN, type Rule } from '../rule';
import type { Values } from '../values';
import { groupsOf, usesGroups } from './fields';

const ESCAPE = /\\([^])/g;
const WORD_ELEMENT = /^(?:[\w\x80-\xff[]|\\[wdS])/;
const WALKERS = ['foreach', 'mapcar', 'keep', 'items_in', 'join', 'length', 'emit', 'print', 'println'];

/** In `foo\bbar` it can only be the space that it is. Perl's comes at the edge of a word. */
function isAtEdgeOfWord(elements: readonly string[], at: number): boolean {
  const [before = '^', after = '$'] = [elements[at - 1], elements[at + 1]];
  const startsWord = /^[|(^]$/.test(before) && (WORD_ELEMENT.test(after) || after === '(');
  const followsWord = WORD_ELEMENT.test(before) || (/^[)+*{}]/.test(before) && elements[at - 2] !== '\\b');
  return startsWord || (/^[|)$]$/.test(after) && followsWord);
}

function perlismIn(elements: readonly string[], at: number, worksOnBytes: boolean): string | undefined {
  const [element, next] = [elements[at], elements[at + 1]];
  if (/^\\[dDBAzZhpPxQ]/.test(element)) return `${element} is the letter ${element[1]}`;
  if (element === '\\b' && isAtEdgeOfWord(elements, at)) return '\\b is a space';
  if (/^(?:[*+]|\{.+)$/.test(element) && next === '?') return `${element}? takes the longest match`;
  if (element === '(' && next === '?') return '(? has no meaning';
  if (element[0] !== '[') return undefined;
  const inside = [...element.matchAll(ESCAPE)].find(([, letter]) => /[dDwWsS]/.test(letter))?.[0];
  if (inside) return `${inside} between brackets is a backslash and a letter`;
  const [wide] = (worksOnBytes && WIDE_CHARACTER.exec(element)) || [];
  return wide && `${wide} between brackets is ${wide.length} separate bytes`;
}

function habitIn(elements: readonly string[], modern: boolean): [cause: string, fix: string] | undefined {
  const text = elements.join('');
  if (modern && /(?:^|[^\\])[a-z\d]\\b[a-z\d]/i.test(text))
    return ['\\b is the edge of a word, which cannot lie between two letters', 'write a space'];
  const bare = !modern && elements.find((element) => /^\[:[a-z]{5,6}:\]$/.test(element));
  if (bare) return [`${bare} is a set of letters`, `write [${bare}]`];
  if (text === '|') return ['| alone matches everywhere', 'write [|]'];
  const [, count] = /\\\{(\d+,?\d*)\\\}/.exec(text) ?? [];
  if (count) return ['\\{ is a brace', `write {${count}}`];
  const isRepeat = (element: string, at: number): boolean =>
    element === '\\+' && /^(?:\[.+|[ .]|\\[sw])$/.test(elements[at - 1]) && !/^[[ \\]/.test(elements[at + 1] ?? '');
  return elements.some(isRepeat) ? ['\\+ is a plus sign', 'write + to repeat, or [+] for the sign'] : undefined;
}

function inReplacement(
  call: Node,
  values: Values,
  check: (text: string, pattern: string[]) => Finding | undefined,
): Finding | undefined {
  const text = values.textOf(argumentsOfType(call, 'replacement').at(0));
  return text === undefined ? undefined : check(text, elementsOf(values.constantOf(call.parts[0])));
}

export const PATTERN_RULES: readonly Rule[] = [
  {
    name: 'matches-for-all',
    severity: 'error',
    doc: '`matches`, which gives the groups of one match, for every match',
    examples: [`-pe '(matches "\\d+" line)'`, `-pe '(find_all "\\d+" line)'`],
    about: ['matches'],
    call({ parts }, { values, parent, printed }) {
      const pattern =
        values.loop && (printed || isCallOf(parent, ...WALKERS)) ? values.constantOf(parts[0]) : undefined;
      if (pattern === undefined || elementsOf(pattern).includes('(')) return undefined;
      return finding(
        'matches gives the groups of the first match',
        `for every match, write (find_all ${spellAll(parts)})`,
      );
    },
  },
  {
    name: 'unused-group',
    severity: 'warning',
    doc: 'A group in the pattern of `find_all`, which gives whole matches',
    examples: ["-pe '(find_all r`id=(\\d+)` line)'", "-pe '(capture r`id=(\\d+)` line)'"],
    about: ['find_all'],
    call: (node, { values }) =>
      groupsOf(node, values) > 0 &&
      !usesGroups(values) &&
      finding(
        'find_all gives whole matches',
        `for the group, write (mapcar (lambda (m) (capture ${spellingOf(node.parts[0])} m)) (${calleeName(node)} ...))`,
      ),
  },
  {
    name: 'basic-pattern',
    severity: 'warning',
    doc: 'The basic syntax of grep and sed, or `\\b` for a space',
    examples: [`-w '(~ line "[0-9]\\+")'`, `-w '(~ line "[0-9]+")'`],
    call: (node, { values }) =>
      patternsIn(node, values).map(({ origin, elements }) => {
        const habit = habitIn(elements, isModern(node.at));
        return habit && finding(`in this pattern, ${habit[0]}`, habit[1], { place: origin.at.place });
      }),
  },
  {
    name: 'perl-pattern',
    severity: 'warning',
    only: 'manual',
    doc: "Perl's syntax in a POSIX pattern, or a character beyond ASCII in brackets",
    examples: [`-e '(~ "a1" "\\d")'`, '-e \'(~ "a1" r`\\d`)\''],
    call: (node, { values }) =>
      patternsIn(node, values).map(({ origin, elements }) => {
        const cause = elements.map((_, at) => perlismIn(elements, at, !hasFlag(node, 3, values))).find(Boolean);
        const text = textIn(origin);
        const fix = `write ${text === undefined ? '(regex ...)' : backquoted(text, 'r')}${OR_MODERN}`;
        return !!cause && finding(`in a POSIX pattern, ${cause}`, fix, { place: origin.at.place });
      }),
  },
  {
    name: 'sed-replacement',
    severity: 'warning',
    doc: 'A plain `&` for the match, or a group that the pattern does not have',
    examples: [`-pe '(gsub "a" "[&]" line)'`, `-pe '(gsub "a" "[$&]" line)'`],
    call: (node, { values }) =>
      inReplacement(node, values, (text, pattern) => {
        const lacksGroups = pattern.length > 0 && !pattern.includes('(');
        const missing = lacksGroups && [...text.matchAll(ESCAPE)].find(([, digit]) => /[1-9]/.test(digit));
        if (missing)
          return finding(
            `the pattern has no group for ${missing[0]}`,
            'write (...) with no backslashes, or \\& for the match',
          );
        const isBracketed = /(?:^|[^\\])[[(<{*_'"]&[\])>}*_'"]|>&<\//.test(text);
        return isBracketed ? finding('in a replacement, & is plain text', 'for the match, write \\&') : undefined;
      }),
  },
  {
    name: 'perl-replacement',
    severity: 'warning',
    only: 'manual',
    doc: '`$1` or `\\n` in a replacement',
    examples: [`-e '(gsub "(a)" "<$1>" "a")'`, `-e '(gsub "(a)" "<\\1>" "a")'`],
    call: (node, { values }) =>
      inReplacement(node, values, (text, pattern) => {
        const escape = [...text.matchAll(ESCAPE)].find(([, letter]) => letter === 'n' || letter === 'r')?.[0];
        const written = backquoted(text.replace(/\\[^nrt]/g, '\\$&'));
        if (escape)
          return finding(`in a replacement, ${escape} is the letter ${escape[1]}`, `write ${written}${OR_MODERN}`);
        const [dollar, group] = (pattern.includes('(') && /\$\{?([1-9])\}?/.exec(text)) || /\$(&)/.exec(text) || [];
        return dollar
          ? finding(`in a replacement, ${dollar} is plain text`, `write \\${group}${OR_MODERN}`)
          : undefined;
      }),
  },
  {
    name: 'split-delimiters',
    severity: 'warning',
    doc: 'A pattern, or a longer separator, given to `split`',
    examples: [`-pe '(split "::" line)'`, `-pe '(fields line "::")'`],
    call(node, { values }) {
      const delimiters = values.textOf(argumentsOfType(node, 'delimiters').at(0));
      if (delimiters === undefined) return undefined;
      const [modern, text] = [isModern(node.at), spellingOf(node.parts[1])];
      const message = `each ${modern ? 'character' : 'byte'} of this string is a delimiter by itself`;
      // Many that look like patterns are sound sets, such as "[]" and "+-".
      if (/\\[sSwWdD]|[ \]][+*]$/.test(delimiters))
        return finding(message, `for a pattern, write (split_rx ${backquoted(delimiters, 'r')} ${text})`);
      const marks = modern ? charactersOf(delimiters) : [...delimiters];
      const repeatsMark = !delimiters.includes('\\') && new Set(marks).size < marks.length;
      const isWhole = repeatsMark || (!modern && WIDE_CHARACTER.test(delimiters));
      return isWhole && finding(message, `to cut at the whole of it, write (fields ${text} ${excerpt(delimiters)})`);
    },
  },
  {
    name: 'separator-pattern',
    severity: 'warning',
    doc: 'A `-F` that looks like a pattern, and has no class',
    examples: ["-F ' +' -pe '$1'", "--split ' +' -pe '$1'"],
    program({ input }) {
      const { separator = '' } = input ?? {};
      const [, left, right] = /^([^|\s]+)\|([^|\s]+)$/.exec(separator) ?? [];
      if (!/\\[sdwS|.$^]|^[^+*]+[+*]$|^ [+*?]\S/.test(separator) && left === right) return undefined;
      return finding(
        '-F takes a plain string, unless that has a class in brackets',
        `for this pattern, write --split '${visible(separator)}'`,
        { place: { source: { name: '-F', text: '' }, offset: 0 } },
      );
    },
  },
];
