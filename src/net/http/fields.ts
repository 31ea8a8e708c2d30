/** The header fields that a program gives, for an answer or a request. */
import { Fault } from '../../os/fault';

export type Field = readonly [name: string, value: string];

export const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const CONTROL = /[\x00-\x08\x0a-\x1f\x7f]/;

export function checkField(name: string, value: string): void {
  if (!TOKEN.test(name)) throw new Fault(`${JSON.stringify(name)} cannot be the name of a header`);
  if (CONTROL.test(value)) throw new Fault(`the header ${name} has a line break or control character in its value`);
}
