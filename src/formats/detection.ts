/** The format of a file that neither an option nor a suffix has named. */
import type { Input } from '../io/input';
import { Fault } from '../os/fault';
import { type Format, judgeStart } from './format';
import { formatNames, FORMATS } from './index';
import type { Choices } from './records';

export function formatByBytes(input: Input, choices: Choices): Format {
  const format = FORMATS.find(
    ({ reader }) => reader?.recognises && judgeStart(input, (start) => reader.recognises!(start, choices)),
  );
  if (format) return format;
  throw new Fault(
    `this text shows no JSON, log format or separator; name its format with --from, as one of ${formatNames('reader')}, or its separator with -F`,
  );
}
