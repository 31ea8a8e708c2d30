/** The llhttp parser that Node bundles, loaded on first use. Its callbacks run inside `execute`, so it needs no event loop. */

export interface ParserEvents {
  begin(): void;
  /** `fields` alternates names and values. `method` is undefined if it is not one of HTTP's. */
  head(method: string | undefined, target: string, version: string, fields: string[], keepAlive: boolean): void;
  body(bytes: Buffer): void;
  end(): void;
}

interface NativeParser {
  [callback: number]: unknown;
  initialize(type: number, resource: object, maxHeader: number, leniency: number): void;
  /** The count of bytes used, which falls short after a request to upgrade. */
  execute(bytes: Buffer): number | { code: string };
  close(): void;
}

type Constant = 'REQUEST' | `kOn${'MessageBegin' | 'Headers' | 'HeadersComplete' | 'Body' | 'MessageComplete'}`;

interface Binding {
  HTTPParser: (new () => NativeParser) & Record<Constant, number>;
  methods: string[];
}

const STRICT = 0;
/** llhttp numbers the methods of other protocols between these two. */
const LAST_LISTED_METHOD = 33;
const QUERY_METHOD = 46;

let binding: Binding | undefined;

function load(): Binding {
  const { noDeprecation } = process;
  // Newer versions of Node warn of this module. With --no-deprecation, the setting is read-only.
  Reflect.set(process, 'noDeprecation', true);
  try {
    return require('_http_common') as Binding;
  } finally {
    Reflect.set(process, 'noDeprecation', noDeprecation);
  }
}

export function parserBinding(): Binding {
  return (binding ??= load());
}

export class Parser {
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
      events.head(name, target ?? earlyTarget, `${major}.${minor}`, fields ?? earlyFields, keepAlive);
      return 0;
    };
    native[HTTPParser.kOnBody] = (bytes: Buffer): void => events.body(bytes);
    native[HTTPParser.kOnMessageComplete] = (): void => {
      this.requestsRead++;
      events.end();
    };
  }

  /** Returns llhttp's code for an error, if there is one. Requests to upgrade are read as ordinary ones. */
  feed(bytes: Buffer): string | undefined {
    for (let rest = bytes; ;) {
      const { requestsRead } = this;
      const used = this.native.execute(rest);
      if (typeof used !== 'number') return used.code;
      if (used === rest.length) return undefined;
      // Node hides errors in and after a request to upgrade. Only the end of one is a good reason to stop short.
      if (this.requestsRead === requestsRead) return 'HPE_INTERNAL';
      rest = rest.subarray(used);
    }
  }

  close(): void {
    this.native.close();
  }
}
