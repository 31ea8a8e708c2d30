/** Builds the JSON for a record that a loop holds, in the arena. It must give just what `encodeJson` would for its value. */
import { Fault } from '../../os/fault';
import { copyBytes, copyText } from '../../text/bytes';
import { characterIn, isStrayByte, widthOf } from '../../text/characters';
import { area, arena, bounds, bytes, found, SCRATCH_END, view } from '../../text/spans/arena';
import { isText } from '../../text/spans/reading';
import {
  beginText,
  isSmallCount,
  keepText,
  NO_ROOM,
  putByte,
  putDigits,
  putRepeated,
  putSpan,
} from '../../text/spans/scratch';
import { Cell, CELL_SIZE, drafts, heldIn, isSpan, recordsOfPart } from '../../values/drafts';
import type { Shape } from '../../values/shape';
import { RecordIndex } from '../../values/spans';
import type { Value } from '../../values/values';
import { asJsonNumber, CellShape, shapeAt } from '../numerals/cell-shapes';
import type { Choices } from '../records';
import { encodeJson, quotedKeysOf, type Style } from './encode';
import { JsonTape } from './tape';
import type { Typing } from './typing';

const LF = 10;
const SPACE = 32;
const QUOTE = 34;
const COMMA = 44;
const COLON = 58;
const OPEN_ARRAY = 91;
const BACKSLASH = 92;
const OPEN_OBJECT = 123;
/** From a bracket to the one that closes it. */
const TO_CLOSE = 2;
/** The first byte of a surrogate, among other characters. */
const MAY_NEED_ESCAPE = 0xed;
const DEEPEST = 64;

function put(at: number, text: string): number {
  return at + text.length > SCRATCH_END ? NO_ROOM : copyText(text, bytes, at);
}

/** Whether one of four bytes is a control, a quote, a backslash, or beyond ASCII. */
function needsLook(word: number): boolean {
  const quotes = word ^ 0x22222222;
  const backslashes = word ^ 0x5c5c5c5c;
  return ((word | (word - 0x20202020) | (quotes - 0x01010101) | (backslashes - 0x01010101)) & 0x80808080) !== 0;
}

/** Undefined if it takes more than a backslash before some bytes, or if it is not UTF-8 and that is not `isChecked`. */
function putString(at: number, start: number, end: number, isChecked: boolean): number | undefined {
  if (at + 2 * (end - start) + 2 > SCRATCH_END) return NO_ROOM;
  bytes[at++] = QUOTE;
  for (let word; start + 4 <= end && !needsLook((word = view.getInt32(start, true))); start += 4, at += 4)
    view.setInt32(at, word, true);
  for (let checked = isChecked ? end : start; start < end; start++) {
    const byte = bytes[start];
    if (byte === QUOTE || byte === BACKSLASH) bytes[at++] = BACKSLASH;
    else if (byte < SPACE || byte === MAY_NEED_ESCAPE) return undefined;
    else if (byte > 0x7f && start >= checked) {
      const character = characterIn(bytes, start, end);
      if (isStrayByte(character)) return undefined;
      checked = start + widthOf(character);
    }
    bytes[at++] = byte;
  }
  bytes[at] = QUOTE;
  return at + 1;
}

export class HeldEncoder {
  private readonly nullTexts: readonly string[];
  private readonly step: number;
  private readonly margin: number;
  /** For the last shape: whether each column's text is written as numbers, where that is known. */
  private typed:
    | { readonly shape: Shape | undefined; readonly areNumeric: (boolean | undefined)[]; readonly asOf: number }
    | undefined = undefined;

  constructor(
    private readonly style: Style,
    private readonly choices: Choices,
  ) {
    this.nullTexts = choices.nullTexts?.filter(Boolean) ?? [];
    this.step = style.indent?.length ?? 0;
    this.margin = style.margin?.length ?? 0;
  }

  /** Gives a span. With `typing`, the text in a column of numbers is written as one. */
  encode(records: RecordIndex, node: number, typing?: Typing): true | undefined {
    if (this.step === 0 && records instanceof JsonTape && !typing && records.compact(node)) return true;
    arena.mayWiden(arena.scratchUsed);
    try {
      return keepText(this.putContainer(beginText(), records, node, 0, typing));
    } catch (error) {
      // The value will raise it, with the keys that lead to it.
      if (error instanceof Fault) return undefined;
      throw error;
    }
  }

  private putContainer(at: number, records: RecordIndex, node: number, depth: number, typing?: Typing): number {
    if (depth === DEEPEST) return NO_ROOM;
    if (records instanceof JsonTape && !records.isTable(node))
      return typing ? NO_ROOM : this.putArray(at, records, node, depth);
    const draft = records.draftFor(node);
    if (draft < 0) return NO_ROOM;
    const shape = drafts.shapeOf(draft);
    const keys = shape && quotedKeysOf(shape);
    const count = drafts.countOf(draft);
    const opening = shape ? OPEN_OBJECT : OPEN_ARRAY;
    const areNumeric = typing && this.typesOf(shape, count, typing);
    if (shape && !keys) return NO_ROOM;
    for (let index = 0, cell = drafts.cellsOf(draft); index < count; index++, cell += CELL_SIZE) {
      at = this.putNewLine(putByte(at, index === 0 ? opening : COMMA), depth + 1);
      if (keys) {
        if (at + keys.ends[index + 1] > SCRATCH_END) return NO_ROOM;
        at = putByte(copyBytes(keys.area, keys.ends[index], keys.ends[index + 1], area, at), COLON);
        if (this.step > 0) at = putByte(at, SPACE);
      }
      at = areNumeric ? this.putTyped(at, cell, areNumeric[index]) : this.putCell(at, cell, depth + 1);
    }
    return putByte(count === 0 ? putByte(at, opening) : this.putNewLine(at, depth), opening + TO_CLOSE);
  }

  private putArray(at: number, tape: JsonTape, node: number, depth: number): number {
    if (tape.size(node) === undefined) return NO_ROOM;
    const end = tape.after(node);
    for (let part = node + 1; part < end; part = tape.after(part)) {
      at = this.putNewLine(putByte(at, part === node + 1 ? OPEN_ARRAY : COMMA), depth + 1);
      at = this.putPart(at, tape, part, depth + 1);
    }
    return putByte(end === node + 1 ? putByte(at, OPEN_ARRAY) : this.putNewLine(at, depth), OPEN_ARRAY + TO_CLOSE);
  }

  private putNewLine(at: number, depth: number): number {
    return this.step === 0 ? at : putRepeated(putByte(at, LF), SPACE, this.margin + depth * this.step);
  }

  private putPart(at: number, records: RecordIndex, node: number, depth: number): number {
    if (!(records instanceof JsonTape)) return this.putContainer(at, records, node, depth);
    if (records.asWritten(node, this.step === 0)) return putSpan(at, found.start, found.end);
    if (records.isContainer(node)) return this.putContainer(at, records, node, depth);
    return this.putValue(at, records.valueOfPart(node), depth);
  }

  private putCell(at: number, cell: number, depth: number): number {
    const first = bounds[cell + 1];
    if (bounds[cell] === Cell.Part) return this.putPart(at, recordsOfPart(cell), first, depth);
    if (!isSpan(cell)) return this.putValue(at, heldIn(cell) as Value, depth);
    const end = bounds[cell + 2];
    return putString(at, first, end, bounds[cell] !== Cell.Span) ?? this.putValue(at, arena.textOf(first, end), depth);
  }

  private putValue(at: number, value: Value, depth: number): number {
    if (typeof value === 'number' && isSmallCount(value)) return putDigits(at, value);
    const { style, step, margin } = this;
    if (typeof value === 'object' && depth > 0 && step > 0)
      return put(at, encodeJson(value, { ...style, margin: ' '.repeat(margin + depth * step) }));
    return put(at, encodeJson(value, style));
  }

  private putTyped(at: number, cell: number, isNumeric: boolean | undefined): number {
    const held = heldIn(cell);
    if (held !== true && typeof held !== 'string') return this.putCell(at, cell, 1);
    if (isNumeric === undefined) return NO_ROOM;
    const { nullTexts, choices } = this;
    if (typeof held === 'string') {
      if (nullTexts.includes(held) || (isNumeric && held === '')) return put(at, 'null');
      return isNumeric ? this.putNumeral(at, held) : this.putValue(at, held, 1);
    }
    const { start, end } = found;
    for (let index = 0; index < nullTexts.length; index++)
      if (isText(start, end, nullTexts[index])) return put(at, 'null');
    if (!isNumeric) return this.putCell(at, cell, 1);
    if (start === end) return put(at, 'null');
    const shape = shapeAt(start, end);
    const isPlain = shape === CellShape.Integer || (shape <= CellShape.MaybeGrouped && choices.decimal !== ',');
    return isPlain ? putSpan(at, start, end) : this.putNumeral(at, arena.textOf(start, end));
  }

  private putNumeral(at: number, text: string): number {
    const number = asJsonNumber(text, this.choices.decimal);
    return number === undefined ? NO_ROOM : put(at, number);
  }

  private typesOf(shape: Shape | undefined, count: number, typing: Typing): readonly (boolean | undefined)[] {
    const { typed } = this;
    if (typed && typed.shape === shape && typed.areNumeric.length === count && typed.asOf === typing.judgements)
      return typed.areNumeric;
    const areNumeric = Array.from({ length: count }, (_, at) => typing.isNumeric(shape ? shape.keys[at] : at + 1));
    return (this.typed = { shape, areNumeric, asOf: typing.judgements }).areNumeric;
  }
}
