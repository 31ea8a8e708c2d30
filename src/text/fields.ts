/** The fields of a line, which are found only as far as they are asked for. */
import { Fault } from '../os/fault';
import { type Cut, cutFields } from './spans/cutting';

const MOST_ADDED = 1_000_000;
const SPACE = 32;
const TAB = 9;

function isBlank(byte: number): boolean {
  return byte === SPACE || byte === TAB;
}

/** The length of a line without its LF or CRLF. */
export function lengthWithoutEnding(line: string): number {
  const last = line.length - 1;
  if (last < 0 || line.charCodeAt(last) !== 10) return line.length;
  return last > 0 && line.charCodeAt(last - 1) === 13 ? last - 1 : last;
}

export class Fields {
  protected text = '';
  /** The start and end of each field found so far. */
  protected readonly bounds: number[] = [];
  protected found = 0;
  /** Where the search goes on, or -1 when all are found. */
  protected position = -1;

  /** Without a separator, fields are the runs of what is not blank. */
  constructor(readonly separator?: string) {}

  /** Moves on to a line, unless it is there already. */
  of(text: string): this {
    if (text === this.text) return this;
    this.text = text;
    this.found = 0;
    this.position = text === '' ? -1 : 0;
    return this;
  }

  get count(): number {
    this.findUpTo(Infinity);
    return this.found;
  }

  /** From 1, or from -1 at the end. '' if there is no such field. */
  get(number: number): string {
    const index = number < 0 ? this.count + number : number - 1;
    if (index >= this.found) this.findUpTo(index + 1);
    return index < 0 || index >= this.found ? '' : this.text.slice(this.bounds[2 * index], this.bounds[2 * index + 1]);
  }

  /** The line with a field replaced. Empty fields are added if that is the way to reach it. */
  with(number: number, field: string): string {
    const { count, text, bounds } = this;
    const index = number < 0 ? count + number : number - 1;
    if (index >= 0 && index < count)
      return text.slice(0, bounds[2 * index]) + field + text.slice(bounds[2 * index + 1]);
    const { filler } = this;
    if (index < 0 || index - count > MOST_ADDED || filler === undefined)
      throw new Fault(`the line has no field ${number} to set; it has ${count}`);
    return text + filler.repeat(index - Math.max(count - 1, 0)) + field;
  }

  /** The line without a field, if it has that one, and without the separator after it or else before it. */
  without(number: number): string {
    const { count, text, bounds } = this;
    const index = number < 0 ? count + number : number - 1;
    if (index < 0 || index >= count) return text;
    if (index < count - 1) return text.slice(0, bounds[2 * index]) + text.slice(bounds[2 * index + 2]);
    return text.slice(0, bounds[Math.max(2 * index - 1, 0)]) + text.slice(bounds[2 * index + 1]);
  }

  /** The same fields, of a span. */
  cut(start: number, end: number): Cut {
    return cutFields(start, end, this.separator);
  }

  /** What goes before a new field, if that is known. */
  protected get filler(): string | undefined {
    return this.separator ?? ' ';
  }

  protected findUpTo(wanted: number): void {
    const { text, separator, bounds } = this;
    let { position, found } = this;
    while (position >= 0 && found < wanted) {
      let start = position;
      let end;
      if (separator === undefined) {
        while (start < text.length && isBlank(text.charCodeAt(start))) start++;
        for (end = start; end < text.length && !isBlank(text.charCodeAt(end));) end++;
        position = end < text.length ? end : -1;
        if (end === start) break;
      } else {
        end = text.indexOf(separator, start);
        position = end < 0 ? -1 : end + separator.length;
        if (end < 0) end = text.length;
      }
      bounds[2 * found] = start;
      bounds[2 * found++ + 1] = end;
    }
    this.position = position;
    this.found = found;
  }
}
