/** Where the blanks and the quotes of a line are. Kernels list them for a whole block, so a parser need not look at each byte. */
import { kernels } from '../../os/kernels';
import { allocateArea, type Area, copyText, sizeOf } from '../../text/bytes';
import { area, arena, SLACK } from '../../text/spans/arena';
import { BlockIndex, NOWHERE } from '../../text/spans/block-index';

const SPACE = 32;

let copy = allocateArea(0);

/** With the room after it that the kernels need. It is good until the next call. */
export function copyOfLine(line: string): Area {
  if (line.length + SLACK > sizeOf(copy)) copy = allocateArea(2 * line.length + SLACK);
  copyText(line, copy.bytes, 0);
  return copy;
}

type Scan = (bytes: Uint8Array, from: number, to: number, found: Int32Array) => number;

export class Marks {
  private readonly ofBlock: BlockIndex;
  private ofCopy = new Int32Array(0);
  private offsets: Int32Array = this.ofCopy;
  private cursor = 0;
  private generation = -1;

  constructor(private readonly scan: Scan) {
    this.ofBlock = new BlockIndex((entries) => scan(area.bytes, 0, arena.filled, entries));
  }

  static ofSpaces(): Marks {
    return new Marks((bytes, from, to, found) => kernels().find_byte(bytes, from, to, SPACE, found));
  }

  /** Among them are the quote, the backslash and the controls. */
  static ofSpecials(): Marks {
    return new Marks((bytes, from, to, found) => kernels().find_specials(bytes, from, to, found));
  }

  beginLine(text: Area, start: number, end: number): void {
    if (text !== area) return this.scanCopy(text, start, end);
    const { ofBlock } = this;
    if (this.offsets === ofBlock.entries && this.generation === arena.generation) ofBlock.cursor = this.cursor;
    this.generation = arena.generation;
    ofBlock.update();
    this.cursor = ofBlock.seek(start);
    this.offsets = ofBlock.entries;
  }

  /** The first from an offset on, which may lie beyond the line. The offsets that are asked about must not go down. */
  next(from: number): number {
    const { offsets } = this;
    let { cursor } = this;
    while (offsets[cursor] < from) cursor++;
    this.cursor = cursor;
    return offsets[cursor];
  }

  private scanCopy({ bytes }: Area, start: number, end: number): void {
    if (end - start + SLACK >= this.ofCopy.length) this.ofCopy = new Int32Array(2 * (end - start + SLACK));
    this.ofCopy[this.scan(bytes, start, end, this.ofCopy)] = NOWHERE;
    this.offsets = this.ofCopy;
    this.cursor = 0;
  }
}
