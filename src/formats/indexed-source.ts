/**
 * A source with two ways of reading. A kernel indexes the regular records of a block, and a loop holds those without
 * making values. Whatever the kernel will not take goes the plain way, which alone knows every rule and every error.
 */
import { storedFormOf } from '../io/decoding';
import type { Input } from '../io/input';
import { type Handling, UndeclaredText } from '../io/undeclared-text';
import { found } from '../text/spans/arena';
import type { Held } from '../values/spans';
import type { Value } from '../values/values';
import type { IndexedRecords } from './cells';
import type { Surroundings } from './records';

export const NO_NODE = -1;

export abstract class IndexedSource {
  readonly hasRows = true;
  lineNumber = 0;
  /** The current record: a node of the index, or else a value. */
  protected node = NO_NODE;
  protected row: Value = null;
  protected abstract readonly records: IndexedRecords;
  protected readonly undeclared: UndeclaredText | undefined;
  /** Where the stream must be for the next record of the index to be its next. */
  protected resumeAt = -1;

  /** `handling` is for text that is not UTF-8. */
  constructor(
    readonly input: Input,
    protected readonly around: Surroundings,
    handling: Handling | undefined,
  ) {
    const stored = storedFormOf(input);
    if (handling && !stored?.encoding && !around.choices.encoding)
      this.undeclared = new UndeclaredText(input, this, stored?.mark ? 'keep' : handling);
    input.beforeLeavingBlock = () => this.letGo();
    input.setLine(1);
  }

  /** The stream counts, since the program may read from it too. */
  get nextLine(): number {
    return this.input.lineNumber();
  }

  get hasStrayBytes(): boolean {
    return this.undeclared?.hasStrays ?? false;
  }

  get foundEncoding(): string | undefined {
    return this.undeclared?.encoding;
  }

  place(line: number): string {
    return this.around.place(line);
  }

  warn(line: number, message: string): void {
    this.around.warn(line, message);
  }

  abstract next(): boolean;

  nextInBlock(): boolean {
    return this.input.position === this.resumeAt && this.takeIndexed();
  }

  nextInAnyBlock(): boolean {
    const { input } = this;
    if (!this.canIndex() || !(input.holdsBlock || input.enterBlock(input.buffered === 0))) return this.next();
    const ranOut = this.index();
    if (this.takeIndexed()) return true;
    if (!ranOut || !input.enterBlock(true)) return this.next();
    this.index();
    return this.takeIndexed() || this.next();
  }

  heldRow(): Held {
    if (this.node === NO_NODE) return this.row;
    found.start = this.node;
    return this.records;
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
}
