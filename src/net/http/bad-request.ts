/** Chooses the status for a request that the parser has refused, by the line on which it stopped. */
import { isKnownMethod, type ParseError } from './llhttp';

const NEWLINE = 10;
/** Enough to tell a request line from a header. */
const KEPT_LENGTH = 64;
const METHOD = /^[\w!#$%&'*+.^`|~-]+(?= |$)/;
const WHOLE_REQUEST_LINE = /^\S+ \S+ HTTP\/\d\.\d\r\n/;

export class Refusals {
  /** The start of the line that the bytes so far have left unfinished. */
  private unfinished = '';

  /** For bytes that the parser has accepted. */
  note(bytes: Buffer, midRequest: boolean): void {
    this.unfinished = midRequest ? this.lineAround(bytes, bytes.length, KEPT_LENGTH).slice(0, KEPT_LENGTH) : '';
  }

  statusFor({ code, offset }: ParseError, bytes: Buffer): number {
    const line = this.lineAround(bytes, offset, bytes.length);
    const [method] = METHOD.exec(line) ?? [];
    if (code === 'HPE_HEADER_OVERFLOW') return method && isKnownMethod(method) ? 414 : 431;
    const isRequestLine =
      WHOLE_REQUEST_LINE.test(line) || (code === 'HPE_INVALID_METHOD' && /^[A-Z]+( \S*)?$/.test(line));
    return method && isRequestLine && !isKnownMethod(method) ? 501 : 400;
  }

  private lineAround(bytes: Buffer, offset: number, length: number): string {
    const start = offset > 0 ? bytes.lastIndexOf(NEWLINE, offset - 1) + 1 : 0;
    return (start === 0 ? this.unfinished : '') + bytes.toString('latin1', start, start + length);
  }
}
