/** Headers and bodies as a program gives them, for an answer or a request. */
import { encodeJson, type Style } from '../formats/json/encode';
import type { Field } from '../net/http/fields';
import { isList, toArray } from '../values/lists';
import { Stack } from '../values/stack';
import { Table } from '../values/table';
import { Pair, type Value } from '../values/values';
import { elements, mustBe } from './options';

export const JSON_TYPE = 'application/json';
const STRICT: Style = { isStrict: true };

function toField(parts: readonly Value[], entry: Value): Field {
  const [name, value] = parts;
  if (parts.length === 2 && typeof name === 'string' && typeof value !== 'object') return [name, String(value)];
  return mustBe('a header', '("Name" value), with a string or a fixnum as the value', entry);
}

export function toFields(headers: Value): Field[] {
  if (headers instanceof Table) return headers.entries().map((entry) => toField(entry, entry[1]));
  if (!isList(headers)) mustBe('the headers', 'an alist or a table', headers);
  return toArray(headers).map((entry) => toField(elements(entry), entry));
}

export function goesAsJson(body: Value): body is Table | Stack {
  return body instanceof Table || body instanceof Stack;
}

export function jsonBody(body: Table | Stack): string {
  return encodeJson(body, STRICT);
}

/** A list of rows has the look of `(status headers body)`, and an empty one that of a handler which gave nothing. */
export function refuseBody(what: string, wanted: string, value: Value): never {
  if (value === null) return mustBe(what, `${wanted}; "" is an empty body, and (stack) an empty array`, value);
  const isRows = value instanceof Pair && goesAsJson(value.car);
  return mustBe(what, isRows ? `${wanted}; (assign (stack) items) makes a list into a stack` : wanted, value);
}
