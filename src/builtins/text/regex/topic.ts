/** Compiling patterns, matching and replacing. */
import { argumentRange } from '../../../compiler/code/lambda';
import { intrinsicOf, lambdaOf } from '../../../compiler/resolve/reach';
import { Fault } from '../../../os/fault';
import type { Pattern } from '../../../regex/pattern';
import { cutByPattern, splitByPattern, substitute, substituteSpan } from '../../../regex/substitute';
import { modernTemplateOf, type Template } from '../../../regex/template';
import { builtin, type ModernForm, primitive, type Topic, type Traits } from '../../../runtime/declare';
import { BY_TEXT } from '../../../runtime/failures';
import { spanForm } from '../../../runtime/span-form';
import { Effect, type SpanForm } from '../../../runtime/traits';
import { display, excerpt } from '../../../syntax/printer';
import { found } from '../../../text/spans/arena';
import { indexAtOffset } from '../../../text/utf8-strings';
import { list, toList } from '../../../values/lists';
import { isCount, isNumeric } from '../../../values/numbers';
import { regexIfGood, regexOrComplaint } from '../../../values/patterns';
import { Regex } from '../../../values/regex';
import { valueOf } from '../../../values/spans';
import { call, isTrue, Pair, Procedure, type Value } from '../../../values/values';
import {
  ALL_MATCHES,
  groupsInSpan,
  listOfGroups,
  matchInCharacters,
  MATCHING,
  matchInSpan,
  searchingWith,
  withPattern,
} from './matching';
import { Replacing } from './replacing';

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

function checkedLiteral(pattern: Pattern, text: string): string {
  const template = literalTemplate(pattern, text);
  if (template !== undefined) return template;
  throw new Fault(
    `the replacement ${excerpt(text)} is computed, so it is no template, yet it seems to name a group; ` +
      'for a template write (substitute pattern template text 0), and for plain text give a function, (lambda () text)',
  );
}

type Templating = (pattern: Pattern, text: string) => string | Template | undefined;

const asWritten = (_: Pattern, text: string): string => text;
const withDollars = (pattern: Pattern, text: string): Template => modernTemplateOf(text, pattern);

/** `usualLimit` is for a call that gives none. */
function replacing(templateFor: Templating, usualLimit: number): SpanForm {
  return withPattern(
    0,
    spanForm('value value span value -> span', (_, regex, text, start, end, limit = usualLimit) => {
      if (!(regex instanceof Regex) || typeof text !== 'string' || !isCount(limit)) return undefined;
      const template = templateFor(regex.pattern, text);
      return template === undefined ? undefined : substituteSpan(regex.pattern, template, start, end, limit);
    }),
  );
}

function byTemplate(templateFor: Templating, usualLimit: number): ModernForm {
  return {
    body: (_, { pattern }: Regex, template: string, text: string, limit = usualLimit) =>
      substitute(pattern, templateFor(pattern, template)!, text, limit),
    spans: [replacing(templateFor, usualLimit)],
  };
}

/** With a constant or with text, `gsub` is known to run no code. */
function gsubVariant(templateFor: Templating): Traits['variant'] {
  const signature = (type: string): string => `gsub pattern:pattern replacement:${type} text:string -> string`;
  return ([, { isConstant, isText }]) =>
    isConstant
      ? { ...byTemplate(templateFor, 0), signature: signature('replacement') }
      : isText && { signature: signature('string') };
}

function insertedText(value: Value, what: string): string {
  if (typeof value === 'string' || isNumeric(value)) return display(value);
  throw new Fault(`${what} a string or a number, got ${excerpt(value)}`);
}

/** The function gets the match and its groups, or as many of those as it takes. */
function addResultOf(replacer: Procedure, state: Replacing): void {
  const lambda = lambdaOf(replacer);
  const most = lambda ? argumentRange(lambda.parameters)[1] : intrinsicOf(replacer)?.signature.required;
  const length = Math.min(state.pattern.groupCount + 1, most ?? Infinity);
  const groups: Value[] = [];
  for (let number = 0; number < length; number++) groups.push(valueOf(state.group(number), found.start, found.end));
  state.addText(insertedText(call(replacer, ...groups), 'the function must return'));
}

/** The library function that does the work of `gsub`, for a function that takes so many arguments. */
function gsubWith(count: number, [pattern]: readonly (Value | undefined)[], isModern?: boolean): string | undefined {
  const regex = typeof pattern === 'string' ? regexIfGood(pattern, { modern: isModern }) : pattern;
  const hasGroups = regex instanceof Regex && count <= regex.pattern.groupCount + 1;
  return count === 1 || (hasGroups && (count === 2 || count === 3)) ? `gsub_with_${count}` : undefined;
}

function replaceComputed(pattern: Pattern, replacement: string | Procedure, text: string): string {
  if (typeof replacement === 'string') return substitute(pattern, checkedLiteral(pattern, replacement), text, 0);
  const state = Replacing.ofText(pattern, text, ALL_MATCHES);
  while (state.next()) addResultOf(replacement, state);
  return state.finish(false) as string;
}

function addComputed(_: unknown, state: Value, replacement: Value): Value {
  const replacing = state as Replacing;
  if (replacement instanceof Procedure) addResultOf(replacement, replacing);
  else replacing.add(checkedLiteral(replacing.pattern, insertedText(replacement, 'the replacement must be')));
  return 1;
}

const ADDING_TEMPLATE: ModernForm = {
  body(_, state: Replacing, template: Value) {
    state.addModernTemplate(insertedText(template, 'the replacement must be'));
    return 1;
  },
  spans: undefined,
};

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
        modern: {
          doc: 'a pattern in a string has the syntax of regex, with \\< and \\> too, and between brackets \\b is still a space. It matches characters, and takes the longest match unless it has a lazy repeat.',
          body: (_, pattern, ignoreCase, literal) =>
            regexOrComplaint(pattern, { ignoreCase: !!ignoreCase, literal: !!literal, modern: true }),
        },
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
        modern: {
          doc: 'the indexes count characters.',
          body: (_, { pattern }, text) =>
            pattern.search(text, 0) ? list(indexAtOffset(text, pattern.start), indexAtOffset(text, pattern.end)) : null,
          spans: [
            withPattern(
              0,
              spanForm('value span', (_, regex, start, end) =>
                regex instanceof Regex ? matchInCharacters(regex.pattern, start, end) : undefined,
              ),
            ),
          ],
        },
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
        '- \\u and \\l change the case of the next character.\n' +
        '- \\U and \\L change the case of all that follows, even the rest of text, until \\e.',
      (_, { pattern }, template, text, limit = 1) => substitute(pattern, template, text, limit),
      {
        spans: [replacing(asWritten, 1)],
        modern: {
          doc: 'a template that is written as a constant may also have $& for the match, and $1 or ${name} for a group that the pattern has. \\$ is a dollar sign.',
          variant: ([, { isConstant }]) => isConstant && byTemplate(withDollars, 1),
        },
      },
    ),
    builtin(
      '~ text:string pattern:pattern -> bool',
      'Returns 1 if pattern matches somewhere in text, and otherwise 0. The pattern is a compiled regular expression, or a string in the syntax of regcomp. A string that does not compile is an error.',
      (_, text, { pattern }) => pattern.test(text),
      {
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
      (_, { pattern }, replacement, text) => replaceComputed(pattern, replacement, text),
      {
        spans: [replacing(literalTemplate, 0)],
        inLibrary: gsubWith,
        variant: gsubVariant(asWritten),
        modern: { variant: gsubVariant(withDollars) },
      },
    ),
    primitive(
      'begin_replacing regex:pattern replacement:any text:string [limit:count]',
      'Starts on the first limit matches, or all. replacement only keeps the places of the arguments.',
      (_, { pattern }, _replacement, text, limit = ALL_MATCHES) => Replacing.ofText(pattern, text, limit),
      {
        spans: [
          withPattern(
            0,
            spanForm('value value span value', (_, regex, _replacement, start, end, limit = ALL_MATCHES) =>
              regex instanceof Regex && isCount(limit) ? Replacing.ofSpan(regex.pattern, start, end, limit) : undefined,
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
        modern: {
          body: addComputed,
          variant: ([, { isConstant, isText, isNumber }]) =>
            isConstant
              ? ADDING_TEMPLATE
              : !isText && !isNumber && { signature: 'replace_match replacing:any template:replacer' },
        },
      },
    ),
    primitive(
      'insert_result replacing:any result:any',
      'Puts what the function of a gsub has returned in place of that match.',
      (_, state, result) => {
        (state as Replacing).addText(insertedText(result, 'the function must return'));
        return 1;
      },
      { spans: [spanForm('value span', (_, state, start, end) => ((state as Replacing).insertSpan(start, end), 1))] },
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
