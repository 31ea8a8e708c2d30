/** Builds the JSON object for a row of CSV in the arena, from the text that comes before each cell and after the last. */
import { allocateArea, type Area, copyBytes } from '../../text/bytes';
import { area, arena, bytes, SCRATCH_END, view } from '../../text/spans/arena';
import { isText } from '../../text/spans/reading';
import { beginText, keepText } from '../../text/spans/scratch';
import { Columns } from '../cells';
import type { CsvBlock } from '../csv/block';
import { asJsonNumber, CellShape, shapeAt } from '../numerals/cell-shapes';
import type { Choices } from '../records';
import { encodeJson } from './encode';
import { INDENT } from './model';

const SPACE = 32;
const QUOTE = 34;
const BACKSLASH = 92;
/** The first byte of a surrogate, among other characters. */
const MAY_NEED_ESCAPE = 0xed;
const LONGEST_ESCAPE = 6;
const DECLINED = -1;

const put = (at: number, text: string): number => at + bytes.latin1Write(text, at, text.length);

/** Whether one of four bytes is a control, a quote, a backslash, or beyond ASCII. */
function needsLook(word: number): boolean {
  const quotes = word ^ 0x22222222;
  const backslashes = word ^ 0x5c5c5c5c;
  return ((word | (word - 0x20202020) | (quotes - 0x01010101) | (backslashes - 0x01010101)) & 0x80808080) !== 0;
}

function putString(at: number, start: number, end: number): number {
  let to = at;
  let from = start;
  bytes[to++] = QUOTE;
  for (let word; from + 4 <= end && !needsLook((word = view.getInt32(from, true))); from += 4, to += 4)
    view.setInt32(to, word, true);
  for (; from < end; from++) {
    const byte = bytes[from];
    if (byte === QUOTE || byte === BACKSLASH) bytes[to++] = BACKSLASH;
    else if (byte < SPACE || byte === MAY_NEED_ESCAPE) return put(at, encodeJson(arena.textOf(start, end)));
    bytes[to++] = byte;
  }
  bytes[to] = QUOTE;
  return to + 1;
}

export class RowEncoder {
  private readonly columns: Columns;
  private readonly parts: Area;
  private readonly partEnds = [0];
  private readonly nullTexts: readonly string[];

  constructor(
    names: readonly string[],
    private readonly areNumeric: readonly boolean[],
    private readonly choices: Choices,
    margin: string | undefined,
  ) {
    this.columns = new Columns(names);
    this.nullTexts = choices.nullTexts?.filter(Boolean) ?? [];
    const [line, colon, close] = margin === undefined ? ['', ':', '}'] : [`\n${margin}${INDENT}`, ': ', `\n${margin}}`];
    const parts = [...names.map((name, at) => `${at === 0 ? '{' : ','}${line}${encodeJson(name)}${colon}`), close];
    const whole = parts.join('');
    this.parts = allocateArea(whole.length);
    this.parts.bytes.latin1Write(whole, 0, whole.length);
    for (const { length } of parts) this.partEnds.push(this.partEnds.at(-1)! + length);
  }

  encode(records: CsvBlock, node: number): true | undefined {
    const { columns, parts, partEnds } = this;
    if (!records.spread(node, columns)) return undefined;
    const { starts, ends } = columns;
    const limit = SCRATCH_END - parts.bytes.length - LONGEST_ESCAPE;
    let at = beginText();
    for (let column = 0; column < starts.length; column++) {
      if (at + LONGEST_ESCAPE * (ends[column] - starts[column]) > limit) return undefined;
      at = copyBytes(parts, partEnds[column], partEnds[column + 1], area, at);
      at = this.putCell(at, starts[column], ends[column], this.areNumeric[column]);
      if (at === DECLINED) return undefined;
    }
    return keepText(copyBytes(parts, partEnds[starts.length], partEnds[starts.length + 1], area, at));
  }

  private putCell(at: number, start: number, end: number, isNumeric: boolean): number {
    const { nullTexts } = this;
    for (let index = 0; index < nullTexts.length; index++)
      if (isText(start, end, nullTexts[index])) return put(at, 'null');
    if (!isNumeric) return putString(at, start, end);
    if (start === end) return put(at, 'null');
    const { decimal } = this.choices;
    const shape = shapeAt(start, end);
    if (shape === CellShape.Integer || (shape <= CellShape.MaybeGrouped && decimal !== ','))
      return copyBytes(area, start, end, area, at);
    const number = asJsonNumber(arena.textOf(start, end), decimal);
    return number === undefined ? DECLINED : put(at, number);
  }
}
