/** The command line. `commander` is loaded only for more than a script, or code after a plain `-e`, `-ne` or `-pe`. */
import type * as Commander from 'commander';
import { version } from '../../package.json';
import { MAX_WORKERS } from '../io/pieces';
import { Fault } from '../os/fault';
import type { Interpreter } from '../runtime/interpreter';
import { checkEncoding } from '../text/encodings';
import { FLAGS } from './flags';

export interface Options {
  readonly code?: string;
  readonly begin?: string;
  readonly end?: string;
  /** What the code is run for each of, if it is the body of a loop. */
  readonly format?: 'lines' | 'csv' | 'jsonl';
  readonly prints: boolean;
  readonly separator?: string;
  readonly inPlace: boolean;
  readonly backup?: string;
  readonly encoding?: string;
  readonly workers: number;
  readonly emitJs: boolean;
  readonly check: boolean;
  readonly init: boolean;
  /** The script and its arguments; with `code`, only arguments. */
  readonly operands: readonly string[];
}

/** By commander's names for the flags. */
type Given = Partial<Record<'e' | 'b' | 'E' | 'F' | 'j' | 'backup' | 'encoding', string>> &
  Partial<Record<'n' | 'p' | 'i' | 'csv' | 'jsonl' | 'emitJs' | 'check' | 'init', boolean>>;

const USAGE_STATUS = 2;

function isOption(argument: string | undefined): boolean {
  return argument !== undefined && argument.startsWith('-') && argument !== '-';
}

export function usageError(vm: Interpreter, cause: string): never {
  vm.streams.warn(`munger: ${cause}\nTry 'munger --help'.\n`);
  return vm.exit(USAGE_STATUS);
}

function parseFully(vm: Interpreter, args: readonly string[]): [Given, readonly string[]] {
  const { Command } = require('commander') as typeof Commander;
  const command = new Command('munger')
    .usage('[options] [script [arguments...]]')
    .description('Munger, a Lisp for text processing. With no script and no -e, it reads forms from stdin.');
  const addLine = (code: string, earlier?: string): string => (earlier === undefined ? code : `${earlier}\n${code}`);
  for (const { flag, value, doc } of FLAGS) {
    const spelling = value ? `${flag} <${value}>` : flag;
    if (flag === '--help') command.helpOption('-h, --help', doc);
    else if (flag === '--version') command.version(`munger ${version}`, flag, doc);
    else if (value === 'code') command.option(spelling, doc, addLine);
    else command.option(spelling, doc);
  }
  command
    .argument('[operands...]')
    .passThroughOptions()
    .configureOutput({ writeOut: (text) => vm.streams.stdout.write(text), writeErr: () => {} })
    .exitOverride(({ exitCode, message }) =>
      exitCode === 0 ? vm.exit(0) : usageError(vm, message.replace('error: ', '')),
    )
    .parse(args, { from: 'user' });
  return [command.opts(), command.args];
}

/** The plain spellings that one-liners mostly use. Undefined for anything else, mistakes included. */
function parseQuickly(args: readonly string[]): [Given, readonly string[]] | undefined {
  const given: Record<string, string | boolean> = {};
  let index = 0;
  for (; isOption(args[index]); index++) {
    const [, switches = '', valued, long] = /^-([npi]*)([ebEFj])?$|^--(csv|jsonl)$/.exec(args[index]) ?? [];
    if (!(switches || valued || long) || (valued && (valued in given || ++index === args.length))) return undefined;
    for (const name of long ? [long] : switches) given[name] = true;
    if (valued) given[valued] = args[index];
  }
  return [given, args.slice(index)];
}

function findConflict(given: Given, { format, code, operands, workers }: Options): string | undefined {
  const files = operands.slice(code === undefined ? 1 : 0);
  if (given.csv && given.jsonl) return '--csv and --jsonl cannot be used together';
  if (given.F === '') return '-F needs a separator that is not empty';
  if (given.F !== undefined && given.jsonl) return '-F has no meaning with --jsonl';
  if (format && code === undefined && operands.length === 0) return 'the loop needs code: give -e or a script';
  if (given.i && !given.n && !given.p) return '-i needs -p or -n';
  if (given.i && (files.length === 0 || files.includes('-'))) return '-i needs files to edit, and cannot edit stdin';
  if (!/^[1-9]\d*$/.test(given.j ?? '1') || workers > MAX_WORKERS) return `-j needs a count from 1 to ${MAX_WORKERS}`;
  if (given.j && !format) return '-j needs -n or -p';
  if (workers > 1 && given.E !== undefined)
    return '-E cannot be used with -j, since each process has its own variables; see parallel_fold';
  if (given.backup !== undefined && !given.i) return '--backup needs -i';
  if (given.backup === '' || given.backup?.includes('/')) return '--backup needs a suffix, such as .bak';
  try {
    if (given.encoding !== undefined) checkEncoding(given.encoding);
    return undefined;
  } catch (error) {
    if (error instanceof Fault) return error.message;
    throw error;
  }
}

export function parseOptions(vm: Interpreter, args: readonly string[]): Options {
  const [given, operands] = parseQuickly(args) ?? parseFully(vm, args);
  const overLines = given.n || given.p || given.F !== undefined;
  const options: Options = {
    code: given.e,
    begin: given.b,
    end: given.E,
    format: given.csv ? 'csv' : given.jsonl ? 'jsonl' : overLines ? 'lines' : undefined,
    prints: !!given.p,
    separator: given.F?.replace(/\\[t\\]/g, (escape) => (escape === '\\t' ? '\t' : '\\')),
    inPlace: !!given.i,
    backup: given.backup,
    encoding: given.encoding,
    workers: Number(given.j ?? 1),
    emitJs: !!given.emitJs,
    check: !!given.check,
    init: given.init ?? true,
    operands,
  };
  const conflict = findConflict(given, options);
  return conflict ? usageError(vm, conflict) : options;
}
