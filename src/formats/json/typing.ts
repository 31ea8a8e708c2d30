/**
 * Makes numbers of text from CSV or lines, when it is written as JSON. A column has one type. One that the input has, by
 * its name, has been judged already. Any other is judged by what is written in it, and the records wait until it has been.
 */
import { InputFault } from '../../os/fault';
import { excerpt } from '../../syntax/printer';
import { asJsonNumber } from '../numerals/cell-shapes';
import type { SourceContext } from '../records';

/** A cell that waits is its column's number, itself as a number, and itself as text, each after the next of these bytes. */
const enum Mark {
  Column = 1,
  Number,
  Text,
  End,
}

const ZERO = 48;

interface Column {
  /** What each of its waiting cells starts with. */
  readonly start: string;
  isNumeric: boolean | undefined;
  hasNumbers: boolean;
  /** The columns of the input that have had the same text in every record. Undefined before the first. */
  twins: number[] | undefined;
}

export class Typing {
  /** A cell has been given that waits. */
  isWaiting = false;
  /** Grows whenever a column may have got its type. */
  judgements = 0;
  private readonly columns = new Map<string | number, Column>();
  private readonly byNumber: Column[] = [];

  constructor(private readonly around: SourceContext) {}

  /** The types that have been judged by what was written. */
  get carried(): string | undefined {
    const judged = [...this.columns].filter(([name, { isNumeric }]) => isNumeric !== this.ofInput(name));
    return this.isWaiting ? undefined : judged.map(([name, { isNumeric }]) => `${name} ${isNumeric}`).join();
  }

  /** Undefined if that is still open. */
  isNumeric(name: string | number): boolean | undefined {
    const column = this.columns.get(name);
    return column ? column.isNumeric : this.ofInput(name);
  }

  /** The JSON for a cell, or undefined for its text in quotes. */
  cell(name: string | number, text: string): string | undefined {
    const { choices } = this.around;
    if (choices.nullTexts?.includes(text) && text !== '') return 'null';
    const column = this.columnFor(name);
    if (column.isNumeric === false) return undefined;
    const number = text === '' ? 'null' : asJsonNumber(text, choices.decimal);
    if (column.isNumeric) return number ?? this.misfit(name, text);
    this.judgements++;
    if (number === undefined) return void (column.isNumeric = false);
    column.hasNumbers ||= text !== '';
    if (column.twins?.length !== 0) {
      const cells = this.around.source.table?.cells ?? [];
      column.twins = (column.twins ?? [...cells.keys()]).filter((at) => cells[at] === text);
    }
    this.isWaiting = true;
    return `${column.start}${number}\x03"${text}"\x04`;
  }

  /** Settles the columns that are the input's under other names, or else all. Returns whether none is left. */
  settle(isFinal: boolean): boolean {
    const names = this.around.source.table?.header.columns ?? [];
    for (const column of this.byNumber) {
      if (column.isNumeric !== undefined) continue;
      const types = column.twins?.map((at) => this.ofInput(names[at])) ?? [];
      // Any text that is no number has made it text already.
      if (types.length > 0 && types.every((type) => type === false)) column.isNumeric = false;
      else if (isFinal || (types.length > 0 && types.every(Boolean))) column.isNumeric = column.hasNumbers;
    }
    this.judgements++;
    this.isWaiting = this.byNumber.some(({ isNumeric }) => isNumeric === undefined);
    return !this.isWaiting;
  }

  /** For JSON with cells that have waited. It uses up the bytes. */
  filled(bytes: Buffer): string {
    let [length, keeps, isNumeric] = [0, true, false];
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte > Mark.End) {
        if (keeps) bytes[length++] = byte;
      } else if (byte === Mark.Column) {
        let number = 0;
        while (bytes[++at] !== Mark.Number) number = 10 * number + bytes[at] - ZERO;
        keeps = isNumeric = !!this.byNumber[number].isNumeric;
      } else keeps = byte === Mark.End || !isNumeric;
    }
    return bytes.toString('latin1', 0, length);
  }

  /** A number is a position in a list. */
  private ofInput(name: string | number): boolean | undefined {
    const { choices, numberColumns } = this.around;
    if (choices.textColumns?.some((each) => this.isSameColumn(each, `${name}`))) return false;
    return typeof name === 'string' ? numberColumns.get(name) : undefined;
  }

  private isSameColumn(given: string, name: string): boolean {
    const header = this.around.source.table?.header;
    return given === name || (!!header && header.columns[header.numberOf(given)] === name);
  }

  private columnFor(name: string | number): Column {
    let column = this.columns.get(name);
    if (column) return column;
    column = {
      start: `\x01${this.byNumber.length}\x02`,
      isNumeric: this.ofInput(name),
      hasNumbers: false,
      twins: undefined,
    };
    this.columns.set(name, column);
    this.byNumber.push(column);
    return column;
  }

  /** Where all the input has been judged, the text is the code's own choice. */
  private misfit(name: string | number, text: string): undefined {
    if (!this.around.isStreaming) return undefined;
    throw new InputFault(
      this.around.position,
      `${excerpt(text)} is no number, but the column ${excerpt(name)} has been written as ` +
        `numbers; --text keeps a column as text, and --null names a text that stands for a missing value`,
    );
  }
}
