/** What decoding and encoding share: the nesting limit, the three words, and reals that remember their digits. */
import { Fault } from '../../os/fault';
import { intern, Real } from '../values';

export const MAX_DEPTH = 1000;

export const TRUE = intern('true');
export const FALSE = intern('false');
export const NULL = intern('null');

/** A real read from JSON. It is encoded as it was written, so digits that a double cannot hold are not lost. */
export class WrittenReal extends Real {
  constructor(
    value: number,
    readonly text: string,
  ) {
    super(value);
  }
}

/** A Fault finds its Munger place in the nearest frames, so one from deep in a document is made again at the top. */
export function surfaced(error: unknown): unknown {
  return error instanceof Fault ? new Fault(error.message) : error;
}
