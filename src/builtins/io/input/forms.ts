/** Reads forms from stdin, as data. */
import type { Input } from '../../../io/input';
import { Fault } from '../../../os/fault';
import type { Interpreter } from '../../../runtime/interpreter';
import { describePlace } from '../../../syntax/place';
import { SyntaxFault } from '../../../syntax/reader';
import { StreamReader } from '../../../syntax/stream-reader';
import { intern, type Value } from '../../../values/values';

/** Kept for each stream, since a reader counts lines. */
const readers = new WeakMap<Input, StreamReader>();

export function readForm({ streams: { stdin } }: Interpreter): Value {
  if (!readers.has(stdin)) readers.set(stdin, new StreamReader(stdin, { isData: true }));
  try {
    const form = readers.get(stdin)!.read();
    return form === undefined ? intern('eof') : form;
  } catch (error) {
    throw error instanceof SyntaxFault
      ? new Fault(`${describePlace(error.place)}: syntax error: ${error.message}`)
      : error;
  }
}
