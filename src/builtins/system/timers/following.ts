/** Hands the lines of followed files to the program. One task looks after all of them. */
import { FollowedFile } from '../../../io/following/followed-file';
import { FolderWatch } from '../../../os/folder-watch';
import { type Task, tasks } from '../../../os/tasks';
import { now } from '../../../os/waiting';
import { Interpreter } from '../../../runtime/interpreter';
import { readOptions } from '../../../runtime/options';
import { isTrue, Procedure, type Value } from '../../../values/values';
import { Handlers } from '../servers/handlers';
import { Timer, Timers } from './timers';

/** In milliseconds. The kernel tells of most changes at once, but not of those on a network or behind a link. */
const LOOKING_PERIOD = 80;
/** How long one file's lines may keep the others, and a server's clients, waiting. */
const TURN = 2;

class Follower {
  private lines: readonly string[] = [];
  private next = 0;
  private isClosed = false;

  constructor(
    private readonly file: FollowedFile,
    private readonly hear: (line: string) => void,
  ) {}

  get hasWork(): boolean {
    return this.next < this.lines.length || this.file.mayHaveMore;
  }

  takeTurn(): void {
    if (!this.isClosed) this.file.keepUp();
    for (const end = now() + TURN; !this.isClosed;) {
      if (this.next === this.lines.length) [this.lines, this.next] = [this.file.read(), 0];
      if (this.lines.length === 0) return;
      this.hear(this.lines[this.next++]);
      if (now() >= end) return;
    }
  }

  close(): void {
    this.isClosed = true;
    this.file.close();
  }
}

class Round implements Task {
  due = 0;
  readonly followers = new Set<Follower>();
  readonly watch = new FolderWatch();
  readonly fd = this.watch.fd;
  private nextLook = 0;

  constructor(private readonly timers: Timers) {}

  run(): void {
    const looksAtAll = now() >= this.nextLook;
    if (looksAtAll) this.nextLook = now() + LOOKING_PERIOD;
    try {
      this.watch.drain();
      const waiting = [...this.followers].filter(({ hasWork }) => looksAtAll || hasWork);
      if (waiting.length > 0) this.timers.interject(() => waiting.forEach((follower) => follower.takeTurn()));
    } finally {
      this.due = [...this.followers].some(({ hasWork }) => hasWork) ? now() : this.nextLook;
      if (this.followers.size > 0) tasks.add(this);
    }
  }

  dismiss(follower: Follower): void {
    this.followers.delete(follower);
    follower.close();
    if (this.followers.size > 0) return;
    tasks.remove(this);
    this.watch.close();
  }
}

export class Following {
  private round: Round | undefined = undefined;

  constructor(private readonly vm: Interpreter) {}

  follow(path: string, callback: Procedure, given: Value | undefined): Timer {
    const { vm } = this;
    const { from_start: fromStart = false } = readOptions<{ from_start: boolean }>(given ?? null, 3, {
      from_start: isTrue,
    });
    const timers = vm.state(Timers);
    const round = this.round?.followers.size ? this.round : new Round(timers);
    const warn = (cause: string): void => vm.state(Handlers).warn('missed-lines', `follow: ${path}: ${cause}`);
    vm.streams.flush();
    let file;
    try {
      file = new FollowedFile(path, fromStart, round.watch, warn);
    } catch (thrown) {
      if (round.followers.size === 0) round.watch.close();
      throw thrown;
    }
    const follower = new Follower(file, (line) => timers.call(callback, line));
    if (round.followers.size === 0) tasks.add((this.round = round));
    round.followers.add(follower);
    tasks.bringForward(round, now());
    return timers.add(() => round.dismiss(follower));
  }
}
