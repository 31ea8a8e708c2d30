/** Reads the flags of the command line, by the table in flags.ts. They end at the first operand. */
import { parseArgs } from 'node:util';
import { UsageFault } from '../runtime/errors';
import { advice } from '../runtime/notes';
import { type Flag, FLAGS, type Given } from './flags';

const TABLE: readonly Flag[] = FLAGS;

function unknownFlag(name: string): UsageFault {
  const { nearest, otherToolsFlag } = advice();
  const near =
    name.startsWith('--') &&
    nearest(
      name,
      TABLE.map(({ flag }) => flag),
    );
  const fix = otherToolsFlag(name) ?? (near && `did you mean ${near}?`);
  return new UsageFault(`unknown option '${name}'${fix ? `; ${fix}` : ''}`);
}

function note(given: Record<string, unknown>, name: string, text: string | undefined): void {
  const entry = TABLE.find(({ flag, short }) => flag === name || short === name);
  if (!entry) throw unknownFlag(name);
  const { flag, value, optionalValue, joins, repeats } = entry;
  if (value && text === undefined) throw new UsageFault(`${flag} needs a value: ${flag} <${value}>`);
  if (!value && !optionalValue && text !== undefined) throw new UsageFault(`${flag} takes no value`);
  if (repeats) given[flag] = [...((given[flag] as unknown[] | undefined) ?? []), text];
  else given[flag] = joins && flag in given ? `${given[flag]}\n${text}` : (text ?? true);
}

export function readCommandLine(args: readonly string[]): [given: Given, operands: readonly string[]] {
  const given: Given = {};
  if (!args[0]?.startsWith('-')) return [given, args];
  const withValues = TABLE.filter(({ value }) => value).map(({ flag }) => [
    flag.replace(/^-+/, ''),
    { type: 'string' },
  ]);
  const options = Object.fromEntries(withValues);
  for (const token of parseArgs({ args: [...args], options, strict: false, tokens: true }).tokens) {
    const word = args[token.index];
    if (token.kind === 'positional') return [given, args.slice(token.index)];
    if (word === '--') return [given, args.slice(token.index + 1)];
    // A hyphen in a group of flags comes as if it were `--`, and a character beyond ASCII byte by byte.
    if (token.kind !== 'option' || /[^\0-\x7f]/.test(token.rawName)) throw unknownFlag(word);
    note(given, token.rawName, token.value);
    if (given['--help'] || given['--version']) break;
  }
  return [given, []];
}
