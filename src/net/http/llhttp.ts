/** The llhttp parser that Node bundles, loaded on first use. Its callbacks run inside `execute`, so it needs no event loop. */
import { Fault } from '../../os/fault';

export interface ParserEvents {
  begin(): void;
  /** `fields` alternates names and values. `method` is undefined if it is not one of HTTP's. */
  head(method: string | undefined, target: string, version: string, fields: string[], keepAlive: boolean): void;
  body(bytes: Buffer): void;
  end(): void;
}

export interface ParseError {
  /** llhttp's name for it. */
  readonly code: string;
  readonly offset: number;
}

interface NativeParser {
  [callback: number]: unknown;
  initialize(type: number, resource: object, maxHeader: number, leniency: number): void;
  /** The count of bytes used, which falls short after a request to upgrade. */
  execute(bytes: Buffer): number | { code: string; bytesParsed: number };
  close(): void;
}

type Constant = 'REQUEST' | `kOn${'MessageBegin' | 'Headers' | 'HeadersComplete' | 'Body' | 'MessageComplete'}`;

interface ParserBinding {
  HTTPParser: (new () => NativeParser) & Record<Constant, number>;
  methods: string[];
}

const STRICT = 0;
/** llhttp numbers the methods of other protocols between these two. */
const LAST_LISTED_METHOD = 33;
const QUERY_METHOD = 46;

let binding: ParserBinding | undefined;

function load(): ParserBinding {
  const { noDeprecation } = process;
  // Newer versions of Node warn of this module. With --no-deprecation, the setting is read-only.
  Reflect.set(process, 'noDeprecation', true);
  try {
    const { HTTPParser, methods } = require('_http_common') as ParserBinding;
    if (!HTTPParser.REQUEST || !methods.length) throw new Error('it has changed');
    return { HTTPParser, methods };
  } catch {
    throw new Fault(`Node ${process.version} does not lend its HTTP parser; versions 20 to 26 do`);
  } finally {
    Reflect.set(process, 'noDeprecation', noDeprecation);
  }
}

export function parserBinding(): ParserBinding {
  return (binding ??= load());
}

export function isKnownMethod(name: string): boolean {
  const index = parserBinding().methods.indexOf(name);
  return name === 'QUERY' || (index >= 0 && index <= LAST_LISTED_METHOD);
}

export class HttpParser {
  private readonly native: NativeParser;
  private requestsRead = 0;

  constructor(maxHeader: number, events: ParserEvents) {
    const { HTTPParser, methods } = parserBinding();
    const native = (this.native = new HTTPParser());
    native.initialize(HTTPParser.REQUEST, {}, maxHeader, STRICT);
    // Once a head has had many fields, heads arrive in instalments. So do trailers, which the next request drops.
    let earlyFields: string[] = [];
    let earlyTarget = '';
    native[HTTPParser.kOnMessageBegin] = (): void => {
      earlyFields = [];
      earlyTarget = '';
      events.begin();
    };
    native[HTTPParser.kOnHeaders] = (fields: string[], target: string): void => {
      earlyFields.push(...fields);
      earlyTarget += target;
    };
    native[HTTPParser.kOnHeadersComplete] = (
      major: number,
      minor: number,
      fields: string[] | undefined,
      method: number,
      target: string | undefined,
      _status: unknown,
      _reason: unknown,
      _upgrade: boolean,
      keepAlive: boolean,
    ): number => {
      const name = method <= LAST_LISTED_METHOD ? methods[method] : method === QUERY_METHOD ? 'QUERY' : undefined;
      const version = major === 1 && minor === 1 ? '1.1' : `${major}.${minor}`;
      events.head(name, target ?? earlyTarget, version, fields ?? earlyFields, keepAlive);
      return 0;
    };
    native[HTTPParser.kOnBody] = (bytes: Buffer): void => events.body(bytes);
    native[HTTPParser.kOnMessageComplete] = (): void => {
      this.requestsRead++;
      events.end();
    };
  }

  /** Requests to upgrade are read as ordinary ones. */
  feed(bytes: Buffer): ParseError | undefined {
    for (let rest = bytes; ;) {
      const { requestsRead } = this;
      const used = this.native.execute(rest);
      const before = bytes.length - rest.length;
      if (typeof used !== 'number') return { code: used.code, offset: before + used.bytesParsed };
      if (used === rest.length) return undefined;
      // Node hides errors in and after a request to upgrade. Only the end of one is a good reason to stop short.
      if (this.requestsRead === requestsRead) return { code: 'HPE_INTERNAL', offset: before + used };
      rest = rest.subarray(used);
    }
  }

  close(): void {
    this.native.close();
  }
}
