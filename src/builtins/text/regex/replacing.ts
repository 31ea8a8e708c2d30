/** The state of a `replace`, which stops at each match for the program to work out its replacement. */
import type { Pattern } from '../../../regex/pattern';
import { Rewriting } from '../../../regex/rewriting';
import { modernTemplateOf, templateOf } from '../../../regex/template';
import { allocateArea, copyBytes, copyText, sizeOf } from '../../../text/bytes';
import { area, arena, SCRATCH_END, span } from '../../../text/spans/arena';
import { findText } from '../../../text/spans/reading';
import { Opaque } from '../../../values/values';

const USUAL_SIZE = 4096;

export class Replacing extends Opaque {
  /** The last one that was finished, whose buffers can be used again. */
  private static spare: Replacing | undefined = undefined;
  private readonly work = new Rewriting();
  private readonly result = allocateArea(USUAL_SIZE);
  /** The subject. One that is a span is searched where it lies, unless a replacement reads another block over it. */
  private copy = allocateArea(USUAL_SIZE);
  pattern!: Pattern;
  private generation = 0;
  private limit = 0;
  private groups: readonly number[] | Int32Array = [];
  private hasGroups = false;

  static ofText(pattern: Pattern, text: string, limit: number): Replacing {
    const replacing = Replacing.withRoom(pattern, text.length, limit);
    replacing.work.begin(pattern.searcher, replacing.copy, 0, copyText(text, replacing.copy.bytes, 0));
    return replacing;
  }

  static ofSpan(pattern: Pattern, start: number, end: number, limit: number): Replacing {
    const replacing = Replacing.withRoom(pattern, end - start, limit);
    copyBytes(area, start, end, replacing.copy, 0);
    replacing.generation = arena.generation;
    replacing.work.begin(pattern.searcher, area, start, end);
    return replacing;
  }

  private static withRoom(pattern: Pattern, length: number, limit: number): Replacing {
    const replacing = Replacing.spare ?? new Replacing();
    Replacing.spare = undefined;
    if (length > sizeOf(replacing.copy)) replacing.copy = allocateArea(length);
    replacing.pattern = pattern;
    replacing.limit = limit;
    replacing.work.writeTo(replacing.result, 0, USUAL_SIZE);
    return replacing;
  }

  get kind(): string {
    return 'REPLACING';
  }

  next(): boolean {
    const work = this.current();
    if (work.count >= this.limit || !work.next()) return false;
    work.addGap();
    this.hasGroups = false;
    return true;
  }

  /** A span if the subject still is one. */
  group(number: number): true | string {
    const work = this.current();
    if (number > work.searcher.groupCount) return '';
    if (number > 0 && !this.hasGroups) {
      const { matchStart } = work;
      this.groups = Array.from(work.groups(), (offset) => (offset < 0 ? 0 : offset - matchStart));
      this.hasGroups = true;
    }
    const start = work.matchStart + (number > 0 ? this.groups[2 * number] : 0);
    const end = number > 0 ? work.matchStart + this.groups[2 * number + 1] : work.matchEnd;
    return work.subject === area ? span(start, end) : work.subject.bytes.latin1Slice(start, end);
  }

  add(template: string): void {
    if (hasEscape(template)) this.current().expand(templateOf(template));
    else this.work.addText(template);
  }

  addModernTemplate(template: string): void {
    this.current().expand(modernTemplateOf(template, this.pattern));
  }

  addText(text: string): void {
    this.work.addText(text);
  }

  /** False if the span has an escape, and must come as a string. */
  addSpan(start: number, end: number): boolean {
    if (findText(start, end, '\\') >= 0) return false;
    this.work.addBytes(area, start, end);
    return true;
  }

  /** A span, if one is wanted and the arena has room for it. */
  finish(asSpan: boolean): true | string {
    const work = this.current();
    work.addRest();
    if (sizeOf(this.copy) <= 16 * USUAL_SIZE) Replacing.spare = this;
    const at = arena.scratchUsed;
    if (!asSpan || at + work.resultEnd > SCRATCH_END) return work.text;
    arena.mayWiden(at);
    return span(at, (arena.scratchUsed = copyBytes(work.target, 0, work.resultEnd, area, at)));
  }

  private current(): Rewriting {
    if (this.generation !== arena.generation && this.work.subject === area) this.work.moveTo(this.copy);
    return this.work;
  }
}

function hasEscape(template: string): boolean {
  if (template.length > 8) return template.includes('\\');
  for (let index = 0; index < template.length; index++) if (template.charCodeAt(index) === 92) return true;
  return false;
}
