/** POSIX extended regular expressions. */
import { argumentRange } from '../../compiler/code/lambda';
import { intrinsicOf, lambdaOf } from '../../compiler/resolve/reach';
import { Fault } from '../../os/fault';
import type { Pattern } from '../../regex/pattern';
import { cutByPattern, splitByPattern, substitute, substituteSpan } from '../../regex/substitute';
import { builtin, type Builtin, primitive, type Topic } from '../../runtime/declare';
import { BY_TEXT } from '../../runtime/failures';
import { spanForm } from '../../runtime/span-form';
import { Effect, type SpanForm } from '../../runtime/traits';
import {
  ALL_MATCHES,
  groupsInSpan,
  listOfGroups,
  MATCHING,
  matchInSpan,
  searchingWith,
  withPattern,
} from '../../services/fast-forms/patterns';
import { Replacing } from '../../services/replacing';
import { display, excerpt } from '../../syntax/printer';
import { found } from '../../text/spans/arena';
import { toList } from '../../values/lists';
import { isCount, isNumeric } from '../../values/numbers';
import { regexOrComplaint } from '../../values/patterns';
import { Regex } from '../../values/regex';
import { valueOf } from '../../values/spans';
import { call, isTrue, Pair, Procedure } from '../../values/values';

const HAS_MATCH = primitive(
  'has_match regex:pattern text:string',
  'Returns 1 if there is a match, or else ().',
  (_, { pattern }, text) => (pattern.test(text) ? 1 : null),
  {
    searches: MATCHING,
    spans: [
      withPattern(
        0,
        spanForm('value span', (_, regex, start, end) =>
          regex instanceof Regex ? (regex.pattern.searcher.testSpan(start, end) ? 1 : null) : undefined,
        ),
      ),
    ],
  },
);

/** The template that inserts a text as it is. Undefined if the text seems to be meant as a template. */
function literalTemplate({ groupCount }: Pattern, text: string): string | undefined {
  if (!text.includes('\\')) return text;
  const namesGroup = text.match(/\\[1-9]/g)?.some(([, digit]) => Number(digit) <= groupCount);
  return namesGroup ? undefined : text.replaceAll('\\', '\\\\');
}

function replacingAll(templateFor: (pattern: Pattern, text: string) => string | undefined): SpanForm {
  return withPattern(
    0,
    spanForm('value value span -> span', (_, regex, text, start, end) => {
      if (!(regex instanceof Regex) || typeof text !== 'string') return undefined;
      const template = templateFor(regex.pattern, text);
      return template === undefined ? undefined : substituteSpan(regex.pattern, template, start, end, 0);
    }),
  );
}

/** It is known to run no code. */
const WITH_TEXT: Partial<Builtin> = { signature: 'gsub pattern:pattern replacement:string text:string -> string' };

const WITH_TEMPLATE: Partial<Builtin> = {
  signature: 'gsub pattern:pattern template:replacement text:string -> string',
  body: (_, { pattern }: Regex, template: string, text: string) => substitute(pattern, template, text, 0),
  spans: [replacingAll((_, template) => template)],
};

function replaceByCalling({ searcher, groupCount }: Pattern, replacer: Procedure, text: string): string {
  const lambda = lambdaOf(replacer);
  const most = lambda ? argumentRange(lambda.parameters)[1] : intrinsicOf(replacer)?.signature.required;
  const count = Math.min(groupCount + 1, most ?? Infinity);
  const replacing = Replacing.ofText(searcher, text, ALL_MATCHES);
  while (replacing.next()) {
    const result = call(replacer, ...Array.from({ length: count }, (_, number) => replacing.group(number) as string));
    if (typeof result !== 'string' && !isNumeric(result))
      throw new Fault(`the function must return a string or a number, got ${excerpt(result)}`);
    replacing.addText(display(result));
  }
  return replacing.finish(false) as string;
}

export const regexTopic: Topic = {
  title: 'Regular expressions',
  traits: { effects: Effect.Pure },
  builtins: [
    builtin(
      'regcomp pattern:string [ignore_case:int] [literal:int] [utf8:any]',
      'Compiles pattern, a POSIX extended regular expression, and returns it, or returns a string that says what is wrong with it.\n' +
        '- If ignore_case is not 0, letters match in either case.\n' +
        '- If literal is not 0, every byte of pattern stands for itself.\n' +
        '- If utf8 is true, the pattern matches UTF-8 characters in place of bytes.\n' +
        'Besides the standard syntax, \\t, \\b, \\r and \\n are a tab, a space, a carriage return and a line feed, and \\< and \\> match where a word starts and ends. There are no back-references.',
      (_, pattern, ignoreCase, literal, utf8) =>
        regexOrComplaint(pattern, { ignoreCase: !!ignoreCase, literal: !!literal, utf8: isTrue(utf8) }),
      {
        fails: BY_TEXT,
        syntax: ([, , literal, utf8]) =>
          literal && literal.constant !== 0 ? undefined : utf8 && utf8.constant !== 0 ? 'characters' : 'bytes',
      },
    ),
    builtin(
      'match regex:pattern text:string',
      'Finds the leftmost match of regex in text. Here and in the other functions, regex is a compiled pattern, or a string in the syntax of regcomp. A POSIX pattern takes the longest match that starts there. Returns a list of the index of its first byte and the index after its last, or () if there is no match.',
      (_, { pattern }, text) => (pattern.search(text, 0) ? new Pair(pattern.start, new Pair(pattern.end, null)) : null),
      {
        asTest: HAS_MATCH,
        searches: MATCHING,
        spans: [
          withPattern(
            0,
            spanForm('value span', (_, regex, start, end) =>
              regex instanceof Regex ? matchInSpan(regex.pattern, start, end) : undefined,
            ),
          ),
        ],
      },
    ),
    builtin(
      'matches regex:pattern text:string',
      'Searches as match does, and returns a list of 20 strings: the matched text, then the text of groups 1 to 19. A group that is absent or took no part gives the empty string. Returns () if there is no match.',
      (_, { pattern }, text) => {
        const groups = pattern.groups(text, 0);
        return groups && listOfGroups(groups);
      },
      {
        givesGroups: true,
        asTest: HAS_MATCH,
        searches: MATCHING,
        spans: [
          withPattern(
            0,
            spanForm('value span -> pieces', (_, regex, start, end) =>
              regex instanceof Regex ? groupsInSpan(regex.pattern, start, end) : undefined,
            ),
          ),
        ],
      },
    ),
    builtin(
      'substitute regex:pattern template:replacement text:string [limit:count] -> string',
      'Returns text with the first match of regex replaced by template, or the first limit matches, or all if limit is 0. These have a meaning in template:\n' +
        '- \\& is the matched text, \\1 to \\9 are groups, and \\0 is the tenth group.\n' +
        '- \\t is a tab and \\b is a space. Two backslashes, written as four in a program, give one.\n' +
        '- \\u and \\l change the case of the next byte.\n' +
        '- \\U and \\L change the case of all that follows, even the rest of text, until \\e.',
      (_, { pattern }, template, text, limit = 1) => substitute(pattern, template, text, limit),
      {
        spans: [
          withPattern(
            0,
            spanForm('value value span value -> span', (_, regex, template, start, end, limit = 1) =>
              regex instanceof Regex && typeof template === 'string' && isCount(limit)
                ? substituteSpan(regex.pattern, template, start, end, limit)
                : undefined,
            ),
          ),
        ],
      },
    ),
    builtin(
      '~ text:string pattern:pattern -> bool',
      'Returns 1 if pattern matches somewhere in text, and otherwise 0. The pattern is a compiled regular expression, or a string in the syntax of regcomp. A string that does not compile is an error.',
      (_, text, { pattern }) => pattern.test(text),
      {
        added: '1.0',
        forMore: 'to ignore case, begin the pattern with (?i), as in r`(?i)error`',
        searches: searchingWith(0, 0),
        spans: [
          withPattern(
            1,
            spanForm('span value', (_, start, end, regex) =>
              regex instanceof Regex ? regex.pattern.searcher.testSpan(start, end) : undefined,
            ),
          ),
        ],
      },
    ),
    builtin(
      'gsub pattern:pattern replacement:replacer text:string -> string',
      'Returns text with every match of pattern replaced. The pattern is as for ~. The replacement is one of these:\n' +
        '- A string that is written in the call. It is a template, as for substitute.\n' +
        '- A string that is computed. It is inserted as it is, but \\1 to \\9 for a group of the pattern is an error.\n' +
        '- A function. It is called with the match and its groups, or with as many of those as it takes, and its result is inserted as it is.',
      (_, { pattern }, replacement, text) => {
        if (replacement instanceof Procedure) return replaceByCalling(pattern, replacement, text);
        const template = literalTemplate(pattern, replacement);
        if (template !== undefined) return substitute(pattern, template, text, 0);
        throw new Fault(
          `the replacement ${excerpt(replacement)} is computed, so it is no template, yet it seems to name a group; ` +
            'for a template write (substitute pattern template text 0), and for plain text give a function, (lambda () text)',
        );
      },
      {
        added: '1.0',
        spans: [replacingAll(literalTemplate)],
        variant: ([, { isConstant, isText }]) => (isConstant ? WITH_TEMPLATE : isText && WITH_TEXT),
      },
    ),
    primitive(
      'begin_replacing regex:pattern replacement:any text:string [limit:count]',
      'Starts on the first limit matches, or all. replacement only keeps the places of the arguments.',
      (_, { pattern }, _replacement, text, limit = ALL_MATCHES) => Replacing.ofText(pattern.searcher, text, limit),
      {
        spans: [
          withPattern(
            0,
            spanForm('value value span value', (_, regex, _replacement, start, end, limit = ALL_MATCHES) =>
              regex instanceof Regex && isCount(limit)
                ? Replacing.ofSpan(regex.pattern.searcher, start, end, limit)
                : undefined,
            ),
          ),
        ],
      },
    ),
    primitive('next_match replacing:any -> bool', 'Moves on to a match, if there is one.', (_, state) =>
      (state as Replacing).next(),
    ),
    primitive(
      'match_group replacing:any number:any',
      'The text of a group of that match.',
      (_, state, number) => valueOf((state as Replacing).group(number as number), found.start, found.end),
      {
        dispensable: true,
        spans: [spanForm('value value -> span', (_, state, number) => (state as Replacing).group(number as number))],
      },
    ),
    primitive(
      'replace_match replacing:any template:any',
      'Puts a template in place of that match.',
      (_, state, template) => {
        if (typeof template !== 'string') throw new Fault(`the replacement must be a string, got ${excerpt(template)}`);
        (state as Replacing).add(template);
        return 1;
      },
      {
        spans: [
          spanForm('value span', (_, state, start, end) => ((state as Replacing).addSpan(start, end) ? 1 : undefined)),
        ],
      },
    ),
    primitive(
      'end_replacing replacing:any -> string',
      'The result.',
      (_, state) => (state as Replacing).finish(false) as string,
      {
        spans: [spanForm('value -> span', (_, state) => (state as Replacing).finish(true))],
      },
    ),
    builtin(
      'split_rx regex:pattern text:string [limit:count]',
      'Returns the pieces of text between the matches of regex, at most limit of them if that is given. An empty last piece is left out.',
      (_, { pattern }, text, limit = 0) => toList(splitByPattern(pattern, text, limit)),
      {
        spans: [
          withPattern(
            0,
            spanForm('value span value -> pieces', (_, regex, start, end, limit = 0) =>
              regex instanceof Regex && isCount(limit) ? cutByPattern(regex.pattern, start, end, limit) : undefined,
            ),
          ),
        ],
      },
    ),
  ],
};
