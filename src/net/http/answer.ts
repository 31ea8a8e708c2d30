/** An answer to a request. Making one checks everything, so that sending it can fail only by the connection. */
import { fstatSync } from 'node:fs';
import { orFault } from '../../os/addon';
import { FILE } from '../../os/constants';
import { close, open } from '../../os/descriptors';
import { Fault } from '../../os/fault';
import { checkField, type Field } from './fields';

/** A part of an open file. Whoever holds it closes it. */
export interface FilePart {
  readonly fd: number;
  offset: number;
  length: number;
}

const SET_BY_SERVER = new Set(['content-length', 'transfer-encoding', 'date', 'connection']);

let reasons: Record<number, string | undefined> | undefined;

export function reasonPhrase(status: number): string {
  reasons ??= (require('node:http') as typeof import('node:http')).STATUS_CODES;
  return reasons[status] ?? '';
}

let date = { second: 0, text: '' };

function currentDate(): string {
  const second = Math.floor(Date.now() / 1000);
  if (second !== date.second) date = { second, text: new Date(second * 1000).toUTCString() };
  return date.text;
}

/** A part that reaches past the end of the file is cut short. */
export function openPart(path: string, offset = 0, length = Infinity): FilePart {
  // Without O_NONBLOCK, opening a FIFO would stop the server.
  const fd = orFault(open(path, FILE.O_RDONLY | FILE.O_NONBLOCK), `cannot open ${path}`);
  const status = fstatSync(fd);
  if (status.isFile()) return { fd, offset, length: Math.max(0, Math.min(length, status.size - offset)) };
  close(fd);
  throw new Fault(`cannot send ${path}: it is not a regular file`);
}

export class Answer {
  /** Whether the program asked for the connection to end. */
  readonly closes: boolean = false;
  readonly body: string | FilePart;
  private readonly lines: string = '';

  /** `makeBody` is called last, so that a bad field leaves no file open. */
  constructor(
    readonly status: number,
    fields: readonly Field[],
    makeBody: () => string | FilePart,
  ) {
    let typed = false;
    for (const [name, value] of fields) {
      checkField(name, value);
      const lowerName = name.toLowerCase();
      typed ||= lowerName === 'content-type';
      this.closes ||= lowerName === 'connection' && /\bclose\b/i.test(value);
      const isInFuture = lowerName === 'last-modified' && Date.parse(value) > Date.now();
      if (!SET_BY_SERVER.has(lowerName)) this.lines += `${name}: ${isInFuture ? currentDate() : value}\r\n`;
    }
    this.body = makeBody();
    // Of the answers without a body, only this one has to say so.
    if (status === 205) this.lines += 'Content-Length: 0\r\n';
    if (!this.allowsBody) return;
    // A browser left to guess the type might take text for a page.
    if (!typed && this.body.length > 0)
      this.lines += `Content-Type: ${typeof this.body === 'string' ? 'text/plain; charset=utf-8' : 'application/octet-stream'}\r\n`;
    this.lines += `Content-Length: ${this.body.length}\r\n`;
  }

  static ofStatus(status: number, cause?: string): Answer {
    return new Answer(status, [], () => `${status} ${reasonPhrase(status)}${cause ? `: ${cause}` : ''}\n`);
  }

  get allowsBody(): boolean {
    return this.status !== 204 && this.status !== 205 && this.status !== 304;
  }

  head(keepAlive: boolean): string {
    const start = `HTTP/1.1 ${this.status} ${reasonPhrase(this.status)}\r\nDate: ${currentDate()}\r\n`;
    return `${start}${this.lines}Connection: ${keepAlive ? 'keep-alive' : 'close'}\r\n\r\n`;
  }
}
