/** The fields of a line, which are found only as far as they are asked for. */
import { Fault } from '../os/fault';
import { bytes } from './spans/arena';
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
  text = '';
  /** The start and end of each field found so far. */
  protected bounds: number[] = [];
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
  with(number: number, field: string): Fields {
    const { count, text, bounds, filler } = this;
    const index = number < 0 ? count + number : number - 1;
    if (index >= 0 && index < count) return this.spliced(index, bounds[2 * index], bounds[2 * index + 1], field);
    if (index < 0 || index - count > MOST_ADDED || filler === undefined)
      throw new Fault(`the line has no field ${number} to set; it has ${count}`);
    const edges = bounds.slice(0, 2 * count);
    let longer = text;
    for (let at = count; at <= index; at++) {
      if (at > 0) longer += filler;
      edges.push(longer.length, longer.length + (at === index ? field.length : 0));
    }
    return this.edited(longer + field, edges);
  }

  /** The line without a field, if it has that one, and without the separator after it or else before it. */
  without(number: number): Fields {
    const { count, bounds } = this;
    const index = number < 0 ? count + number : number - 1;
    if (index < 0 || index >= count) return this;
    if (index < count - 1) return this.spliced(index, bounds[2 * index], bounds[2 * index + 2]);
    return this.spliced(index, bounds[Math.max(2 * index - 1, 0)], bounds[2 * index + 1]);
  }

  /** A line whose fields are known to have these bounds. */
  edited(text: string, bounds: number[]): Fields {
    return new EditedFields(this.separator, this.filler, text, bounds);
  }

  /** Whether a span would be found as one field, if it were put in the place of one. It may say no when in doubt. */
  isOneField(start: number, end: number): boolean {
    const { separator } = this;
    const one = separator ? separator.charCodeAt(0) : SPACE;
    const other = separator ? separator.charCodeAt(separator.length - 1) : TAB;
    for (let at = start; at < end; at++) if (bytes[at] === one || bytes[at] === other) return false;
    return start < end || separator !== undefined;
  }

  /** The same fields, of a span. */
  cut(start: number, end: number): Cut {
    return cutFields(start, end, this.separator);
  }

  /** What goes before a new field, if that is known. */
  protected get filler(): string | undefined {
    return this.separator ?? ' ';
  }

  /** Puts a field, or else nothing, in place of the text that holds the one at `index`. */
  private spliced(index: number, start: number, end: number, field?: string): Fields {
    const { text, bounds, found } = this;
    const newEnd = start + (field?.length ?? 0);
    const edges = bounds.slice(0, 2 * index);
    if (field !== undefined) edges.push(start, newEnd);
    for (let at = 2 * index + 2; at < 2 * found; at++) edges.push(bounds[at] + newEnd - end);
    return this.edited(text.slice(0, start) + (field ?? '') + text.slice(end), edges);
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

/** A line that has been changed by its fields. As in awk, each keeps its number, even if it is now empty or holds a separator. */
class EditedFields extends Fields {
  constructor(
    separator: string | undefined,
    private readonly knownFiller: string | undefined,
    text: string,
    bounds: number[],
  ) {
    super(separator);
    this.text = text;
    this.bounds = bounds;
    this.found = bounds.length / 2;
  }

  protected override get filler(): string | undefined {
    return this.knownFiller;
  }
}
