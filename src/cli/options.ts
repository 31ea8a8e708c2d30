/** The command line. `commander` is loaded only when there is more to it than a script or a lone `-e`. */
import type * as Commander from 'commander';
import { version } from '../../package.json';
import type { Interpreter } from '../runtime/interpreter';

export interface Options {
  readonly code?: string;
  readonly emitJs?: boolean;
  readonly init: boolean;
  /** The script and its arguments; with `code`, only arguments. */
  readonly operands: readonly string[];
}

const USAGE_STATUS = 2;

function isOption(argument: string | undefined): boolean {
  return argument !== undefined && argument.startsWith('-') && argument !== '-';
}

export function usageError(vm: Interpreter, cause: string): never {
  vm.streams.warn(`munger: ${cause}\nTry 'munger --help'.\n`);
  return vm.exit(USAGE_STATUS);
}

function parseFully(vm: Interpreter, args: readonly string[]): Options {
  const { Command } = require('commander') as typeof Commander;
  const command = new Command('munger')
    .usage('[options] [script [arguments...]]')
    .description('Munger, a Lisp for text processing. With no script and no -e, it reads forms from stdin.')
    .option('-e <code>', 'run code in place of a script')
    .option('--emit-js', 'show the compiled JavaScript and do not run it')
    .option('--no-init', 'do not read ~/.munger')
    .version(`munger ${version}`, '--version', 'show the version')
    .helpOption('-h, --help', 'show this help')
    .argument('[operands...]')
    .passThroughOptions()
    .configureOutput({ writeOut: (text) => vm.streams.stdout.write(text), writeErr: () => {} })
    .exitOverride(({ exitCode, message }) =>
      exitCode === 0 ? vm.exit(0) : usageError(vm, message.replace('error: ', '')),
    );
  const { e: code, emitJs, init } = command.parse(args, { from: 'user' }).opts();
  return { code, emitJs, init, operands: command.args };
}

export function parseOptions(vm: Interpreter, args: readonly string[]): Options {
  if (!isOption(args[0])) return { init: true, operands: args };
  if (args[0] === '-e' && args.length > 1 && !isOption(args[2]))
    return { init: true, code: args[1], operands: args.slice(2) };
  return parseFully(vm, args);
}
