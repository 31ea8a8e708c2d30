/** The format of a file that no option has named: by its name, or else by its first bytes. */
import type { Input } from '../io/input';
import { findLayout } from './csv/layout';
import type { InputFormat } from './index';
import type { Surroundings } from './records';

const SUFFIXES: Readonly<Partial<Record<string, InputFormat>>> = {
  csv: 'csv',
  tsv: 'tsv',
  tab: 'tsv',
  json: 'json',
  jsonl: 'jsonl',
  ndjson: 'jsonl',
};
const SAMPLE_SIZE = 64 * 1024;
/** Log lines start with brackets too, as in `[INFO]` and `[2024-05-06]`. */
const JSON_START = /^\s*(?:\{\s*(?:["}]|$)|\[\s*(?:[[\]{"]|$|(?:-?[\d.eE+]+|true|false|null)\s*(?:,|\]\s*$)))/;
const WHOLLY_QUOTED = /(?:^|\t)"[^\t\n]*"(?:[\t\r\n]|$)/m;

/** At least the first line with text, and a second if it is an array. */
function sampleOf(input: Input): string {
  for (;;) {
    const sample = input.peek(SAMPLE_SIZE);
    const isEnough = /^\s*(?:[^\s[][^\r\n]*[\r\n]|\[.*[\r\n]\s*\S)/.test(sample) || sample.length === SAMPLE_SIZE;
    if (isEnough || !input.fill()) return sample;
  }
}

export function detectFormat(input: Input, around: Surroundings, lines = 'useless'): InputFormat {
  const suffix = /\.(\w+)(?:\.gz)?$/.exec(input.name.toLowerCase())?.[1] ?? '';
  const named = Object.hasOwn(SUFFIXES, suffix) ? SUFFIXES[suffix] : undefined;
  if (named === 'csv' || named === 'json') return named;
  const sample = sampleOf(input);
  const [first, second] = sample
    .trim()
    .split('\n', 2)
    .map((line) => line.trim());
  if (named === 'tsv' && !first.includes('\t') && /[,;]/.test(first) && !sample.includes('\t')) return 'csv';
  if (named === 'tsv' && WHOLLY_QUOTED.test(sample))
    around.warn(1, 'the quotes around cells are read as text, as with --tsv; --csv removes them');
  if (named === 'jsonl' && (first === '[' || (first.startsWith('[{') && second === undefined)))
    around.warn(1, 'this array is read as one record, as with --jsonl; --json makes records of its elements');
  if (named) return named;
  const isWholeValue = /^\{.*\}$/.test(first) || (/^\[.*\]$/.test(first) && second !== undefined);
  if (JSON_START.test(first)) return isWholeValue ? 'jsonl' : 'json';
  if (lines === 'useless' || around.choices.header !== undefined) return 'csv';
  if (lines === 'wanted' || suffix === 'log') return 'lines';
  const { header } = findLayout(sample, true, { separator: around.choices.separator })!;
  return header.length > 1 ? 'csv' : 'lines';
}
