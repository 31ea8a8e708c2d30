/** The Munger values that `http_serve` takes and gives: options, request tables and handlers' results. */
import { Answer, type Field, type FilePart, openPart } from '../../net/answer';
import { parseQuery, type Request } from '../../net/request';
import { DEFAULT_LIMITS, Limits } from '../../net/service';
import { LOOPBACK } from '../../os/sockets';
import { isList, toArray } from '../../values/lists';
import { Table } from '../../values/table';
import { intern, Procedure, Real, type Value } from '../../values/values';
import { between, type Check, type Checks, elements, mustBe, readOptions } from '../options';

export interface ServerOptions extends Limits {
  address: string;
  workers: number;
  ready?: Procedure;
  log?: Procedure;
}

const MAX_WORKERS = 1024;
/** A head or a body has to fit in a string. */
const MAX_SIZE = 500_000_000;

const isCount = (value: Value): value is number => typeof value === 'number' && value >= 0;
const isName = (value: Value): value is string => typeof value === 'string' && !value.includes('\0');

const seconds: Check<number> = (value, what) => {
  const number = value instanceof Real ? value.value : value;
  return isCount(number) && number > 0 ? number : mustBe(what, 'a number of seconds above 0', value);
};

const callback: Check<Procedure | undefined> = (value, what) =>
  value === null ? undefined : value instanceof Procedure ? value : mustBe(what, 'a function', value);

const OPTION_CHECKS: Checks<ServerOptions> = {
  address: (value, what) => (isName(value) ? value : mustBe(what, 'a string without NUL', value)),
  workers: between(0, MAX_WORKERS),
  max_header: between(1, MAX_SIZE),
  max_body: between(0, MAX_SIZE),
  max_connections: between(1, MAX_SIZE),
  idle_timeout: seconds,
  request_timeout: seconds,
  ready: callback,
  log: callback,
};

export function toOptions(given: Value): ServerOptions {
  return { ...DEFAULT_LIMITS, address: LOOPBACK, workers: 0, ...readOptions(given, 3, OPTION_CHECKS) };
}

export function requestTable(request: Request): Table {
  const table = new Table();
  table.set('method', request.method);
  table.set('path', request.path);
  table.set('target', request.target);
  table.set('query', Table.from(parseQuery(request.query)));
  table.set('headers', Table.from(request.headers));
  table.set('body', request.body);
  table.set('peer', request.peer);
  table.set('version', request.version);
  return table;
}

function toField(entry: Value): Field {
  const parts = elements(entry);
  const [name, value] = parts;
  if (parts.length === 2 && typeof name === 'string' && typeof value !== 'object') return [name, String(value)];
  return mustBe('a header', '("Name" value), with a string or a fixnum as the value', entry);
}

function toBody(body: Value): string | FilePart {
  if (typeof body === 'string') return body;
  const [tag, path, ...range] = elements(body);
  if (tag === intern('file') && isName(path) && range.length <= 2 && range.every(isCount))
    return openPart(path, range[0], range[1]);
  return mustBe('the body', 'a string or (file path [offset length])', body);
}

const finalStatus = between(200, 599);

export function toAnswer(result: Value): Answer {
  if (typeof result === 'string') return new Answer(200, [], () => result);
  const parts = elements(result);
  if (parts.length !== 3) mustBe("the handler's result", 'a string or (status headers body)', result);
  const [status, headers, body] = parts;
  const fields = isList(headers) ? toArray(headers).map(toField) : mustBe('the headers', 'an alist', headers);
  return new Answer(finalStatus(status, 'the status'), fields, () => toBody(body));
}
