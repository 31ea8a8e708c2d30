/**
 * Reads the flags of the command line, by the table in flags.ts. Loading `commander` would add a fifth to start-up, so it
 * gets only what is not plain: `--help`, `--flag=value`, a value that touches its flag, and mistakes.
 */
import type * as Commander from 'commander';
import { version } from '../../package.json';
import type { Interpreter } from '../runtime/interpreter';
import { type Flag, FLAGS, type Given } from './flags';

type Reading = [given: Given, operands: readonly string[]];

export const USAGE_STATUS = 2;
const TABLE: readonly Flag[] = FLAGS;

export function usageError(vm: Interpreter, cause: string): never {
  vm.streams.warn(`munger: ${cause}\nTry 'munger --help'.\n`);
  return vm.exit(USAGE_STATUS);
}

function note(given: Given, { flag, joins, repeats }: Flag, value: string | undefined): void {
  const values = given as Record<string, string | string[] | true>;
  if (repeats) values[flag] = [...((values[flag] as string[] | undefined) ?? []), value!];
  else values[flag] = joins && flag in given ? `${values[flag]}\n${value}` : (value ?? true);
}

function readPlainly(args: readonly string[]): Reading | undefined {
  const given: Given = {};
  let index = 0;
  while (index < args.length && args[index].startsWith('-') && args[index] !== '-') {
    const word = args[index++];
    const names = word.startsWith('--') ? [word] : [...word.slice(1)].map((letter) => `-${letter}`);
    for (let position = 0; position < names.length; position++) {
      const flag = TABLE.find((each) => each.flag === names[position]);
      if (!flag || flag.ends || (flag.value && (position + 1 < names.length || index === args.length)))
        return undefined;
      note(given, flag, flag.value ? args[index++] : undefined);
    }
  }
  return [given, args.slice(index)];
}

function withAdvice(cause: string): string {
  const [start, flag] = /^unknown option '(--[\w-]+|-[\w.])[^']*'/.exec(cause) ?? [];
  const advice = flag && (require('../syntax/advice') as typeof import('../syntax/advice')).otherToolsFlag(flag);
  return advice ? `${start}; ${advice}` : cause;
}

function readByCommander(vm: Interpreter, args: readonly string[]): Reading {
  const { Command } = require('commander') as typeof Commander;
  const given: Given = {};
  const command = new Command('munger')
    .usage('[options] [script [arguments...]]')
    .description('Munger, a Lisp for text processing. With no script and no -e, it reads forms from stdin.');
  for (const each of TABLE) {
    const { flag, value, doc } = each;
    if (flag === '--help') command.helpOption('-h, --help', doc);
    else if (flag === '--version') command.version(`munger ${version}`, flag, doc);
    else
      command
        .option(value ? `${flag} <${value}>` : flag, doc)
        .on(`option:${flag.replace(/^-+/, '')}`, (text) => note(given, each, text));
  }
  command
    .argument('[operands...]')
    .passThroughOptions()
    .configureOutput({ writeOut: (text) => vm.streams.stdout.write(text), writeErr: () => {} })
    .exitOverride(({ exitCode, message }) =>
      exitCode === 0 ? vm.exit(0) : usageError(vm, withAdvice(message.replace('error: ', ''))),
    )
    .parse(args, { from: 'user' });
  return [given, command.args];
}

export function readCommandLine(vm: Interpreter, args: readonly string[]): Reading {
  return readPlainly(args) ?? readByCommander(vm, args);
}
