/** An answer to a request. Making one checks everything, so that sending it can fail only by the connection. */
import { detach } from '../../text/bytes';
import { checkField, type Field } from './fields';
import type { FilePart } from './file-bodies';

export const PLAIN_TEXT = 'text/plain; charset=utf-8';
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

let opening = { status: 0, date: '', lines: '' };

/** The status line and the date, which are mostly those of the last answer. */
function openingLines(status: number): string {
  const date = currentDate();
  if (status !== opening.status || date !== opening.date)
    opening = { status, date, lines: detach(`HTTP/1.1 ${status} ${reasonPhrase(status)}\r\nDate: ${date}\r\n`) };
  return opening.lines;
}

/** The program's fields, checked and written out. */
export class AnswerFields {
  readonly lines: string = '';
  readonly hasType: boolean = false;
  /** Whether the program asked for the connection to end. */
  readonly closes: boolean = false;
  /** They would come out the same at any later time. */
  readonly areLasting: boolean = true;

  constructor(fields: readonly Field[]) {
    for (const [name, value] of fields) {
      checkField(name, value);
      const lowerName = name.toLowerCase();
      this.hasType ||= lowerName === 'content-type';
      this.closes ||= lowerName === 'connection' && /\bclose\b/i.test(value);
      const isInFuture = lowerName === 'last-modified' && Date.parse(value) > Date.now();
      this.areLasting &&= !isInFuture;
      if (!SET_BY_SERVER.has(lowerName)) this.lines += `${name}: ${isInFuture ? currentDate() : value}\r\n`;
    }
  }
}

export const NO_FIELDS = new AnswerFields([]);

export class Answer {
  readonly closes: boolean;
  private readonly lines: string;

  /** `type` is for fields that have none: a browser left to guess might take text for a page. */
  constructor(
    readonly status: number,
    fields: AnswerFields,
    readonly body: string | FilePart,
    type: string,
  ) {
    ({ closes: this.closes, lines: this.lines } = fields);
    // Of the answers without a body, only this one has to say so.
    if (status === 205) this.lines += 'Content-Length: 0\r\n';
    if (!this.allowsBody) return;
    if (!fields.hasType && body.length > 0) this.lines += `Content-Type: ${type}\r\n`;
    this.lines += `Content-Length: ${body.length}\r\n`;
  }

  static ofStatus(status: number, cause?: string): Answer {
    return new Answer(status, NO_FIELDS, `${status} ${reasonPhrase(status)}${cause ? `: ${cause}` : ''}\n`, PLAIN_TEXT);
  }

  get allowsBody(): boolean {
    return this.status !== 204 && this.status !== 205 && this.status !== 304;
  }

  head(keepAlive: boolean): string {
    const ending = keepAlive ? 'Connection: keep-alive\r\n\r\n' : 'Connection: close\r\n\r\n';
    return openingLines(this.status) + this.lines + ending;
  }
}
