/** What every format has: a source that gives one file's records, and a writer. formats/index.ts lists the formats. */
import type { Input } from '../io/input';
import type { Output } from '../io/output';
import { Fault, InputFault } from '../os/fault';
import { Pattern } from '../regex/pattern';
import { Shape } from '../values/shape';
import { type Held, RecordIndex } from '../values/spans';
import type { Value } from '../values/values';
import type { Header } from './csv/header';
import type { DecimalMark } from './numerals/spelling';

/** So many records settle the columns of output, and their types where the input is a pipe. */
export const SAMPLE_RECORDS = 1000;

/** What the code, or the query, asks of the records. */
export interface Demand {
  /** The columns that it names. */
  readonly names: readonly string[];
  /** It has fields, and they are all numbered. */
  readonly isNumbered?: boolean;
  /** It gathers records, so a row of totals would count twice. */
  readonly addsUp?: boolean;
}

/** What the user has said about the input. */
export interface Choices {
  readonly separator?: string;
  /** The line of the header, or 0 if there is none. */
  readonly header?: number;
  /** How many rows at the end are no data. */
  readonly footer?: number;
  readonly comment?: string;
  readonly decimal?: DecimalMark;
  readonly encoding?: string;
  /** For text whose records are not lines. */
  readonly records?: 'nul' | 'paragraphs' | 'whole';
  /** For text in which a record begins at each line that matches. */
  readonly start?: Pattern;
  /** For text in which a record is the named groups of a match. */
  readonly match?: Pattern;
  /** The records will be written in another order, so each needs a whole ending. */
  readonly isReordered?: boolean;
  /** The text of each row is wanted, as well as its cells. */
  readonly keepsText?: boolean;
  /** All that the code leaves alone is to be written back as it came. */
  readonly inPlace?: boolean;
  readonly skipsBad?: boolean;
  /** The texts that stand for a missing value, and the columns that stay text whatever they hold. */
  readonly nullTexts?: readonly string[];
  readonly textColumns?: readonly string[];
  readonly demand?: Demand;
}

/** What a source or a writer knows of the run that it is part of. */
export interface SourceContext {
  readonly choices: Choices;
  /** The file that was opened last. */
  readonly source: RecordSource;
  /** Whether the records come from CSV or from lines, where text that is written as a number counts as one. */
  readonly areCellsUntyped: boolean;
  /** How many JSON values have begun at the top level, and how many of them were arrays whose elements are records. */
  readonly documents: { count: number; arrays: number };
  /** Another file's records will be written after these, so the last needs an ending too. */
  readonly isFollowed: boolean;
  /** The last paragraph that was written ended with its file, so the next needs an empty line before it. */
  lacksGap: boolean;
  /** Whether the input may still be growing, so that output must not wait for its end. */
  readonly isStreaming: boolean;
  /** For a format that tells numbers from text: whether each column of the input has only numbers, where that is known. */
  readonly numberColumns: ReadonlyMap<string, boolean>;
  /** `FILE:LINE` of the current record. */
  readonly position: string;
  /** `FILE:LINE`, for a line of the stream that is being read. */
  place(line: number): string;
  warn(rule: InputRule, line: number, message: string): void;
  /** For text that is no record, such as a comment, which an edit in place must keep. */
  passOver(text: string): void;
}

export type InputRule = 'short-row' | 'quotes-in-tsv';

/** A record that cannot be read, in a file whose later records perhaps can. */
export class BadRecord extends InputFault {}

/** A table, at one of its rows. */
export interface TableInput {
  readonly header: Header;
  readonly cells: readonly string[];
  /** The row as the file has it, or '' if that has not been kept. */
  readonly plainText: string;
  /** After the last row, if it is labelled as a total: the error for whoever has added it up. */
  readonly total: Fault | undefined;
}

/** Some rows that lie in the block. */
export interface RowBatch {
  /** Stores the start and end of a field in the first `count`. Returns how many come before the first that has no such span. */
  findCells(field: string | number, count: number, edges: Int32Array): number;
}

/** That of a field, by its name or number, or -1. */
export function positionIn(shape: Shape, field: string | number): number {
  if (typeof field === 'string') return shape.positionOf(field);
  return field === 0 || Math.abs(field) > shape.size ? -1 : field > 0 ? field - 1 : shape.size + field;
}

export interface RecordSource {
  readonly input: Input;
  /** The line that the current record starts on. */
  readonly lineNumber: number;
  /** If its records are the rows of a table. */
  readonly table?: TableInput;
  /** Whether a record is a value in `row`, and not just a line. */
  readonly hasRows: boolean;
  /** Whether its values have types of their own. Otherwise text that is written as a number counts as one. */
  readonly hasTypes?: boolean;
  /** Moves on to the next record. False at the end of the file. */
  next(): boolean;
  /** As `next`, but only if the record is in the arena's block, where it then stays. */
  nextInBlock(): boolean;
  /** As `next`, but it may replace the block, so the caller must hold no spans. */
  nextInAnyBlock(): boolean;
  heldRow(): Held;
  heldLine(): true | string;
  /**
   * Offers up to so many of the rows that come next, and passes those that `take` says it has taken. Another always follows
   * them. Returns their count.
   */
  takeRows?(most: number, take: (batch: RowBatch, count: number) => number): number;
  /** After a `BadRecord`, moves past it. False if there is no telling where the next record starts. */
  skipBad?(): boolean;
  /** Gives the warnings that had to wait for the end. */
  finish?(): void;
  /** What earlier records have left behind that later ones may depend on, if anything. */
  readonly carried?: string;
  /**
   * For a text from anywhere in the file: where the reading of a record probably starts, or -1. Unless it `isLong`, more can be
   * had. A wrong guess only costs time. Without this, the file is not cut into shares.
   */
  readonly guessStart?: (text: string, isLong: boolean) => number;
  /** The stream has been moved to another record. `column` is slow to ask. */
  hasMoved?(startsLine: boolean, column: () => number): void;
  /** A writer of the same format. It `mirrors` the input if it gets a value for each record. */
  writer(destination: WriterTarget, mirrors: boolean): RecordWriter;
}

export interface WriterTarget {
  output: Output;
  /** If the records are to be put in another order: where to write what comes before them all. */
  top?: Output;
  readonly around: SourceContext;
}

export function writeAtTop(destination: WriterTarget, write: () => void): void {
  const { output, top = output } = destination;
  destination.output = top;
  try {
    write();
  } finally {
    destination.output = output;
  }
}

export interface RecordWriter {
  /** What the text of a record depends on, of those that were written before it. Undefined while it holds records back. */
  readonly carried: string | undefined;
  /** Whether it can go on after `finish`, at the end of what it has written. */
  readonly canResume?: boolean;
  readonly isJson?: boolean;
  /** The next record will be written whole and at once, as a text that can stand anywhere among the others. */
  readonly writesAtOnce?: boolean;
  /** Is shown a record that will be written later, in another order. Gives what `write` is then to get. */
  postpone?(value: Value): Value;
  /** Takes back texts that it has written at once, now that their turn has come. Without this, they go straight out. */
  replay?(bytes: Buffer, length: number): void;
  /** Names the columns in advance. */
  declare?(names: readonly string[]): void;
  write(value: Value): void;
  /** As `write`, and at once, for a record that is still in the block. False if it must be given as a value. */
  writeHeld?(records: RecordIndex, node: number): boolean;
  /** Writes the current record as it came. False if it must be given as a value. */
  copy?(): boolean;
  /** For a writer that mirrors the input, when that has ended. */
  endInput?(): void;
  finish(): void;
}
