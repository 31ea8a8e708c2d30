/** A stream that does not declare its encoding. It passes through while it is UTF-8, and the first bad byte forces a choice. */
import { isAscii, isUtf8 } from 'node:buffer';
import { Fault } from '../os/fault';
import { allocateBytes, type ByteBuffer } from '../text/bytes';
import { characterAt, isStrayByte, widthOf } from '../text/characters';
import { EncodingFault, recode, StreamDecoder } from '../text/encodings';
import type { Input, Source } from './input';

const evidence = (): typeof import('../text/encoding-evidence') => require('../text/encoding-evidence');

const WESTERN = 'windows-1252';
const SAMPLE_SIZE = 64 * 1024;
const UNFINISHED_CHARACTER = /(?:[\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})$/;
const UNASSIGNED = /[\x81\x8d\x8f\x90\x9d]/;
/** A later stretch with fewer bytes beyond ASCII cannot overturn the choice of Windows-1252. */
const ENOUGH_TO_DOUBT = /^(?:[\0-\x7f]*[\x80-\xff]){12}/;

export interface TextReader {
  /** The number of the line that the stream's next unread byte is in. */
  readonly nextLine: number;
  place(line: number): string;
  warn(line: number, message: string): void;
}

/** `keep` never decodes. `reversibly` refuses bytes that encoding the text would not give back. */
export type Handling = 'keep' | 'decode' | 'reversibly';

function firstStrayIn(text: string): number {
  let at = 0;
  for (let character; at < text.length && !isStrayByte((character = characterAt(text, at)));) at += widthOf(character);
  return at;
}

export class UndeclaredText {
  /** What it is being decoded from. */
  encoding: string | undefined = undefined;
  hasStrays = false;
  private sawUtf8 = false;
  private hasDoubted = false;
  private isStarted = false;
  private readonly source: Source;
  private decoder: StreamDecoder | undefined = undefined;
  private readonly western: Record<string, string> = {};
  /** What has been read but not yet judged, and what has been judged but not yet delivered. */
  private unjudged = '';
  private ready = '';

  constructor(
    private readonly input: Input,
    private readonly reader: TextReader,
    private readonly handling: Handling,
  ) {
    this.unjudged = input.take(input.buffered);
    this.source = input.source;
    input.source = (bytes, offset, length) => this.read(bytes, offset, length);
  }

  get isUtf8(): boolean {
    return !this.encoding && !this.hasStrays;
  }

  /** How many bytes it has read from its source but not passed on, as long as it `isUtf8`. */
  get heldBack(): number {
    return this.unjudged.length + this.ready.length;
  }

  private read(bytes: ByteBuffer, offset: number, length: number): number {
    if (!this.isStarted) this.ready = this.convert(this.unjudged, false);
    this.isStarted = true;
    while (this.ready === '') {
      const count = this.source(bytes, offset, length);
      if (this.unjudged === '' && this.passes(bytes.subarray(offset, offset + count))) return count;
      this.ready = this.convert(this.unjudged + bytes.latin1Slice(offset, offset + count), count === 0);
      if (count === 0) break;
    }
    const count = bytes.latin1Write(this.ready, offset, Math.min(length, this.ready.length));
    this.ready = this.ready.slice(count);
    return count;
  }

  private passes(bytes: Uint8Array): boolean {
    if (this.decoder) return false;
    if (isAscii(bytes)) return true;
    if (this.encoding || !(this.hasStrays || isUtf8(bytes))) return false;
    return (this.sawUtf8 = true);
  }

  private convert(text: string, isLast: boolean): string {
    this.unjudged = '';
    if (this.decoder) return this.decode(text, isLast);
    if (this.encoding) return this.fromWestern(text);
    const unfinished = isLast ? '' : (UNFINISHED_CHARACTER.exec(text.slice(-3))?.[0] ?? '');
    const whole = text.slice(0, text.length - unfinished.length);
    if (!this.passes(Buffer.from(whole, 'latin1'))) return this.choose(isLast ? text : this.withMore(text), isLast);
    this.unjudged = unfinished;
    return whole;
  }

  /** Adds the rest of the line, and whatever else has already arrived. */
  private withMore(text: string): string {
    const more = allocateBytes(SAMPLE_SIZE);
    for (const wanted = text.length + SAMPLE_SIZE; text.length < wanted;) {
      const count = /[\r\n]/.test(text.slice(-1)) && !this.input.ready(0) ? 0 : this.source(more, 0, SAMPLE_SIZE);
      if (count === 0) break;
      text += more.latin1Slice(0, count);
    }
    return text;
  }

  private choose(text: string, isLast: boolean): string {
    const { guessEncodings, hasOnlyFewStrays, hasSureUtf8, isMostlyUtf8, isPlausiblyWestern } = evidence();
    const at = firstStrayIn(text);
    if (this.handling === 'keep' || this.sawUtf8 || isMostlyUtf8(text)) return this.keepStrays(text, at);
    if (hasSureUtf8(text) && isPlausiblyWestern(text)) throw this.mixed(text, at);
    if (isPlausiblyWestern(text)) {
      this.encoding = WESTERN;
      return this.fromWestern(text);
    }
    if (hasOnlyFewStrays(text)) return this.keepStrays(text, at);
    const { names, isStrong } = guessEncodings(text);
    if (!isStrong) throw this.unknown(text, at);
    this.decoder = new StreamDecoder((this.encoding = names[0]), this.handling === 'reversibly');
    this.reader.warn(this.lineAt(text, at), `this is not UTF-8, and is read as ${names[0]}; --encoding settles that`);
    return this.decode(text, isLast);
  }

  private keepStrays(text: string, at: number): string {
    const byte = `0x${text.charCodeAt(at).toString(16)}`;
    const cure = '--encoding utf-8 accepts such bytes, and another name decodes them';
    if (!this.hasStrays)
      this.reader.warn(this.lineAt(text, at), `the byte ${byte} is not valid here, and is kept as it is; ${cure}`);
    this.hasStrays = true;
    return text;
  }

  private fromWestern(text: string): string {
    const { hasSureUtf8, isPlausiblyWestern, likelyNeighbour } = evidence();
    if (hasSureUtf8(text)) throw this.mixed(text, text.search(/\xc3[\x80-\xbf]|\xe2\x80/));
    if (ENOUGH_TO_DOUBT.test(text) && !isPlausiblyWestern(text)) throw this.unknown(text, firstStrayIn(text));
    const neighbour = this.hasDoubted ? undefined : likelyNeighbour(text);
    if (neighbour) {
      this.hasDoubted = true;
      const doubt = `this is read as ${WESTERN}, but could be ${neighbour}; --encoding settles that`;
      this.reader.warn(this.lineAt(text, firstStrayIn(text)), doubt);
    }
    if (UNASSIGNED.test(text)) this.keepStrays(text, text.search(UNASSIGNED));
    const spell = (byte: string): string => (UNASSIGNED.test(byte) ? byte : recode(WESTERN, 'utf-8', byte));
    return text.replace(/[\x80-\xff]/g, (byte) => (this.western[byte] ??= spell(byte)));
  }

  private decode(text: string, isLast: boolean): string {
    const decoder = this.decoder!;
    const { line } = decoder;
    try {
      const decoded = decoder.decode(Buffer.from(text, 'latin1')).toString('latin1');
      return isLast ? decoded + decoder.decode(undefined).toString('latin1') : decoded;
    } catch (error) {
      if (!(error instanceof EncodingFault)) throw error;
      const place = this.reader.place(this.lineAt('', 0) + error.line! - line);
      throw new Fault(`${place}: ${error.reason}; name the encoding with --encoding`);
    }
  }

  private mixed(text: string, at: number): Fault {
    const place = this.reader.place(this.lineAt(text, at));
    return new Fault(`${place}: UTF-8 is mixed with another encoding; --encoding utf-8 passes the bytes through`);
  }

  private unknown(text: string, at: number): Fault {
    const names = evidence().guessEncodings(text).names.join(', ');
    const place = this.reader.place(this.lineAt(text, at));
    return new Fault(
      `${place}: this is neither UTF-8 nor Western text; name its encoding with --encoding, perhaps one of ${names || 'utf-8'}`,
    );
  }

  private lineAt(text: string, at: number): number {
    const before = this.input.peek(this.input.buffered) + text.slice(0, at);
    return this.reader.nextLine + (before.match(/\r\n?|\n/g)?.length ?? 0);
  }
}
