/** `-j`: cuts a one-liner's files into shares at the starts of records, and has workers run its loop over them. */
import { builtinsIfIndependent } from '../../compiler/analysis/independence';
import type { Division } from '../../formats/records';
import { decodeInput } from '../../io/decoding';
import { countLinesBefore, divideFiles, type FileRange, redirectToRange, SMALLEST_SHARE } from '../../io/file-ranges';
import { Input } from '../../io/input';
import { FILE } from '../../os/constants';
import { close, open } from '../../os/descriptors';
import { Fault, InputFault } from '../../os/fault';
import type { Diagnostic } from '../../runtime/diagnostic';
import { FieldPaths } from '../../runtime/field-paths';
import type { Interpreter } from '../../runtime/interpreter';
import { type List } from '../../values/values';
import type { RecordLoop } from '../loop/loop';
import { RecordOutput } from '../record-output';
import type { RecordReader } from '../record-reader';
import { canRunInParallel, runInParallel } from './team';
import type { Worker } from './worker';

const LARGEST_SHARE = 2 * 1024 * 1024;

/** What the code does that a file can make it unfit for. */
interface Needs {
  readonly readsNumbers: boolean;
  /** It writes JSON, in which the type of a column of its own making goes by all the text that it puts there. */
  readonly typesColumns: 'never' | 'of lines' | 'always';
}

function surveyFile(reader: RecordReader, path: string, { readsNumbers, typesColumns }: Needs): Division | undefined {
  const input = new Input(open(path, FILE.O_RDONLY), path);
  const { source } = input;
  let read = 0;
  input.source = (bytes, offset, length) => {
    const count = source(bytes, offset, length);
    read += count;
    return count;
  };
  try {
    reader.open(input);
    if (reader.areCellsUntyped && typesColumns !== 'never' && (typesColumns === 'always' || !reader.source.table))
      return undefined;
    const division = reader.source.divide(() => read - input.buffered, readsNumbers);
    reader.close();
    return input.failure ? undefined : division;
  } catch (error) {
    // One process will meet it again, after the records that come before it.
    if (error instanceof Fault) return undefined;
    throw error;
  } finally {
    input.finish();
    close(input.fd);
  }
}

/** Undefined unless every file can be divided. Only then are its warnings given, since otherwise they will come again. */
function survey(reader: RecordReader, paths: readonly string[], needs: Needs): Map<string, Division> | undefined {
  const { report, documents, source } = reader;
  const divisions = new Map<string, Division>();
  const warnings: Diagnostic[] = [];
  reader.report = (warning) => warnings.push(warning);
  const canDivide = paths.every((path) => {
    const division = surveyFile(reader, path, needs);
    return division && divisions.set(path, division);
  });
  Object.assign(reader, { report, source, isOpen: false });
  Object.assign(documents, { count: 0, arrays: 0 });
  if (canDivide) warnings.forEach(report);
  return canDivide ? divisions : undefined;
}

class SharedRun {
  constructor(
    private readonly vm: Interpreter,
    private readonly loop: RecordLoop,
    private readonly divisions: ReadonlyMap<string, Division>,
  ) {}

  /** Runs the first shares here, until the header or the like is out. False if the code has left the loop. */
  runUntilSteady(shares: FileRange[][]): boolean {
    const { streams } = this.vm;
    const output = this.vm.state(RecordOutput);
    const depth = streams.depth(0);
    let ranges: FileRange[] = [];
    let isFinished = false;
    const release = (): void => {
      while (streams.depth(0) > depth) streams.resume(0);
    };
    try {
      this.loop.runOver(() => {
        if (streams.stdin.failure) throw new InputFault(streams.stdin.name, streams.stdin.failure);
        release();
        if (ranges.length === 0 && !output.isSteady) ranges = shares.shift() ?? [];
        const range = ranges.shift();
        if (range) this.begin(range, redirectToRange(streams, range));
        return !(isFinished = !range);
      });
    } finally {
      release();
    }
    return isFinished;
  }

  runInWorkers(shares: FileRange[][], workers: number): void {
    const { vm, loop } = this;
    const { progress } = loop;
    const { stdout } = vm.streams;
    const total = shares.flat().reduce((sum, { start, end }) => sum + end - start, 0);
    const work = (worker: Worker): List => {
      loop.progress = undefined;
      vm.state(RecordOutput).continueFrom(stdout);
      loop.runOver(() => {
        loop.reader.close();
        const more = worker.advance();
        if (more) this.begin(worker.current!.range, worker.current!.offset);
        return more;
      });
      return vm.state(FieldPaths).findings;
    };
    loop.reader.close();
    try {
      const findings = runInParallel(vm, {
        shares,
        workers,
        work,
        onProgress: progress && ((done) => progress.update('input', done, total)),
      });
      for (const each of findings ?? []) vm.state(FieldPaths).learn(each as List);
    } finally {
      progress?.clear();
    }
  }

  private begin({ path }: FileRange, offset: number): void {
    const { reader } = this.loop;
    const input = this.vm.streams.stdin;
    const division = this.divisions.get(path)!;
    let linesBefore: number | undefined;
    reader.linesBefore = () => (linesBefore ??= division.linesBefore?.(offset) ?? countLinesBefore(path, offset));
    if (offset === 0) decodeInput(input);
    this.loop.begin(path, () => reader.resume(input, division.resume));
  }
}

/** False, with nothing done, if the work cannot be shared. */
export function runInShares(vm: Interpreter, loop: RecordLoop): boolean {
  const { plan } = loop;
  const { workers, to } = plan.options;
  const { inPlace, skipsBad } = loop.reader.choices;
  const paths = vm.argv.slice(2);
  const sizeFor = (total: number): number =>
    Math.min(Math.max(Math.ceil(total / (4 * workers)), SMALLEST_SHARE), LARGEST_SHARE);
  const mayShare = !inPlace && !skipsBad && !plan.hasEnd && canRunInParallel(vm);
  const rough = mayShare ? divideFiles(paths, sizeFor) : undefined;
  const called = rough && rough.length > 1 && builtinsIfIndependent(vm, plan.analysis.parts, plan.recordVariables);
  if (!called) return false;
  const builtins = [...called];
  const writesRecords =
    builtins.some(({ writesRecords }) => writesRecords) || (plan.prints && (plan.kind !== 'lines' || !!to));
  const divisions = survey(loop.reader, paths, {
    readsNumbers: builtins.some(
      ({ readsNumerals, isModern, signature }) => readsNumerals ?? (isModern && /:(?:number|amount)\b/.test(signature)),
    ),
    typesColumns: !writesRecords || !to?.isTyped ? 'never' : plan.passesRowsOn ? 'of lines' : 'always',
  });
  if (!divisions) return false;
  const exact = ({ path, start, end }: FileRange): FileRange => {
    const { recordFrom } = divisions.get(path)!;
    return { path, start: recordFrom(start), end: recordFrom(end) };
  };
  const shares = rough.map((ranges) => ranges.map(exact));
  const run = new SharedRun(vm, loop, divisions);
  if ((!writesRecords || run.runUntilSteady(shares)) && shares.length > 0) run.runInWorkers(shares, workers);
  return true;
}
