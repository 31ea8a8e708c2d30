/** Streams in other encodings, seen as UTF-8. */
import { Fault, InputFault } from '../os/fault';
import { allocateBytes } from '../text/bytes';
import { EncodingFault, recode, StreamDecoder, streamEncoding } from '../text/encodings';
import { Input } from './input';
import type { Output } from './output';

const CHUNK_SIZE = 32 * 1024;
/** Longer marks first, since that of UTF-32LE starts with that of UTF-16LE. */
const MARKS: readonly (readonly [mark: string, encoding: string])[] = [
  ['\xff\xfe\0\0', 'utf-32le'],
  ['\0\0\xfe\xff', 'utf-32be'],
  ['\xef\xbb\xbf', 'utf-8'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
];

/** How a stream was stored. */
export interface StoredForm {
  /** Undefined for UTF-8, which is also how bytes pass untouched. */
  readonly encoding?: string;
  /** The byte-order mark that it began with, or ''. */
  readonly mark: string;
}

const storedForms = new WeakMap<Input, StoredForm>();

/** Consumes a byte-order mark. It waits for more input only while what has come could be the start of one. */
function takeMark(input: Input): readonly [mark: string, encoding: string] | undefined {
  const start = (): string => input.peek(4);
  while (MARKS.some(([mark]) => mark.length > input.buffered && mark.startsWith(start())) && input.fill());
  const found = MARKS.find(([mark]) => start().startsWith(mark));
  if (found) input.take(found[0].length);
  return found;
}

function installDecoder(input: Input, decoder: StreamDecoder): void {
  const source = input.takeSource();
  const raw = allocateBytes(CHUNK_SIZE);
  const decode = (bytes: Buffer | undefined): Buffer => {
    try {
      return decoder.decode(bytes);
    } catch (error) {
      throw error instanceof EncodingFault ? new InputFault(`${input.name}:${error.line}`, error.reason) : error;
    }
  };
  let decoded: Buffer = Buffer.alloc(0);
  let ended = false;
  input.source = (bytes, offset, length) => {
    while (decoded.length === 0 && !ended) {
      const count = source(raw, 0, raw.length);
      ended = count === 0;
      decoded = decode(ended ? undefined : raw.subarray(0, count));
    }
    const count = decoded.copy(bytes, offset, 0, Math.min(length, decoded.length));
    decoded = decoded.subarray(count);
    return count;
  };
}

/**
 * From here on the stream gives UTF-8. A byte-order mark wins over `declared`; with neither, bytes pass untouched. A
 * stream is decoded once: later calls only say how. `reversibly` refuses bytes that encoding the text would not give back.
 */
export function decodeInput(input: Input, declared?: string, how?: 'reversibly'): StoredForm {
  let form = storedForms.get(input);
  if (form && (form.encoding || form.mark || !declared)) return form;
  const [mark, name] = (form ? undefined : takeMark(input)) ?? ['', declared];
  const encoding = name === undefined ? undefined : streamEncoding(name);
  if (encoding) installDecoder(input, new StreamDecoder(encoding, how === 'reversibly'));
  storedForms.set(input, (form = { encoding, mark }));
  return form;
}

/** As `decodeInput`, but nothing is read until the program reads, which it may never do. */
export function decodeLater(input: Input, declared: string): void {
  const decoded = new Input(-1, input.name);
  decoded.source = input.source;
  storedForms.set(input, { encoding: declared, mark: '' });
  input.source = (bytes, offset, length) => {
    decodeInput(decoded, declared);
    if (decoded.buffered === 0) decoded.fill();
    return bytes.latin1Write(decoded.take(length), offset, length);
  };
}

/** Turns UTF-8 that arrives in pieces into an encoding, a whole line at a time so that no character is split. */
export class LineEncoder {
  private held = '';

  constructor(
    private readonly encoding: string | undefined,
    private readonly output: Output,
  ) {}

  add(text: string): void {
    const end = text.lastIndexOf('\n') + 1;
    this.held += text.slice(0, end);
    if (end > 0) this.convert();
    this.held += text.slice(end);
  }

  finish(): void {
    this.convert();
    this.output.flush();
  }

  private convert(): void {
    const { held, encoding } = this;
    this.held = '';
    try {
      this.output.write(encoding ? recode('utf-8', encoding, held) : held);
    } catch (error) {
      throw error instanceof EncodingFault ? new Fault(`cannot write the result: ${error.reason}`) : error;
    }
  }
}
