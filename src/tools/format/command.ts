/** `--format`: rewrites files, or stdin to stdout. */
import { writeWhole } from '../../builtins/io/named-files/whole-files';
import { formatNamed } from '../../formats';
import { canRead, readFile } from '../../io/files';
import { Fault } from '../../os/fault';
import { UsageFault } from '../../runtime/errors';
import { Interpreter } from '../../runtime/interpreter';
import { describeError } from '../../runtime/report';
import type { Source } from '../../syntax/place';
import { visible } from '../../syntax/printer';
import { isBundle } from '../../syntax/source-file';
import { Outlines } from '../outline';
import { sourcesAt } from '../source-files';
import { formatted } from './layout';
import { shapesIn } from './shapes';

/** Throws the first syntax error. */
export function formatSource(vm: Interpreter, source: Source, outlines: Outlines): string {
  // The lines of a bundle are those of other files, blanks and all.
  if (isBundle(source.text)) return source.text;
  const outline = outlines.of(source);
  if (outline.errors.length > 0) throw outline.errors[0];
  return formatted(source.text, shapesIn(vm, outlines.reachedFrom(outline)));
}

/** False if the file is not in the style afterwards. */
function formatFile(vm: Interpreter, path: string, onlyChecks: boolean, outlines: Outlines): boolean {
  const { stdin, stdout } = vm.streams;
  const source =
    path === '-' ? { name: 'stdin', text: stdin.readAll() } : { name: path, text: readFile(path), workingFolder: '.' };
  let { text } = source;
  try {
    text = formatSource(vm, source, outlines);
  } finally {
    // An editor that filters its buffer must get it back.
    if (path === '-' && !onlyChecks) stdout.write(text);
  }
  if (text === source.text) return true;
  if (onlyChecks) stdout.write(`${visible(source.name)}\n`);
  else if (path !== '-') writeWhole(vm, path, text);
  return !onlyChecks;
}

export function formatFiles(vm: Interpreter, operands: readonly string[], onlyChecks: boolean): never {
  const outlines = new Outlines();
  if (formatNamed(operands[0], 'writer') && !canRead(operands[0]))
    throw new UsageFault(
      `--format lays out Munger source; to write records as ${operands[0]}, use --to ${operands[0]}`,
    );
  for (const path of operands.length > 0 ? operands.flatMap(sourcesAt) : ['-']) {
    try {
      if (!formatFile(vm, path, onlyChecks, outlines)) vm.hasFailed = true;
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown;
      vm.streams.warn(describeError(vm, thrown));
      vm.hasFailed = true;
    }
  }
  return vm.exit(0);
}
