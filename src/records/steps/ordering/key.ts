/** The key of a record as bytes, whose order is that of `--sort`. No key is the start of another. */
import { encodeJson } from '../../../formats/json/encode';
import { HEADER } from '../../../io/sorting/entries';
import { display } from '../../../syntax/printer';
import { allocateArea, type Area, borrowArea, copyBytes, sizeOf } from '../../../text/bytes';
import { toArray } from '../../../values/lists';
import { isNumeric, unboxed } from '../../../values/numbers';
import { NULL, Opaque, Pair, type Value } from '../../../values/values';

/** The first byte of a value. `End` follows the last byte of a text, and the last element of a list. */
const enum Rank {
  End,
  Number,
  Text,
  List,
  Missing,
}

/** What follows the double that is nearest to a number: whether the rest is negative, zero or positive. */
const EXACT = 2;
const ESCAPE = 1;
const SIGN = 1 << 31;

/** The first value of an entry's key, if that is a number. */
export function leadingNumber(entry: DataView, isReversed: boolean): number | undefined {
  if (entry.getUint8(HEADER) !== Rank.Number) return undefined;
  const [high, low] = [0, 4].map((at) => entry.getInt32(HEADER + 1 + at) ^ (isReversed ? -1 : 0));
  const number = new DataView(new ArrayBuffer(Float64Array.BYTES_PER_ELEMENT));
  number.setInt32(0, high ^ (high < 0 ? SIGN : -1));
  number.setInt32(4, high < 0 ? low : ~low);
  return number.getFloat64(0);
}

export class SortKey {
  /** It starts with the header of an entry. */
  area: Area = allocateArea(256);
  private end = HEADER;

  clear(): void {
    this.end = HEADER;
  }

  /** For a value that has been made comparable. */
  add(value: Value, isReversed: boolean): void {
    const start = this.end;
    this.putValue(value);
    this.close(start, isReversed);
  }

  addText(source: Area, from: number, to: number, isReversed: boolean): void {
    const start = this.end;
    this.putText(source, from, to);
    this.close(start, isReversed);
  }

  /** The rank stays, so that numbers come first and missing values last in either direction. */
  private close(start: number, isReversed: boolean): void {
    const { view } = this.area;
    for (let at = start + 1; isReversed && at < this.end; at += 4) view.setInt32(at, ~view.getInt32(at));
    view.setInt32(0, this.end - HEADER, true);
  }

  private putValue(value: Value): void {
    if (isNumeric(value)) {
      this.putByte(Rank.Number);
      this.putNumber(unboxed(value));
    } else if (value === NULL) this.putByte(Rank.Missing);
    else if (value instanceof Pair) {
      this.putByte(Rank.List);
      for (const item of toArray(value)) this.putValue(item);
      this.putByte(Rank.End);
    } else {
      const text = value instanceof Opaque ? encodeJson(value) : display(value);
      this.putText(borrowArea(text), 0, text.length);
    }
  }

  private putNumber(number: number | bigint): void {
    const near = Number(number) + 0;
    const { view } = this.reserve(Float64Array.BYTES_PER_ELEMENT);
    const at = this.end;
    view.setFloat64(at, near);
    view.setInt32(at, view.getInt32(at) ^ (near < 0 ? -1 : SIGN));
    if (near < 0) view.setInt32(at + 4, ~view.getInt32(at + 4));
    this.end += Float64Array.BYTES_PER_ELEMENT;
    const rest = typeof number === 'bigint' ? number - BigInt(near) : 0;
    this.putByte(rest ? EXACT + Math.sign(Number(rest)) : EXACT);
    if (rest) this.putNumber(rest);
  }

  private putText({ bytes: source }: Area, from: number, to: number): void {
    const { bytes } = this.reserve(2 * (to - from + 1));
    let at = this.end;
    bytes[at++] = Rank.Text;
    for (; from < to; from++) {
      const byte = source[from];
      if (byte <= ESCAPE) bytes[at++] = ESCAPE;
      bytes[at++] = byte;
    }
    bytes[at] = Rank.End;
    this.end = at + 1;
  }

  private putByte(byte: number): void {
    this.reserve(1).bytes[this.end++] = byte;
  }

  private reserve(length: number): Area {
    const old = this.area;
    if (this.end + length > sizeOf(old))
      copyBytes(old, 0, this.end, (this.area = allocateArea(2 * (this.end + length))), 0);
    return this.area;
  }
}
