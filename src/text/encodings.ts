/**
 * Strict conversion between character encodings. iconv-lite replaces what it cannot convert without saying so, so each
 * result is checked, mostly by converting it back.
 */
import type Iconv from 'iconv-lite';
import { Fault } from '../os/fault';

const UNICODE_FORMS = ['utf8', 'utf16le', 'utf16be', 'utf16', 'utf32le', 'utf32be', 'utf32'];
/** iconv-lite has these too, but they either encode no characters or cannot be checked. */
const REFUSED = ['base64', 'hex', 'utf7', 'utf7imap', 'cesu8'];
const REPLACEMENT = '\ufffd';
const LONE_SURROGATES = /\p{Surrogate}/gu;

/** Why a text cannot be converted, and on which of its lines, unless the encoding itself is unknown. */
export class EncodingFault extends Fault {
  constructor(
    readonly reason: string,
    readonly line?: number,
  ) {
    super(line === undefined ? reason : `line ${line}: ${reason}`);
  }
}

interface Encoding {
  /** As the user spelled it. */
  readonly name: string;
  /** One spelling for all the aliases of a Unicode form. */
  readonly codec: Iconv.Encoding;
  readonly isUnicode: boolean;
  /** Whether U+FFFD can be a real character of a text, and not only iconv-lite's mark of a failure. */
  readonly hasReplacement: boolean;
}

let loaded: typeof Iconv | undefined;
const iconv = (): typeof Iconv => (loaded ??= require('iconv-lite') as typeof Iconv);

function findEncoding(name: string): Encoding {
  const isAliasOf = (other: string): boolean => iconv().getCodec(other) === iconv().getCodec(name);
  if (iconv().encodingExists(name) && !REFUSED.some(isAliasOf)) {
    const form = UNICODE_FORMS.find(isAliasOf);
    const isUnicode = form !== undefined;
    return { name, codec: form ?? name, isUnicode, hasReplacement: isUnicode || /gb.?18030/i.test(name) };
  }
  throw new EncodingFault(`unknown encoding ${JSON.stringify(name)}`);
}

function lineAt(text: string, index: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < index; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

function firstDifference<Unit>(a: ArrayLike<Unit>, b: ArrayLike<Unit>): number {
  let index = 0;
  while (index < a.length && a[index] === b[index]) index++;
  return index;
}

const decodeLoosely = (bytes: Buffer, codec: Iconv.Encoding): string =>
  iconv().decode(bytes, codec, { stripBOM: false });

function decode(bytes: Buffer, encoding: Encoding): string {
  const { name, codec } = encoding;
  if (codec === 'utf16' || codec === 'utf32') {
    const order = bytes[0] === 0xff && bytes[1] === 0xfe ? 'le' : 'be';
    return decode(bytes, { ...encoding, codec: codec + order }).replace(/^\ufeff/, '');
  }
  const text = decodeLoosely(bytes, codec);
  let invalidAt = text.indexOf(REPLACEMENT);
  if (encoding.isUnicode || (encoding.hasReplacement && invalidAt >= 0)) {
    const back = iconv().encode(text.replace(LONE_SURROGATES, REPLACEMENT), codec);
    invalidAt = back.equals(bytes) ? -1 : decodeLoosely(bytes.subarray(0, firstDifference(bytes, back)), codec).length;
  }
  if (invalidAt >= 0) throw new EncodingFault(`bytes that are not valid ${name}`, lineAt(text, invalidAt));
  return text;
}

function encode(text: string, { name, codec, isUnicode, hasReplacement }: Encoding): Buffer {
  const bytes = iconv().encode(text, codec);
  if (isUnicode) return bytes;
  const decoded = decodeLoosely(bytes, codec);
  const back = hasReplacement ? decoded : decoded.replaceAll(REPLACEMENT, '?');
  if (back === text) return bytes;
  const index = firstDifference(text, back);
  const digits = (text.codePointAt(index) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  throw new EncodingFault(`${name} has no character U+${digits}`, lineAt(text, index));
}

/** Converts a byte string from one encoding to another, or throws an `EncodingFault`. */
export function recode(from: string, to: string, bytes: string): string {
  const source = findEncoding(from);
  const target = findEncoding(to);
  return encode(decode(Buffer.from(bytes, 'latin1'), source), target).toString('latin1');
}

/** Throws unless the name is that of an encoding. */
export function checkEncoding(name: string): void {
  findEncoding(name);
}

/** Decodes into UTF-8 a piece at a time. */
export class StreamDecoder {
  private readonly encoding: Encoding;
  private readonly decoder: ReturnType<typeof Iconv.getDecoder>;
  /** The first half of a surrogate pair, while the second is still to come. */
  private held = '';
  private line = 1;
  private byteCount = 0;

  constructor(name: string) {
    this.encoding = findEncoding(name);
    this.decoder = iconv().getDecoder(this.encoding.codec, { stripBOM: false });
  }

  /** No bytes at all mark the end. */
  decode(bytes: Buffer | undefined): Buffer {
    const { name, codec, hasReplacement } = this.encoding;
    this.byteCount += bytes?.length ?? 0;
    const whole = this.held + ((bytes ? this.decoder.write(bytes) : this.decoder.end()) ?? '');
    this.held = bytes && /[\ud800-\udbff]/.test(whole.slice(-1)) ? whole.slice(-1) : '';
    const text = whole.slice(0, whole.length - this.held.length);
    let invalidAt = hasReplacement ? text.search(LONE_SURROGATES) : text.indexOf(REPLACEMENT);
    if (!bytes && /^utf(16|32)/.test(codec) && this.byteCount % (codec.startsWith('utf16') ? 2 : 4) !== 0)
      invalidAt = text.length;
    this.line += lineAt(text, invalidAt < 0 ? text.length : invalidAt) - 1;
    if (invalidAt >= 0) throw new EncodingFault(`bytes that are not valid ${name}`, this.line);
    return Buffer.from(text);
  }
}
