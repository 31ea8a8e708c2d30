/** Turns the bytes of one connection into a queue of things to answer. Nothing is queued after a refusal. */
import { Gathering } from '../buffers';
import { Refusals } from './bad-request';
import { HttpParser, type ParserEvents } from './llhttp';
import { combineFields, isUnsafePath, parseTarget, type Request } from './request';
import type { Limits } from './service';

export type Arrival =
  | { readonly kind: 'request'; readonly request: Request }
  | { readonly kind: 'refusal'; readonly request: Request | undefined; readonly status: number }
  | { readonly kind: 'continue' };

/** A repeated Host fails this too, as joining adds a space. */
const HOST = /^[\w.~%!$&'()*+,;=:[\]-]*$/;

/** The status with which to refuse a request on seeing its head, if any. */
function objection({ version, headers }: Request, limits: Limits): number | undefined {
  const modern = version === '1.1';
  if (!modern && version !== '1.0') return 505;
  const host = headers.get('host');
  if (host === undefined ? modern : !HOST.test(host)) return 400;
  const coding = headers.get('transfer-encoding')?.toLowerCase();
  if (coding !== undefined) {
    if (!modern || headers.has('content-length') || !coding.endsWith('chunked')) return 400;
    if (coding !== 'chunked') return 501;
  }
  if (Number(headers.get('content-length') ?? 0) > limits.max_body) return 413;
  const expectation = headers.get('expect')?.toLowerCase();
  return modern && expectation !== undefined && expectation !== '100-continue' ? 417 : undefined;
}

export class RequestReader implements ParserEvents {
  readonly arrivals: Arrival[] = [];
  /** Whether a request has begun and not ended. */
  midRequest = false;
  private refused = false;
  private request: Request | undefined = undefined;
  private readonly content: Gathering;
  private readonly parser: HttpParser;
  private readonly refusals = new Refusals();

  constructor(
    private readonly peer: string,
    private readonly limits: Limits,
  ) {
    this.content = new Gathering(limits.max_body);
    this.parser = new HttpParser(limits.max_header, this);
  }

  feed(bytes: Buffer): void {
    const error = this.parser.feed(bytes);
    if (error) this.refuse(this.refusals.statusFor(error, bytes));
    else this.refusals.note(bytes, this.midRequest);
  }

  refuse(status: number): void {
    if (!this.refused) this.arrivals.push({ kind: 'refusal', request: this.request, status });
    this.refused = true;
  }

  close(): void {
    this.parser.close();
  }

  begin(): void {
    this.midRequest = true;
  }

  head(method: string | undefined, target: string, version: string, fields: string[], keepAlive: boolean): void {
    if (this.refused) return;
    if (method === undefined || method === 'CONNECT') return this.refuse(501);
    const parts = parseTarget(method, target);
    if (!parts || isUnsafePath(parts.path)) return this.refuse(400);
    const { host, path, query } = parts;
    const headers = combineFields(fields);
    this.request = { method, target, path, query, version, headers, peer: this.peer, keepAlive, body: '' };
    const status = host === undefined || HOST.test(host) ? objection(this.request, this.limits) : 400;
    if (status !== undefined) return this.refuse(status);
    if (host !== undefined) headers.set('host', host);
    if (version === '1.1' && headers.has('expect')) this.arrivals.push({ kind: 'continue' });
  }

  body(bytes: Buffer): void {
    if (!this.refused && !this.content.add(bytes)) this.refuse(413);
  }

  end(): void {
    const { request } = this;
    if (this.refused || !request) return;
    request.body = this.content.take();
    this.arrivals.push({ kind: 'request', request });
    this.request = undefined;
    this.midRequest = false;
  }
}
