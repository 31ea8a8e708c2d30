/** Files that hold their text in a packed form, known by their first bytes. */
import { Fault } from '../os/fault';
import type { Input } from './input';

export interface Container {
  readonly kind: string;
  /** How the user can get at its text. */
  readonly fix: string;
  /** `inflateInput` can get at it. */
  readonly isReadable?: boolean;
}

const GZIP: Container = { kind: 'a gzip file', fix: 'pipe it through gzip -dc', isReadable: true };
const ZIP: Container = { kind: 'a zip file or an xlsx workbook', fix: 'unpack it, or save the sheet as CSV' };
const BZIP2: Container = { kind: 'a bzip2 file', fix: 'pipe it through bzip2 -dc' };
const ANY_BYTE = '?';

const SIGNATURES: readonly (readonly [start: string, container: Container])[] = [
  ['\x1f\x8b\x08', GZIP],
  ['PK\x03\x04', ZIP],
  ['PK\x05\x06', ZIP],
  ['\xd0\xcf\x11\xe0\xa1\xb1', { kind: 'an xls workbook or another Office file', fix: 'save the sheet as CSV' }],
  ['\xfd7zXZ\0', { kind: 'an xz file', fix: 'pipe it through xz -dc' }],
  ['\x28\xb5\x2f\xfd', { kind: 'a zstd file', fix: 'pipe it through zstd -dc' }],
  ['BZh?1AY&SY', BZIP2],
  ['BZh?\x17rE8P\x90', BZIP2],
];

/** It waits for more input only while what has come could be the start of the signature. */
function startsWith(input: Input, signature: string): boolean {
  for (let at = 0; at < signature.length; at++) {
    if (at === input.buffered && !input.fill()) return false;
    if (signature[at] !== ANY_BYTE && input.bytes[input.position + at] !== signature.charCodeAt(at)) return false;
  }
  return true;
}

/** Nothing is consumed. */
export function containerOf(input: Input): Container | undefined {
  if (input.buffered === 0 && !input.fill()) return undefined;
  return SIGNATURES.find(([signature]) => startsWith(input, signature))?.[1];
}

/** From here on, a stream that is gzip gives its text. It ends at any damage, and says why in `damage`. */
export function inflateInput(input: Input): void {
  const source = (require('./gzip') as typeof import('./gzip')).inflated(input.takeSource());
  input.source = (bytes, offset, length) => {
    try {
      return source(bytes, offset, length);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      input.damage = error.message;
      return 0;
    }
  };
}
