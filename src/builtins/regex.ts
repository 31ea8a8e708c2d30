/** POSIX extended regular expressions. */
import { Fault } from '../os/fault';
import { builtin, primitive, type Topic } from '../runtime/declare';
import { wrongArgument } from '../runtime/errors';
import { excerpt } from '../syntax/printer';
import { cachedPattern } from '../text/regex/cache';
import type { Groups, Pattern } from '../text/regex/pattern';
import { replaceEach, splitByPattern, substitute } from '../text/regex/substitute';
import { toList } from '../values/lists';
import { RecordValue } from '../values/record';
import { Regex } from '../values/regex';
import { call, type List, Pair, type Value } from '../values/values';

/** A program sees the whole match and 19 groups, however many the pattern has. */
const REPORTED_GROUPS = 20;
/** The list of n empty strings, at index n. Every result of `matches` shares one as its tail. */
const paddings: List[] = [null];

function listOfGroups(groups: Groups): List {
  while (paddings.length < REPORTED_GROUPS) paddings.push(new Pair('', paddings[paddings.length - 1]));
  let count = Math.min(groups.length, REPORTED_GROUPS);
  let texts = paddings[REPORTED_GROUPS - count];
  while (--count >= 0) texts = new Pair(groups[count] ?? '', texts);
  return texts;
}

function recordOfGroups(groups: Groups): RecordValue {
  const texts = new Array<string>(REPORTED_GROUPS);
  for (let index = 0; index < REPORTED_GROUPS; index++)
    texts[index] = index < groups.length ? (groups[index] ?? '') : '';
  return new RecordValue(texts);
}

/** The pattern that the argument at `position` gives, compiled already or as text. */
function patternOf(value: Value, position: number): Pattern {
  if (value instanceof Regex) return value.pattern;
  if (typeof value !== 'string') throw wrongArgument(position, 'a string or a compiled regular expression', value);
  try {
    return cachedPattern(value);
  } catch (error) {
    throw error instanceof Fault ? new Fault(`bad pattern ${excerpt(value)}: ${error.message}`) : error;
  }
}

export const regexTopic: Topic = {
  title: 'Regular expressions',
  builtins: [
    builtin(
      'regcomp pattern:string [ignore_case:int] [literal:int] [utf8:any]',
      'Compiles pattern, a POSIX extended regular expression, and returns it, or returns a string that says what is wrong with it. Besides the standard syntax, \\t, \\b, \\r and \\n are a tab, a space, a carriage return and a line feed, and \\< and \\> match where a word starts and ends. There are no back-references. If ignore_case is not 0, letters match in either case. If literal is not 0, every byte of pattern stands for itself. If utf8 is true, the pattern matches UTF-8 characters in place of bytes.',
      (_, pattern, ignoreCase, literal, utf8) => {
        try {
          return new Regex(cachedPattern(pattern, { ignoreCase: !!ignoreCase, literal: !!literal, utf8: !!utf8 }));
        } catch (error) {
          if (error instanceof Fault) return error.message;
          throw error;
        }
      },
    ),
    builtin(
      'match regex:regex text:string',
      'Finds the leftmost match of regex in text, and the longest if several start there. Returns a list of the index of its first byte and the index after its last, or () if there is no match.',
      (_, { pattern }, text) => (pattern.search(text, 0) ? new Pair(pattern.start, new Pair(pattern.end, null)) : null),
    ),
    builtin(
      'matches regex:regex text:string',
      'Searches as match does, and returns a list of 20 strings: the matched text, then the text of groups 1 to 19. A group that is absent or took no part gives the empty string. Returns () if there is no match.',
      (_, { pattern }, text) => {
        const groups = pattern.groups(text, 0);
        return groups && listOfGroups(groups);
      },
    ),
    builtin(
      'substitute regex:regex template:string text:string [limit:count] -> string',
      'Returns text with the first match of regex replaced by template, or the first limit matches, or all if limit is 0. In template, \\& is the matched text, \\1 to \\9 are groups, \\0 is the tenth group, \\t is a tab and \\b is a space. \\u and \\l change the case of the next byte. \\U and \\L change the case of all that follows, even the rest of text, until \\e. Two backslashes, written as four in a program, give one.',
      (_, { pattern }, template, text, limit = 1) => substitute(pattern, template, text, limit),
    ),
    builtin(
      '~ text:string pattern:any -> bool',
      'Returns 1 if pattern matches somewhere in text, and otherwise 0. The pattern is a compiled regular expression, or a string in the syntax of regcomp. A string that does not compile is an error.',
      (_, text, pattern) => patternOf(pattern, 2).test(text),
    ),
    builtin(
      'gsub pattern:any template:string text:string -> string',
      'Returns text with every match of pattern replaced by template. The pattern is as for ~, and the template as for substitute.',
      (_, pattern, template, text) => substitute(patternOf(pattern, 1), template, text, 0),
    ),
    primitive(
      'replace_each regex:regex template_for:function text:string [limit:count] -> string',
      'Replaces the first limit matches, or all, each by the template that template_for makes of a record of its groups.',
      (_, { pattern }, templateFor, text, limit = Infinity) =>
        replaceEach(pattern, text, limit, (groups) => {
          const template = call(templateFor, recordOfGroups(groups));
          if (typeof template === 'string') return template;
          throw new Fault(`the replacement must be a string, got ${excerpt(template)}`);
        }),
    ),
    primitive(
      'split_pattern regex:regex text:string limit:count',
      'Lists the pieces of text between matches, at most limit of them unless that is 0.',
      (_, { pattern }, text, limit) => toList(splitByPattern(pattern, text, limit)),
    ),
  ],
};
