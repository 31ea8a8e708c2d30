/**
 * Strict conversion between character encodings. iconv-lite replaces what it cannot convert without saying so, so each
 * result is checked, mostly by converting it back.
 */
import type Iconv from 'iconv-lite';
import { Fault } from '../os/fault';
import { loading } from '../os/packages';

const UNICODE_FORMS = ['utf8', 'utf16le', 'utf16be', 'utf16', 'utf32le', 'utf32be', 'utf32'];
/** iconv-lite has these too, but they either encode no characters or cannot be checked. */
const REFUSED = ['base64', 'hex', 'utf7', 'utf7imap', 'cesu8'];
const REPLACEMENT = '\ufffd';
const LONE_SURROGATES = /[\ud800-\udfff]/gu;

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
const iconv = (): typeof Iconv => (loaded ??= loading('iconv-lite', () => require('iconv-lite') as typeof Iconv));

/** The package reads the tables of the East Asian encodings through functions like these, each at its first use. */
export function loadAllEncodings(): void {
  iconv().getCodec('ascii');
  for (const definition of Object.values(iconv().encodings ?? {})) {
    const { table, gb18030 } = definition as Partial<Record<'table' | 'gb18030', () => unknown>>;
    for (const load of [table, gb18030]) if (load) loading('iconv-lite', load);
  }
}

/** The package's own test takes a table that did not load for an unknown name. */
function exists(name: string): boolean {
  return loading('iconv-lite', () => {
    try {
      return !!iconv().getCodec(name);
    } catch (error) {
      if ('code' in (error as Error) || error instanceof Fault) throw error;
      return false;
    }
  });
}

function findEncoding(name: string): Encoding {
  const isAliasOf = (other: string): boolean => iconv().getCodec(other) === iconv().getCodec(name);
  if (exists(name) && !REFUSED.some(isAliasOf)) {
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

/** The encoding to read a stream without a byte-order mark in, or undefined for UTF-8, whose bytes pass untouched. */
export function streamEncoding(name: string): string | undefined {
  const codec = /^utf-?8$/i.test(name) ? 'utf8' : findEncoding(name).codec;
  // Without a mark, the standard says big-endian.
  return codec === 'utf8' ? undefined : codec === 'utf16' || codec === 'utf32' ? `utf-${codec.slice(3)}be` : name;
}

/** Follows a decoder, and checks that its text encodes to the bytes that it came from. */
class RoundTrip {
  private readonly encoder: ReturnType<typeof Iconv.getEncoder>;
  private unmatched = Buffer.alloc(0);

  constructor(private readonly codec: Iconv.Encoding) {
    this.encoder = iconv().getEncoder(codec);
  }

  /** About where in `text` they first differ, or -1. No bytes at all mark the end. */
  check(bytes: Buffer | undefined, text: string): number {
    const original = bytes ? Buffer.concat([this.unmatched, bytes]) : this.unmatched;
    const back = Buffer.concat([this.encoder.write(text), (bytes ? undefined : this.encoder.end()) ?? Buffer.alloc(0)]);
    this.unmatched = original.subarray(back.length);
    if (back.equals(bytes ? original.subarray(0, back.length) : original)) return -1;
    return decodeLoosely(original.subarray(0, firstDifference(original, back)), this.codec).length;
  }
}

/** Decodes into UTF-8 a piece at a time. */
export class StreamDecoder {
  private readonly encoding: Encoding;
  private readonly decoder: ReturnType<typeof Iconv.getDecoder>;
  private readonly roundTrip: RoundTrip | undefined;
  /** The first half of a surrogate pair, while the second is still to come. */
  private held = '';
  /** The last bytes before this piece, in which its first character may have begun. */
  private tail = '';
  line = 1;

  /** Some encodings have two codes for one character. If `reversible`, the code that would not be written is refused. */
  constructor(name: string, reversible: boolean) {
    const { codec, isUnicode } = (this.encoding = findEncoding(name));
    this.decoder = iconv().getDecoder(codec, { stripBOM: false });
    this.roundTrip = reversible || isUnicode ? new RoundTrip(codec) : undefined;
  }

  /** No bytes at all mark the end. */
  decode(bytes: Buffer | undefined): Buffer {
    const { name, isUnicode } = this.encoding;
    const whole = this.held + ((bytes ? this.decoder.write(bytes) : this.decoder.end()) ?? '');
    this.held = bytes && /[\ud800-\udbff]/.test(whole.slice(-1)) ? whole.slice(-1) : '';
    const text = whole.slice(0, whole.length - this.held.length);
    const invalidAt = isUnicode ? text.search(LONE_SURROGATES) : this.firstFailureIn(text, bytes);
    const faultAt = invalidAt >= 0 ? invalidAt : (this.roundTrip?.check(bytes, text) ?? -1);
    this.line += lineAt(text, faultAt < 0 ? text.length : faultAt) - 1;
    if (faultAt < 0) return Buffer.from(text);
    if (invalidAt >= 0 || isUnicode) throw new EncodingFault(`bytes that are not valid ${name}`, this.line);
    throw new EncodingFault(`a character has two codes in ${name}, and would be written back as the other`, this.line);
  }

  /** The place of the first U+FFFD that the bytes do not spell out, or -1. */
  private firstFailureIn(text: string, bytes: Buffer | undefined): number {
    const { codec, hasReplacement } = this.encoding;
    let at = text.indexOf(REPLACEMENT);
    if (!hasReplacement) return at;
    const spelling = iconv().encode(REPLACEMENT, codec).toString('latin1');
    const raw = this.tail + (bytes?.toString('latin1') ?? '');
    this.tail = raw.slice(1 - spelling.length);
    for (let real = raw.split(spelling).length - 1; real > 0 && at >= 0; real--) at = text.indexOf(REPLACEMENT, at + 1);
    return at;
  }
}
