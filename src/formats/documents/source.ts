/** The records of a file that a library has read whole. As with `--json`, those of an array at the top are its elements. */
import { countNewlines, type Input } from '../../io/input';
import { InputFault } from '../../os/fault';
import { fromBytes } from '../../os/process';
import { firstInvalidIn } from '../../text/characters';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import type { Value } from '../../values/values';
import { encodeJson } from '../json/encode';
import type { RecordSource, RecordWriter, SourceContext, WriterTarget } from '../records';

/** The libraries take many times as much memory. */
const MOST_MEGABYTES = 32;

export interface Document {
  readonly value: Value;
  /** Where it starts, or where each of its elements does. */
  readonly lines: readonly number[];
}

export function wholeText(input: Input, around: SourceContext, format: string): string {
  let text = input.take(input.buffered);
  while (text.length <= MOST_MEGABYTES * 2 ** 20 && input.fill()) text += input.take(input.buffered);
  const failure = input.failure ?? input.damage;
  if (failure) throw new InputFault(input.name, failure);
  if (text.length > MOST_MEGABYTES * 2 ** 20)
    throw new InputFault(input.name, `a file of ${format} can have at most ${MOST_MEGABYTES} MB`);
  const at = firstInvalidIn(text);
  if (at < 0) return fromBytes(text);
  const cause = `the byte 0x${text.charCodeAt(at).toString(16)} is not UTF-8; name the file's encoding, as in --encoding windows-1252`;
  throw new InputFault(around.place(countNewlines(text.slice(0, at)) + 1), cause);
}

export class DocumentSource implements RecordSource {
  readonly hasRows = true;
  readonly hasTypes = true;
  lineNumber = 0;
  private row: Value = null;
  private readonly records: Iterator<void>;

  constructor(
    readonly input: Input,
    private readonly around: SourceContext,
    documents: Iterable<Document>,
    readonly writer: (destination: WriterTarget) => RecordWriter,
  ) {
    this.records = this.visit(documents);
  }

  next(): boolean {
    return !this.records.next().done;
  }

  nextInBlock(): boolean {
    return false;
  }

  nextInAnyBlock(): boolean {
    return this.next();
  }

  heldRow(): Value {
    return this.row;
  }

  heldLine(): string {
    return this.around.choices.keepsText ? encodeJson(this.row) : '';
  }

  private *visit(documents: Iterable<Document>): Iterator<void> {
    const counts = this.around.documents;
    for (const { value, lines } of documents) {
      counts.count++;
      if (value instanceof Stack) counts.arrays++;
      for (const [at, row] of (value instanceof Stack ? value.toArray() : [value]).entries()) {
        if (row instanceof Table) row.isRow = true;
        [this.row, this.lineNumber] = [row, lines[at] ?? lines[0]];
        yield;
      }
    }
  }
}
