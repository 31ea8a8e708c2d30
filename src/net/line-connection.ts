/** One client of a server that takes lines. Nothing here waits: what the client has not taken yet stays in its backlog. */
import { childCalls } from '../os/children';
import { now, POLL } from '../os/waiting';
import { Backlog } from './backlog';
import { Gathering, incoming, mustWait, receive, staging } from './buffers';
import { LINGER_SECONDS, type Peer, SERVER_LIMITS } from './peer';

export const LINE_LIMITS = { ...SERVER_LIMITS, max_line: 1024 * 1024, max_pending: 8 * 1024 * 1024 };

export type LineLimits = typeof LINE_LIMITS;

/** The limits that one client can pass. */
export type ClientLimit = Exclude<keyof LineLimits, 'max_connections'>;

export interface LineEvents {
  opened(): void;
  line(text: string): void;
  /** It takes no more lines or text, perhaps for having passed a limit. This may come in the middle of any call. */
  ended(passed?: ClientLimit): void;
  /** It has something to send, or is closing, and `flush` is to be called before the next wait. */
  changed(): void;
}

const RETURN = 13;
/** In milliseconds: for how long after its last read a client counts as reading. */
const PATIENCE = 1000;

export class LineConnection implements Peer {
  deadline = 0;
  private state: 'open' | 'last text' | 'lingering' | 'closed' = 'open';
  private readonly backlog = new Backlog();
  /** The start of a line, and the time by which the rest is due. It has room for a CR. */
  private readonly partial: Gathering;
  private lineDeadline = Infinity;
  private lastDeadline = Infinity;
  /** Lines that wait while it reads the answers to earlier ones, so that asking for much at once does not get it dropped. */
  private held = '';
  private readingUntil = 0;
  /** A write has failed, as when it hangs up without reading. The lines that came before that are still taken. */
  private isDeaf = false;

  constructor(
    readonly fd: number,
    private readonly events: LineEvents,
    private readonly limits: LineLimits,
  ) {
    this.partial = new Gathering(limits.max_line + 1);
    this.noteActivity();
  }

  get closed(): boolean {
    return this.state === 'closed';
  }

  get awaited(): number {
    if (this.state === 'last text' || this.held !== '') return POLL.OUT;
    return this.backlog.length > 0 ? POLL.IN | POLL.OUT : POLL.IN;
  }

  begin(): void {
    this.events.opened();
  }

  /** False if the client has gone, or is dropped now for being too far behind. */
  send(text: string): boolean {
    const { backlog } = this;
    if (this.state !== 'open' || this.isDeaf) return false;
    if (backlog.length === 0) this.events.changed();
    if (text !== '') backlog.add(text);
    const isOverLimit = (): boolean => backlog.length > this.limits.max_pending;
    if (isOverLimit() || (backlog.length >= staging.length && !backlog.isBlocked)) this.flush();
    if (isOverLimit()) this.close('max_pending');
    return this.state === 'open' && !this.isDeaf;
  }

  /** Closes when what is waiting has been sent. False if it was not open. */
  end(passed?: ClientLimit): boolean {
    if (this.state !== 'open') return false;
    this.state = 'last text';
    this.lineDeadline = Infinity;
    this.partial.take();
    this.held = '';
    this.noteActivity();
    this.events.ended(passed);
    this.events.changed();
    return true;
  }

  proceed(): void {
    if (this.held !== '') this.resume();
    else if (this.state !== 'last text') this.receive();
    this.flush();
  }

  flush(): void {
    const count = this.backlog.length > 0 ? this.backlog.sendTo(this.fd) : 0;
    if (count < 0 && this.state !== 'open') return this.close();
    if (count < 0) {
      this.isDeaf = true;
      this.backlog.clear();
    } else if (count > 0) {
      this.readingUntil = now() + PATIENCE;
      this.noteActivity();
    }
    if (this.state !== 'last text' || this.backlog.length > 0) return;
    childCalls().shutdown_writing(this.fd);
    this.state = 'lingering';
    this.deadline = now() + 1000 * LINGER_SECONDS;
  }

  expire(): void {
    this.close(this.lineDeadline <= now() ? 'request_timeout' : 'idle_timeout');
  }

  windDown(): void {
    if (this.end()) return;
    this.lastDeadline = Math.min(this.lastDeadline, now() + 1000 * LINGER_SECONDS);
    this.deadline = Math.min(this.deadline, this.lastDeadline);
    // A client that is sending nothing will not be reset, so there is no need to wait for it.
    if (this.state === 'lingering' && receive(this.fd) <= 0) this.close();
  }

  close(passed?: ClientLimit): void {
    if (this.closed) return;
    this.end(passed);
    this.state = 'closed';
    this.backlog.clear();
    this.events.changed();
  }

  private noteActivity(): void {
    const limit = this.held === '' ? this.lineDeadline : this.readingUntil;
    this.deadline = Math.min(now() + 1000 * this.limits.idle_timeout, limit, this.lastDeadline);
  }

  private resume(): void {
    this.flush();
    const { held } = this;
    this.held = '';
    if (held !== '') this.takeLines(held);
  }

  private receive(): void {
    const count = receive(this.fd);
    if (mustWait(count)) return;
    if (count === 0 && this.state === 'open' && this.partial.length > 0) {
      this.takeLines('\n');
      // The end of its text stays to be read, at the next turn.
      return;
    }
    if (count < 0 || (count === 0 && !this.end())) return this.close();
    if (count > 0 && this.state === 'open') this.takeLines(incoming.latin1Slice(0, count));
  }

  private takeLines(text: string): void {
    const { partial, limits } = this;
    let start = 0;
    for (let end; this.state === 'open' && (end = text.indexOf('\n', start)) >= 0; start = end + 1) {
      if (2 * this.backlog.length > limits.max_pending && now() < this.readingUntil) {
        [this.held, this.lineDeadline] = [text.slice(start), Infinity];
        return this.noteActivity();
      }
      let line = partial.length > 0 ? partial.take() + text.slice(0, end) : text.slice(start, end);
      if (line.charCodeAt(line.length - 1) === RETURN) line = line.slice(0, -1);
      if (line.length > limits.max_line) this.end('max_line');
      else this.events.line(line);
    }
    if (this.state !== 'open') return;
    if (start === text.length) this.lineDeadline = Infinity;
    else if (partial.length === 0) this.lineDeadline = now() + 1000 * limits.request_timeout;
    // The handler may have used the shared buffer.
    if (start < text.length && !partial.add(Buffer.from(text.slice(start), 'latin1'))) this.end('max_line');
    this.noteActivity();
  }
}
