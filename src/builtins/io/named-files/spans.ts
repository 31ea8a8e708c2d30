/** The span form of `print_to`. It declines a name that is new, so the body opens every file. */
import type { Interpreter } from '../../../runtime/interpreter';
import { Holds, rangeOf, type SpanForm } from '../../../runtime/traits';
import type { Held } from '../../../values/spans';
import { ifSpan, STRINGIFYING } from '../../text/strings/spans';
import { PrintedFiles } from './printed-files';

function printToSpan(vm: Interpreter, nameStart: number, nameEnd: number, start: number, end: number): 1 | undefined {
  const files = vm.state(PrintedFiles);
  return files.printSpan(files.namedBySpan(nameStart, nameEnd), start, end);
}

function printToValue(vm: Interpreter, name: Held, start: number, end: number): 1 | undefined {
  const files = vm.state(PrintedFiles);
  return typeof name === 'string' ? files.printSpan(files.named(name), start, end) : undefined;
}

export const PRINTING_TO: SpanForm = {
  gives: Holds.Value,
  fits: (args) => args.length > 1,
  write([path, ...values], name, vm) {
    const print = (range: string): string =>
      `(${ifSpan(
        path,
        `${name(printToSpan, 'printToSpan')}(vm, ${rangeOf(path)}, ${range})`,
        `${name(printToValue, 'printToValue')}(vm, ${path.js}, ${range})`,
      )})`;
    const joined = `${STRINGIFYING.write(values, name, vm).js} && ${print('found.start, found.end')}`;
    return { js: `(${values.length === 1 ? ifSpan(values[0], print(rangeOf(values[0])), joined) : joined})` };
  },
};
