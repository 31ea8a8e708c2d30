/** Values as text and back, and streams that are strings. */
import { Input } from '../io/input';
import { Output } from '../io/output';
import { Fault } from '../os/fault';
import { builtin, primitive, type Topic } from '../runtime/declare';
import type { Interpreter } from '../runtime/interpreter';
import { describePlace } from '../syntax/place';
import { readable } from '../syntax/printer';
import { SyntaxFault } from '../syntax/reader';
import { StreamReader } from '../syntax/stream-reader';
import { lengthWithoutEnding } from '../text/fields';
import { toList } from '../values/lists';
import { RecordValue } from '../values/record';
import { intern, type Value } from '../values/values';

/** Kept for each stream, since a reader counts lines. */
const readers = new WeakMap<Input, StreamReader>();

function readForm({ streams: { stdin } }: Interpreter): Value {
  if (!readers.has(stdin)) readers.set(stdin, new StreamReader(stdin, false));
  try {
    const form = readers.get(stdin)!.read();
    return form === undefined ? intern('eof') : form;
  } catch (error) {
    throw error instanceof SyntaxFault
      ? new Fault(`${describePlace(error.place)}: syntax error: ${error.message}`)
      : error;
  }
}

export const stringStreamTopic: Topic = {
  title: 'Input',
  builtins: [
    builtin(
      'getlines',
      'Returns the remaining lines of stdin as a list, without their line ends.',
      ({ streams: { stdin } }) => {
        const lines = [];
        for (let line; (line = stdin.readLine()) !== '';) lines.push(line.slice(0, lengthWithoutEnding(line)));
        if (stdin.failure) throw new Fault(`${stdin.name}: ${stdin.failure}`);
        return toList(lines);
      },
    ),
    builtin(
      'read_form',
      'Reads the next form from stdin and returns it unevaluated, or the symbol eof at the end.',
      readForm,
    ),
    builtin(
      'repr value:any -> string',
      'Returns text that read_form turns back into value. What has no written form, such as a table, comes as print shows it.',
      (_, value) => readable(value),
    ),
    primitive('redirect_from_string text:string', 'Makes text stdin.', (vm, text) => {
      vm.streams.push(0, Input.ofText(text));
      return 1;
    }),
    primitive('redirect_to_record', 'Returns a record whose one field collects stdout.', (vm) => {
      const capture = [''];
      const output = new Output(-1, 'string');
      output.sink = (text) => (capture[0] += text);
      vm.streams.push(1, output);
      return new RecordValue(capture);
    }),
  ],
};
