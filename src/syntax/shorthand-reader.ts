/** Reads fields, and the two kinds of text between backquotes. */
import { LAST_CHARACTER, spellingOf } from '../text/characters';
import { list, toList } from '../values/lists';
import { intern, type List, Pair, type Value } from '../values/values';
import { visible } from './printer';
import { ESCAPES, FIELD, INSERTION, type Key, KEY_NAME, PATTERN, TEMPLATE } from './shorthand';

const KEY = new RegExp(String.raw`(-?\d{1,9})(?![\w\x80-\xff])|(${KEY_NAME})|\{([^}\n]*)\}`, 'y');
const AFTER_FIELD = /[^ \t-\r()"';#,}`]*/y;
const TEXT = /[^`\\{]*/y;
const RAW_TEXT = /[^`\\]*/y;
const CODE_ESCAPE = /x([\da-fA-F]{2})|u\{([\da-fA-F]{1,6})\}/y;

/** The part of the reader that these need. Each function starts after the character that announced it. */
export interface Cursor {
  readonly source: { readonly text: string };
  offset: number;
  /** The forms up to the next `}`. */
  insertion(depth: number): List;
  fault(cause: string, offset: number, incomplete?: boolean): Error;
}

function take(cursor: Cursor, pattern: RegExp): RegExpExecArray | null {
  pattern.lastIndex = cursor.offset;
  const match = pattern.exec(cursor.source.text);
  if (match) cursor.offset = pattern.lastIndex;
  return match;
}

function misspeltField(token: string, rest: string): string {
  const [, operator, operand] = /^([<>=!]=?|[+*/%])([^<>=]*)$/.exec(rest) ?? [];
  const field = token.slice(0, -rest.length);
  if (operator) {
    const comparison = `(${operator.includes('=') && !/[<>]/.test(operator) ? '=' : operator} ${field} ${operand || '...'})`;
    return `an operator comes first: write ${operator === '!=' ? `(not ${comparison})` : comparison}`;
  }
  if (/^\[\d+\]/.test(rest)) return `write ${field}.${rest.slice(1).replace(']', '')}`;
  return `${token} is not a field; a name with other characters goes in braces, as in \${${token.slice(1).replace(/[{}]/g, '')}}`;
}

export function readField(cursor: Cursor, start: number): List {
  const { text } = cursor.source;
  const keys: Key[] = [];
  for (let match; (match = take(cursor, KEY)); cursor.offset++) {
    keys.push(match[1] === undefined ? (match[2] ?? match[3]) : Number(match[1]) + 0);
    if (text[cursor.offset] !== '.') break;
  }
  const rest = take(cursor, AFTER_FIELD)![0];
  const token = visible(text.slice(start, Math.min(cursor.offset, start + 80)));
  if (rest !== '' || text[cursor.offset - 1] === '.')
    throw cursor.fault(misspeltField(token, visible(rest)), start, cursor.offset === text.length);
  return new Pair(FIELD, toList(keys));
}

function readEscape(cursor: Cursor): string {
  const { text } = cursor.source;
  const start = cursor.offset - 1;
  const code = take(cursor, CODE_ESCAPE);
  if (code?.[1]) return String.fromCharCode(parseInt(code[1], 16));
  if (code) {
    const character = parseInt(code[2], 16);
    if (character <= LAST_CHARACTER && (character < 0xd800 || character > 0xdfff)) return spellingOf(character, true);
    throw cursor.fault(`\\${code[0]} is not a character`, start);
  }
  if (/^0[0-7]{2}/.test(text.slice(start + 1, start + 4)))
    throw cursor.fault('there are no octal escapes; write \\xHH, or \\e for escape', start);
  const letter = text[cursor.offset++] ?? '';
  if (Object.hasOwn(ESCAPES, letter)) return ESCAPES[letter];
  const cure = /[xu]/.test(letter)
    ? 'write \\xHH or \\u{HHHH}'
    : /[1-9&]/.test(letter)
      ? `in a replacement, write \\\\${letter}`
      : 'a backslash is \\\\, and a pattern is written r`...`';
  throw cursor.fault(`\\${visible(letter)} is not an escape; ${cure}`, start, !text.includes('`', start));
}

/** Whether what is between the braces is a string, or may be one when a macro has filled it in. */
function mayBeString(forms: List): boolean {
  return forms?.car === intern(',') ? forms.cdr?.cdr === null : typeof forms?.car === 'string' && forms.cdr === null;
}

export function readTemplate(cursor: Cursor, start: number, depth: number): Value {
  const head = new Pair(TEMPLATE, null);
  for (let last = head, literal = ''; ;) {
    literal += take(cursor, TEXT)![0];
    const mark = cursor.source.text[cursor.offset++];
    if (mark === undefined)
      throw cursor.fault("this string is never closed; a macro's template is (qquote ...)", start, true);
    if (mark === '\\') {
      literal += readEscape(cursor);
      continue;
    }
    if (mark === '`' && last === head) return literal;
    if (literal !== '') last = last.cdr = new Pair(literal, null);
    if (mark === '`') return head;
    literal = '';
    const forms = cursor.insertion(depth);
    for (last.cdr = mayBeString(forms) ? list(new Pair(INSERTION, forms)) : forms; last.cdr;) last = last.cdr;
  }
}

export function readPattern(cursor: Cursor, start: number): List {
  const { text } = cursor.source;
  for (let source = ''; ; cursor.offset += 2) {
    source += take(cursor, RAW_TEXT)![0];
    if (text[cursor.offset] === '`') {
      cursor.offset++;
      return list(PATTERN, source);
    }
    if (cursor.offset + 1 >= text.length) throw cursor.fault('this pattern is never closed', start, true);
    source += text[cursor.offset + 1] === '`' ? '`' : text.slice(cursor.offset, cursor.offset + 2);
  }
}
