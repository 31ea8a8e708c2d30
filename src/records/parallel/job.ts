/** What is done with the records that are shared out, and what a parent and its workers say to one another. */
import { type ByteBuffer } from '../../text/bytes';
import type { Tallies } from '../record-reader';
import type { Share } from './course';

export interface Job<Gathered = unknown> {
  readonly writes: boolean;
  /** It needs the number of each record: in its file, or in all. */
  readonly numbers: 'fnr' | 'nr' | undefined;
  /**
   * All else that earlier records have left behind and later ones depend on. A share counts only if it neither finds this
   * changed nor changes it. Undefined while every record does.
   */
  readonly carried: string | undefined;
  readonly output: ShareOutput;
  /** In a worker: before a share, and after it. Undefined if what has been gathered cannot be sent. */
  begin(): void;
  end(): Gathered | undefined;
  /** In the parent. False, with nothing done, if the result might not be that of one process. */
  merge(gathered: Gathered, records: number): boolean;
}

/** The bytes that a share gives, which wait in a slot for their turn. */
export interface ShareOutput {
  /** In a worker: before a share, and after it. That gives their length, which is more than the slot's if they do not fit. */
  begin(slot: ByteBuffer): void;
  end(): number;
  /** In the parent. */
  write(bytes: Buffer): void;
}

export interface Ticket extends Share {
  /** Where its output goes. Without one, its records are only to be counted. */
  readonly slot?: number;
  readonly recordsBefore: number;
}

export interface Outcome {
  /** The place that it has reached, and how many lines it has passed. */
  readonly reached: number;
  readonly lines: number;
  readonly tallies: Tallies;
  readonly carried: string;
  readonly written: number;
  readonly gathered: unknown;
}
