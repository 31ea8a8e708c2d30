/** A one-liner's loop as a job for several processes: what it writes, and the globals that it gathers in. */
import { carriedByLoop, type LoopCarrying } from '../../compiler/analysis/carrying';
import { OUTPUT_ROOM } from '../../io/output';
import { FieldPaths, type Finding } from '../../runtime/field-paths';
import type { Cell } from '../../runtime/globals';
import type { Interpreter } from '../../runtime/interpreter';
import type { Merging } from '../../runtime/merging';
import type { ByteBuffer } from '../../text/bytes';
import { packAtoms, type Packed, unpackAtoms } from '../../values/packing';
import { intern, serialCount, type Value } from '../../values/values';
import type { LoopPlan } from '../loop/plan';
import { RecordOutput } from '../record-output';
import type { RecordReader } from '../record-reader';
import type { Step } from '../steps/step';
import type { Job, ShareOutput } from './job';
import { giveUp } from './worker';

export { Sharing } from './sharing';

interface Gathered {
  readonly accumulators: readonly Packed[][];
  /** For each variable that keeps its last value: that, or nothing if the share has not set it. */
  readonly last: readonly Packed[][];
  readonly fnr: number;
  readonly findings: readonly Finding[];
  readonly ofStep: unknown;
}

class SharedStdout implements ShareOutput {
  private written = 0;

  constructor(private readonly vm: Interpreter) {}

  begin(slot: ByteBuffer): void {
    this.written = 0;
    this.vm.streams.stdout.divert((length) => {
      if ((this.written += length) + OUTPUT_ROOM > slot.length) giveUp();
      return slot.subarray(this.written) as ByteBuffer;
    }, slot);
  }

  end(): number {
    this.vm.streams.stdout.flush();
    return this.written;
  }

  write(bytes: Buffer): void {
    this.vm.streams.stdout.writeBytes(bytes, bytes.length);
  }
}

class LoopJob implements Job<Gathered> {
  readonly writes: boolean;
  readonly numbers: Job['numbers'];
  readonly output: ShareOutput;
  private readonly accumulators: (readonly [Cell, Merging])[];
  /** The accumulators' values at the time of the fork. */
  private wholes: Value[] | undefined = undefined;

  constructor(
    private readonly vm: Interpreter,
    private readonly reader: RecordReader,
    private readonly loop: LoopCarrying,
    private readonly step: Step | undefined,
  ) {
    this.output = step?.output ?? new SharedStdout(vm);
    ({ writes: this.writes, numbers: this.numbers } = loop);
    this.accumulators = [...loop.accumulators];
  }

  get carried(): string | undefined {
    const { carried } = this.vm.state(RecordOutput);
    return carried === undefined ? undefined : `${carried} ${serialCount()}`;
  }

  begin(): void {
    const wholes = (this.wholes ??= this.accumulators.map(([cell]) => cell.get()));
    this.accumulators.forEach(([cell, merging], at) => cell.set(merging.start(wholes[at])));
    for (const cell of this.loop.kept) cell.set(undefined);
    this.step?.gathering?.begin();
  }

  end(): Gathered | undefined {
    const accumulators = this.accumulators.map(([cell, merging]) => packAtoms(merging.atomsOf(cell.get())));
    const last = this.loop.kept.map(({ value }) => packAtoms(value === undefined ? [] : [value]));
    if (!accumulators.every((each) => !!each) || !last.every((each) => !!each)) return undefined;
    const fnr = this.cell('fnr').value as number;
    const { findings } = this.vm.state(FieldPaths);
    return { accumulators, last, fnr, findings, ofStep: this.step?.gathering?.end() };
  }

  merge({ accumulators, last, fnr, findings, ofStep }: Gathered, records: number): boolean {
    const { reader, vm } = this;
    const parts = accumulators.map(unpackAtoms);
    if (this.accumulators.some(([cell, merging], at) => merging.fits?.(cell.get(), parts[at], vm) === false))
      return false;
    if (this.step?.gathering?.merge(ofStep) === false) return false;
    this.accumulators.forEach(([cell, merging], at) => cell.set(merging.merge(cell.get(), parts[at], vm)));
    this.loop.kept.forEach((cell, at) => unpackAtoms(last[at]).forEach((value) => cell.set(value)));
    this.vm.state(FieldPaths).learn(findings);
    if (records === 0) return true;
    this.cell('nr').set(reader.count + records);
    this.cell('fnr').set(reader.isOpen ? reader.count + records - reader.countBefore : fnr);
    return true;
  }

  private cell(name: string): Cell {
    return this.vm.globals.cell(intern(name));
  }
}

/** Undefined if the loop's code needs one process. */
export function loopJob(vm: Interpreter, reader: RecordReader, plan: LoopPlan, form: Value): Job | undefined {
  const loop = carriedByLoop(vm, form, plan.analysis, plan.recordVariables);
  return loop && new LoopJob(vm, reader, loop, plan.step);
}
