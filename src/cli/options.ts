/** What the command has been asked to do, and the flags that cannot go together. */
import { LOOP_VARIABLES } from '../compiler/resolve/fields';
import { formatNamed, formatNames, FORMATS } from '../formats';
import type { Format } from '../formats/format';
import { LINES } from '../formats/lines/format';
import { MATCHES, withNames } from '../formats/matches/format';
import { MAX_WORKERS } from '../io/file-ranges';
import { Fault } from '../os/fault';
import type { LoopOptions } from '../records/loop/options';
import type { InputPlan } from '../records/record-reader';
import { Pattern } from '../regex/pattern';
import { type Diagnostics, RUN_TIME_RULES } from '../runtime/diagnostic';
import { UsageFault } from '../runtime/errors';
import type { Interpreter } from '../runtime/interpreter';
import { advice } from '../runtime/notes';
import { excerpt } from '../syntax/printer';
import { ESCAPES } from '../syntax/shorthand';
import { checkEncoding } from '../text/encodings';
import { readCommandLine } from './command-line';
import { type Flag, FLAGS, type Given } from './flags';

export interface Options extends Omit<LoopOptions, 'plan'> {
  readonly code?: string;
  readonly tests: readonly string[];
  /** The forms of each such option. */
  readonly steps: readonly (readonly [flag: string, text: string])[];
  /** From `-v`. */
  readonly variables: ReadonlyMap<string, string>;
  readonly begin?: string;
  readonly end?: string;
  /** Set if the code is the body of a loop, or if there is a query. */
  readonly plan?: InputPlan;
  readonly nullTexts: readonly string[];
  readonly query?: string;
  readonly encoding?: string;
  readonly emitJs: boolean;
  readonly check: boolean;
  readonly runsTests: boolean;
  readonly only?: Pattern;
  readonly bundles: boolean;
  readonly formats: boolean;
  readonly profiles: boolean;
  readonly servesEditor: boolean;
  readonly init: boolean;
  readonly silenced: Diagnostics['silenced'];
  /** Whether the first operand, if there is one, can be a script. */
  readonly mayHaveScript: boolean;
  readonly operands: readonly string[];
}

const help = (): typeof import('./help') => require('./help');
const rules = (): typeof import('../tools/lint/rules') => require('../tools/lint/rules');

const sourceFiles = (): typeof import('../tools/source-files') => require('../tools/source-files');
const patterns = (): typeof import('../values/patterns') => require('../values/patterns');

const FORM_FLAGS = ['--by', '--stats', '--sort'] as const;
const STEP_FLAGS = [...FORM_FLAGS, '--head', '--describe', '-q'] as const;
const FORMAT_FLAGS = ['--csv', '--tsv', '--json', '--jsonl'] as const;
const RECORD_FLAGS = { '-z': 'nul', '--paragraphs': 'paragraphs', '--slurp': 'whole' } as const;
const TEXT_FLAGS = ['--split', '-z', '--paragraphs', '--slurp', '--start', '--match'] as const;
const LOOP_FLAGS = ['-j', '--comment', '--decimal', '--text', '--skip-bad'] as const;
const TABLE_FLAGS = ['--header', '--footer'] as const;
/** Each flag, and those that it cannot be used with. */
const CLASHES: Partial<Record<keyof Given, readonly (keyof Given)[]>> = {
  '--split': ['-F', ...TABLE_FLAGS],
  '-z': ['--paragraphs', '--slurp', ...TABLE_FLAGS],
  '--paragraphs': ['--slurp', ...TABLE_FLAGS],
  '--slurp': TABLE_FLAGS,
  '--start': ['-z', '--paragraphs', '--slurp', ...TABLE_FLAGS],
  '--match': ['-F', '--split', ...TABLE_FLAGS],
  '--describe': ['--by', '--stats'],
  '--diff': ['--backup'],
  '--bundle': ['-e', '-b', '-E', '-v', '--check', '--emit-js', '--test'],
  '--format': ['-e', '-b', '-E', '--emit-js', '--test', '--bundle'],
  '--lsp': ['-e', '-b', '-E', '--check', '--emit-js', '--test', '--bundle', '--format'],
  '--profile': ['--check', '--emit-js', '--test', '--bundle', '--format', '--lsp'],
  '--test': ['-e', '-b', '-E', '--check', '--emit-js'],
  '-i': ['--to', '--sql', '--skip-bad', '-q', '--head', '--by', '--stats', '--describe', '--match'],
  '--sql': ['-e', '-n', '-p', '-w', '--split', '-z', '--paragraphs', '--slurp', ...STEP_FLAGS, '--check', '--emit-js'],
};

/** Each as it is written, with the format that it names. */
function formatsIn(given: Given): [flag: string, format: Format | undefined][] {
  const names = FORMAT_FLAGS.filter((flag) => given[flag]).map((flag) => [flag, flag.slice(2)]);
  if (given['--from'] !== undefined) names.push([`--from ${given['--from']}`, given['--from']]);
  return names.map(([flag, name]) => [flag, formatNamed(name, 'reader')]);
}

/** As in awk, `-F` is a pattern if it holds a class in brackets. A table is split by other means, at one byte. */
function splitFor(given: Given): Options['split'] {
  if (given['--split'] !== undefined) return { flag: '--split', pattern: given['--split'] };
  const isForTable =
    [...TABLE_FLAGS, '--sql'].some((flag) => flag in given) ||
    formatsIn(given).some(([, format]) => format?.reader!.gives === 'rows');
  return !isForTable && /\[\^?(?:\]|[^\]])[^\]]*\]/.test(given['-F'] ?? '')
    ? { flag: '-F', pattern: given['-F']! }
    : undefined;
}

function isText(given: Given): boolean {
  return TEXT_FLAGS.some((flag) => flag in given) || !!splitFor(given);
}

function findFormatClash(given: Given): string | undefined {
  const [[flag, format] = [], [second] = []] = formatsIn(given);
  const isForOthers = (each: string): boolean => each in given && !format!.reader!.flags?.includes(each);
  const other = second ?? (format && FORMATS.flatMap(({ reader }) => reader?.flags ?? []).find(isForOthers));
  return other && `${flag} and ${other} cannot be used together`;
}

function findClash(given: Given): string | undefined {
  for (const flag of Object.keys(given) as (keyof Given)[]) {
    const other = CLASHES[flag]?.find((each) => each in given);
    if (other) return `${flag} and ${other} cannot be used together`;
  }
  return findFormatClash(given);
}

function findBadValue(given: Given, { workers, to }: Options): string | undefined {
  const fails = (flag: '-j' | '--head' | '--header' | '--footer' | '--decimal', pattern: RegExp): boolean =>
    given[flag] !== undefined && !pattern.test(given[flag]);
  if (given['-F'] === '') return '-F needs a separator that is not empty';
  if (given['--comment'] === '') return '--comment needs a prefix that is not empty';
  if (fails('-j', /^[1-9]\d*$/) || workers! > MAX_WORKERS) return `-j needs a count from 1 to ${MAX_WORKERS}`;
  if (fails('--head', /^\d{1,15}$/)) return '--head needs a count of records';
  if (fails('--header', /^\d+$/)) return '--header needs the number of a line, or 0 for no header';
  if (fails('--footer', /^\d+$/)) return '--footer needs a count of rows';
  if (fails('--decimal', /^[.,]$/)) return '--decimal needs a point or a comma';
  if (given['--backup'] === '' || given['--backup']?.includes('/')) return '--backup needs a suffix, such as .bak';
  if ('--to' in given && !to) return `--to needs one of ${formatNames('writer')}`;
  if (formatsIn(given).some(([, format]) => !format)) return `--from needs one of ${formatNames('reader')}`;
  try {
    if (given['--encoding'] !== undefined) checkEncoding(given['--encoding']);
    return undefined;
  } catch (error) {
    if (error instanceof Fault) return error.message;
    throw error;
  }
}

function findLack(given: Given, { plan, operands }: Options): string | undefined {
  if (given['--test'] && plan) return '--test takes files and folders, and no option for a loop';
  const late = (given['--test'] ?? given['--format']) && operands.find((word) => word.startsWith('--'));
  if (late) return `options come before the files, but ${late} comes after one`;
  if ('--only' in given && !given['--test']) return '--only needs --test';
  if (given['--format'] && plan)
    return '--format lays out Munger source; the format of records is set by --from and --to';
  if (given['--lsp'] && (plan || operands.length > 0)) return '--lsp takes no files, and no option for a loop';
  if (given['--bundle'] && (plan || operands.length !== 1))
    return '--bundle takes one script, whose #! line may have the options for a loop';
  if (given['-i'] && !given['-n'] && !given['-p'] && !given['-w'] && !('--sort' in given))
    return '-i needs -p, -w or -n';
  if (given['--diff'] && !given['-i']) return '--diff needs -i';
  const needsLoop = plan ? undefined : LOOP_FLAGS.find((flag) => flag in given);
  if (needsLoop) return `${needsLoop} needs -n or -p`;
  const needsTable = plan ? undefined : TABLE_FLAGS.find((flag) => flag in given);
  if (needsTable) return `${needsTable} needs --csv or --tsv`;
  return given['--backup'] !== undefined && !given['-i'] ? '--backup needs -i' : undefined;
}

function patternIn(given: Given, flag: '--start' | '--match' | '--only'): Pattern | undefined {
  try {
    const pattern = flag in given ? patterns().regexFrom(given[flag]!, { perl: true }).pattern : undefined;
    return pattern && flag === '--match' ? withNames(pattern) : pattern;
  } catch (error) {
    throw error instanceof Fault ? new UsageFault(`${flag}: ${error.message}`) : error;
  }
}

function variablesIn(given: Given): Options['variables'] {
  const bindings = (given['-v'] ?? []).map((binding): [string, string] => {
    const [, name, text] = /^([A-Za-z_]\w*)=([^]*)$/.exec(binding) ?? [];
    if (!name)
      throw new UsageFault(
        `-v needs a name, an = and a text, got ${excerpt(binding)}; for the version, write --version`,
      );
    if (LOOP_VARIABLES.includes(name)) throw new UsageFault(`-v cannot bind ${name}, which the loop sets`);
    return [name, text];
  });
  return new Map(bindings);
}

function readingPlanIn(given: Given): InputPlan | undefined {
  if (!FLAGS.some(({ flag, loops }: Flag) => loops && flag in given)) return undefined;
  const named = formatsIn(given)[0]?.[1];
  const count = (flag: (typeof TABLE_FLAGS)[number]): number | undefined =>
    flag in given ? Number(given[flag]) : undefined;
  const records = Object.entries(RECORD_FLAGS).find(([flag]) => flag in given)?.[1];
  const escapes = records || '--start' in given ? /\\[tn\\]/g : /\\[t\\]/g;
  return {
    format: '--match' in given ? MATCHES : (named ?? LINES),
    evidence: !named && '--sql' in given && !isText(given) ? 'bytes' : undefined,
    start: patternIn(given, '--start'),
    match: patternIn(given, '--match'),
    takesAnyBytes: named === LINES,
    records,
    separator: (splitFor(given) ? undefined : given['-F'])?.replace(escapes, (escape) => ESCAPES[escape[1]]),
    header: count('--header'),
    footer: count('--footer'),
    comment: given['--comment'],
    decimal: given['--decimal'] as InputPlan['decimal'],
    encoding: given['--encoding'],
    inPlace: given['-i'],
    skipsBad: given['--skip-bad'],
    nullTexts: given['--null'],
    textColumns: given['--text'],
  };
}

function silencedBy(values: readonly (string | undefined)[]): Options['silenced'] {
  const names = values.flatMap((value) => value?.split(',') ?? []);
  const known = names.length > 0 ? [...rules().RULES.map(({ name }) => name), ...Object.keys(RUN_TIME_RULES)] : [];
  const unknown = names.find((name) => !known.includes(name));
  if (unknown === undefined) return values.includes(undefined) ? 'all' : names;
  const near = advice().nearest(unknown, known);
  const fix = near ? `did you mean ${near}?` : 'each ends with its name, in brackets';
  throw new UsageFault(`--no-warnings: no warning is named ${excerpt(unknown)}; ${fix}`);
}

function checkedAt(operand: string): string[] {
  const files = sourceFiles().sourcesAt(operand);
  if (files.length === 0) throw new UsageFault(`--check: there is no .munger file in ${operand}`);
  return files;
}

export function parseOptions(vm: Interpreter, args: readonly string[]): Options {
  const [given, operands] = readCommandLine(args);
  if (given['--help'] || given['--version']) {
    vm.streams.stdout.write(given['--help'] ? help().HELP : help().VERSION);
    vm.exit(0);
  }
  const options: Options = {
    code: given['-e'],
    tests: given['-w'] ?? [],
    steps: FORM_FLAGS.flatMap((flag) => (flag in given ? [[flag, given[flag]!] as const] : [])),
    head: '--head' in given ? Number(given['--head']) : undefined,
    describes: !!given['--describe'],
    isQuiet: !!given['-q'],
    showsDiff: !!given['--diff'],
    variables: variablesIn(given),
    begin: given['-b'],
    end: given['-E'],
    plan: readingPlanIn(given),
    isFormatOpen: formatsIn(given).length === 0 && !isText(given),
    split: splitFor(given),
    nullTexts: given['--null'] ?? [],
    to: formatNamed(given['--to'], 'writer'),
    query: given['--sql'],
    prints: !!given['-p'],
    backup: given['--backup'],
    encoding: given['--encoding'],
    workers: given['-j'] === undefined ? undefined : Number(given['-j']),
    emitJs: !!given['--emit-js'],
    check: !!given['--check'],
    runsTests: !!given['--test'],
    only: patternIn(given, '--only'),
    bundles: !!given['--bundle'],
    formats: !!given['--format'],
    profiles: !!given['--profile'],
    servesEditor: !!given['--lsp'],
    init: !given['--no-init'],
    silenced: silencedBy(given['--no-warnings'] ?? []),
    mayHaveScript: !['-e', '-w', '--to', '--sql', ...STEP_FLAGS].some((flag) => flag in given),
    operands: given['--check'] && !given['--format'] ? operands.flatMap(checkedAt) : operands,
  };
  const mistake = findClash(given) ?? findBadValue(given, options) ?? findLack(given, options);
  if (mistake) throw new UsageFault(mistake);
  return options;
}
