/**
 * A source with two ways of reading. A kernel indexes the regular records of a block, and a loop holds those without
 * making values. Whatever the kernel will not take goes the plain way, which alone knows every rule and every error.
 */
import { isUtf8 } from 'node:buffer';
import type { Input } from '../io/input';
import { firstInvalidIn } from '../text/characters';
import { arena, bytes, found } from '../text/spans/arena';
import type { Held } from '../values/spans';
import type { Value } from '../values/values';
import type { IndexedRecords } from './indexed-records';
import { BadRecord, type SourceContext } from './records';

export const NO_NODE = -1;
const LAST_ASCII = 0x7f;

export abstract class IndexedSource {
  readonly hasRows = true;
  lineNumber = 0;
  /** The current record: a node of the index, or else a value. */
  protected node = NO_NODE;
  protected row: Value = null;
  protected abstract readonly records: IndexedRecords;
  /** Where the stream must be for the next record of the index to be its next. */
  protected resumeAt = -1;
  /** Whether the block is UTF-8, once that has been asked. */
  private isBlockValid: boolean | undefined = undefined;
  /** It is replacing the block itself, so nobody will ask for the current record again. */
  private isMovingOn = false;

  constructor(
    readonly input: Input,
    protected readonly around: SourceContext,
  ) {
    input.beforeLeavingBlock = () => {
      if (this.node !== NO_NODE && !this.isMovingOn) this.row = this.records.valueAt(this.node);
      this.isBlockValid = undefined;
      this.letGo();
    };
    input.setLine(1);
  }

  /** The stream counts, since the program may read from it too. */
  get nextLine(): number {
    return this.input.lineNumber();
  }

  place(line: number): string {
    return this.around.place(line);
  }

  abstract next(): boolean;

  nextInBlock(): boolean {
    return this.input.position === this.resumeAt && this.takeIndexed();
  }

  nextInAnyBlock(): boolean {
    const { input } = this;
    if (!this.canIndex() || !(input.holdsBlock || this.enterBlock(input.buffered === 0))) return this.next();
    if (!this.holdsText()) return this.next();
    const ranOut = this.index();
    if (this.takeIndexed()) return true;
    if (!ranOut || !this.enterBlock(true) || !this.holdsText()) return this.next();
    this.index();
    return this.takeIndexed() || this.next();
  }

  heldRow(): Held {
    if (this.node === NO_NODE) return this.row;
    found.start = this.node;
    return this.records;
  }

  /** For a record that is read the plain way, and that starts on a line. A named encoding has been checked already. */
  checkText(text: string, line: number): void {
    const at = this.around.choices.encoding ? -1 : firstInvalidIn(text);
    if (at < 0) return;
    const place = this.place(line + (text.slice(0, at).match(/\r\n?|\n/g)?.length ?? 0));
    throw new BadRecord(
      place,
      `the byte 0x${text.charCodeAt(at).toString(16)} is not UTF-8; name the file's encoding, as in ` +
        '--encoding windows-1252, or let bytes pass with --encoding utf-8',
    );
  }

  protected abstract canIndex(): boolean;

  /** Makes the index start at the stream's position. Returns whether only more input could give it a record. */
  protected abstract index(): boolean;

  /** Moves on to the next record of the index, if there is one that needs no closer look. */
  protected abstract takeIndexed(): boolean;

  /** The block is about to be replaced. */
  protected letGo(): void {
    this.resumeAt = -1;
  }

  private enterBlock(reads: boolean): boolean {
    this.isMovingOn = true;
    try {
      return this.input.enterBlock(reads);
    } finally {
      this.isMovingOn = false;
    }
  }

  /** The block may end inside a character, but no record does. */
  private holdsText(): boolean {
    if (this.isBlockValid !== undefined) return this.isBlockValid;
    const { position } = this.input;
    let end = arena.filled;
    while (end > position && bytes[end - 1] > LAST_ASCII) end--;
    return (this.isBlockValid = !!this.around.choices.encoding || isUtf8(bytes.subarray(position, end)));
  }
}
