/** `http_request`: from its options to the table that it returns. */
import { readFile } from '../../../io/files';
import { HelperProcess } from '../../../net/client/helper-process';
import { type FetchOrder, shownUrl, withoutValues } from '../../../net/client/messages';
import { checkField, type Field, TOKEN } from '../../../net/http/fields';
import { combineFields } from '../../../net/http/request';
import { Fault } from '../../../os/fault';
import { processCalls } from '../../../os/process';
import { Children } from '../../../runtime/children';
import { wrongArgument } from '../../../runtime/errors';
import type { Interpreter } from '../../../runtime/interpreter';
import { between, type Checks, LARGEST_SIZE, mustBe, name, readOptions, seconds } from '../../../runtime/options';
import { display, excerpt, visible } from '../../../syntax/printer';
import { encodeForm } from '../../../text/transfer';
import { toList } from '../../../values/lists';
import { isNumeric } from '../../../values/numbers';
import { Table } from '../../../values/table';
import type { Value } from '../../../values/values';
import { goesAsJson, JSON_TYPE, jsonBody, refuseBody, toFields } from '../http/messages';

export const CLIENT_LIMITS = { timeout: 30, max_body: 256 * 1024 * 1024 };

const LONGEST_BODY_SHOWN = 1000;

interface RequestOptions extends Required<typeof CLIENT_LIMITS> {
  method: string;
  headers: Field[];
  body: Value;
  ca: string;
}

const CHECKS: Checks<RequestOptions> = {
  method: (value, what) =>
    typeof value === 'string' && TOKEN.test(value) && value.toUpperCase() !== 'CONNECT'
      ? value.toUpperCase()
      : mustBe(what, 'a method such as "GET"', value),
  headers: toFields,
  body: (value, what) =>
    typeof value === 'string' || goesAsJson(value) ? value : refuseBody(what, 'a string, a table or a stack', value),
  timeout: seconds,
  max_body: between(0, LARGEST_SIZE),
  ca: name,
};

function proxies(): FetchOrder['proxies'] {
  const { getenv } = processCalls();
  const either = (variable: string): string | undefined => getenv(variable) ?? getenv(variable.toUpperCase());
  // Under CGI, a client's header "Proxy" becomes HTTP_PROXY.
  const http = getenv('REQUEST_METHOD') ? getenv('http_proxy') : either('http_proxy');
  return { http, https: either('https_proxy'), bypass: either('no_proxy') };
}

/** Adds JSON's type to the fields, if that is wanted and they have none. */
function encodeBody(vm: Interpreter, content: Value, fields: Field[]): string {
  if (!goesAsJson(content)) return content as string;
  const [, type] = fields.find(([each]) => each.toLowerCase() === 'content-type') ?? [];
  if (type === undefined) fields.push(['Content-Type', JSON_TYPE]);
  if (!/x-www-form-urlencoded/i.test(type ?? '')) return jsonBody(vm, content);
  const isFlat =
    content instanceof Table && content.values().every((value) => typeof value === 'string' || isNumeric(value));
  if (!isFlat) return mustBe('a form', 'a table of strings and numbers', content);
  return content
    .entries()
    .map((entry) => entry.map((part) => encodeForm(display(part))).join('='))
    .join('&');
}

function certificatesIn(path: string): string {
  const text = readFile(path);
  if (!text.includes('-----BEGIN ')) throw new Fault(`${path} has no certificate in the PEM format`);
  return text;
}

/** A helper is kept for the run. A signal's handler that makes a request in the middle of another gets a second one. */
class Helpers {
  private readonly all = new Set<HelperProcess>();
  private readonly idle: HelperProcess[] = [];

  constructor(private readonly vm: Interpreter) {
    vm.state(Children).dismissHelpers = () => this.idle.splice(0).forEach((helper) => this.stop(helper));
    vm.afterFork(() => {
      for (const helper of this.all) helper.disown();
    });
  }

  ask(order: FetchOrder, body: string): ReturnType<HelperProcess['ask']> {
    const helper = this.take();
    try {
      const answer = helper.ask(order, body);
      this.idle.push(helper);
      return answer;
    } catch (thrown) {
      this.stop(helper);
      throw thrown;
    }
  }

  private take(): HelperProcess {
    for (let helper; (helper = this.idle.pop()); this.stop(helper)) if (helper.isAlive) return helper;
    const helper = new HelperProcess();
    if (this.all.size === 0) this.vm.atExit(() => this.all.forEach((each) => this.stop(each)));
    this.all.add(helper);
    return helper;
  }

  private stop(helper: HelperProcess): void {
    this.all.delete(helper);
    helper.stop();
  }
}

/** Cookies have commas in them, so they cannot be joined as other repeated headers are. */
function headersOf(fields: readonly string[]): Table {
  const headers = Table.from(combineFields(fields));
  const cookies = fields.filter((_, at) => at % 2 === 1 && fields[at - 1].toLowerCase() === 'set-cookie');
  if (cookies.length > 0) headers.set('set-cookie', toList(cookies));
  return headers;
}

export function httpRequest(vm: Interpreter, url: string, given: Value | undefined): Table {
  if (/[\0-\x1f\x7f]/.test(url)) throw wrongArgument(1, 'a URL with no line break or control character', shownUrl(url));
  const options = { ...CLIENT_LIMITS, ...readOptions(given ?? null, 2, CHECKS) };
  const { headers: fields = [], body: content, timeout, max_body: maxBody } = options;
  const hasBody = content !== undefined;
  const body = hasBody ? encodeBody(vm, content, fields) : '';
  for (const field of fields) checkField(...field);
  const method = options.method ?? (hasBody ? 'POST' : 'GET');
  const ca = options.ca === undefined ? undefined : certificatesIn(options.ca);
  vm.streams.flush();
  const [outcome, bytes] = vm
    .state(Helpers)
    .ask({ url, method, fields, hasBody, timeout, maxBody, ca, proxies: proxies() }, body);
  if ('failure' in outcome) throw new Fault(visible(outcome.failure.replace(/[^\0-\xff]/g, '?')));
  return Table.from([
    ['status', outcome.status],
    ['headers', headersOf(outcome.fields)],
    ['body', bytes.toString('latin1')],
  ]);
}

export function httpGet(vm: Interpreter, url: string): string {
  const [status, , body] = httpRequest(vm, url, undefined).values() as [number, Table, string];
  if (status >= 200 && status <= 299) return body;
  // A server often repeats the address that it could not serve.
  const shown = body.slice(0, LONGEST_BODY_SHOWN).replace(/\?[^\s"'<>]*=[^\s"'<>]*/g, withoutValues);
  throw new Fault(`${shownUrl(url)}: the status is ${status}${body ? `, with ${excerpt(shown)}` : ''}`);
}
