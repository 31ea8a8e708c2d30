/** What the command has been asked to do, and the flags that cannot go together. */
import type { InputFormat, OutputFormat } from '../formats';
import { MAX_WORKERS } from '../io/file-ranges';
import { Fault } from '../os/fault';
import type { Interpreter } from '../runtime/interpreter';
import type { ReadingPlan } from '../services/records/reading';
import { ESCAPES } from '../syntax/shorthand';
import { checkEncoding } from '../text/encodings';
import { readCommandLine, usageError } from './command-line';
import { type Flag, FLAGS, type Given } from './flags';

export interface Options {
  readonly code?: string;
  readonly tests: readonly string[];
  readonly begin?: string;
  readonly end?: string;
  /** How to read the records that the code is run for, if it is the body of a loop, or that the query is about. */
  readonly plan?: ReadingPlan;
  /** No option has said what the records are, so a `$name` may. */
  readonly isFormatOpen: boolean;
  /** The pattern that separates fields, from `--split` or `-F`. */
  readonly split?: { readonly flag: '--split' | '-F'; readonly pattern: string };
  readonly nullTexts: readonly string[];
  readonly to?: OutputFormat;
  readonly query?: string;
  readonly prints: boolean;
  readonly backup?: string;
  readonly encoding?: string;
  readonly workers: number;
  readonly emitJs: boolean;
  readonly check: boolean;
  readonly runsTests: boolean;
  readonly init: boolean;
  readonly warns: boolean;
  /** Whether the first operand, if there is one, can be a script. */
  readonly mayHaveScript: boolean;
  readonly operands: readonly string[];
}

const FORMAT_FLAGS = ['--csv', '--tsv', '--json', '--jsonl'] as const;
const RECORD_FLAGS = { '-z': 'nul', '--paragraphs': 'paragraphs', '--slurp': 'whole' } as const;
const TEXT_FLAGS = ['--split', '-z', '--paragraphs', '--slurp'] as const;
const LOOP_FLAGS = ['-j', '--comment', '--decimal', '--skip-bad'] as const;
/** Each flag, and those that it cannot be used with. */
const CLASHES: Partial<Record<keyof Given, readonly (keyof Given)[]>> = {
  '--csv': ['--tsv', '--json', '--jsonl'],
  '--tsv': ['--json', '--jsonl', '-F'],
  '--json': ['--jsonl', '-F', '--header'],
  '--jsonl': ['-F', '--header'],
  '--split': ['-F', ...FORMAT_FLAGS, '--header'],
  '-z': ['--paragraphs', '--slurp', ...FORMAT_FLAGS, '--header'],
  '--paragraphs': ['--slurp', ...FORMAT_FLAGS, '--header'],
  '--slurp': [...FORMAT_FLAGS, '--header'],
  '--test': ['-e', '-b', '-E', '--check', '--emit-js'],
  '-i': ['--to', '--sql', '--skip-bad'],
  '--sql': ['-e', '-n', '-p', '-w', ...TEXT_FLAGS, '--check', '--emit-js'],
};

const formats = (): typeof import('../formats') => require('../formats');

/** As in awk, `-F` is a pattern if it holds a class in brackets. A table is split by other means, at one byte. */
function splitFor(given: Given): Options['split'] {
  if (given['--split'] !== undefined) return { flag: '--split', pattern: given['--split'] };
  const isForTable = ['--csv', '--header', '--sql'].some((flag) => flag in given);
  return !isForTable && /\[\^?(?:\]|[^\]])[^\]]*\]/.test(given['-F'] ?? '')
    ? { flag: '-F', pattern: given['-F']! }
    : undefined;
}

function isText(given: Given): boolean {
  return TEXT_FLAGS.some((flag) => flag in given) || !!splitFor(given);
}

function findClash(given: Given): string | undefined {
  for (const flag of Object.keys(given) as (keyof Given)[]) {
    const other = CLASHES[flag]?.find((each) => each in given);
    if (other) return `${flag} and ${other} cannot be used together`;
  }
  return undefined;
}

function findBadValue(given: Given, { workers, to }: Options): string | undefined {
  const fails = (flag: '-j' | '--header' | '--decimal', pattern: RegExp): boolean =>
    given[flag] !== undefined && !pattern.test(given[flag]);
  if (given['-F'] === '') return '-F needs a separator that is not empty';
  if (given['--comment'] === '') return '--comment needs a prefix that is not empty';
  if (fails('-j', /^[1-9]\d*$/) || workers > MAX_WORKERS) return `-j needs a count from 1 to ${MAX_WORKERS}`;
  if (fails('--header', /^\d+$/)) return '--header needs the number of a line, or 0 for no header';
  if (fails('--decimal', /^[.,]$/)) return '--decimal needs a point or a comma';
  if (given['--backup'] === '' || given['--backup']?.includes('/')) return '--backup needs a suffix, such as .bak';
  if (to !== undefined && !Object.hasOwn(formats().WRITERS, to))
    return `--to needs one of ${Object.keys(formats().WRITERS).join(', ')}`;
  try {
    if (given['--encoding'] !== undefined) checkEncoding(given['--encoding']);
    return undefined;
  } catch (error) {
    if (error instanceof Fault) return error.message;
    throw error;
  }
}

function findLack(given: Given, { plan, operands }: Options): string | undefined {
  if (given['--test'] && (plan || operands.length === 0)) return '--test needs files, and no option for a loop';
  if (given['-i'] && !given['-n'] && !given['-p'] && !given['-w']) return '-i needs -p, -w or -n';
  const needsLoop = plan ? undefined : LOOP_FLAGS.find((flag) => flag in given);
  if (needsLoop) return `${needsLoop} needs -n or -p`;
  if ('--header' in given && !plan) return '--header needs --csv or --tsv';
  return given['--backup'] !== undefined && !given['-i'] ? '--backup needs -i' : undefined;
}

function planFor(given: Given): ReadingPlan | undefined {
  if (!FLAGS.some(({ flag, loops }: Flag) => loops && flag in given)) return undefined;
  const named = FORMAT_FLAGS.find((flag) => given[flag])?.slice(2) as InputFormat | undefined;
  const converts = '--to' in given || '--sql' in given;
  const records = Object.entries(RECORD_FLAGS).find(([flag]) => flag in given)?.[1];
  const escapes = records ? /\\[tn\\]/g : /\\[t\\]/g;
  return {
    format: named ?? (converts && !isText(given) ? undefined : 'lines'),
    records,
    lines: given['-e'] === undefined ? 'useless' : 'possible',
    separator: (splitFor(given) ? undefined : given['-F'])?.replace(escapes, (escape) => ESCAPES[escape[1]]),
    header: given['--header'] === undefined ? undefined : Number(given['--header']),
    comment: given['--comment'],
    decimal: given['--decimal'] as ReadingPlan['decimal'],
    encoding: given['--encoding'],
    inPlace: given['-i'],
    skipsBad: given['--skip-bad'],
  };
}

export function parseOptions(vm: Interpreter, args: readonly string[]): Options {
  const [given, operands] = readCommandLine(vm, args);
  const options: Options = {
    code: given['-e'],
    tests: given['-w'] ?? [],
    begin: given['-b'],
    end: given['-E'],
    plan: planFor(given),
    isFormatOpen: !FORMAT_FLAGS.some((flag) => flag in given) && !isText(given),
    split: splitFor(given),
    nullTexts: given['--null'] ?? [],
    to: given['--to'] as OutputFormat | undefined,
    query: given['--sql'],
    prints: !!given['-p'],
    backup: given['--backup'],
    encoding: given['--encoding'],
    workers: Number(given['-j'] ?? 1),
    emitJs: !!given['--emit-js'],
    check: !!given['--check'],
    runsTests: !!given['--test'],
    init: !given['--no-init'],
    warns: !given['--no-warnings'],
    mayHaveScript: !['-e', '-w', '--to', '--sql'].some((flag) => flag in given),
    operands,
  };
  const mistake = findClash(given) ?? findBadValue(given, options) ?? findLack(given, options);
  return mistake ? usageError(vm, mistake) : options;
}
