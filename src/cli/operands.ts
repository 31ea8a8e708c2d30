/** Without `-e`, tells whether the first operand is the script or data. Data must never be run. */
import { Input } from '../io/input';
import { orFault } from '../os/addon';
import { FILE } from '../os/constants';
import { close, open } from '../os/descriptors';
import { OpenedAhead } from '../records/input-files';
import type { Interpreter } from '../runtime/interpreter';
import type { Source } from '../syntax/place';
import { readSource, sourceOfFile } from '../syntax/source-file';

const DATA_NAME = /\.(?:txt|log|csv|tsv|json|jsonl|gz)$/i;
const LEAD = /^(?:\xef\xbb\xbf|\xef\xbb?$)?[ \t-\r]*/;
const LONGEST_LEAD = 1024 * 1024;

function hasInterpreterLine(input: Input): boolean {
  while (input.buffered < 2 && input.fill());
  return input.peek(2) === '#!';
}

function startsAsCode(input: Input): boolean {
  const first = (): string => input.peek(input.buffered).replace(LEAD, '').slice(0, 1);
  while (first() === '' && input.buffered < LONGEST_LEAD && input.fill());
  return /[(;#]/.test(first());
}

/**
 * Undefined for data. It may be a pipe, so what has been read of it is kept for the loop. If the options `haveCode`, the
 * run may need no script, and so there must be no doubt of one.
 */
export function scriptIn(vm: Interpreter, path: string, haveCode: boolean): Source | undefined {
  if (path.endsWith('.munger')) return readSource(path);
  if (DATA_NAME.test(path) && !haveCode) return undefined;
  const startsAsScript = haveCode ? hasInterpreterLine : startsAsCode;
  const { stdin } = vm.streams;
  if (path === '-') return startsAsScript(stdin) ? { name: 'stdin', text: stdin.readAll() } : undefined;
  const input = new Input(orFault(open(path, FILE.O_RDONLY), path), path);
  if (!startsAsScript(input)) {
    input.giveBack();
    vm.state(OpenedAhead).input = input;
    return undefined;
  }
  const text = input.readAll();
  close(input.fd);
  return sourceOfFile(path, text);
}
