/** Strings seen as UTF-8 characters. A byte that belongs to no valid sequence is a character of its own. */
import type { Input } from '../../io/input';
import { builtin, type Topic } from '../../runtime/declare';
import { wrongArgument } from '../../runtime/errors';
import { spanForm } from '../../runtime/span-form';
import { Effect } from '../../runtime/traits';
import { terminal } from '../../terminal/terminal';
import { bytesOfCharacter, characterAt, isStrayByte, LAST_CHARACTER, widthOf } from '../../text/characters';
import { changeCase, charactersOf, countCharacters, sliceCharacters } from '../../text/utf8-strings';
import { toList } from '../../values/lists';

/** The start of a character of two, three or four bytes, with more to come. */
const UNFINISHED = /^(?:[\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]?|[\xf0-\xf4][\x80-\xbf]{0,2})$/;

/** Asks for one byte at a time, as `getchars` would, which leaves the rest of a pipe for a child process. */
function peekCharacter(input: Input): string | 0 {
  if (input.isTerminal) terminal.leaveModes();
  while (input.buffered === 0 || (input.buffered < 4 && UNFINISHED.test(input.text.slice(input.position)))) {
    if (!input.fill(1)) break;
  }
  const { text, position } = input;
  return input.buffered === 0 ? 0 : text.slice(position, position + widthOf(characterAt(text, position)));
}

export const utf8Topic: Topic = {
  title: 'UTF-8',
  traits: { effects: Effect.Pure },
  builtins: [
    builtin(
      'utf8_length text:string -> int',
      'Returns the number of characters in text. A byte that is not valid UTF-8 counts as one.',
      (_, text) => countCharacters(text),
    ),
    builtin(
      'byte_length text:string -> int',
      'Returns the number of bytes in text, whichever rules hold.',
      (_, text) => text.length,
      { spans: [spanForm('span', (_, start, end) => end - start)] },
    ),
    builtin(
      'utf8_chars text:string',
      'Returns a list of the characters of text, each as a string. A byte that is not valid UTF-8 is one of them.',
      (_, text) => toList(charactersOf(text)),
    ),
    builtin(
      'utf8_substring text:string start:count length:count -> string',
      'As substring, but start and length count characters.',
      (_, text, start, length) => sliceCharacters(text, start, length),
    ),
    builtin(
      'utf8_code text:string -> int',
      'Returns the code point of the first character of text, which must not be empty. A byte that is not valid UTF-8 gives 56320 plus its value: no character has that code, and utf8_char turns it back into the byte.',
      (_, text) => {
        if (text === '') throw wrongArgument(1, 'a string that is not empty', text);
        return characterAt(text, 0);
      },
    ),
    builtin(
      'utf8_char code:count -> string',
      'Returns the character whose code point is code, as a string. It undoes utf8_code.',
      (_, code) => {
        const isSurrogate = code >= 0xd800 && code <= 0xdfff && !isStrayByte(code);
        if (isSurrogate || code > LAST_CHARACTER) throw wrongArgument(1, 'the code point of a character', code);
        return bytesOfCharacter(code, true);
      },
    ),
    builtin(
      'utf8_getchar',
      'Returns the next character of stdin as a string, or 0 at the end of input. A byte that is not valid UTF-8 comes by itself.',
      ({ streams: { stdin } }) => {
        const character = peekCharacter(stdin);
        return character && stdin.take(character.length);
      },
      { effects: Effect.Waits },
    ),
    builtin(
      'utf8_peekchar',
      'Returns what utf8_getchar would, and leaves it on stdin to be read again.',
      (vm) => peekCharacter(vm.streams.stdin),
      { effects: Effect.Waits },
    ),
    builtin(
      'utf8_upcase text:string -> string',
      'Returns text in upper case, by the rules of Unicode, which may change its length. Bytes that are not valid UTF-8 stay.',
      (_, text) => changeCase(text, true),
    ),
    builtin('utf8_downcase text:string -> string', 'As utf8_upcase, but to lower case.', (_, text) =>
      changeCase(text, false),
    ),
  ],
};
