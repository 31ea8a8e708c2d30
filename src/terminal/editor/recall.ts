/** Moving through the history, by steps or by search, without losing what was being typed. */
import type { EditedText } from './edited-text';

export class Recall {
  /** One past the last entry stands for the text that was being typed. */
  private index: number;
  private original = '';
  /** While a search is on. */
  search: { term: string; step: 1 | -1; failed: boolean } | undefined;

  constructor(
    private readonly entries: readonly string[],
    private readonly line: EditedText,
  ) {
    this.index = entries.length;
  }

  step(step: 1 | -1): void {
    if (this.index + step >= 0 && this.index + step <= this.entries.length) this.show(this.index + step);
  }

  backToOriginal(): void {
    this.show(this.entries.length);
  }

  /** Finds the term, going around the ends. With `onward`, the entry on show does not count. */
  find(term: string, step: 1 | -1, onward: boolean): void {
    const count = this.entries.length + 1;
    this.search = { term, step, failed: term !== '' };
    for (let tried = Number(onward); term !== '' && tried <= count; tried++) {
      const index = (((this.index + step * tried) % count) + count) % count;
      const at = this.entries[index]?.indexOf(term) ?? -1;
      if (at < 0) continue;
      this.show(index);
      this.line.cursor = at;
      this.search.failed = false;
      return;
    }
  }

  private show(index: number): void {
    if (this.index === this.entries.length) this.original = this.line.text;
    this.index = index;
    this.line.set(this.entries[index] ?? this.original);
  }
}
