/** Finds a fixed text in a span. For one that is sought again and again, a kernel finds it in the whole block. */
import { kernels } from '../../os/kernels';
import { arena, bytes } from './arena';
import { BlockIndex } from './block-index';
import { LONGEST_LITERAL, packLiterals } from './literals';
import { findText, hasTextAt } from './reading';

/** Looking for a longer text byte by byte could be slow. */
const LONGEST_SOUGHT = 64;
const MOST_INDEXES = 32;

const indexes = new Map<string, BlockIndex>();
let lastText = '';
let lastIndex: BlockIndex | undefined;

/** Of where the text's first bytes are. */
function indexFor(text: string): BlockIndex | undefined {
  let index = indexes.get(text);
  if (index === undefined && indexes.size < MOST_INDEXES) {
    const literals = packLiterals([Array.from(text.slice(0, LONGEST_LITERAL), (byte) => [byte.charCodeAt(0), 0])]);
    indexes.set(
      text,
      (index = new BlockIndex((entries) => kernels().find_literals(bytes, 0, arena.filled, literals, entries))),
    );
  }
  lastText = text;
  return (lastIndex = index);
}

/** The index of a text from an index on, or -1. Undefined for a text that is empty or long. */
export function positionInSpan(start: number, end: number, text: string, from: number): number | undefined {
  if (text.length === 0 || text.length > LONGEST_SOUGHT) return undefined;
  if (from > end - start) return -1;
  const index = text === lastText ? lastIndex : indexFor(text);
  if (index === undefined || !index.covers(end)) return Math.max(findText(start + from, end, text) - start, -1);
  const { entries } = index;
  for (let at = index.seek(start + from); entries[at] <= end - text.length; at++)
    if (text.length <= LONGEST_LITERAL || hasTextAt(entries[at], text)) return entries[at] - start;
  return -1;
}

/** An offset in the block, from `from` on, before which the text does not start. */
export function nextPossibly(text: string, from: number): number {
  const index = text === '' ? undefined : text === lastText ? lastIndex : indexFor(text);
  return index ? index.firstFrom(from) : from;
}
