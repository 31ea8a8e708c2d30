/** Where forms came from. Places are kept beside the pairs, so that lists made at run time carry nothing extra. */
import { countCharacters } from '../text/utf8-strings';
import { type Pair, Sym } from '../values/values';

export type OwnNames = ReadonlyMap<Sym, Sym>;

export interface Source {
  readonly name: string;
  readonly text: string;
  /** Part of Munger's own library, whose forms see the original globals. */
  readonly library?: boolean;
  /** Modern rules hold. After `(use modern)`, the reader goes on with a copy of its source that says so. */
  readonly modern?: boolean;
  /** For a file: the folder that was current when it was read. */
  readonly workingFolder?: string;
  /** For a file that has `export`: the symbols that stand for its other globals. */
  readonly ownNames?: OwnNames;
  /** For a file in a bundle: the modules that it requires, by the names that it gives them. */
  readonly bundled?: ReadonlyMap<string, Source>;
  /** The number of the text's first line, if not 1. */
  readonly firstLine?: number;
  /** How many characters of that line come before the text. */
  readonly firstIndent?: number;
}

export interface Place {
  readonly source: Source;
  readonly offset: number;
  /** Where the form that starts there ends. */
  readonly end?: number;
}

/** A list's first pair has the place of the whole list; a later pair has the place of the symbol that it holds. */
export const places = new WeakMap<Pair, Place>();

/** Whether modern rules hold for what stands somewhere. */
export function isModern({ place }: { readonly place: Place | undefined }): boolean {
  return place?.source.modern === true;
}

export interface Position {
  readonly line: number;
  /** From 1, in UTF-8 characters. */
  readonly column: number;
  readonly lineText: string;
  /** The part of `lineText` before the place. */
  readonly before: string;
}

export function positionOf({ source, offset }: Place): Position {
  const lines = source.text
    .slice(0, offset)
    .replace(/^\xef\xbb\xbf/, '')
    .split(/\r\n?|\n/);
  const before = lines[lines.length - 1];
  const lineText = before + /^[^\r\n]*/.exec(source.text.slice(offset))![0];
  const column = countCharacters(before) + 1 + (lines.length === 1 ? (source.firstIndent ?? 0) : 0);
  return { line: lines.length - 1 + (source.firstLine ?? 1), column, lineText, before };
}

/** The offset at which each line starts. */
export function lineStartsIn(text: string): Int32Array {
  return Int32Array.from([0, ...Array.from(text.matchAll(/\r\n?|\n/g), ({ index, 0: end }) => index + end.length)]);
}

/** `FILE:LINE:COL` */
export function describePlace(place: Place): string {
  const { line, column } = positionOf(place);
  return `${place.source.name}:${line}:${column}`;
}
