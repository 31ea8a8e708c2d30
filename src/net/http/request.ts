/** A request, and the meaning of its target and header fields (RFC 9112, sections 3 and 5). */

export interface Request {
  readonly method: string;
  readonly target: string;
  readonly path: string;
  /** Not yet decoded, and without the question mark. */
  readonly query: string;
  readonly version: string;
  /** Names are in lower case, and the values of a repeated field are joined. */
  readonly headers: Map<string, string>;
  readonly peer: string;
  readonly keepAlive: boolean;
  body: string;
}

const TARGET = /^(?:https?:\/\/([^/?#]+))?(\/[^?#]*)?(?:\?([^#]*))?$/i;
const PLAIN_PATH = /^\/[^?#%]*$/;
export const BROKEN_ESCAPE = /%(?![0-9a-f]{2})/i;

function percentDecode(text: string): string {
  if (!text.includes('%')) return text;
  return text.replace(/%([0-9a-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

/** Whether a decoded path could name something outside the folder that it is joined to, or be cut short by a NUL. */
export function isUnsafePath(path: string): boolean {
  return path.includes('\0') || (path.includes('/..') && /\/\.\.(?:\/|$)/.test(path));
}

/** Undefined if the target is malformed. Only a target in absolute form has a host. */
export function parseTarget(
  method: string,
  target: string,
): { host?: string; path: string; query: string } | undefined {
  if (PLAIN_PATH.test(target)) return { host: undefined, path: target, query: '' };
  if (target === '*' && method === 'OPTIONS') return { path: target, query: '' };
  const parts = TARGET.exec(target);
  if (!parts || !(parts[1] || parts[2])) return undefined;
  const [, host, path = '/', query = ''] = parts;
  return BROKEN_ESCAPE.test(path) ? undefined : { host, path: percentDecode(path), query };
}

export function parseQuery(query: string): [name: string, value: string][] {
  if (query === '') return [];
  const parameters = query.replaceAll('+', ' ').split('&').filter(Boolean);
  return parameters.map((parameter) => {
    const [name] = parameter.split('=', 1);
    return [percentDecode(name), percentDecode(parameter.slice(name.length + 1))];
  });
}

export function combineFields(fields: readonly string[]): Map<string, string> {
  const headers = new Map<string, string>();
  for (let index = 0; index < fields.length; index += 2) {
    const name = fields[index].toLowerCase();
    const value = fields[index + 1];
    const earlier = headers.get(name);
    headers.set(name, earlier === undefined ? value : earlier + (name === 'cookie' ? '; ' : ', ') + value);
  }
  return headers;
}
