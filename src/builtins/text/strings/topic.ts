/** Strings, which hold bytes. Modern rules see UTF-8 characters in them. */
import { builtin, type ModernForm, primitive, type Topic } from '../../../runtime/declare';
import { wrongArgument } from '../../../runtime/errors';
import type { Interpreter } from '../../../runtime/interpreter';
import { spanForm } from '../../../runtime/span-form';
import { Effect, SpanForm } from '../../../runtime/traits';
import { display } from '../../../syntax/printer';
import { compareBytes, downcase, trim, upcase } from '../../../text/ascii';
import { endsWith, joinTwo } from '../../../text/joined-ends';
import { isNaturallyLess } from '../../../text/natural-order';
import { basename, dirname, suffixStart } from '../../../text/paths';
import { bytes, span } from '../../../text/spans/arena';
import { putCharactersInCase, textInCase } from '../../../text/spans/cases';
import { charactersWithin, countInSpan, skipInSpan } from '../../../text/spans/characters';
import { cutAt, cutAtAny, cutWords } from '../../../text/spans/cutting';
import { nextPossibly, positionInSpan } from '../../../text/spans/finding';
import { chompSpan, hasTextAt, spanWithin, trimSpan } from '../../../text/spans/reading';
import { beginText, keepText, putInCase } from '../../../text/spans/scratch';
import { chomp, expandTabs } from '../../../text/strings';
import { decodeBase64, decodeForm, encodeBase64, encodeForm } from '../../../text/transfer';
import {
  changeFirstCase,
  chopCharacter,
  countCharacters,
  findCharacters,
  isAscii,
  sliceCharacters,
} from '../../../text/utf8-strings';
import { isList, toList } from '../../../values/lists';
import { isCount, isNumeric } from '../../../values/numbers';
import { splitAt, splitByCharacters, splitBytes, splitWords } from '../../../values/pieces';
import { Stack } from '../../../values/stack';
import { isTrue, type Value } from '../../../values/values';
import { CONCATENATING, JOINING } from './spans';

/** Joins the strings in the parts, of which the first is the argument at `position`. */
function joinParts(separator: string, parts: readonly Value[], position: number, takesNumbers: boolean): string {
  let joined: string | undefined;
  for (let index = 0; index < parts.length; index++)
    joined = joinOnto(joined, separator, parts[index], position + index, takesNumbers);
  return joined ?? '';
}

/** `joined` is undefined before the first string. */
function joinOnto(
  joined: string | undefined,
  separator: string,
  part: Value,
  position: number,
  takesNumbers: boolean,
): string | undefined {
  if (typeof part !== 'string' && takesNumbers && isNumeric(part)) part = display(part);
  if (typeof part === 'string') return joined === undefined ? part : joinTwo(joined, separator + part);
  if (part instanceof Stack) part = toList(part.toArray());
  if (!isList(part)) throw wrongArgument(position, 'a string or a list of strings', part, 'string');
  for (let rest = part; rest !== null; rest = rest.cdr)
    joined = joinOnto(joined, separator, rest.car, position, takesNumbers);
  return joined;
}

function changingCase(upper: boolean, put = putInCase): SpanForm {
  return spanForm('span value -> span', (_, start, end, all = 1) =>
    isTrue(all) ? keepText(put(beginText(), start, end, upper)) : undefined,
  );
}

function modernCase(upper: boolean): ModernForm<(vm: Interpreter, text: string, all: Value | undefined) => string> {
  return {
    doc: 'it changes the letters of every script.',
    body: (_, text, all = 1) => (isTrue(all) ? textInCase : changeFirstCase)(text, upper),
    spans: [changingCase(upper, putCharactersInCase)],
  };
}

function splitting(canCutAt: (delimiters: string) => boolean): SpanForm {
  return spanForm('value span value -> pieces', (_, delimiters, start, end, limit = 0) => {
    if (typeof delimiters !== 'string' || delimiters === '' || !isCount(limit) || !canCutAt(delimiters))
      return undefined;
    return delimiters.length === 1 && limit === 0
      ? cutAt(start, end, delimiters)
      : cutAtAny(start, end, delimiters, limit);
  });
}

function expandChecked(width: number, text: string, measure?: (part: string) => number): string {
  if (width <= 0) throw wrongArgument(1, 'a positive fixnum', width);
  return expandTabs(text, width, measure);
}

function positionInCharacters(start: number, end: number, part: string, from: number): number | undefined {
  const offset = positionInSpan(start, end, part, from === 0 ? 0 : skipInSpan(start, end, from) - start);
  if (offset === undefined || offset <= 0) return offset;
  // A stray byte may be found inside a character.
  return (bytes[start + offset] & 0xc0) === 0x80 ? undefined : countInSpan(start, start + offset);
}

export const stringTopic: Topic = {
  title: 'Strings',
  traits: { effects: Effect.Pure },
  builtins: [
    builtin(
      'split delimiters:delimiters text:string [limit:count]',
      'Cuts text at every byte that is in delimiters, and returns a list of the pieces, empty ones included. If delimiters is empty, each byte of text is a piece. A limit other than 0 is the most pieces to make: the last is then the rest of text.',
      (_, delimiters, text, limit = 0) =>
        delimiters === '' ? splitBytes(text, limit) : splitAt(delimiters, text, limit),
      {
        spans: [splitting(() => true)],
        modern: {
          doc: 'the delimiters, and the pieces if there are none, are characters.',
          body: (_, delimiters, text, limit = 0) => splitByCharacters(delimiters, text, limit),
          spans: [splitting((marks) => (marks.length === 1 ? marks.charCodeAt(0) < 0x80 : isAscii(marks)))],
        },
      },
    ),
    builtin(
      'join separator:string part:any more:any... -> string',
      'Returns the strings in part and more as one string, with separator between each two. Each argument is a string, or a list of strings nested to any depth.',
      (_, separator, part, more) => joinParts(separator, [part, ...more], 2, false),
      {
        joins: true,
        joinsLists: true,
        spans: [JOINING],
        modern: {
          doc: 'it takes numbers too.',
          body: (_, separator, part, more) => joinParts(separator, [part, ...more], 2, true),
        },
      },
    ),
    builtin(
      'expand width:int text:string -> string',
      'Returns text with each tab replaced by the spaces that reach the next tab stop. Stops are width bytes apart, from the start of each line. The width must be positive.',
      (_, width, text) => expandChecked(width, text),
      {
        modern: { doc: 'it counts characters.', body: (_, width, text) => expandChecked(width, text, countCharacters) },
      },
    ),
    builtin(
      'substring text:string start:count length:count -> string',
      'Returns length bytes of text from the index start, counting from 0, or as many as there are. A length of 0 takes all the rest. A start at or past the end gives the empty string.',
      (_, text, start, length) => text.slice(start, length === 0 ? text.length : start + length),
      {
        spans: [
          spanForm('span value value -> span', (_, start, end, from, length) =>
            isCount(from) && isCount(length) ? spanWithin(start, end, from, length) : undefined,
          ),
        ],
        modern: {
          doc: 'it counts characters.',
          body: (_, text, start, length) => sliceCharacters(text, start, length),
          spans: [
            spanForm('span value value -> span', (_, start, end, from, length) =>
              isCount(from) && isCount(length) ? charactersWithin(start, end, from, length) : undefined,
            ),
          ],
        },
      },
    ),
    builtin(
      'chop text:string -> string',
      'Returns text without its last byte. The empty string stays empty.',
      (_, text) => text.slice(0, -1),
      {
        trims: true,
        spans: [spanForm('span -> span', (_, start, end) => span(start, end > start ? end - 1 : end))],
        modern: {
          doc: 'it drops a whole character.',
          body: (_, text) => chopCharacter(text),
          spans: [
            spanForm('span -> span', (_, start, end) =>
              start < end && bytes[end - 1] < 0x80 ? span(start, end - 1) : undefined,
            ),
          ],
        },
      },
    ),
    builtin(
      'chomp text:string -> string',
      'Returns text without the line feeds and carriage returns at its end, however many.',
      (_, text) => chomp(text),
      { trims: true, spans: [spanForm('span -> span', (_, start, end) => chompSpan(start, end))] },
    ),
    builtin(
      'strcmp a:string b:string -> int',
      'Compares a with b byte by byte. Returns a negative fixnum if a comes first, 0 if they are the same, and a positive one if b comes first. Where two bytes differ, the result is their difference.',
      (_, a, b) => compareBytes(a, b),
    ),
    builtin(
      'natural_less a:string b:string -> bool',
      'Returns 1 if a comes before b, and otherwise 0. Runs of digits compare by value, so "a2" comes before "a10", and all else by bytes. Strings that differ only in leading zeros compare by bytes.',
      (_, a, b) => isNaturallyLess(a, b),
    ),
    builtin(
      'trim text:string -> string',
      'Returns text without the ASCII white space at its start and end, line ends included.',
      (_, text) => trim(text),
      { trims: true, spans: [spanForm('span -> span', (_, start, end) => trimSpan(start, end))] },
    ),
    builtin(
      'starts_with text:string prefix:string -> bool',
      'Returns 1 if text starts with prefix, and otherwise 0.',
      (_, text, prefix) => text.startsWith(prefix),
      {
        spans: [
          spanForm('span value', (_, start, end, prefix) =>
            typeof prefix === 'string' ? prefix.length <= end - start && hasTextAt(start, prefix) : undefined,
          ),
        ],
      },
    ),
    builtin(
      'ends_with text:string suffix:string -> bool',
      'Returns 1 if text ends with suffix, and otherwise 0.',
      (_, text, suffix) => endsWith(text, suffix),
      {
        spans: [
          spanForm('span value', (_, start, end, suffix) =>
            typeof suffix === 'string'
              ? suffix.length <= end - start && hasTextAt(end - suffix.length, suffix)
              : undefined,
          ),
        ],
      },
    ),
    builtin(
      'position text:string part:string [from:count] -> int',
      'Returns the index of the first occurrence of part in text, or of the first that starts at the index from or later. Returns -1 if there is none.',
      (_, text, part, from = 0) => (from > text.length ? -1 : text.indexOf(part, from)),
      {
        modern: {
          doc: 'it counts characters.',
          body: (_, text, part, from = 0) => findCharacters(text, part, from),
          spans: [
            spanForm('span value value', (_, start, end, part, from = 0) =>
              typeof part === 'string' && isCount(from) ? positionInCharacters(start, end, part, from) : undefined,
            ),
          ],
        },
        searches: {
          subject: 0,
          missing: -1,
          lookAhead: () => (part, from) => (typeof part === 'string' ? nextPossibly(part, from) : from),
        },
        spans: [
          spanForm('span value value', (_, start, end, part, from = 0) =>
            typeof part === 'string' && isCount(from) ? positionInSpan(start, end, part, from) : undefined,
          ),
        ],
      },
    ),
    builtin(
      'basename path:string -> string',
      'Returns the last component of path, ignoring slashes at its end. A path of slashes alone gives "/". The file need not exist.',
      (_, path) => basename(path),
    ),
    builtin(
      'dirname path:string -> string',
      'Returns the directory that holds the last component of path, or "." if path names none. The file need not exist.',
      (_, path) => dirname(path),
    ),
    builtin(
      'base64_encode bytes:string -> string',
      'Returns bytes in base64, padded, on one line with no line end.',
      (_, bytes) => encodeBase64(bytes),
    ),
    builtin(
      'base64_decode text:string',
      'Returns the bytes that text stands for, or 0 if it is not base64. The alphabet may be the usual one or that for URLs, the padding may be left out, and line ends are ignored.',
      (_, text) => decodeBase64(text) ?? 0,
    ),
    builtin(
      'form_encode text:string -> string',
      'Returns text encoded as a name or value of an HTML form. ASCII letters, digits and the marks * - . _ stay, a space becomes +, and any other byte becomes % and two hexadecimal digits.',
      (_, text) => encodeForm(text),
    ),
    builtin(
      'form_decode text:string -> string',
      'Returns text with the encoding of HTML forms undone: + becomes a space, and % with two hexadecimal digits becomes that byte. Any other % stays.',
      (_, text) => decodeForm(text),
    ),
    primitive(
      'concat_text part:any... -> string',
      'Joins strings and nested lists of strings.',
      (_, parts) => joinParts('', parts, 1, false),
      { joins: true, spans: [CONCATENATING], modern: { body: (_, parts) => joinParts('', parts, 1, true) } },
    ),
    builtin(
      'tokenize text:string',
      'Returns the runs of bytes in text that are not white space, as a list.',
      (_, text) => splitWords(text),
      { spans: [spanForm('span -> pieces', (_, start, end) => cutWords(start, end, true))] },
    ),
    builtin(
      'upcase text:string [all:any] -> string',
      'Returns text with its ASCII letters in upper case. If all is given and false, only the first in lower case is changed.',
      (_, text, all = 1) => (isTrue(all) ? upcase(text) : text.replace(/[a-z]/, upcase)),
      { spans: [changingCase(true)], modern: modernCase(true) },
    ),
    builtin(
      'downcase text:string [all:any] -> string',
      'Returns text with its ASCII letters in lower case. If all is given and false, only the first in upper case is changed.',
      (_, text, all = 1) => (isTrue(all) ? downcase(text) : text.replace(/[A-Z]/, downcase)),
      { spans: [changingCase(false)], modern: modernCase(false) },
    ),
    primitive(
      'suffix_start path:string -> int',
      'Returns the index of the dot that starts the last suffix, or -1.',
      (_, path) => suffixStart(path),
    ),
  ],
};
