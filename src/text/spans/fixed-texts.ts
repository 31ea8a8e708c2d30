/** Texts that are written among spans again and again, such as the keys of a row. They are put in the arena once for each block. */
import { copyText } from '../bytes';
import { arena, bytes, SCRATCH_END } from './arena';

export class FixedTexts {
  /** Text n lies from `ends[n]` to `ends[n + 1]`, counting from what `place` gives. */
  readonly ends: Int32Array;
  private readonly whole: string;
  private generation = -1;
  private start = 0;

  constructor(texts: readonly string[]) {
    this.whole = texts.join('');
    this.ends = new Int32Array(texts.length + 1);
    texts.forEach(({ length }, at) => (this.ends[at + 1] = this.ends[at] + length));
  }

  /** Where they are, or -1 if there is no room. */
  place(): number {
    if (this.generation === arena.generation) return this.start;
    const start = arena.scratchUsed;
    if (start + this.whole.length >= SCRATCH_END) return -1;
    arena.mayWiden(start);
    arena.scratchUsed = copyText(this.whole, bytes, start);
    this.generation = arena.generation;
    return (this.start = start);
  }
}
