/** What decoding and encoding share: the nesting limit, and the words for what is no number. */
import { Fault } from '../../os/fault';
import { intern } from '../../values/values';

export const MAX_DEPTH = 1000;
export const INDENT = '  ';

/** What some programs write for a number that JSON cannot hold. As symbols, they take no part in arithmetic. */
export const NOT_FINITE = ['NaN', 'Infinity', '-Infinity'].map(intern);

/** A Fault finds its Munger place in the nearest frames, so one from deep in a document is made again at the top. */
export function surfaced(error: unknown): unknown {
  return error instanceof Fault ? new Fault(error.message) : error;
}
