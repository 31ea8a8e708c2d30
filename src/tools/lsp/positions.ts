/** Between Munger's offsets, which count bytes, and the protocol's positions, which count UTF-16 units in a line. */
import type { Position, Range } from 'vscode-languageserver';
import { fromBytes } from '../../os/process';
import type { Occurrence } from '../../syntax/occurrences';
import { lineStartsIn, places } from '../../syntax/place';
import { type Token, Tokenizer } from '../../syntax/tokens';
import { firstAtLeast } from '../../text/spans/block-index';
import { Pair } from '../../values/values';
import { Outline } from '../outline';

export interface Stretch {
  readonly start: number;
  readonly end: number;
}

const lineStarts = new WeakMap<Outline, Int32Array>();

function startsIn(file: Outline): Int32Array {
  if (!lineStarts.has(file)) lineStarts.set(file, lineStartsIn(file.source.text));
  return lineStarts.get(file)!;
}

function positionAt(file: Outline, offset: number): Position {
  const starts = startsIn(file);
  const line = firstAtLeast(starts, offset + 1, 0, starts.length) - 1;
  return { line, character: fromBytes(file.source.text.slice(starts[line], offset)).length };
}

export function rangeIn(file: Outline, { start, end }: Stretch): Range {
  return { start: positionAt(file, start), end: positionAt(file, end) };
}

/** A position past the end of its line is at that end. */
export function offsetAt(file: Outline, { line, character }: Position): number {
  const { text } = file.source;
  const starts = startsIn(file);
  if (!(line >= 0 && line < starts.length)) return text.length;
  const whole = text.slice(starts[line], starts[line + 1]).replace(/[\r\n]+$/, '');
  return starts[line] + Buffer.byteLength(fromBytes(whole).slice(0, character));
}

export function isInside(offset: number, stretch: Stretch | undefined): boolean {
  return !!stretch && stretch.start < offset && offset <= stretch.end;
}

export function stretchOfList(list: Pair): Stretch | undefined {
  const place = places.get(list);
  return place && { start: place.offset, end: place.end ?? place.offset };
}

/** The first token from an offset on that is not blank, a comment, or the start of a list. */
export function firstToken(text: string, offset: number): Token | undefined {
  const tokenizer = new Tokenizer(text, offset);
  for (let token; (token = tokenizer.next());) if (!['blank', 'comment', '(', "'"].includes(token.kind)) return token;
  return undefined;
}

/** Undefined for a name that the reader has supplied, such as the `quote` of `'x`. */
export function stretchOfName(
  { source: { text }, forms }: Outline,
  { symbol, pair, list }: Occurrence,
): Stretch | undefined {
  const own = pair !== list || list === forms ? places.get(pair) : undefined;
  const around = places.get(list);
  const start = own?.offset ?? (around && firstToken(text, around.offset)?.start);
  const isThere =
    start !== undefined &&
    text.startsWith(symbol.name, start) &&
    (own || pair !== list || text[around!.offset] === '(');
  return isThere ? { start, end: start + symbol.name.length } : undefined;
}
