/** Patterns in Perl's syntax, and taking matches out of a text with a pattern of either kind. */
import { Fault } from '../../os/fault';
import type { Groups, Pattern } from '../../regex/pattern';
import { allMatches, cutMatches } from '../../regex/substitute';
import { builtin, type Topic } from '../../runtime/declare';
import { wrongArgument } from '../../runtime/errors';
import { spanForm } from '../../runtime/span-form';
import { Effect } from '../../runtime/traits';
import { excerpt } from '../../syntax/printer';
import { bytes, span } from '../../text/spans/arena';
import { toList } from '../../values/lists';
import { isCount } from '../../values/numbers';
import { regexFrom } from '../../values/patterns';
import { Regex } from '../../values/regex';
import { Table } from '../../values/table';
import { call, type Procedure, type Value } from '../../values/values';
import { MATCHING, withPattern } from './regex/matching';

/** Undefined if the pattern has no such group. */
function groupNumber({ groupCount, groupNames }: Pattern, group: Value | undefined): number | undefined {
  if (group === undefined) return groupCount > 0 ? 1 : 0;
  if (typeof group === 'string') return groupNames.get(group);
  return isCount(group) && group <= groupCount ? group : undefined;
}

function refuseGroup({ source, groupCount }: Pattern, group: Value): never {
  if (typeof group === 'string') throw new Fault(`the pattern ${excerpt(source)} has no group named ${excerpt(group)}`);
  if (!isCount(group)) throw wrongArgument(3, 'the number or the name of a group', group);
  throw new Fault(`the pattern ${excerpt(source)} has no group ${group}: it has ${groupCount || 'none'}`);
}

function captureInSpan(
  pattern: Pattern,
  start: number,
  end: number,
  group: Value | undefined,
): true | null | undefined {
  const number = groupNumber(pattern, group);
  if (number === undefined) return undefined;
  const { searcher } = pattern;
  if (!(number === 0 ? searcher.search(bytes, start, end, start) : searcher.searchWithGroups(bytes, start, end)))
    return null;
  const { spans } = searcher;
  return spans[2 * number] < 0 ? span(start, start) : span(spans[2 * number], spans[2 * number + 1]);
}

function perlPattern(value: Value): Pattern {
  if (value instanceof Regex) return value.pattern;
  if (typeof value !== 'string') throw wrongArgument(1, 'a string or a compiled regular expression', value);
  return regexFrom(value, { perl: true }).pattern;
}

function tableOfGroups({ groupNames }: Pattern, groups: Groups): Table {
  return Table.from([...groupNames].map(([name, number]) => [name, groups[number] ?? null]));
}

function replaceNamedGroups(pattern: Pattern, text: string, replacer: Procedure): string {
  let [result, copied] = ['', 0];
  for (let from = 0, groups; (groups = pattern.groups(text, from));) {
    const { start, end } = pattern;
    const replacement = call(replacer, tableOfGroups(pattern, groups));
    if (typeof replacement !== 'string')
      throw new Fault(`the function must return a string, got ${excerpt(replacement)}`);
    result += text.slice(copied, start) + replacement;
    from = (copied = end) > start ? end : pattern.stepOver(text, end);
  }
  return result + text.slice(copied);
}

export const patternsTopic: Topic = {
  title: 'Finding with patterns',
  traits: { effects: Effect.Pure },
  builtins: [
    builtin(
      'regex text:string',
      'Compiles text, a pattern in the syntax of Perl and RE2, and returns a compiled regular expression. A bad pattern is an error. A fixed pattern is better written as r and its text between backquotes.\n' +
        'It has \\d, \\w, \\s, \\b, \\p{L}, lazy repeats such as *?, the flags (?imsx), (?:x) and (?<name>x). It matches UTF-8 characters, and of the matches that start leftmost it takes the first, as Perl does. Time is linear, so back-references and look-around are refused.',
      (_, text) => regexFrom(text, { perl: true }),
    ),
    builtin(
      'find_all pattern:pattern text:string',
      'Returns a list of the text of every match of pattern in text. These are the matches that gsub replaces, so an empty match directly after another match is left out. The pattern is as for ~.',
      (_, { pattern }, text) => toList(allMatches(pattern, text)),
      {
        searches: MATCHING,
        spans: [
          withPattern(
            0,
            spanForm('value span -> pieces', (_, regex, start, end) =>
              regex instanceof Regex ? cutMatches(regex.pattern, start, end) : undefined,
            ),
          ),
        ],
      },
    ),
    builtin(
      'capture pattern:pattern text:string [group:any]',
      'Returns the text of a group in the first match of pattern in text, or () if there is no match. The pattern is as for ~.\n' +
        'The group is a number, where 0 is the whole match, or a name. If it is left out it is 1, or 0 for a pattern with no groups. A group that took no part gives the empty string, and one that the pattern does not have is an error.',
      (_, { pattern }, text, group) => {
        const number = groupNumber(pattern, group) ?? refuseGroup(pattern, group!);
        if (number === 0) return pattern.search(text, 0) ? text.slice(pattern.start, pattern.end) : null;
        const groups = pattern.groups(text, 0);
        return groups && (groups[number] ?? '');
      },
      {
        mayFindNothing: true,
        searches: MATCHING,
        spans: [
          withPattern(
            0,
            spanForm('value span value -> span', (_, regex, start, end, group) =>
              regex instanceof Regex ? captureInSpan(regex.pattern, start, end, group) : undefined,
            ),
          ),
        ],
      },
    ),
    builtin(
      'named_groups pattern:any text:string',
      'Returns a table from the name of each group to its text in the first match of pattern in text, or () if there is no match. A group that took no part has (). A pattern in a string has the syntax of regex.',
      (_, given, text) => {
        const pattern = perlPattern(given);
        const groups = pattern.groups(text, 0);
        return groups && tableOfGroups(pattern, groups);
      },
    ),
    builtin(
      'replace_named_groups pattern:any text:string replacer:function -> string',
      'Returns text with each match of pattern replaced by the string that replacer returns. That is given the table of the match, as from named_groups.',
      (_, pattern, text, replacer) => replaceNamedGroups(perlPattern(pattern), text, replacer),
    ),
  ],
};
