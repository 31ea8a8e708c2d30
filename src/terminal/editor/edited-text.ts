/** The text that is being edited, and a cursor that moves by whole characters. */
import { characterBefore, widthOf } from '../../text/characters';
import { glyphAt } from '../../text/width';

export class EditedText {
  text = '';
  cursor = 0;

  get before(): string {
    return this.text.slice(0, this.cursor);
  }

  get after(): string {
    return this.text.slice(this.cursor);
  }

  get lineStart(): number {
    return this.before.lastIndexOf('\n') + 1;
  }

  get lineEnd(): number {
    return this.cursor + this.after.search(/\n|$/);
  }

  /** A combining mark goes with the character before it. */
  get next(): number {
    let index = this.cursor;
    do index += index < this.text.length ? glyphAt(this.text, index, 0, 1).length : 0;
    while (this.isCombining(index));
    return index;
  }

  get previous(): number {
    let index = this.cursor;
    const bytes = Buffer.from(this.text, 'latin1');
    do index -= index > 0 ? widthOf(characterBefore(bytes, index, 0)) : 0;
    while (index > 0 && this.isCombining(index));
    return index;
  }

  /** The end of what `pattern` matches at the cursor. */
  past(pattern: RegExp): number {
    return this.cursor + (pattern.exec(this.after)?.[0].length ?? 0);
  }

  /** The start of the word before the cursor, where a word is a run of what `part` matches. */
  wordStart(part: RegExp): number {
    let index = this.cursor;
    while (index > 0 && !part.test(this.text[index - 1])) index--;
    while (index > 0 && part.test(this.text[index - 1])) index--;
    return index;
  }

  set(text: string, cursor = text.length): void {
    this.text = text;
    this.cursor = cursor;
  }

  insert(text: string): void {
    this.set(this.before + text + this.after, this.cursor + text.length);
  }

  /** Removes what lies between the cursor and `index`, and returns it. */
  cut(index: number): string {
    const [from, to] = [Math.min(index, this.cursor), Math.max(index, this.cursor)];
    const removed = this.text.slice(from, to);
    this.set(this.text.slice(0, from) + this.text.slice(to), from);
    return removed;
  }

  /** To the same place in the line above or below. False if there is none. */
  moveLine(step: 1 | -1): boolean {
    const offset = this.cursor - this.lineStart;
    const neighbour = step > 0 ? this.lineEnd + 1 : this.lineStart - 1;
    if (neighbour < 0 || neighbour > this.text.length) return false;
    this.cursor = neighbour;
    const goal = Math.min(this.lineStart + offset, this.lineEnd);
    for (this.cursor = this.lineStart; this.cursor < goal;) this.cursor = this.next;
    return true;
  }

  private isCombining(index: number): boolean {
    return index < this.text.length && glyphAt(this.text, index, 0, 1).width === 0;
  }
}
