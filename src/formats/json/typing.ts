/**
 * Makes numbers of text from CSV or lines, when it is written as JSON. A column has one type. One that the input has, by
 * its name, has been judged already. Any other is judged by what is written in it, and the records wait until it has been.
 */
import { Fault } from '../../os/fault';
import { excerpt } from '../../syntax/printer';
import { asJsonNumber } from '../numerals/cell-shapes';
import type { Surroundings } from '../records';

/** Around a cell that waits for the type of its column: the column's number, and the cell as a number and as text. */
const WAITING = /\x01(\d+)\x02([^\x02]*)\x02([^\x03]*)\x03/g;

interface Column {
  readonly number: number;
  isNumeric: boolean | undefined;
  hasNumbers: boolean;
  /** The columns of the input that have had the same text in every record. Undefined before the first. */
  twins: number[] | undefined;
}

export class Typing {
  /** A cell has been given that waits. */
  isWaiting = false;
  private readonly columns = new Map<string, Column>();
  private readonly byNumber: Column[] = [];

  constructor(private readonly around: Surroundings) {}

  /** Undefined if that is still open. */
  isNumeric(name: string): boolean | undefined {
    const column = this.columns.get(name);
    return column ? column.isNumeric : this.ofInput(name);
  }

  /** The JSON for a cell, or undefined for its text in quotes. `quoted` gives that. */
  cell(name: string, text: string, quoted: () => string): string | undefined {
    const { choices } = this.around;
    if (choices.nullTexts?.includes(text) && text !== '') return 'null';
    const column = this.columnFor(name);
    if (column.isNumeric === false) return undefined;
    const number = text === '' ? 'null' : asJsonNumber(text, choices.decimal);
    if (column.isNumeric) return number ?? this.misfit(name, text);
    if (number === undefined) return void (column.isNumeric = false);
    column.hasNumbers ||= text !== '';
    const cells = this.around.source.table?.cells ?? [];
    column.twins = (column.twins ?? [...cells.keys()]).filter((at) => cells[at] === text);
    this.isWaiting = true;
    return `\x01${column.number}\x02${number}\x02${quoted()}\x03`;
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
    this.isWaiting = this.byNumber.some(({ isNumeric }) => isNumeric === undefined);
    return !this.isWaiting;
  }

  /** For text with cells that have waited. */
  filled(text: string): string {
    return text.replace(WAITING, (_, at, number: string, quoted: string) =>
      this.byNumber[at].isNumeric ? number : quoted,
    );
  }

  private ofInput(name: string): boolean | undefined {
    const { choices, numberColumns } = this.around;
    return choices.textColumns?.some((each) => this.isSameColumn(each, name)) ? false : numberColumns.get(name);
  }

  private isSameColumn(given: string, name: string): boolean {
    const header = this.around.source.table?.header;
    return given === name || (!!header && header.columns[header.numberOf(given)] === name);
  }

  private columnFor(name: string): Column {
    let column = this.columns.get(name);
    if (column) return column;
    column = { number: this.byNumber.length, isNumeric: this.ofInput(name), hasNumbers: false, twins: undefined };
    this.columns.set(name, column);
    this.byNumber.push(column);
    return column;
  }

  /** Where all the input has been judged, the text is the code's own choice. */
  private misfit(name: string, text: string): undefined {
    if (!this.around.isStreaming) return undefined;
    throw new Fault(
      `${this.around.position}: ${excerpt(text)} is no number, but the column ${excerpt(name)} has been written as ` +
        `numbers; --text keeps a column as text, and --null names a text that stands for a missing value`,
    );
  }
}
