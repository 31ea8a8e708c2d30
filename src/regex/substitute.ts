// Replacing, listing and splitting at the matches in a string or a span.

import { allocateArea, type Area, borrowArea, sizeOf } from '../text/bytes';
import { area, arena, bounds, SCRATCH_END, span } from '../text/spans/arena';
import { type Cut, finishCut } from '../text/spans/cutting';
import { type Pattern } from './pattern';
import { Rewriting } from './rewriting';
import { type Template, templateOf } from './template';

const RESULT_SIZE = 64 * 1024;

/** None of these functions calls out, so one will do for all. */
const rewriting = new Rewriting();
let results: Area | undefined;

function parsed(template: string | Template): Template {
  return typeof template === 'string' ? templateOf(template) : template;
}

/** For a subject whose first match has been found. */
function replaceMatches(work: Rewriting, template: Template, limit: number): void {
  do {
    work.addGap();
    work.expand(template);
  } while (work.count !== limit && work.next());
  work.addRest();
}

/** Replaces the first `limit` matches, or all of them if `limit` is 0. */
export function substitute(pattern: Pattern, template: string | Template, subject: string, limit: number): string {
  if (!subject.includes(pattern.requiredLiteral)) return subject;
  rewriting.begin(pattern.searcher, borrowArea(subject), 0, subject.length);
  if (!rewriting.next()) return subject;
  rewriting.writeTo((results ??= allocateArea(RESULT_SIZE)), 0, sizeOf(results));
  replaceMatches(rewriting, parsed(template), limit);
  return rewriting.text;
}

/** As `substitute`. The result is a span too, unless the arena has no room for it. */
export function substituteSpan(
  pattern: Pattern,
  template: string | Template,
  start: number,
  end: number,
  limit: number,
): true | string {
  const work = rewriting;
  work.begin(pattern.searcher, area, start, end);
  if (!work.next()) return span(start, end);
  arena.mayWiden(arena.scratchUsed);
  work.writeTo(area, arena.scratchUsed, SCRATCH_END);
  replaceMatches(work, parsed(template), limit);
  return work.target === area ? span(work.resultStart, (arena.scratchUsed = work.resultEnd)) : work.text;
}

/** The text between matches, in at most `limit` pieces unless that is 0. A match at the very end adds no empty piece. */
export function splitByPattern(pattern: Pattern, subject: string, limit: number): string[] {
  const pieces: string[] = [];
  rewriting.begin(pattern.searcher, borrowArea(subject), 0, subject.length);
  rewriting.eachPiece(limit, (start, end) => pieces.push(subject.slice(start, end)));
  return pieces;
}

/** How far `addBounds` has got. */
let cutEnd = 0;

function addBounds(start: number, end: number): void {
  bounds[cutEnd++] = start;
  bounds[cutEnd++] = end;
}

/** As `splitByPattern`. */
export function cutByPattern(pattern: Pattern, start: number, end: number, limit: number): Cut {
  if (!arena.hasBoundsFor(end - start + 1)) return undefined;
  cutEnd = arena.boundsUsed;
  rewriting.begin(pattern.searcher, area, start, end);
  rewriting.eachPiece(limit, addBounds);
  return finishCut(cutEnd);
}

/** The text of every match. */
export function allMatches(pattern: Pattern, subject: string): string[] {
  if (!subject.includes(pattern.requiredLiteral)) return [];
  const texts: string[] = [];
  rewriting.begin(pattern.searcher, borrowArea(subject), 0, subject.length);
  while (rewriting.next()) texts.push(subject.slice(rewriting.matchStart, rewriting.matchEnd));
  return texts;
}

/** As `allMatches`. */
export function cutMatches(pattern: Pattern, start: number, end: number): Cut {
  if (!arena.hasBoundsFor(end - start + 1)) return undefined;
  cutEnd = arena.boundsUsed;
  rewriting.begin(pattern.searcher, area, start, end);
  while (rewriting.next()) addBounds(rewriting.matchStart, rewriting.matchEnd);
  return finishCut(cutEnd);
}
