/** Makes a request with Node's own HTTP and TLS, and follows its redirects. It runs in the helper process. */
import type { ClientRequest, IncomingMessage } from 'node:http';
import type { Readable, Transform } from 'node:stream';
import type { Field } from '../http/fields';
import { type FetchOrder, type FetchOutcome, shownUrl } from './messages';
import { agentFor, credentialsOf, hostOf, proxyFor, transportFor, type TunnelOptions } from './proxies';

const zlib = (): typeof import('node:zlib') => require('node:zlib');

const MOST_REDIRECTS = 10;
const LONGEST_TIMER = 2 ** 31 - 1;
const REDIRECTS = [301, 302, 303, 307, 308];
const REPEATABLE = ['GET', 'HEAD', 'OPTIONS', 'PUT', 'DELETE'];
/** Any other header may hold a secret that is meant for one origin alone. */
const PUBLIC_FIELD = /^(?:accept|accept-language|content-type|range|user-agent)$/i;
const DECODERS: Readonly<Partial<Record<string, () => Transform>>> = {
  gzip: () => zlib().createGunzip(),
  'x-gzip': () => zlib().createGunzip(),
  deflate: () => zlib().createInflate(),
  br: () => zlib().createBrotliDecompress(),
};
const CAUSES: Readonly<Partial<Record<string, string>>> = {
  ECONNREFUSED: 'the connection was refused',
  ECONNRESET: 'the connection was closed before an answer came',
  EPIPE: 'the connection was closed before an answer came',
  ENOTFOUND: 'the name of the host is not known',
  EAI_AGAIN: 'the name of the host could not be looked up',
  EPROTO: 'the server does not speak TLS as expected',
};

type Fetched = [FetchOutcome, Buffer[]];

function describe(error: NodeJS.ErrnoException): string {
  const { code = '', message } = error;
  if (/CERT|SIGNATURE|ISSUER/.test(code)) return `the certificate is not accepted: ${message}`;
  return code.startsWith('HPE_') ? `the answer is not HTTP: ${message}` : (CAUSES[code] ?? (message || code));
}

/** Bytes beyond ASCII are a name in UTF-8 in the host, and stay as they are in the rest. */
function parseUrl(text: string, base?: URL): URL {
  const escaped = text.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
  const url = URL.canParse(escaped, base?.href) ? new URL(escaped, base) : undefined;
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  throw new Error(
    base ? `it redirects to ${shownUrl(escaped)}, which is no http or https URL` : 'this is no http or https URL',
  );
}

class Exchange {
  url: URL | undefined = undefined;
  proxy: URL | undefined = undefined;
  isRedirected = false;
  private method: string;
  private fields: readonly Field[];
  private request: ClientRequest | undefined = undefined;
  /** A signal is slow to make, so only a request through a tunnel gets one. */
  private tunnelling: AbortController | undefined = undefined;

  constructor(
    private readonly order: FetchOrder,
    private body: Buffer | undefined,
  ) {
    ({ method: this.method, fields: this.fields } = order);
  }

  async follow(): Promise<Fetched> {
    this.url = parseUrl(this.order.url);
    for (let redirects = 0; ; redirects++) {
      const response = await this.send(this.url);
      const { statusCode = 0, headers } = response;
      if (!REDIRECTS.includes(statusCode) || headers.location === undefined) return this.read(response);
      if (response.complete) response.resume();
      else response.destroy();
      if (redirects === MOST_REDIRECTS) throw new Error(`there were more than ${MOST_REDIRECTS} redirects`);
      this.redirect(statusCode, parseUrl(headers.location, this.url));
    }
  }

  abandon(cause: Error): void {
    this.request?.destroy(cause);
    this.tunnelling?.abort();
  }

  private redirect(status: number, next: URL): void {
    if (next.origin !== this.url!.origin) this.fields = this.fields.filter(([name]) => PUBLIC_FIELD.test(name));
    else if (!next.username) Object.assign(next, { username: this.url!.username, password: this.url!.password });
    this.url = next;
    this.isRedirected = true;
    if (status === 303 ? this.method === 'HEAD' : status > 303 || this.method !== 'POST') return;
    [this.method, this.body] = ['GET', undefined];
    this.fields = this.fields.filter(([name]) => !/^content-/i.test(name));
  }

  private optionsFor(url: URL): [URL, TunnelOptions] {
    const { body, method, order } = this;
    const proxy = (this.proxy = proxyFor(url, order));
    const relay = url.protocol === 'http:' ? proxy : undefined;
    const given = this.fields.filter(([name]) => !/^(?:content-length|transfer-encoding)$/i.test(name));
    const length = body?.length ?? (/^(?:POST|PUT|PATCH)$/.test(method) ? 0 : undefined);
    const defaults = Object.entries({
      Host: url.host,
      'User-Agent': 'munger',
      Accept: '*/*',
      // A part of a compressed body could not be decoded.
      'Accept-Encoding': given.some(([name]) => /^range$/i.test(name)) ? 'identity' : 'gzip',
      Authorization: credentialsOf(url),
      'Proxy-Authorization': relay && credentialsOf(relay),
      'Content-Length': length?.toString(),
    }).filter(([name, value]) => value && !given.some(([other]) => other.toLowerCase() === name.toLowerCase()));
    const server = relay ?? url;
    const path = `${relay ? url.origin : ''}${url.pathname}${url.search}`;
    const headers = [...defaults, ...given].flat() as never;
    const agent = agentFor(server, relay ? undefined : proxy);
    const tunnelSignal = proxy && !relay ? (this.tunnelling ??= new AbortController()).signal : undefined;
    const checks = { ca: order.ca, rejectUnauthorized: true };
    return [server, { host: hostOf(server), port: server.port, method, path, headers, agent, tunnelSignal, ...checks }];
  }

  private send(url: URL): Promise<IncomingMessage> {
    const [server, options] = this.optionsFor(url);
    return new Promise((resolve, reject) => {
      let answer: IncomingMessage | undefined;
      const request: ClientRequest = transportFor(server).request(options, (response) => {
        answer = response;
        resolve(response.on('error', () => {}));
      });
      this.request = request;
      request.on('upgrade', (_, socket) => {
        socket.destroy();
        reject(new Error('the server switched to another protocol'));
      });
      request.on('error', (error: NodeJS.ErrnoException) => {
        // Node would take a reset for the end of a body that has no stated length.
        if (answer && !answer.complete) answer.destroy(error);
        // The server may have closed a kept connection just as it was used again.
        const isStale = request.reusedSocket && !answer && (error.code === 'ECONNRESET' || error.code === 'EPIPE');
        if (isStale && REPEATABLE.includes(this.method)) resolve(this.send(url));
        else reject(error);
      });
      request.end(this.body);
    });
  }

  private read(response: IncomingMessage): Promise<Fetched> {
    const { maxBody } = this.order;
    const { statusCode: status = 0, headers, rawHeaders } = response;
    const coding = headers['content-encoding']?.toLowerCase() ?? '';
    const hasBody = this.method !== 'HEAD' && status !== 204 && status !== 304 && headers['content-length'] !== '0';
    const decoder = hasBody && status !== 206 && Object.hasOwn(DECODERS, coding) ? DECODERS[coding]!() : undefined;
    const isUntrue = (at: number): boolean => !!decoder && /^content-(?:encoding|length)$/i.test(rawHeaders[at & ~1]);
    const fields = rawHeaders.filter((_, at) => !isUntrue(at));
    return new Promise((resolve, reject) => {
      const fail = (cause: string): void => {
        reject(new Error(cause));
        response.destroy();
        decoder?.destroy();
      };
      const tooLarge = `the body is larger than the ${maxBody} bytes of "max_body"`;
      if (hasBody && !decoder && Number(headers['content-length']) > maxBody) return fail(tooLarge);
      const pieces: Buffer[] = [];
      let size = 0;
      response.on('error', () => fail('the body is cut short'));
      decoder?.on('error', ({ message }) => fail(`the ${coding} body is damaged or cut short: ${message}`));
      ((decoder ? response.pipe(decoder) : response) as Readable)
        .on('data', (piece: Buffer) => ((size += piece.length) > maxBody ? fail(tooLarge) : pieces.push(piece)))
        .on('end', () => resolve([{ status, fields }, pieces]));
    });
  }
}

export async function carryOut(order: FetchOrder, body: Buffer): Promise<Fetched> {
  const exchange = new Exchange(order, order.hasBody ? body : undefined);
  let timer;
  const timeout = new Promise<never>((_, reject) => {
    const giveUp = (): void => {
      const error = new Error(`timeout: no whole answer came within ${order.timeout} s`);
      reject(error);
      exchange.abandon(error);
    };
    timer = setTimeout(giveUp, Math.min(1000 * order.timeout, LONGEST_TIMER));
  });
  try {
    return await Promise.race([exchange.follow(), timeout]);
  } catch (error) {
    const { url, proxy, isRedirected } = exchange;
    const way = (isRedirected ? `${shownUrl(order.url)}, redirected to ` : '') + shownUrl(url?.href ?? order.url);
    const place = way + (proxy ? `, through the proxy ${proxy.host}` : '');
    return [{ failure: `${place}: ${describe(error as Error)}` }, []];
  } finally {
    clearTimeout(timer);
  }
}
