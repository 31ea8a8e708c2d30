/** The records of a file that lie in the arena's block, and what the program has done with them. */
import { arena } from '../text/spans/arena';
import { drafts, NO_DRAFT } from '../values/drafts';
import type { Layout } from '../values/layout';
import { type Base, type Held, opened, RecordIndex } from '../values/spans';
import type { Value } from '../values/values';
import type { Columns } from './cells';

/** A row that gets one new cell often gets another. */
const USUAL_CHANGES = 2;

export abstract class IndexedRecords extends RecordIndex implements Base {
  /** By node: 0, or 1 more than the draft that stands for it, or the complement of its place among those that are `made`. */
  private marks = new Int32Array(0);
  private lastMarked = -1;
  private made: Value[] = [];

  valueAt(node: number): Value {
    const mark = this.markOf(node);
    if (mark !== 0) return mark > 0 ? drafts.valueAt(mark - 1) : this.made[~mark];
    const value = this.build(node);
    arena.rowsMade++;
    this.mark(node, ~(this.made.push(value) - 1));
    return value;
  }

  isAsRead(node: number): boolean {
    return node > this.lastMarked;
  }

  size(node: number): number | undefined {
    const mark = this.markOf(node);
    return mark === 0 ? this.sizeAsRead(node) : mark > 0 ? drafts.size(mark - 1) : undefined;
  }

  member(node: number, name: string): Held | undefined {
    const mark = this.markOf(node);
    return mark === 0 ? this.memberAsRead(node, name) : mark > 0 ? drafts.member(mark - 1, name) : undefined;
  }

  element(node: number, index: number): Held | undefined {
    const mark = this.markOf(node);
    return mark === 0 ? this.elementAsRead(node, index) : mark > 0 ? drafts.element(mark - 1, index) : undefined;
  }

  open(node: number): Layout | undefined {
    const mark = this.markOf(node);
    if (mark !== 0) return mark > 0 ? drafts.open(mark - 1) : undefined;
    opened.base = this;
    opened.node = node;
    return this.layoutAsRead(node);
  }

  draftFor(node: number): number {
    const mark = this.markOf(node);
    if (mark !== 0) return mark > 0 ? drafts.draftFor(mark - 1) : NO_DRAFT;
    const layout = this.layoutAsRead(node);
    const draft = layout ? drafts.begin(layout, this, node, USUAL_CHANGES) : NO_DRAFT;
    if (draft !== NO_DRAFT) this.mark(node, draft + 1);
    return draft;
  }

  abstract cellAt(node: number, position: number): Held;

  /** Puts the cells of a record that is as it was read into the columns. False if it has one that they have no place for. */
  abstract spread(node: number, columns: Columns): boolean;

  protected abstract sizeAsRead(node: number): number;

  protected abstract memberAsRead(node: number, name: string): Held | undefined;

  protected abstract elementAsRead(node: number, index: number): Held | undefined;

  protected abstract layoutAsRead(node: number): Layout | undefined;

  protected abstract build(node: number): Value;

  protected markOf(node: number): number {
    return node > this.lastMarked ? 0 : this.marks[node];
  }

  /** For when the block is indexed anew. */
  protected forgetMarks(): void {
    if (this.lastMarked < 0) return;
    this.marks.fill(0, 0, this.lastMarked + 1);
    this.lastMarked = -1;
    // An array that has grown old would keep its values alive until the next full collection.
    this.made.fill(null);
    this.made = [];
  }

  private mark(node: number, mark: number): void {
    if (node >= this.marks.length) {
      const old = this.marks;
      (this.marks = new Int32Array(2 * node + 1024)).set(old);
    }
    this.marks[node] = mark;
    if (node > this.lastMarked) this.lastMarked = node;
  }
}
