/**
 * A worker goes on with the loop that it was forked in, over the shares that it is given. Nothing that it does can be seen
 * until the parent accepts it. At anything unusual, such as an error or a warning, it just ends.
 */
import type { Tallies } from '../record-reader';
import { type Course, passOver, type Walk } from './course';
import { type Fork, leave } from './fork';
import type { Job, Outcome, Ticket } from './job';
import type { Slots } from './slots';

export const giveUp = (): never => leave(1);

/** Undefined if the rest of the input cannot be shared out for now. */
export function carriedBy({ reader }: Walk, { carried }: Job): string | undefined {
  return carried === undefined ? undefined : `${reader.carried} ${carried}`;
}

export class Worker {
  private ticket: Ticket | undefined = undefined;
  private before!: { readonly line: number; readonly tallies: Tallies; readonly carried: string };

  constructor(
    private readonly parent: Fork<Outcome, Ticket>,
    private readonly walk: Walk,
    private readonly course: Course,
    private readonly job: Job,
    private readonly slots: Slots,
  ) {
    const { vm } = walk;
    vm.exit = giveUp;
    vm.streams.stderr.divert(giveUp);
  }

  /** Moves on to a record. There is always one, since the parent ends the worker. */
  next(holdsSpans: boolean): true {
    while (!this.ticket || !this.course.nextBefore(this.ticket.to, holdsSpans)) {
      if (this.ticket) this.end(this.ticket);
      this.begin(this.parent.receive() ?? giveUp());
    }
    return true;
  }

  private begin(ticket: Ticket): void {
    const { walk, course, job } = this;
    const { reader } = walk;
    course.moveTo(ticket.from, course.line);
    reader.count = ticket.recordsBefore;
    this.before = { line: course.line, tallies: reader.tallies, carried: carriedBy(walk, job) ?? giveUp() };
    if (ticket.slot === undefined) {
      passOver(course, walk, ticket.to);
      return this.report(null, 0);
    }
    job.output.begin(this.slots.bytesOf(ticket.slot));
    job.begin();
    this.ticket = ticket;
  }

  private end({ slot }: Ticket): void {
    const written = this.job.output.end();
    if (written > this.slots.bytesOf(slot!).length) giveUp();
    this.report(this.job.end() ?? giveUp(), written);
  }

  private report(gathered: unknown, written: number): void {
    const { walk, course, job } = this;
    const { line, tallies, carried } = this.before;
    if (carriedBy(walk, job) !== carried || walk.reader.source.input.failure) giveUp();
    this.parent.send({
      reached: course.place,
      lines: course.line - line,
      tallies: walk.reader.tallies.map((count, at) => count - tallies[at]) as Tallies,
      carried,
      written,
      gathered,
    });
    this.ticket = undefined;
  }
}
