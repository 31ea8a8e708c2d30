// Random patterns in Perl's syntax, each with a spelling that means the same to V8.
import { bytes } from '../support';

const WORD = '[\\p{Alphabetic}\\p{M}\\p{Nd}_]';
const BOUNDARY = `(?:(?<=${WORD})(?!${WORD})|(?<!${WORD})(?=${WORD}))`;
const same = (sources: string) => sources.split(' ').map((source) => [source, source]);

/** These mean the same to RE2, on ASCII. */
const COMMON = {
  letters: ['a', 'a', 'b', 'A', '1', ' ', '\n'],
  atoms: [
    ...same('a a a b b 1 \\n \\x20 [ab] [^a] \\d \\D \\s \\S [\\d\\s]'),
    ['.', '[^\\n]'],
    ['(?s:.)', '[^]'],
    ['(?i:a)', '[aA]'],
    ['\\w', WORD],
    ['\\W', `(?:(?!${WORD})[^])`],
    ['[^\\W\\d]', `(?:(?!\\d)${WORD})`],
  ],
  assertions: [
    ['^', '^'],
    ['\\z', '$'],
    ['(?m:$)', '(?=\\n|$)'],
    ['\\b', BOUNDARY],
    ['\\B', `(?!${BOUNDARY})`],
  ],
};

export const DIALECTS = {
  common: COMMON,
  ascii: {
    ...COMMON,
    assertions: [...COMMON.assertions, ['$', '(?=\\n?$)'], ['\\Z', '(?=\\n?$)'], ['(?m:^)', '(?:^|(?<=\\n)(?!$))']],
  },
  get unicode() {
    return {
      letters: ['a', 'a', 'b', ' ', '\n', 'é', 'é', 'É', '€', '𝐀', '\xa0', '\udca9', '\udcff'],
      atoms: [...COMMON.atoms, ...same('é é € [é€] [^é] \\p{Lu} \\P{L} [\\p{Lu}€]'), ['(?i:é)', '[éÉ]']],
      assertions: this.ascii.assertions,
    };
  },
};

/** A lone surrogate stands for a byte that is not UTF-8. */
export const encode = (text: string) =>
  text.replace(/[^\0-\x7f]/gu, (character) =>
    /[\udc80-\udcff]/u.test(character) ? String.fromCharCode(character.charCodeAt(0) & 0xff) : bytes(character),
  );

const COUNTS = ['*', '*', '+', '+', '?', '{2}', '{1,3}', '{2,}'];

export function perlSample({ below, pick }, { atoms, assertions }) {
  /** V8 has rules of its own for a turn of a loop that reads nothing, and for the groups of an earlier turn. */
  const facts = { idles: false, repeatsGroup: false };
  const join = (parts, separator, nullable) => ({
    ours: parts.map((part) => part.ours).join(separator),
    host: parts.map((part) => part.host).join(separator),
    hasGroup: parts.some((part) => part.hasGroup),
    nullable,
  });
  const leaf = ([ours, host], nullable) => ({ ours, host, nullable, hasGroup: false });

  function atom(depth) {
    if (depth === 0 || below(3) > 0) return leaf(pick(atoms), false);
    const { ours, host, nullable, hasGroup } = choice(depth - 1);
    const open = pick(['(', '(', '(?:']);
    return { ours: `${open}${ours})`, host: `${open}${host})`, nullable, hasGroup: hasGroup || open === '(' };
  }

  function piece(depth) {
    if (below(6) === 0) return leaf(pick(assertions), true);
    const body = atom(depth);
    if (below(2) === 0) return body;
    const count = pick(COUNTS);
    const suffix = count + pick(['', '', '?']);
    facts.idles ||= body.nullable;
    facts.repeatsGroup ||= body.hasGroup && count !== '?';
    const nullable = body.nullable || '*?'.includes(count);
    return { ...body, ours: body.ours + suffix, host: body.host + suffix, nullable };
  }

  function sequence(depth) {
    const parts = Array.from({ length: below(20) === 0 ? 0 : 1 + below(4) }, () => piece(depth));
    return join(
      parts,
      '',
      parts.every((part) => part.nullable),
    );
  }

  function choice(depth) {
    const parts = Array.from({ length: below(4) === 0 ? 2 : 1 }, () => sequence(depth));
    return join(
      parts,
      '|',
      parts.some((part) => part.nullable),
    );
  }

  const { ours, host } = choice(below(3));
  let sticky;

  /** V8's first match from an index of the text on. Each start is tried here, since V8 may try the middle of a character. */
  function find(text: string, from: number) {
    sticky ??= new RegExp(host, 'uy');
    for (let at = from; at <= text.length; at += text.codePointAt(at) > 0xffff ? 2 : 1) {
      sticky.lastIndex = at;
      const match = sticky.exec(text);
      if (match) return match;
    }
    return null;
  }

  /** All of them, but for an empty one directly after another. */
  function findAll(text: string) {
    const matches = [];
    for (let from = 0, last = -1, match; (match = find(text, from));) {
      const end = match.index + match[0].length;
      if (end !== last) matches.push(match);
      last = end;
      from = match[0] ? end : end + (text.codePointAt(end) > 0xffff ? 2 : 1);
    }
    return matches;
  }

  return { source: encode(ours), find, findAll, ...facts };
}
