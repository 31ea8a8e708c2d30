/**
 * Decides when a walk through records gets help from other cores. The walk itself stays the one that counts. Workers run
 * ahead of it, and it jumps over the shares that they have done. Whatever they have not, it goes through as it would alone,
 * so errors, warnings and the status cannot differ.
 */
import { SMALLEST_SHARE } from '../../io/file-ranges';
import { Seeking } from '../../io/seeking';
import { FILE } from '../../os/constants';
import { usableCores } from '../../os/cores';
import { descriptorCalls, SEEK } from '../../os/descriptors';
import { fileStatus } from '../../os/filesystem';
import { now } from '../../os/waiting';
import { BetweenFiles, type Course, type Walk, WithinFile } from './course';
import type { Job } from './job';
import { shareSizeFor, Team, type Yield } from './team';
import { carriedBy, giveUp, type Worker } from './worker';

const MB = 1024 * 1024;
/** With this much left, even the lightest job gains. A job that has taken so many milliseconds needs less. */
const PLENTY = 32 * SMALLEST_SHARE;
const SLOW = 50;
/** The end of a file is the likeliest place for something unusual, such as a total. */
const TAIL = SMALLEST_SHARE / 8;
/** Opening a file takes about as long as reading so much. */
const COST_OF_FILE = SMALLEST_SHARE / 16;
const MOST_PATIENCE = 1024 * SMALLEST_SHARE;

export interface Setting {
  /** From `-j`. Without it, sharing starts only where it gains. */
  readonly cores: number | undefined;
  readonly startedAt: number;
  /** Undefined if it can only be done in one process. */
  findJob(): Job | undefined;
  /** How many bytes of the input this process has read. */
  bytesRead(): number;
  onProgress?(place: number): void;
}

export class Sharing {
  private worker: Worker | undefined = undefined;
  private team: Team | undefined = undefined;
  private job: Job | undefined = undefined;
  private cores: number | undefined;
  /** By `bytesRead`: when to think of a team again, and how long to wait after one that has come to nothing. */
  private nextTry = 0;
  private patience = SMALLEST_SHARE;
  private readonly output: Yield = { ratio: 1 };
  /** Of the arguments. It is NaN for one that is no regular file. */
  private sizes: number[] | undefined = undefined;

  constructor(
    private readonly walk: Walk,
    private readonly setting: Setting,
  ) {
    this.cores = setting.cores;
    if (!walk.vm.host.ownsProcess || walk.vm.interruptible) this.nextTry = Infinity;
  }

  /** Moves on to a record of a share, if it can. Otherwise the walk is to go on alone. */
  next(holdsSpans: boolean): boolean {
    if (!this.worker && !this.team && this.setting.bytesRead() >= this.nextTry) this.consider();
    if (this.worker) return this.worker.next(holdsSpans);
    const { team } = this;
    if (!team) return false;
    if (team.course.nextBefore(team.start, holdsSpans)) return true;
    const isDone = team.gather((place) => team.course instanceof WithinFile && this.setting.onProgress?.(place));
    this.stop();
    this.patience = isDone || team.accepted > PLENTY ? SMALLEST_SHARE : Math.min(4 * this.patience, MOST_PATIENCE);
    this.nextTry = this.setting.bytesRead() + (isDone ? 0 : Math.max(team.refused, this.patience / 4));
    return false;
  }

  /** For when the walk has ended, however it did. */
  stop(): void {
    if (this.worker) giveUp();
    this.team?.disband();
    this.team = undefined;
  }

  private consider(): void {
    const { walk, setting } = this;
    if (!walk.reader.isOpen) return;
    this.nextTry = setting.bytesRead() + SMALLEST_SHARE / 2;
    const { input } = walk.reader.source;
    const status = input.isFile ? fileStatus(input.fd) : -1;
    if (typeof status === 'number') return;
    const rest = status.size - descriptorCalls().lseek(input.fd, 0, SEEK.CUR) + input.buffered;
    const later = this.sizesAhead();
    const left = later.reduce((sum, size) => sum + size, rest);
    if (!this.gains(left)) return;
    const job = (this.cores ??= usableCores()) > 1 && (this.job ??= setting.findJob());
    if (!job) return void (this.nextTry = Infinity);
    if (carriedBy(walk, job) === undefined) return;
    const cores = setting.cores ?? Math.min(this.cores, Math.max(2, Math.floor(2 * Math.sqrt(left / MB))));
    const largest = Math.max(shareSizeFor(job, cores, left, this.output), job.writes ? 8 * SMALLEST_SHARE : 0);
    const canCut = input.source === input.fileSource && !!walk.reader.source.guessStart;
    if (canCut && rest > Math.min(largest, left / 2) && rest > SMALLEST_SHARE)
      return this.hire(new WithinFile(walk, new Seeking(input), status.size - TAIL), job, cores);
    // The last file is left to the parent, whose code may still ask about it at the end.
    const names = walk.vm.argv.slice(walk.vm.argumentIndex + 1, -1);
    const count = names.findIndex((name, at) => !(at in later) || (later[at] > 2 * largest && !name.endsWith('.gz')));
    const sizes = later.slice(0, count < 0 ? names.length : count);
    if (sizes.length > 0) this.hire(new BetweenFiles(walk, [Math.max(rest, 0), ...sizes]), job, cores);
  }

  private gains(left: number): boolean {
    const { cores, startedAt } = this.setting;
    if (cores !== undefined || left >= PLENTY) return left > SMALLEST_SHARE;
    return now() - startedAt > SLOW && left > Math.max(SMALLEST_SHARE, this.setting.bytesRead());
  }

  /** Those of the regular files that come next. */
  private sizesAhead(): number[] {
    const { argv, argumentIndex } = this.walk.vm;
    this.sizes ??= argv.map((name, at) => {
      const status = at <= argumentIndex || name === '-' ? -1 : fileStatus(name);
      return typeof status !== 'number' && status.type === FILE.S_IFREG ? status.size + COST_OF_FILE : NaN;
    });
    const end = this.sizes.findIndex((size, at) => at > argumentIndex && Number.isNaN(size));
    return this.sizes.slice(argumentIndex + 1, end < 0 ? undefined : end);
  }

  private hire(course: Course, job: Job, cores: number): void {
    this.team = new Team(this.walk, course, job, cores, this.output, course instanceof WithinFile);
    this.worker = this.team.hire();
  }
}
