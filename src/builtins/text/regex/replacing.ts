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
  private limit = 0;
  /** From the start of the match. */
  private groups = new Int32Array(0);
  private hasGroups = false;

  static ofText(pattern: Pattern, text: string, limit: number): Replacing {
    const replacing = Replacing.reused(pattern, limit);
    replacing.makeRoom(text.length);
    replacing.work.begin(pattern.searcher, replacing.copy, 0, copyText(text, replacing.copy.bytes, 0));
    return replacing;
  }

  static ofSpan(pattern: Pattern, start: number, end: number, limit: number): Replacing {
    const replacing = Replacing.reused(pattern, limit);
    arena.beforeVacating.push(replacing);
    replacing.work.begin(pattern.searcher, area, start, end);
    return replacing;
  }

  private static reused(pattern: Pattern, limit: number): Replacing {
    const replacing = Replacing.spare ?? new Replacing();
    Replacing.spare = undefined;
    replacing.pattern = pattern;
    replacing.limit = limit;
    replacing.work.writeTo(replacing.result, 0, USUAL_SIZE);
    return replacing;
  }

  get kind(): string {
    return 'REPLACING';
  }

  next(): boolean {
    const { work } = this;
    if (work.count >= this.limit || !work.next()) return false;
    work.addGap();
    this.hasGroups = false;
    return true;
  }

  /** A span if the subject still is one. */
  group(number: number): true | string {
    const { work } = this;
    if (number > work.searcher.groupCount) return '';
    if (number > 0 && !this.hasGroups) {
      const spans = work.groups();
      if (this.groups.length < spans.length) this.groups = new Int32Array(spans.length);
      for (let at = 2; at < spans.length; at++) this.groups[at] = spans[at] < 0 ? 0 : spans[at] - work.matchStart;
      this.hasGroups = true;
    }
    const start = work.matchStart + (number > 0 ? this.groups[2 * number] : 0);
    const end = number > 0 ? work.matchStart + this.groups[2 * number + 1] : work.matchEnd;
    return work.subject === area ? span(start, end) : work.subject.bytes.latin1Slice(start, end);
  }

  add(template: string): void {
    if (hasEscape(template)) this.work.expand(templateOf(template));
    else this.work.addText(template);
  }

  addModernTemplate(template: string): void {
    this.work.expand(modernTemplateOf(template, this.pattern));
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

  insertSpan(start: number, end: number): void {
    this.work.addBytes(area, start, end);
  }

  /** A span, if one is wanted and the arena has room for it. */
  finish(asSpan: boolean): true | string {
    const { work } = this;
    work.addRest();
    if (arena.beforeVacating.at(-1) === this) arena.beforeVacating.pop();
    if (sizeOf(this.copy) <= 16 * USUAL_SIZE) Replacing.spare = this;
    const at = arena.scratchUsed;
    if (!asSpan || at + work.resultEnd > SCRATCH_END) return work.text;
    arena.mayWiden(at);
    return span(at, (arena.scratchUsed = copyBytes(work.target, 0, work.resultEnd, area, at)));
  }

  leaveArena(): void {
    const { work } = this;
    if (work.subject !== area) return;
    this.makeRoom(work.end - work.start);
    copyBytes(area, work.start, work.end, this.copy, 0);
    work.moveTo(this.copy);
  }

  private makeRoom(length: number): void {
    if (length > sizeOf(this.copy)) this.copy = allocateArea(length);
  }
}

function hasEscape(template: string): boolean {
  if (template.length > 8) return template.includes('\\');
  for (let index = 0; index < template.length; index++) if (template.charCodeAt(index) === 92) return true;
  return false;
}
