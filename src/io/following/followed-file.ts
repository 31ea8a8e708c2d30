/**
 * The lines that are added under one name, through rotation. Each file that has had the name is held open and read to its end.
 * The folder's events say where one has gone that was rotated before it could be opened.
 */
import { describeFailure, orFault } from '../../os/addon';
import { ERRNO, FILE } from '../../os/constants';
import { close, isRegularFile, open } from '../../os/descriptors';
import { Fault } from '../../os/fault';
import { fileCalls, type FileStatus, fileStatus } from '../../os/filesystem';
import { Change, type ChangeListener, FolderWatch } from '../../os/folder-watch';
import { now } from '../../os/waiting';
import { basename, dirname } from '../../text/paths';
import { Generation } from './generation';

/** In milliseconds: how long a file that has been replaced must be quiet, before its writers are believed to have left it. */
const LINGERING = 5000;
const MOST_LINGERING = 16;
const MOST_COPIES = 256;

/** A file that has or has had the name. */
interface Entry {
  /** In the folder, if it is still there. */
  name: string | undefined;
  /** Of the rename that last took it away. */
  cookie?: number;
  /** It has been written to since it was last seen to be quiet. */
  isWritten?: boolean;
  /** Its last writer has closed it, and so will not finish a line. */
  isLeft?: boolean;
  identity?: string;
  generation?: Generation;
}

const identityOf = ({ device, inodeHigh, inodeLow }: FileStatus): string => `${device}:${inodeHigh}:${inodeLow}`;

/** Opening a FIFO must not wait for its writer. */
function openRegular(path: string): number {
  const fd = open(path, FILE.O_RDONLY | FILE.O_NONBLOCK);
  if (fd < 0 || isRegularFile(fd)) return fd;
  close(fd);
  return -ERRNO.EINVAL;
}

export class FollowedFile {
  /** False once `read` has found nothing, until the folder tells of a change. */
  mayHaveMore = true;
  private readonly path: string;
  private folder = '';
  private name = '';
  /** Oldest first. */
  private entries: Entry[] = [];
  /** Counts the events that may have given a name to another file. */
  private renamings = 0;
  private complaint: string | undefined = undefined;

  constructor(
    path: string,
    fromStart: boolean,
    private readonly watch: FolderWatch,
    private readonly warn: (cause: string) => void,
  ) {
    if (/(^|\/)$/.test(path)) throw new Fault(`${JSON.stringify(path)} is not the name of a file`);
    this.path = path.startsWith('/') ? path : `${fileCalls().getcwd()}/${path}`;
    const fd = openRegular(path);
    if (fd === -ERRNO.EINVAL) throw new Fault(`${path} is not a regular file`);
    if (fd !== -ERRNO.ENOENT) orFault(fd, path);
    watch.drain();
    this.watchFolder();
    if (fd < 0) return;
    const entry: Entry = { name: this.name };
    this.entries.push(entry);
    this.adopt(entry, fd);
    if (!fromStart) entry.generation!.skipTo((fileStatus(fd) as FileStatus).size);
  }

  /** Opens the files that are new. That cannot wait for their turn, since a later rotation may remove them. */
  keepUp(): void {
    this.watch.drain();
    for (let settled = false; !settled;) {
      const { renamings } = this;
      const unseen = this.entries.filter(({ generation, name }) => !generation && name !== undefined);
      const opened = unseen.map((entry) => [entry, openRegular(`${this.folder}/${entry.name}`)] as const);
      if (this.hasOtherFile() && !unseen.some(({ name }) => name === this.name))
        opened.push([{ name: this.name }, openRegular(this.path)]);
      if (opened.length === 0) break;
      this.watch.drain();
      settled = renamings === this.renamings;
      for (const [entry, fd] of opened) {
        if (settled) this.settle(entry, fd);
        else if (fd >= 0) close(fd);
      }
    }
    const lost = this.entries.filter(({ generation, name }) => !generation && name === undefined);
    this.entries = this.entries.filter((entry) => !lost.includes(entry));
    if (lost.some(({ isWritten }) => isWritten)) this.warn('a file of that name was removed before it could be read');
  }

  /** Some more lines, or none if there are none for now. */
  read(): string[] {
    for (;;) {
      // An older file is looked at after a newer one, so what was written to it first is sure to be seen first.
      const [oldest] = this.entries.toReversed().filter(this.hasNews).slice(-1);
      const lines = this.retire(oldest);
      if (lines.length === 0 && oldest) lines.push(...oldest.generation!.read());
      this.mayHaveMore = lines.length > 0 || !!oldest;
      if (lines.length > 0 || !oldest) return lines;
    }
  }

  close(): void {
    this.watch.forget(this.hear);
    for (const { generation } of this.entries.splice(0)) generation?.close();
  }

  private readonly hasNews = (entry: Entry): boolean => {
    const { generation } = entry;
    if (!generation || generation.hasNews()) return !!generation;
    if (now() - generation.lastNews > LINGERING) entry.isWritten = false;
    generation.dropIdleCopies(LINGERING);
    return false;
  };

  /** Finishes the files that a later one has replaced, but for those that `busy` comes before. Gives their last lines. */
  private retire(busy: Entry | undefined): string[] {
    const last = busy ?? this.entries.findLast(({ generation }) => generation?.hasBegun);
    const replaced = last ? this.entries.slice(0, this.entries.indexOf(last)) : [];
    return replaced.flatMap((entry, index) => {
      const { generation, isLeft } = entry;
      if (!generation) return [];
      const isOver = now() - generation.lastNews > LINGERING || index < replaced.length - MOST_LINGERING;
      const lines = isOver || isLeft ? generation.finish() : [];
      if (isOver) {
        generation.close();
        this.entries.splice(this.entries.indexOf(entry), 1);
      }
      return lines;
    });
  }

  private watchFolder(): void {
    const real = fileCalls().realpath(this.path);
    const path = typeof real === 'string' ? real : this.path;
    [this.folder, this.name] = [dirname(path), basename(path)];
    this.watch.listen(this.folder, this.hear);
  }

  private hasOtherFile(): boolean {
    const status = fileStatus(this.path);
    return typeof status !== 'number' && !this.entries.some(({ identity }) => identity === identityOf(status));
  }

  private settle(entry: Entry, fd: number): void {
    const isUntold = !this.entries.includes(entry);
    if (fd < 0) {
      const cause = fd === -ERRNO.EINVAL ? 'it is not a regular file' : describeFailure(fd);
      if (fd === -ERRNO.ENOENT) entry.name = undefined;
      // A new log is often made first, and given its owner afterwards.
      else if (cause !== this.complaint) this.warn(`${(this.complaint = cause)}; waiting for that to change`);
      return;
    }
    const identity = identityOf(fileStatus(fd) as FileStatus);
    const known = this.entries.find((each) => each.identity === identity);
    if (isUntold) {
      this.watchFolder();
      for (const each of this.entries) if (each.name === this.name) each.name = undefined;
      entry.name = this.name;
    }
    if (known) {
      close(fd);
      known.name = entry.name;
      this.entries = this.entries.filter((each) => each !== entry);
      return;
    }
    for (const { generation } of this.entries) if (generation) generation.lastNews = now();
    if (isUntold) this.entries.push(entry);
    this.adopt(entry, fd);
  }

  private adopt(entry: Entry, fd: number): void {
    entry.identity = identityOf(fileStatus(fd) as FileStatus);
    entry.generation = new Generation(fd, () => this.watch.drain(), this.warn);
    this.complaint = undefined;
    this.mayHaveMore = true;
  }

  private readonly hear: ChangeListener = (change, name, cookie) => {
    const entry = this.entries.find((each) => each.name === name);
    if (entry || name === this.name) this.mayHaveMore = true;
    if (change === Change.Written || change === Change.ClosedAfterWriting) {
      if (entry?.generation) entry.generation.lastNews = now();
      if (entry)
        Object.assign(entry, change === Change.Written ? { isWritten: true, isLeft: false } : { isLeft: true });
      else if (change === Change.ClosedAfterWriting) this.noteCopy(name, false);
      return;
    }
    const moved = change === Change.MovedTo ? this.entries.find((each) => each.cookie === cookie) : undefined;
    if (entry || moved || name === this.name) this.renamings++;
    if (entry) Object.assign(entry, { name: undefined, cookie: change === Change.MovedFrom ? cookie : undefined });
    if (moved) moved.name = name;
    else if (change === Change.Created && name !== this.name) this.noteCopy(name, true);
    else if (change & (Change.Created | Change.MovedTo) && name === this.name)
      this.entries.push({ name, isWritten: change === Change.MovedTo });
  };

  /** Rotation names a copy after the file, mostly with a number or a date. */
  private noteCopy(name: string, isNew: boolean): void {
    const { generation, isWritten = false } = this.entries.find((each) => each.name === this.name) ?? {};
    const stem = this.name.replace(/(?<=.)\.[^.]*$/, '');
    const fd = generation && name.startsWith(stem) ? openRegular(`${this.folder}/${name}`) : -1;
    if (fd < 0) return;
    const { copies } = generation!;
    const identityAt = (each: number): string => identityOf(fileStatus(each) as FileStatus);
    if (copies.some((copy) => identityAt(copy.fd) === identityAt(fd))) return void close(fd);
    const isNumbered = name.startsWith(this.name) && /^[-._]\d[-._\d]*$/.test(name.slice(this.name.length));
    copies.push({ fd, isLikely: isNew && isNumbered && isWritten });
    if (copies.length <= MOST_COPIES) return;
    if (copies[0].isLikely) this.warn('it has been cut many times over before it could be read');
    generation!.dropCopies(1);
  }
}
