/**
 * Strict RFC 8259, by recursive descent. It scans a copy of the text as bytes, ended by a NUL that no rule accepts, so
 * no loop tests for the end; strings are cut from the text itself. Bytes above 127 pass through unexamined.
 *
 * No library does this job: JSON.parse rounds large integers, and both it and lossless-json 4.3 move keys such as "1" to
 * the front of an object.
 */
import { Fault } from '../../os/fault';
import { allocateBytes, type ByteBuffer } from '../../text/bytes';
import { recode } from '../../text/encodings';
import { toFixnum } from '../../values/numbers';
import { Shape } from '../../values/shape';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import { FALSE, HugeInteger, NULL, type Sym, TRUE, type Value, WrittenReal } from '../../values/values';
import { MAX_DEPTH, NOT_FINITE, surfaced } from './model';

const enum Byte {
  Tab = 0x09,
  LineFeed = 0x0a,
  Return = 0x0d,
  Space = 0x20,
  Quote = 0x22,
  Plus = 0x2b,
  Comma = 0x2c,
  Minus = 0x2d,
  Point = 0x2e,
  Zero = 0x30,
  Nine = 0x39,
  Colon = 0x3a,
  UpperE = 0x45,
  UpperI = 0x49,
  UpperN = 0x4e,
  OpenArray = 0x5b,
  Backslash = 0x5c,
  CloseArray = 0x5d,
  E = 0x65,
  F = 0x66,
  N = 0x6e,
  T = 0x74,
  OpenObject = 0x7b,
  CloseObject = 0x7d,
}

export const ESCAPES: Partial<Record<string, string>> = {
  '"': '"',
  '\\': '\\',
  '/': '/',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
};
/** A double holds every integer of this many digits. */
const EXACT_DIGITS = 15;
/** The length of the longest 64-bit integer, with its sign. */
const LONGEST_FIXNUM = 20;
const SCRATCH_SIZE = 1 << 16;

let scratch: ByteBuffer | undefined;

const isDigit = (byte: number): boolean => byte >= Byte.Zero && byte <= Byte.Nine;

/** A lone surrogate gets the three bytes that its number calls for, which the encoder turns back into an escape. */
function utf8Of(code: number): string {
  if (code < 0x80) return String.fromCharCode(code);
  const last = 0x80 | (code & 0x3f);
  if (code < 0x800) return String.fromCharCode(0xc0 | (code >> 6), last);
  const middle = 0x80 | ((code >> 6) & 0x3f);
  if (code < 0x10000) return String.fromCharCode(0xe0 | (code >> 12), middle, last);
  return String.fromCharCode(0xf0 | (code >> 18), 0x80 | ((code >> 12) & 0x3f), middle, last);
}

export class JsonFault extends Fault {
  constructor(
    readonly reason: string,
    readonly offset: number,
    place: string,
  ) {
    super(`bad JSON at ${place}: ${reason}`);
  }
}

/** The value of a number that is not a short integer. */
export function numberWritten(written: string): Value {
  if (written === '-0' || /[.eE]/.test(written)) return new WrittenReal(Number(written), written);
  const exact = written.length <= LONGEST_FIXNUM ? BigInt(written) : undefined;
  const fits = exact !== undefined && exact === BigInt.asIntN(64, exact);
  return fits ? toFixnum(exact) : new HugeInteger(Number(written), written);
}

class Decoder {
  private at = 0;
  private readonly bytes: ByteBuffer;

  constructor(
    private readonly text: string,
    private readonly otherWords: readonly Sym[] = [],
  ) {
    const { length } = text;
    this.bytes = length < SCRATCH_SIZE ? (scratch ??= allocateBytes(SCRATCH_SIZE)) : allocateBytes(length + 1);
    this.bytes.latin1Write(text, 0, length);
    this.bytes[length] = 0;
  }

  document(): Value {
    const value = this.value(0);
    this.peek();
    if (this.at < this.text.length) throw this.expected('nothing after the value');
    return value;
  }

  /** For the members of an object, without its first brace. Their keys are taken to be data, and get no shape. */
  members(): Table {
    const table = this.addMembers(new Table(), 1);
    if (this.at < this.text.length) throw this.expected('nothing after the value');
    return table;
  }

  /** Skips blanks, and gives the byte after them. */
  private peek(): number {
    for (; ; this.at++) {
      const byte = this.bytes[this.at];
      if (byte > Byte.Space) return byte;
      if (byte !== Byte.Space && byte !== Byte.LineFeed && byte !== Byte.Return && byte !== Byte.Tab) return byte;
    }
  }

  private take(byte: Byte): boolean {
    if (this.peek() !== byte) return false;
    this.at++;
    return true;
  }

  private value(depth: number): Value {
    switch (this.peek()) {
      case Byte.Quote:
        return this.string();
      case Byte.OpenObject:
        return this.object(this.enter(depth));
      case Byte.OpenArray:
        return this.array(this.enter(depth));
      case Byte.T:
        return this.word(TRUE);
      case Byte.F:
        return this.word(FALSE);
      case Byte.N:
        return this.word(NULL);
      case Byte.Minus:
      case Byte.UpperI:
      case Byte.UpperN:
        return this.otherWords.find(({ name }) => this.skips(name)) ?? this.number();
      default:
        return this.number();
    }
  }

  private enter(depth: number): number {
    if (depth === MAX_DEPTH) throw this.fault(`nested more than ${MAX_DEPTH} deep`);
    this.at++;
    return depth + 1;
  }

  private array(depth: number): Stack {
    const items: Value[] = [];
    if (this.take(Byte.CloseArray)) return new Stack(items);
    do items.push(this.value(depth));
    while (this.continues(Byte.CloseArray));
    return new Stack(items);
  }

  private object(depth: number): Table {
    let shape = Shape.empty();
    const values: Value[] = [];
    if (this.take(Byte.CloseObject)) return shape.table(values);
    do {
      this.peek();
      const usual = this.usualAfter(shape);
      if (usual) shape = usual;
      else {
        const start = this.at;
        const longer = shape.with(this.key(), this.text.slice(start, this.at));
        if (longer === undefined) {
          this.at = start;
          return this.addMembers(shape.table(values), depth);
        }
        shape = longer;
      }
      values.push(this.memberValue(depth));
    } while (this.continues(Byte.CloseObject));
    return shape.table(values);
  }

  private usualAfter({ usual }: Shape): Shape | undefined {
    for (let at = 0; at < usual.length; at++) if (this.skips(usual[at].written)) return usual[at];
    return undefined;
  }

  /** Reads the rest of an object that has too many new keys to be given a shape. */
  private addMembers(table: Table, depth: number): Table {
    do table.set(this.key(), this.memberValue(depth));
    while (this.continues(Byte.CloseObject));
    return table;
  }

  private key(): string {
    if (this.peek() !== Byte.Quote) throw this.expected('a key in double quotes');
    return this.string();
  }

  private memberValue(depth: number): Value {
    if (!this.take(Byte.Colon)) throw this.expected('":" after the key');
    return this.value(depth);
  }

  private continues(closer: Byte): boolean {
    const byte = this.peek();
    if (byte !== Byte.Comma && byte !== closer) throw this.expected(`"," or "${String.fromCharCode(closer)}"`);
    this.at++;
    return byte === Byte.Comma;
  }

  private skips(wanted: string): boolean {
    const { bytes, at } = this;
    const { length } = wanted;
    for (let index = 0; index < length; index++) if (bytes[at + index] !== wanted.charCodeAt(index)) return false;
    this.at = at + length;
    return true;
  }

  private word(symbol: Sym): Sym {
    if (!this.skips(symbol.name)) throw this.expected('a value');
    return symbol;
  }

  private string(): string {
    const { bytes } = this;
    const opening = this.at++;
    for (let result = ''; ; result += this.escape()) {
      let end = this.at;
      let byte = bytes[end];
      while (byte !== Byte.Quote && byte !== Byte.Backslash && byte >= Byte.Space) byte = bytes[++end];
      result += this.text.slice(this.at, end);
      this.at = end + 1;
      if (byte === Byte.Quote) return result;
      if (end === this.text.length) throw this.fault('this string is never closed', opening);
      if (byte !== Byte.Backslash) throw this.fault(`a string holds ${this.describe(end)} without an escape`, end);
    }
  }

  /** Reads what follows a backslash. */
  private escape(): string {
    if (this.skips('u')) return utf8Of(this.codePoint());
    const character = ESCAPES[this.text.charAt(this.at)];
    if (character === undefined) throw this.expected('one of " \\ / b f n r t u after the backslash');
    this.at++;
    return character;
  }

  private codePoint(): number {
    const high = this.codeUnit();
    const end = this.at;
    if ((high & 0xfc00) !== 0xd800 || !this.skips('\\u')) return high;
    const low = this.codeUnit();
    if ((low & 0xfc00) === 0xdc00) return 0x10000 + ((high & 0x3ff) << 10) + (low & 0x3ff);
    this.at = end;
    return high;
  }

  private codeUnit(): number {
    const digits = this.text.slice(this.at, this.at + 4);
    if (!/^[\da-f]{4}$/i.test(digits)) throw this.expected('four hexadecimal digits');
    this.at += 4;
    return parseInt(digits, 16);
  }

  private number(): Value {
    const { bytes } = this;
    const start = this.at;
    const negative = bytes[start] === Byte.Minus;
    if (negative) this.at++;
    const first = this.at;
    const whole = this.digits(negative ? 'a digit' : 'a value');
    const wholeEnd = this.at;
    if (bytes[first] === Byte.Zero && wholeEnd > first + 1) throw this.fault('a number has a leading zero', start);
    if (bytes[this.at] === Byte.Point) {
      this.at++;
      this.digits('a digit after the point');
    }
    if (bytes[this.at] === Byte.E || bytes[this.at] === Byte.UpperE) {
      const sign = bytes[++this.at];
      if (sign === Byte.Plus || sign === Byte.Minus) this.at++;
      this.digits('a digit in the exponent');
    }
    // No fixnum is -0, so that one is a real.
    const isInteger = this.at === wholeEnd && !(negative && whole === 0);
    if (isInteger && wholeEnd - first <= EXACT_DIGITS) return negative ? -whole : whole;
    const written = this.text.slice(start, this.at);
    if (!Number.isFinite(Number(written))) throw this.fault('this number is too large for a real', start);
    return numberWritten(written);
  }

  /** Reads one digit or more. Their value is exact up to EXACT_DIGITS of them. */
  private digits(wanted: string): number {
    const { bytes } = this;
    let { at } = this;
    let value = 0;
    while (isDigit(bytes[at])) value = value * 10 + (bytes[at++] - Byte.Zero);
    if (at === this.at) throw this.expected(wanted);
    this.at = at;
    return value;
  }

  private describe(at: number): string {
    if (at >= this.text.length) return 'the end of the text';
    const shown = /^(\w+|[ -~])/.exec(this.text.slice(at, at + 20));
    return shown ? JSON.stringify(shown[0]) : `the byte 0x${this.bytes[at].toString(16).padStart(2, '0')}`;
  }

  private expected(wanted: string): Fault {
    return this.fault(`expected ${wanted}, found ${this.describe(this.at)}`);
  }

  /** A text of one line gets only a column, since it is often a line of a file that the program names. */
  private fault(cause: string, at = this.at): Fault {
    let line = 1;
    let lineStart = 0;
    for (let end = this.text.indexOf('\n'); end >= 0 && end < at; end = this.text.indexOf('\n', lineStart)) {
      line++;
      lineStart = end + 1;
    }
    const place = `${this.text.includes('\n') ? `line ${line}, ` : ''}column ${at - lineStart + 1}`;
    return new JsonFault(cause, at, place);
  }
}

function withoutByteOrderMark(text: string): string {
  if (text.charCodeAt(0) < 0xef) return text;
  if (text.startsWith('\xef\xbb\xbf')) return text.slice(3);
  return text.startsWith('\xff\xfe') || text.startsWith('\xfe\xff') ? recode('utf-16', 'utf-8', text) : text;
}

/** The value of a byte string that holds exactly one JSON document. */
export function decodeJson(text: string): Value {
  try {
    return new Decoder(withoutByteOrderMark(text)).document();
  } catch (error) {
    throw surfaced(error);
  }
}

export function decodeMembers(text: string): Table {
  return new Decoder(`${text}}`, NOT_FINITE).members();
}

/** As `decodeJson`, for a record of a file, which may also hold NaN and Infinity. It throws a `JsonFault`. */
export function decodeRecord(text: string): Value {
  return new Decoder(text, NOT_FINITE).document();
}
