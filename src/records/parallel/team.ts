/**
 * The parent's side of one spell of sharing. It hands out shares, and accepts their outcomes in the order of the input. A
 * worker has guessed where its share starts, and what the records before it leave behind. Only now is that known to be so.
 */
import { SMALLEST_SHARE } from '../../io/file-ranges';
import { Fault } from '../../os/fault';
import { FOREVER, poll, POLL } from '../../os/waiting';
import type { Course, Share, Walk } from './course';
import { Fork } from './fork';
import type { Job, Outcome, Ticket } from './job';
import { Slots } from './slots';
import { carriedBy, Worker } from './worker';

const MB = 1024 * 1024;
/** For a job that writes nothing, and for one that may. */
const LARGEST_SHARES = [256 * MB, 8 * MB];
/** All the output that is waiting for its turn is meant to be about this much. */
const WAITING_OUTPUT = 6 * MB;
/** So a worker has its next share at hand, and can be one more ahead of its turn. */
const TICKETS_EACH = 2;
const SLOTS_EACH = 3;

interface Task extends Share {
  readonly size: number;
  stage: 'new' | 'counting' | 'counted' | 'running' | 'done' | 'failed';
  records?: number;
  member?: Member;
  slot?: number;
  outcome?: Outcome;
}

interface Member {
  readonly fork: Fork<Ticket, Outcome>;
  readonly freeSlots: number[];
  /** Those that it has yet to answer, oldest first. */
  readonly tasks: Task[];
}

/** How much a job has written for each byte that it has read, so far. */
export interface Yield {
  ratio: number;
}

export function shareSizeFor({ writes }: Job, cores: number, left: number, { ratio }: Yield): number {
  const byOutput = writes ? WAITING_OUTPUT / (SLOTS_EACH * cores * ratio) : Infinity;
  return Math.max(
    SMALLEST_SHARE,
    Math.min(LARGEST_SHARES[Number(writes)], byOutput, left / (writes ? 2 * cores : cores)),
  );
}

export class Team {
  /** Where the parent's own share ends. It runs that while the workers start. */
  readonly start: number;
  /** How many bytes it has accepted, and how many were in a share that a worker has given up. */
  accepted = 0;
  refused = 0;
  private readonly members: Member[] = [];
  private readonly slots = new Slots();
  /** From the next that is to be accepted. */
  private readonly tasks: Task[] = [];
  private planned: number | undefined;
  private readonly total: number;
  private readonly countsFirst: boolean;
  private isReady = false;

  constructor(
    private readonly walk: Walk,
    readonly course: Course,
    private readonly job: Job,
    private readonly cores: number,
    private readonly output: Yield,
    isWithinFile: boolean,
  ) {
    const { place } = course;
    this.total = course.sizeFrom(place);
    this.countsFirst = job.numbers === 'nr' || (job.numbers === 'fnr' && isWithinFile);
    // With a share for each core, the parent is one of them. With more, it has enough to do.
    const takesShare = !this.countsFirst && !job.writes && this.sizeFrom(place) < LARGEST_SHARES[0];
    this.planned = this.start = course.cut(place, takesShare ? this.sizeFrom(place) : 0)?.[0] ?? place;
  }

  /** Returns a worker in each fork, and undefined in the parent. Without the means for a fork, it does with fewer. */
  hire(): Worker | undefined {
    const { walk, course, job, slots, members } = this;
    this.plan(this.cores);
    try {
      while (members.length < this.tasks.length && members.length < this.cores) {
        const freeSlots = Array.from({ length: SLOTS_EACH }, () => slots.add());
        const fork = new Fork<never, never>(walk.vm);
        if (fork.pid === 0) return new Worker(fork, walk, course, job, slots);
        members.push({ fork, freeSlots, tasks: [] });
        this.handOut(1);
      }
    } catch (error) {
      if (!(error instanceof Fault) || walk.vm.streams.stdout.hasFailed) throw error;
    }
    this.handOut(TICKETS_EACH);
    return undefined;
  }

  /** Accepts all that it can, and leaves the walk after that. Returns whether it has got to the end. */
  gather(onProgress: (place: number) => void): boolean {
    const { walk, course, job, tasks } = this;
    const carried = carriedBy(walk, job);
    let { place, line } = course;
    this.isReady = true;
    for (; tasks[0]?.from === place && this.members.length > 0; tasks.shift()) {
      const [task] = tasks;
      while (task.stage !== 'done' && task.stage !== 'failed') this.awaitOutcomes();
      const { outcome, member, slot, size } = task;
      if (outcome && outcome.carried !== carried) break;
      if (!outcome || (task.records ?? outcome.tallies[0]) !== outcome.tallies[0] || !this.accept(task, outcome)) {
        this.refused = size;
        break;
      }
      member!.freeSlots.push(slot!);
      [place, line] = [outcome.reached, line + outcome.lines];
      onProgress(place);
      this.plan(2);
    }
    course.moveTo(place, line);
    return tasks.length === 0;
  }

  disband(): void {
    for (const { fork } of this.members) fork.kill();
    for (const { fork } of this.members.splice(0)) fork.awaitEnd();
    this.slots.free();
    this.course.release();
  }

  private accept({ slot, size }: Task, { gathered, tallies, written }: Outcome): boolean {
    const { walk, job, output } = this;
    if (!job.merge(gathered, tallies[0])) return false;
    walk.reader.addTallies(tallies);
    this.accepted += size;
    output.ratio = Math.max(written / Math.max(size, 1), output.ratio / 2);
    if (written > 0) job.output.write(this.slots.bytesOf(slot!).subarray(0, written));
    return true;
  }

  /** Shares that are written get smaller toward the end, so that the workers finish together. */
  private sizeFrom(place: number): number {
    const { job, course } = this;
    const left = job.writes ? course.sizeFrom(place) : this.total;
    return shareSizeFor(job, this.cores, left, this.output);
  }

  private plan(count: number): void {
    while (this.tasks.length < count && this.planned !== undefined) {
      const from = this.planned;
      const [to, size = 0] = this.course.cut(from, this.sizeFrom(from)) ?? [];
      if ((this.planned = to) !== undefined) this.tasks.push({ from, to: to!, size, stage: 'new' });
    }
  }

  /** Goes in the order of the input, so that the share whose turn it is never waits for a slot. */
  private handOut(ticketsEach: number): void {
    const { members, countsFirst } = this;
    this.plan(SLOTS_EACH * members.length);
    let recordsBefore = this.isReady || !countsFirst ? this.walk.reader.count : NaN;
    for (const task of this.tasks) {
      const runs = task.stage === (countsFirst ? 'counted' : 'new') && !Number.isNaN(recordsBefore);
      if (runs || task.stage === 'new') {
        const free = members.filter(({ tasks, freeSlots }) => tasks.length < ticketsEach && freeSlots.length >= +runs);
        const [member] = free.sort((one, other) => one.tasks.length - other.tasks.length);
        if (!member) return;
        const slot = runs ? member.freeSlots.pop() : undefined;
        member.tasks.push(Object.assign(task, { member, slot, stage: runs ? 'running' : 'counting' }));
        member.fork.send({ from: task.from, to: task.to, slot, recordsBefore: runs ? recordsBefore : 0 });
      }
      if (countsFirst) recordsBefore += task.records ?? NaN;
    }
  }

  private awaitOutcomes(): void {
    this.handOut(TICKETS_EACH);
    const busy = this.members.filter(({ tasks }) => tasks.length > 0);
    const events = poll(
      busy.map(({ fork }) => [fork.incoming, POLL.IN]),
      FOREVER,
    );
    for (const { fork, tasks } of busy.filter((_, at) => events[at])) {
      const outcome = fork.receive();
      if (!outcome) for (const task of tasks.splice(0)) task.stage = 'failed';
      else if (tasks[0].stage === 'running') Object.assign(tasks.shift()!, { stage: 'done', outcome });
      else Object.assign(tasks.shift()!, { stage: 'counted', records: outcome.tallies[0] });
    }
  }
}
