/** What every format has: a source that gives one file's records, and a writer. formats/index.ts lists the formats. */
import type { Input } from '../io/input';
import type { Output } from '../io/output';
import { Fault } from '../os/fault';
import type { Held } from '../values/spans';
import type { Value } from '../values/values';
import type { IndexedRecords } from './cells';
import type { CurrentTable } from './csv/current-table';
import type { DecimalMark } from './csv/numerals';

/** What the user has said about the input. */
export interface Choices {
  readonly separator?: string;
  /** The line of the header, or 0 if there is none. */
  readonly header?: number;
  readonly comment?: string;
  readonly decimal?: DecimalMark;
  readonly encoding?: string;
  /** For text whose records are not lines. */
  readonly records?: 'nul' | 'paragraphs' | 'whole';
  /** The text of each row is wanted, as well as its cells. */
  readonly keepsText?: boolean;
  /** All that the code leaves alone is to be written back as it came. */
  readonly inPlace?: boolean;
  readonly skipsBad?: boolean;
}

/** What a source or a writer knows of the run that it is part of. */
export interface Surroundings {
  readonly choices: Choices;
  readonly table: CurrentTable;
  /** The file that was opened last. */
  readonly source: RecordSource;
  /** Whether the records come from CSV or from lines, where text that is written as a number counts as one. */
  readonly areCellsUntyped: boolean;
  /** How many JSON values have begun at the top level, and how many of them were arrays whose elements are records. */
  readonly documents: { count: number; arrays: number };
  /** `FILE:LINE`, for a line of the stream that is being read. */
  place(line: number): string;
  warn(line: number, message: string): void;
}

/** A record that cannot be read, in a file whose later records perhaps can. */
export class BadRecord extends Fault {}

/** How a file can be read by several processes. */
export interface Division {
  /** The offset of a record that starts at an offset or soon after. */
  recordFrom(offset: number): number;
  /** How many lines come before such an offset, if that is not just the count of LFs. */
  linesBefore?(offset: number): number;
  /** A source for a stream that starts at such an offset. */
  resume(input: Input): RecordSource;
}

export interface RecordSource {
  readonly input: Input;
  /** The line that the current record starts on. */
  readonly lineNumber: number;
  /** The encoding that the file has turned out to have, although nothing said so. */
  readonly foundEncoding?: string;
  /** It has let through bytes that are not UTF-8, although nobody asked for that. */
  readonly hasStrayBytes?: boolean;
  /** Whether a record is a value in `row`, and not just a line. */
  readonly hasRows: boolean;
  /** Moves on to the next record. False at the end of the file. */
  next(): boolean;
  /** As `next`, but only if the record is in the arena's block, where it then stays. */
  nextInBlock(): boolean;
  /** As `next`, but it may replace the block, so the caller must hold no spans. */
  nextInAnyBlock(): boolean;
  heldRow(): Held;
  heldLine(): true | string;
  /** After a `BadRecord`, moves past it. False if there is no telling where the next record starts. */
  skipBad?(): boolean;
  /** Gives the warnings that had to wait for the end. */
  finish?(): void;
  /**
   * Reads as much as it takes to tell. `offset` says how far it has got, and `readsNumbers` that the code may read cells as
   * numbers. Undefined if the file cannot be divided.
   */
  divide(offset: () => number, readsNumbers: boolean): Division | undefined;
  /** A writer of the same format. It `mirrors` the input if it gets a value for each record. */
  writer(destination: Destination, mirrors: boolean): RecordWriter;
}

export interface Destination {
  output: Output;
  readonly around: Surroundings;
}

export interface RecordWriter {
  /** Whether the text of a record no longer depends on which others have been written. */
  readonly isSteady: boolean;
  /** Whether it can go on after `finish`, at the end of what it has written. */
  readonly canResume?: boolean;
  /** Names the columns in advance. */
  declare?(names: readonly string[]): void;
  write(value: Value): void;
  /** As `write`, for a record that is still in the block. False if it must be given as a value. */
  writeHeld?(records: IndexedRecords, node: number): boolean;
  /** Writes the current record as it came. False if it must be given as a value. */
  copy?(): boolean;
  /** For a writer that mirrors the input, when that has ended. */
  endInput?(): void;
  finish(): void;
}
