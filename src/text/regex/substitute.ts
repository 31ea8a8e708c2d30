// Operations on the successive matches in a subject. As in sed, an empty match right after another match does not count.

import { type Groups, type Pattern } from './pattern';
import { Rewrite, type Template, templateOf } from './template';

/** Replaces the first `limit` matches, or all of them if `limit` is 0. */
export function substitute(pattern: Pattern, template: string, subject: string, limit: number): string {
  const parsed = templateOf(template);
  if (limit === 0 && parsed.hostForm !== undefined) {
    const regExp = pattern.hostEquivalent(subject);
    if (regExp !== undefined) return subject.replace(regExp, parsed.hostForm);
  }
  return rewrite(pattern, subject, limit || Infinity, parsed);
}

/** Replaces the first `limit` matches, each by a template of its own. `templateFor` may itself use the pattern. */
export function replaceEach(
  pattern: Pattern,
  subject: string,
  limit: number,
  templateFor: (groups: Groups) => string,
): string {
  return rewrite(pattern, subject, limit, templateFor);
}

function rewrite(
  pattern: Pattern,
  subject: string,
  limit: number,
  template: Template | ((groups: Groups) => string),
): string {
  const needsGroups = typeof template === 'function' || template.needsGroups || pattern.groupCount === 0;
  let result: Rewrite | undefined;
  let copied = 0;
  for (let from = 0, count = 0; count < limit;) {
    const groups = needsGroups ? pattern.groups(subject, from) : wholeMatch(pattern, subject, from);
    if (groups === null) break;
    const { start, end } = pattern;
    if (count === 0 || end > copied) {
      result ??= new Rewrite();
      result.append(subject.slice(copied, start));
      if (typeof template === 'function') result.expandOnce(template(groups), groups);
      else result.expand(template, groups);
      copied = end;
      count++;
    }
    from = end > start ? end : pattern.stepOver(subject, end);
  }
  if (result === undefined) return subject;
  result.append(subject.slice(copied));
  return result.text;
}

function wholeMatch(pattern: Pattern, subject: string, from: number): Groups | null {
  return pattern.search(subject, from) ? [subject.slice(pattern.start, pattern.end)] : null;
}

/** The text between matches, in at most `limit` pieces unless that is 0. A match at the very end adds no empty piece. */
export function splitByPattern(pattern: Pattern, subject: string, limit: number): string[] {
  const pieces: string[] = [];
  let pieceStart = 0;
  for (let from = 0; pieces.length + 1 !== limit && from < subject.length && pattern.search(subject, from);) {
    const { start, end } = pattern;
    if (end > pieceStart) {
      pieces.push(subject.slice(pieceStart, start));
      pieceStart = end;
    }
    from = end > start ? end : pattern.stepOver(subject, end);
  }
  if (pieceStart < subject.length || pieces.length === 0) pieces.push(subject.slice(pieceStart));
  return pieces;
}
