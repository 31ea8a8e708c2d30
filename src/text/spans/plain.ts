/** Whether a span can go between quotes just as it is. A kernel finds the bytes of a block that could stand in the way. */
import { kernels } from '../../os/kernels';
import { arena, bytes } from './arena';
import { BlockIndex } from './block-index';

const specials = new BlockIndex((entries) => kernels().find_specials(bytes, 0, arena.filled, entries));

/** The stretch between two of those bytes in which the last span lay. */
const last = { generation: -1, start: 0, end: 0 };

function findStretch(start: number, end: number): boolean {
  if (!specials.covers(end)) return false;
  const at = specials.seek(start);
  last.generation = arena.generation;
  last.start = at === 0 ? 0 : specials.entries[at - 1] + 1;
  last.end = Math.min(specials.entries[at], arena.filled);
  return end <= last.end;
}

/** It has no control, quote or backslash, and no 0xed, with which a surrogate starts. False may only mean that it is not known. */
export function isKnownPlain(start: number, end: number): boolean {
  return (start >= last.start && end <= last.end && last.generation === arena.generation) || findStretch(start, end);
}
