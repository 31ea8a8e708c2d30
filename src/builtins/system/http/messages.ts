/** Headers and bodies as a program gives them, for an answer or a request. */
import { encodeJson, styleForOutput } from '../../../formats/json/encode';
import type { Field } from '../../../net/http/fields';
import type { Interpreter } from '../../../runtime/interpreter';
import { elements, mustBe } from '../../../runtime/options';
import { isList, toArray } from '../../../values/lists';
import { Stack } from '../../../values/stack';
import { Table } from '../../../values/table';
import { Pair, type Value } from '../../../values/values';

export const JSON_TYPE = 'application/json';

/** A list of values repeats the header, as "set-cookie" needs. */
function fieldsIn(parts: readonly Value[], entry: Value): Field[] {
  const [name, given] = parts;
  const values = given instanceof Pair ? toArray(given) : [given];
  if (parts.length === 2 && typeof name === 'string' && values.every((value) => typeof value !== 'object'))
    return values.map((value) => [name, String(value)]);
  return mustBe('a header', '("Name" value), with a string, a fixnum or a list of those as the value', entry);
}

export function toFields(headers: Value): Field[] {
  if (headers instanceof Table) return headers.entries().flatMap((entry) => fieldsIn(entry, entry[1]));
  if (!isList(headers)) mustBe('the headers', 'an alist or a table', headers);
  return toArray(headers).flatMap((entry) => fieldsIn(elements(entry), entry));
}

export function goesAsJson(body: Value): body is Table | Stack {
  return body instanceof Table || body instanceof Stack;
}

export function jsonBody(vm: Interpreter, body: Table | Stack): string {
  return encodeJson(body, { isStrict: true, needsUtf8: styleForOutput(vm.inputEncoding).needsUtf8 });
}

/** A list of rows has the look of `(status headers body)`, and an empty one that of a handler which gave nothing. */
export function refuseBody(what: string, wanted: string, value: Value): never {
  if (value === null) return mustBe(what, `${wanted}; "" is an empty body, and (stack) an empty array`, value);
  const isRows = value instanceof Pair && goesAsJson(value.car);
  return mustBe(what, isRows ? `${wanted}; (assign (stack) items) makes a list into a stack` : wanted, value);
}
