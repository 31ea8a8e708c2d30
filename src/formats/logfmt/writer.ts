/** `--to logfmt`. Nested keys are joined with dots, and the cells of a list are numbered. */
import { Table } from '../../values/table';
import type { Value } from '../../values/values';
import { cellsOf, cellText, eachLeaf } from '../cells';
import type { RecordWriter, WriterTarget } from '../records';

const NOT_BARE = /[\0- "=\x7f]/;

export function spellValue(text: string): string {
  return NOT_BARE.test(text) ? JSON.stringify(text).replace(/\\[^]/g, respelt) : text;
}

/** Not every reader knows these two. */
const respelt = (escape: string): string => (escape === '\\b' ? '\\u0008' : escape === '\\f' ? '\\u000c' : escape);

/** A key cannot be quoted. */
const spellKey = (name: string): string =>
  NOT_BARE.test(name) ? name.replace(new RegExp(NOT_BARE, 'g'), '_') : name || '_';

export class LogfmtWriter implements RecordWriter {
  readonly carried = '';
  readonly writesAtOnce = true;

  constructor(private readonly destination: WriterTarget) {}

  write(value: Value): void {
    let line = '';
    const add = (name: string, cell: Value): unknown =>
      (line += `${line && ' '}${spellKey(name)}=${spellValue(cellText(cell))}`);
    if (value instanceof Table) eachLeaf(value, add);
    else cellsOf(value).forEach((cell, at) => add(`${at + 1}`, cell));
    this.destination.output.write(`${line}\n`);
  }

  finish(): void {}
}
