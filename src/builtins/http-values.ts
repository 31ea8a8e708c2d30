/** The Munger values that `http_serve` takes and gives: options, request tables and handlers' results. */
import { Answer, type Field, type FilePart, openPart } from '../net/answer';
import { parseQuery, type Request } from '../net/request';
import { DEFAULT_LIMITS, type Limits } from '../net/service';
import { Fault } from '../os/fault';
import { LOOPBACK } from '../os/sockets';
import { wrongArgument } from '../runtime/errors';
import { excerpt } from '../syntax/printer';
import { isList, toArray } from '../values/lists';
import { Table } from '../values/table';
import { intern, Pair, Procedure, Real, type Value } from '../values/values';

export interface ServerOptions extends Limits {
  address: string;
  workers: number;
  ready?: Procedure;
  log?: Procedure;
}

const MAX_WORKERS = 1024;
/** A head or a body has to fit in a string. */
const MAX_SIZE = 500_000_000;

function mustBe(what: string, wanted: string, value: Value): never {
  throw new Fault(`${what} must be ${wanted}, got ${excerpt(value)}`);
}

const isCount = (value: Value): value is number => typeof value === 'number' && value >= 0;
const isName = (value: Value): value is string => typeof value === 'string' && !value.includes('\0');
const elements = (value: Value): Value[] => (value instanceof Pair ? toArray(value) : []);

type Check<Result> = (value: Value, what: string) => Result;

function between(least: number, most: number): Check<number> {
  return (value, what) =>
    isCount(value) && value >= least && value <= most
      ? value
      : mustBe(what, `a fixnum from ${least} to ${most}`, value);
}

const seconds: Check<number> = (value, what) => {
  const number = value instanceof Real ? value.value : value;
  return isCount(number) && number > 0 ? number : mustBe(what, 'a number of seconds above 0', value);
};

const callback: Check<Procedure | undefined> = (value, what) =>
  value === null ? undefined : value instanceof Procedure ? value : mustBe(what, 'a function', value);

const OPTION_CHECKS: { [Name in keyof ServerOptions]-?: Check<ServerOptions[Name]> } = {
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

function optionEntries(given: Value): Value[][] {
  if (given instanceof Table) return given.keys().map((name) => [name, given.get(name)!]);
  if (!isList(given)) throw wrongArgument(3, 'a table or an alist', given);
  // As with assoc, the first entry for a name wins.
  return toArray(given)
    .map((entry) => (elements(entry).length === 2 ? elements(entry) : mustBe('an option', '("name" value)', entry)))
    .reverse();
}

export function toOptions(given: Value): ServerOptions {
  const options: ServerOptions = { ...DEFAULT_LIMITS, address: LOOPBACK, workers: 0 };
  for (const [name, value] of optionEntries(given)) {
    if (typeof name !== 'string' || !Object.hasOwn(OPTION_CHECKS, name)) {
      const known = Object.keys(OPTION_CHECKS).map((option) => `"${option}"`);
      throw new Fault(`unknown option ${excerpt(name)}; the options are ${known.join(', ')}`);
    }
    Object.assign(options, { [name]: OPTION_CHECKS[name as keyof ServerOptions](value, `the option "${name}"`) });
  }
  return options;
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
