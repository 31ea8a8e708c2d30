/** Character encodings. */
import { decodeInput } from '../../io/decoding';
import { builtin, type Topic } from '../../runtime/declare';
import { Effect } from '../../runtime/traits';
import { checkEncoding, EncodingFault, recode } from '../../text/encodings';
import { call } from '../../values/values';

export const encodingTopic: Topic = {
  title: 'Encodings',
  traits: { effects: Effect.Pure },
  builtins: [
    builtin(
      'input_encoding name:string',
      'From here on, the current stdin is decoded from the encoding called name, and gives UTF-8. A byte-order mark at ' +
        'this point is dropped, and overrules name. Bytes that are not valid in it are an error. Returns 1.',
      (vm, name) => {
        checkEncoding(name);
        decodeInput(vm.streams.stdin, name);
        return 1;
      },
      { effects: Effect.Waits },
    ),
    builtin(
      'recode from:string to:string text:string [on_failure:function]',
      'Returns text converted between the encodings from and to, such as "utf-8", "utf-16le", "windows-1252" or "shift_jis". Plain "utf-16" and "utf-32" are written with a byte-order mark, and read as big-endian without one.\n' +
        'An unknown encoding, bytes that are not valid in from and a character that to lacks are errors. If on_failure is given, it is called instead with the cause and the number of the line, and its value is returned.',
      (_, from, to, text, onFailure) => {
        try {
          return recode(from, to, text);
        } catch (error) {
          if (onFailure && error instanceof EncodingFault) return call(onFailure, error.reason, error.line ?? 1);
          throw error;
        }
      },
    ),
  ],
};
