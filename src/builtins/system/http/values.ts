/** The Munger values that a handler of `http_serve` gets and gives. */
import { decodeJson } from '../../../formats/json/decode';
import { Answer, AnswerFields, NO_FIELDS, PLAIN_TEXT } from '../../../net/http/answer';
import { fileBody, type FilePart } from '../../../net/http/file-bodies';
import { BROKEN_ESCAPE, parseQuery, type Request } from '../../../net/http/request';
import { Fault } from '../../../os/fault';
import { Raised, wrongArgument } from '../../../runtime/errors';
import type { Interpreter } from '../../../runtime/interpreter';
import { between, elements, isName } from '../../../runtime/options';
import { isValidUtf8 } from '../../../text/bytes';
import { isCount } from '../../../values/numbers';
import { Table } from '../../../values/table';
import { intern, Pair, type Value } from '../../../values/values';
import { goesAsJson, JSON_TYPE, jsonBody, refuseBody, toFields } from './messages';

const HTTP_STATUS = intern('http_status');
const FILE = intern('file');
const REQUEST = Table.from(
  ['method', 'path', 'target', 'query', 'headers', 'body', 'peer', 'version'].map((key) => [key, '']),
);

export function requestTable({ method, path, target, query, headers, body, peer, version }: Request): Table {
  return REQUEST.withValues([
    method,
    path,
    target,
    Table.from(parseQuery(query)),
    Table.from(headers),
    body,
    peer,
    version,
  ]);
}

class BadBody extends Raised {
  constructor(readonly reason: string) {
    super(HTTP_STATUS, 400);
    this.message += `: ${reason}`;
  }
}

function bodyOf(request: Table): string {
  const body = request.get('body');
  if (typeof body !== 'string') throw wrongArgument(1, 'a request, with a string under "body"', request);
  return body;
}

export function requestJson(request: Table): Value {
  const body = bodyOf(request);
  // Stored and served again, such bytes would spoil the answers to other clients.
  if (!isValidUtf8(body)) throw new BadBody('the body is not UTF-8');
  try {
    return decodeJson(body);
  } catch (error) {
    throw error instanceof Fault ? new BadBody(error.message) : error;
  }
}

function contentTypeOf(request: Table): string {
  const headers = request.get('headers');
  const type = headers instanceof Table ? headers.get('content-type') : undefined;
  return typeof type === 'string' ? type : '';
}

function formFields(request: Table): [name: string, value: string][] {
  const body = bodyOf(request);
  if (/^\s*multipart\/|^[^;]*[/+]json\b/i.test(contentTypeOf(request)))
    throw new BadBody('the body must be application/x-www-form-urlencoded');
  if (BROKEN_ESCAPE.test(body)) throw new BadBody('the form has a % without two hexadecimal digits');
  return parseQuery(body);
}

export function requestForm(request: Table): Table {
  return Table.from(formFields(request));
}

export function requestValues(request: Table, name: string): string[] {
  const target = request.get('target');
  if (typeof target !== 'string') throw wrongArgument(1, 'a request, with a string under "target"', request);
  const isForm = /^\s*(?:$|application\/x-www-form-urlencoded|multipart\/form-data)/i.test(contentTypeOf(request));
  const fields = [...parseQuery(/\?([^#]*)/.exec(target)?.[1] ?? ''), ...(isForm ? formFields(request) : [])];
  return fields.filter(([each]) => each === name).map(([, value]) => value);
}

function toFileBody(body: Value): string | FilePart {
  const [tag, path, ...range] = elements(body);
  if (tag === FILE && isName(path) && range.length <= 2 && range.every(isCount))
    return fileBody(path, range[0], range[1]);
  return refuseBody('the body', 'a string, a table, a stack or (file path [offset length])', body);
}

/** Lists never change, and a handler often gives the same one. */
const preparedFields = new WeakMap<Pair, AnswerFields>();

function toAnswerFields(headers: Value): AnswerFields {
  if (headers === null) return NO_FIELDS;
  let fields = preparedFields.get(headers as Pair);
  if (fields) return fields;
  fields = new AnswerFields(toFields(headers));
  if (headers instanceof Pair && fields.areLasting) preparedFields.set(headers, fields);
  return fields;
}

const finalStatus = between(200, 599);

/** A file is opened last, so that nothing else can fail and leave it open. */
function answerWith(vm: Interpreter, status: number, fields: AnswerFields, body: Value): Answer {
  if (typeof body === 'string') return new Answer(status, fields, body, PLAIN_TEXT);
  if (goesAsJson(body)) return new Answer(status, fields, jsonBody(vm, body), JSON_TYPE);
  return new Answer(status, fields, toFileBody(body), 'application/octet-stream');
}

export function toAnswer(vm: Interpreter, result: Value): Answer {
  if (typeof result === 'string' || goesAsJson(result)) return answerWith(vm, 200, NO_FIELDS, result);
  const parts = elements(result);
  const [status, headers, body] = parts;
  if (parts.length !== 3 || goesAsJson(status))
    refuseBody("the handler's result", 'a string, a table, a stack or (status headers body)', result);
  return answerWith(vm, finalStatus(status, 'the status'), toAnswerFields(headers), body);
}

/** Throws again what does not ask for a status. */
export function answerForRaised(vm: Interpreter, thrown: unknown): Answer {
  if (!(thrown instanceof Raised) || thrown.kind !== HTTP_STATUS) throw thrown;
  if (thrown.detail instanceof Pair) return toAnswer(vm, thrown.detail);
  return Answer.ofStatus(
    finalStatus(thrown.detail, 'the status'),
    thrown instanceof BadBody ? thrown.reason : undefined,
  );
}
