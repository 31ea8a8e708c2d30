/**
 * What passes between Munger and the helper process that makes its HTTP requests. A message is two lengths of four bytes,
 * then that much JSON, then that much body. Strings are bytes, one to a character.
 */
import type { Field } from '../http/fields';

export interface FetchOrder {
  readonly url: string;
  readonly method: string;
  readonly fields: readonly Field[];
  readonly hasBody: boolean;
  /** In seconds, for all of it. */
  readonly timeout: number;
  readonly maxBody: number;
  /** The certificates to trust, in place of the usual ones. */
  readonly ca?: string;
  readonly proxies: { readonly http?: string; readonly https?: string; readonly bypass?: string };
}

/** `fields` alternates names and values. */
export type FetchOutcome =
  { readonly status: number; readonly fields: readonly string[] } | { readonly failure: string };

export const PREFIX_SIZE = 8;

/** All of a message but its body. */
export function messageHead(content: FetchOrder | FetchOutcome, bodyLength: number): Buffer {
  const head = Buffer.from(`${' '.repeat(PREFIX_SIZE)}${JSON.stringify(content)}`);
  head.writeUInt32LE(head.length - PREFIX_SIZE, 0);
  head.writeUInt32LE(bodyLength, 4);
  return head;
}

/** From its prefix. */
export function messageSize(message: Buffer): number {
  return PREFIX_SIZE + message.readUInt32LE(0) + message.readUInt32LE(4);
}

export function openMessage<Content>(message: Buffer): [Content, Buffer] {
  const end = PREFIX_SIZE + message.readUInt32LE(0);
  return [JSON.parse(message.toString('utf8', PREFIX_SIZE, end)), message.subarray(end, messageSize(message))];
}

/** A part with no name may be a secret too. */
export function withoutValues(query: string): string {
  return query.replace(/(?<=^\?|&)(?:([^=&]*=)[^&]*|[^&]+)/g, '$1...');
}

/** For messages: without a password, the values of a query or a fragment, and not too long. */
export function shownUrl(url: string): string {
  // In a URL that cannot be read, there is no telling what a password holds.
  const credentials = /^https?:\/\//i.test(url) && URL.canParse(url) ? /^(\w+:\/\/)[^/?#]*@/ : /^(\s*\w+:\/\/)?[^]*@/;
  const shown = url
    .replace(credentials, '$1')
    .replace(/#[^]*/, '')
    .replace(/\?[^]*/, withoutValues);
  return shown.length > 200 ? `${shown.slice(0, 200)}...` : shown;
}
