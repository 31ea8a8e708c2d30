/** The value of one token, from its spelling. */
import { bytesOfCharacter, LAST_CHARACTER } from '../text/characters';
import { list, toList } from '../values/lists';
import { parseFixnum, parseInteger } from '../values/numbers';
import { intern, Pair, Real, type Value } from '../values/values';
import { visible } from './printer';
import { ESCAPES, EVERY, EVERY_DEPTH, FIELD, type Key, KEY_NAME, PATTERN } from './shorthand';
import type { TokenKind } from './tokens';

const SYMBOL = /^(?:[A-Za-z_]\w*|[-+*/%<>=!?&|~^$@:]+)$/;
const FIXNUM = /^[-+]?\d+$/;
const REAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?$/;
const KEY = new RegExp(String.raw`(-?\d{1,9})(?![\w\x80-\xff])|(${KEY_NAME})|\{([^}\n]*)\}|(\*\*?)`, 'y');
const TEXT_ESCAPE = /\\(x[\da-fA-F]{2}|u\{[\da-fA-F]{1,6}\}|0[0-7]{2}|[^]?)/g;

const advice = (): typeof import('./advice') => require('./advice');

/** `offset` is within the token. */
export class BadLiteral {
  constructor(
    readonly cause: string,
    readonly offset = 0,
  ) {}
}

function readWord(word: string, isModern: boolean): Value {
  if (SYMBOL.test(word)) return intern(word);
  const integer = !FIXNUM.test(word) ? undefined : isModern ? parseInteger(word) : parseFixnum(word);
  if (integer !== undefined) return integer;
  if (!REAL.test(word)) throw new BadLiteral(advice().adviceForToken(word));
  if (!Number.isFinite(Number(word))) throw new BadLiteral('this number is too large for a real');
  return new Real(Number(word));
}

/** The escapes of a string in double quotes. Any other backslash stands for itself. */
export function stringEscapes(isModern: boolean): RegExp {
  return isModern ? /\\(["\\tnr])/g : /\\(["\\])/g;
}

export function readString(spelling: string, isModern: boolean): string {
  const text = spelling.slice(1, -1);
  return text.includes('\\') ? text.replace(stringEscapes(isModern), (_, mark) => ESCAPES[mark] ?? mark) : text;
}

function misspeltField(token: string, rest: string): string {
  const [, operator, operand] = /^([<>=!]=?|[+*/%])([^<>=]*)$/.exec(rest) ?? [];
  const field = token.slice(0, -rest.length);
  if (operator && !(operator === '%' && !operand)) {
    const comparison = `(${operator.includes('=') && !/[<>]/.test(operator) ? '=' : operator} ${field} ${operand || '...'})`;
    return `an operator comes first: write ${operator === '!=' ? `(not ${comparison})` : comparison}`;
  }
  if (/^\[\d+\]/.test(rest)) return `write ${field}.${rest.slice(1).replace(']', '')}`;
  if (rest.startsWith('[]')) return `write ${field}.*${rest.slice(2)}`;
  const keys = token.slice(1).replace(/[{}]/g, '').split('.');
  const braced = keys.map((key) => (/^\w+$/.test(key) ? key : `{${key}}`)).join('.');
  return `${token} is not a field; a name with other characters goes in braces, as in $${braced.includes('{') && !keys.includes('') ? braced : `{${keys.join('.')}}`}`;
}

function readField(spelling: string): Value {
  const keys: Key[] = [];
  let at = 1;
  for (let match; (KEY.lastIndex = at) && (match = KEY.exec(spelling)); at++) {
    const [, index, name, inBraces, stars] = match;
    keys.push(
      stars ? (stars === '*' ? EVERY : EVERY_DEPTH) : index === undefined ? (name ?? inBraces) : Number(index) + 0,
    );
    if (spelling[(at = KEY.lastIndex)] !== '.') break;
  }
  if (at < spelling.length || spelling.endsWith('.'))
    throw new BadLiteral(misspeltField(visible(spelling.slice(0, 80)), visible(spelling.slice(at))));
  return new Pair(FIELD, toList(keys));
}

function readEscape(_: string, escape: string, offset: number): string {
  if (Object.hasOwn(ESCAPES, escape)) return ESCAPES[escape];
  if (/^x../.test(escape)) return String.fromCharCode(parseInt(escape.slice(1), 16));
  if (escape.startsWith('u{')) {
    const character = parseInt(escape.slice(2), 16);
    if (character <= LAST_CHARACTER && (character < 0xd800 || character > 0xdfff))
      return bytesOfCharacter(character, true);
    throw new BadLiteral(`\\${escape} is not a character`, offset);
  }
  if (escape[0] === '0') throw new BadLiteral('there are no octal escapes; write \\xHH, or \\e for escape', offset);
  const fix = /[xu]/.test(escape)
    ? 'write \\xHH or \\u{HHHH}'
    : /[1-9&]/.test(escape)
      ? `in a replacement, write \\\\${escape}`
      : 'a backslash is \\\\, and a pattern is written r`...`';
  throw new BadLiteral(`\\${visible(escape)} is not an escape; ${fix}`, offset);
}

function readPattern(spelling: string): Value {
  return list(
    PATTERN,
    spelling.slice(2, -1).replace(/\\[^]/g, (escape) => (escape === '\\`' ? '`' : escape)),
  );
}

export function readLiteral(kind: TokenKind, spelling: string, isModern: boolean): Value {
  if (kind === 'string') return readString(spelling, isModern);
  if (kind === 'text') return spelling.replace(TEXT_ESCAPE, readEscape);
  if (kind === 'pattern') return readPattern(spelling);
  return kind === 'field' ? readField(spelling) : readWord(spelling, isModern);
}
