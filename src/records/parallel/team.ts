/** Forks workers over shares of the input, and waits for them. The first that fails ends the others, and the job. */
import { fstatSync } from 'node:fs';
import { type FileRange, MAX_WORKERS } from '../../io/file-ranges';
import { Input } from '../../io/input';
import { BrokenPipe } from '../../io/output';
import { orFault } from '../../os/addon';
import { childCalls, makePipe, statusOf, waitForChild } from '../../os/children';
import { SIGNALS } from '../../os/constants';
import { daemonCalls } from '../../os/daemon';
import { close, descriptorCalls, FOREVER, poll, POLL, SEEK, writeAll } from '../../os/descriptors';
import { Fault } from '../../os/fault';
import { processCalls } from '../../os/process';
import { sendSignal } from '../../os/signals';
import { Children } from '../../runtime/children';
import { diagnose, Relayed } from '../../runtime/diagnose';
import type { Diagnostic } from '../../runtime/diagnostic';
import type { Interpreter } from '../../runtime/interpreter';
import { pack, unpack } from '../../values/packing';
import type { Value } from '../../values/values';
import { Worker } from './worker';

const PROGRESS_INTERVAL = 250;

/** How a worker ended: with a packed value, and having read all of its input or not; by an error; or at a closed pipe. */
type Outcome = { value: string; finished: boolean } | { failure: Diagnostic } | { brokenPipe: true };

export interface Job {
  readonly shares: readonly (readonly FileRange[])[];
  readonly workers: number;
  /** Runs in each worker. */
  readonly work: (worker: Worker) => Value;
  readonly onProgress?: (done: number) => void;
}

interface Member {
  readonly pid: number;
  /** A file for its outcome. */
  readonly mailbox: number;
  /** A pipe that closes when it ends. */
  readonly lifeline: number;
}

function outcomeOf(vm: Interpreter, worker: Worker, job: Job): Outcome {
  try {
    try {
      return { value: pack(job.work(worker)), finished: worker.finished };
    } finally {
      // So the output is what one process would have written before it stopped.
      worker.release();
    }
  } catch (thrown) {
    return thrown instanceof BrokenPipe ? { brokenPipe: true } : { failure: diagnose(vm, thrown) };
  }
}

/** Never returns: the rest of the program, and its clean-ups, are the parent's. */
function serve(vm: Interpreter, worker: Worker, job: Job, mailbox: number): void {
  try {
    childCalls().die_with_parent();
    vm.isWorker = true;
    vm.atExit(() => worker.release());
    const outcome = JSON.stringify(outcomeOf(vm, worker, job));
    processCalls().exit(writeAll(mailbox, Buffer.from(outcome, 'latin1')) < 0 ? 1 : 0);
  } finally {
    processCalls().exit(1);
  }
}

class Team {
  private readonly members: Member[] = [];
  private readonly running = new Set<Member>();
  private readonly descriptors: number[] = [];
  private readonly done: Float64Array;

  constructor(
    private readonly vm: Interpreter,
    private readonly job: Job,
  ) {
    const memory = daemonCalls().mmap_shared(Float64Array.BYTES_PER_ELEMENT * MAX_WORKERS);
    this.done = new Float64Array(
      typeof memory === 'number' ? new ArrayBuffer(orFault(memory, 'cannot share memory')) : memory,
    );
  }

  start(): void {
    const { vm, job } = this;
    const count = Math.min(job.workers, job.shares.length);
    const ring = Array.from({ length: count }, makePipe);
    this.descriptors.push(...ring.flatMap(({ read, write }) => [read, write]));
    writeAll(ring[0].write, new Uint8Array(1));
    for (let index = 0; index < count; index++) {
      const mailbox = orFault(descriptorCalls().anonymous_file(), 'cannot start a worker');
      const { read: lifeline, write: held } = makePipe();
      this.descriptors.push(mailbox, lifeline);
      const pid = vm.state(Children).fork();
      if (pid === 0) {
        const shares = job.shares.filter((_, number) => number % count === index);
        const onDone = (bytes: number): unknown => (this.done[index] += bytes);
        serve(
          vm,
          new Worker(vm, { tokenIn: ring[index].read, tokenOut: ring[(index + 1) % count].write, shares, onDone }),
          job,
          mailbox,
        );
      }
      close(held);
      this.members.push({ pid: orFault(pid, 'cannot start a worker'), mailbox, lifeline });
      this.running.add(this.members[index]);
    }
  }

  /** The workers' values in order; undefined if one left its loop early, which ends the job without a failure. */
  collect(): Value[] | undefined {
    const values = new Map<Member, Value>();
    while (this.running.size > 0) {
      const members = [...this.running];
      const events = poll(
        members.map(({ lifeline }) => [lifeline, POLL.IN]),
        this.job.onProgress ? PROGRESS_INTERVAL : FOREVER,
      );
      this.job.onProgress?.(this.done.reduce((sum, bytes) => sum + bytes));
      for (const member of members.filter((_, index) => events[index])) {
        const outcome = this.reap(member);
        if ('failure' in outcome) throw new Relayed(outcome.failure);
        if ('brokenPipe' in outcome) throw new BrokenPipe('stdout: broken pipe');
        if (!outcome.finished) return undefined;
        values.set(member, unpack(outcome.value));
      }
    }
    return this.members.map((member) => values.get(member)!);
  }

  disband(): void {
    for (const { pid } of this.running) sendSignal(pid, SIGNALS.SIGKILL);
    for (const { pid } of this.running) waitForChild(pid);
    this.running.clear();
  }

  free(): void {
    this.descriptors.forEach(close);
    daemonCalls().munmap(new Uint8Array(this.done.buffer));
  }

  private reap(member: Member): Outcome {
    const ending = waitForChild(member.pid);
    this.running.delete(member);
    if (ending.manner === 'KILLED') throw new Fault(`a worker was killed by signal ${ending.code}`);
    if (fstatSync(member.mailbox).size === 0 || ending.code !== 0) {
      // It called exit.
      this.disband();
      this.vm.exit(statusOf(ending));
    }
    descriptorCalls().lseek(member.mailbox, 0, SEEK.SET);
    return JSON.parse(new Input(member.mailbox, 'a worker').readAll());
  }
}

export function runInParallel(vm: Interpreter, job: Job): Value[] | undefined {
  const team = new Team(vm, job);
  try {
    team.start();
    return team.collect();
  } finally {
    team.disband();
    team.free();
  }
}

/** Whether workers can be used: they are forks, and write to a real descriptor. */
export function canRunInParallel(vm: Interpreter): boolean {
  return vm.host.ownsProcess && vm.streams.stdout.fd >= 0 && vm.inputEncoding === undefined;
}
