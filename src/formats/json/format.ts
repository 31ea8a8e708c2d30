import { type Format, judgeStart, type Start } from '../format';

const source = (): typeof import('./source') => require('./source');
const writers = (): typeof import('./writer') => require('./writer');

/** Log lines start with brackets too, as in `[INFO]` and `[2024-05-06]`. */
const JSON_START = /^(?:\{\s*(?:["}]|$)|\[\s*(?:[[\]{"]|$|(?:-?[\d.eE+]+|true|false|null)\s*(?:,|\]\s*$)))/;

/** How the values lie, as the first line with text shows, and the second if that is an array. */
function arrangementOf({ text, isFinal }: Start): 'lines' | 'document' | 'none' | undefined {
  const rest = text.trimStart();
  if (/^[^[{]/.test(rest)) return 'none';
  const lineEnd = rest.indexOf('\n');
  if (lineEnd < 0 && !isFinal) return undefined;
  const first = (lineEnd < 0 ? rest : rest.slice(0, lineEnd)).trimEnd();
  if (!JSON_START.test(first)) return 'none';
  if (first[0] === '{') return first.endsWith('}') ? 'lines' : 'document';
  if (!first.endsWith(']')) return 'document';
  const next = /\S/.exec(rest.slice(first.length))?.[0];
  if (next === undefined) return isFinal ? 'document' : undefined;
  return next === ',' || next === ']' ? 'document' : 'lines';
}

function isOneArray(start: Start): boolean | undefined {
  if (/^\s*[^\s[]/.test(start.text)) return false;
  const arrangement = arrangementOf(start);
  return arrangement && arrangement === 'document';
}

const shows =
  (wanted: 'lines' | 'document') =>
  (start: Start): boolean | undefined => {
    const arrangement = arrangementOf(start);
    return arrangement && arrangement === wanted;
  };

export const JSON_LINES: Format = {
  name: 'jsonl',
  reader: {
    gives: 'values',
    suffixes: ['jsonl', 'ndjson'],
    recognises: shows('lines'),
    open(input, around, basis) {
      const format = basis === 'suffix' && judgeStart(input, isOneArray) ? 'json' : 'jsonl';
      return new (source().JsonSource)(input, around, format);
    },
  },
  writer: (destination) => new (writers().JsonLinesWriter)(destination),
  isTyped: true,
};

export const JSON_DOCUMENTS: Format = {
  name: 'json',
  reader: {
    gives: 'values',
    suffixes: ['json'],
    recognises: shows('document'),
    open: (input, around) => new (source().JsonSource)(input, around, 'json'),
  },
  writer: (destination) => new (writers().JsonWriter)(destination),
  isTyped: true,
};
