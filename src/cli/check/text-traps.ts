/** Strings that do not mean what they would in awk, sed or Perl. Each function gives a warning, or undefined. */
import { excerpt, visible } from '../../syntax/printer';
import { charactersOf } from '../../text/utf8-strings';
import { Regex } from '../../values/regex';
import type { Value } from '../../values/values';

const LONGEST_SHOWN = 50;
const ESCAPE = /\\([^])/g;
/** An escape, a set in brackets, a range of counts, or one other byte. */
const PATTERN_TOKEN = /\\[^]|\[\^?\]?(?:\[:\w+:\]|[^\]])*\]|\{\d*,\d*\}|[^]/g;
const WORD_TOKEN = /^(?:[\w\x80-\xff[]|\\[wdS])/;
const WIDE_CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/;

/** Ends a warning about a trap that only the manual's rules have. */
export const OR_MODERN = ', or begin with (use modern)';

export function backquoted(text: string, prefix = ''): string {
  const escaped = text.replace(prefix ? /`/g : /[{`]/g, '\\$&');
  return `${prefix}\`${text.length > LONGEST_SHOWN ? '...' : visible(escaped)}\``;
}

export function escapeTrap(text: string, isModern: boolean): string | undefined {
  const [escape] = /\\(?:e|033|x1[bB])(?=\[)/.exec(text) ?? (isModern ? [] : /\\[tnr]/.exec(text)) ?? [];
  const cure = `write ${backquoted(text.replaceAll('\\033', '\\e'))}${/[tnr]/.test(escape ?? '') ? OR_MODERN : ''}`;
  return escape && `a string in double quotes has no ${escape} escape; ${cure}`;
}

export function tokensOf(pattern: Value | undefined): string[] {
  const source = pattern instanceof Regex ? pattern.pattern.source : pattern;
  return (typeof source === 'string' && source.match(PATTERN_TOKEN)) || [];
}

/** How many groups a pattern has, if one of them can be there only to capture. Otherwise 0. */
export function capturingGroups(pattern: Value | undefined): number {
  const shape = tokensOf(pattern)
    .map((token) => (token[0] === '{' ? '+' : /^[()|*+?]$/.test(token) ? token : 'x'))
    .join('');
  return /\((?!\?)[x?]*[*+][x*+?]*\)(?![*+?])/.test(shape) ? shape.match(/\((?!\?)/g)!.length : 0;
}

/** `pattern` is undefined unless it is a constant. */
export function replacementTrap(text: string, pattern: Value | undefined, isModern: boolean): string | undefined {
  const hasGroups = tokensOf(pattern).includes('(');
  const missing =
    pattern !== undefined && !hasGroups && [...text.matchAll(ESCAPE)].find(([, digit]) => /[1-9]/.test(digit));
  if (missing)
    return `the pattern has no group for ${missing[0]}; write (...) with no backslashes, or \\& for the match`;
  if (/(?:^|[^\\])[[(<{*_'"]&[\])>}*_'"]|>&<\//.test(text))
    return 'in a replacement, & is plain text; for the match, write \\&';
  if (isModern) return undefined;
  const escape = [...text.matchAll(ESCAPE)].find(([, letter]) => letter === 'n' || letter === 'r')?.[0];
  if (escape)
    return `in a replacement, ${escape} is the letter ${escape[1]}; write ${backquoted(text.replace(/\\[^nrt]/g, '\\$&'))}${OR_MODERN}`;
  const [dollar, group] = (hasGroups && /\$\{?([1-9])\}?/.exec(text)) || /\$(&)/.exec(text) || [];
  return dollar && `in a replacement, ${dollar} is plain text; write \\${group}${OR_MODERN}`;
}

/** In `foo\bbar` it can only be the space that it is. Perl's comes at the edge of a word. */
function isAtEdgeOfWord(tokens: readonly string[], at: number): boolean {
  const [before = '^', after = '$'] = [tokens[at - 1], tokens[at + 1]];
  const startsWord = /^[|(^]$/.test(before) && (WORD_TOKEN.test(after) || after === '(');
  return (
    startsWord ||
    (/^[|)$]$/.test(after) && (WORD_TOKEN.test(before) || (/^[)+*{}]/.test(before) && tokens[at - 2] !== '\\b')))
  );
}

function perlismIn(tokens: readonly string[], at: number, worksOnBytes: boolean): string | undefined {
  const [token, next] = [tokens[at], tokens[at + 1]];
  if (/^\\[dDBAzZhpPxQ]/.test(token)) return `${token} is the letter ${token[1]}`;
  if (token === '\\b' && isAtEdgeOfWord(tokens, at)) return '\\b is a space';
  if (/^(?:[*+]|\{.+)$/.test(token) && next === '?') return `${token}? takes the longest match`;
  if (token === '(' && next === '?') return '(? has no meaning';
  if (token[0] !== '[') return undefined;
  const inside = [...token.matchAll(ESCAPE)].find(([, letter]) => /[dDwWsS]/.test(letter))?.[0];
  if (inside) return `${inside} between brackets is a backslash and a letter`;
  const [wide] = (worksOnBytes && WIDE_CHARACTER.exec(token)) || [];
  return wide && `${wide} between brackets is ${wide.length} separate bytes`;
}

/** The habits of grep and sed. */
function basicSyntaxIn(tokens: readonly string[], isModern: boolean): string | undefined {
  const [, gap] = (isModern && /(?:^|[^\\])[a-z\d](\\b)[a-z\d]/i.exec(tokens.join(''))) || [];
  if (gap) return '\\b is the edge of a word, which cannot lie between two letters; write a space';
  const bare = !isModern && tokens.find((token) => /^\[:[a-z]{5,6}:\]$/.test(token));
  if (bare) return `${bare} is a set of letters; write [${bare}]`;
  if (tokens.join('') === '|') return '| alone matches everywhere; write [|]';
  const [, count] = /\\\{(\d+,?\d*)\\\}/.exec(tokens.join('')) ?? [];
  if (count) return `\\{ is a brace; write {${count}}`;
  const isRepeat = (token: string, at: number): boolean =>
    token === '\\+' && /^(?:\[.+|[ .]|\\[sw])$/.test(tokens[at - 1]) && !/^[[ \\]/.test(tokens[at + 1] ?? '');
  return tokens.some(isRepeat) ? '\\+ is a plus sign; write + to repeat, or [+] for the sign' : undefined;
}

/** `shown` is the pattern as it can be written, unless it is put together from parts. */
export function patternTrap(
  pattern: string,
  reading: 'bytes' | 'characters' | 'modern',
  shown = '...',
): string | undefined {
  const tokens = tokensOf(pattern);
  for (let at = 0; at < tokens.length && reading !== 'modern'; at++) {
    const cause = perlismIn(tokens, at, reading === 'bytes');
    if (cause)
      return `in a POSIX pattern, ${cause}; write ${shown === '...' ? '(regex ...)' : backquoted(shown, 'r')}${OR_MODERN}`;
  }
  const habit = basicSyntaxIn(tokens, reading === 'modern');
  return habit && `in this pattern, ${habit}`;
}

/** For a set of bytes. Many that look like patterns are sound sets, such as "[]" and "+-". */
export function delimitersTrap(delimiters: string, text: string, isModern: boolean): string | undefined {
  const cause = `each ${isModern ? 'character' : 'byte'} of this string is a delimiter by itself`;
  if (/\\[sSwWdD]|[ \]][+*]$/.test(delimiters))
    return `${cause}; for a pattern, write (split_rx ${backquoted(delimiters, 'r')} ${text})`;
  const marks = isModern ? charactersOf(delimiters) : [...delimiters];
  const repeatsMark = !delimiters.includes('\\') && new Set(marks).size < marks.length;
  return repeatsMark || (!isModern && WIDE_CHARACTER.test(delimiters))
    ? `${cause}; to cut at the whole of it, write (fields ${text} ${excerpt(delimiters)})`
    : undefined;
}

export function separatorTrap(separator: string): string | undefined {
  const [, left, right] = /^([^|\s]+)\|([^|\s]+)$/.exec(separator) ?? [];
  const isLikePattern = /\\[sdwS|.$^]|^[^+*]+[+*]$|^ [+*?]\S/.test(separator) || left !== right;
  return isLikePattern
    ? `-F takes a plain string, unless that has a class in brackets; for this pattern, write --split '${visible(separator)}'`
    : undefined;
}
