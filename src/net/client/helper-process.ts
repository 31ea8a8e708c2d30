/** Munger's side of the helper process. */
import { orFault } from '../../os/addon';
import { childCalls, waitForChild } from '../../os/children';
import { FILE, SIGNALS } from '../../os/constants';
import { close, open, read, writeAll } from '../../os/descriptors';
import { Fault } from '../../os/fault';
import { processCalls, toBytes } from '../../os/process';
import { sendSignal } from '../../os/signals';
import { now, POLL, waitFor } from '../../os/waiting';
import { type FetchOrder, type FetchOutcome, messageHead, messageSize, openMessage, PREFIX_SIZE } from './messages';

const CANNOT_START = 'cannot start the process that makes requests';
const FIRST_READ = 16 * 1024;
/** In milliseconds. The helper keeps the timeout itself, so this matters only if it has been stopped. */
const GRACE = 10_000;

export class HelperProcess {
  private fd: number;
  private readonly pid: number;
  private readonly first = Buffer.allocUnsafe(FIRST_READ);

  constructor() {
    const ends = new Int32Array(2);
    orFault(childCalls().socketpair(ends), CANNOT_START);
    // Node's own list of certificates goes by no variable.
    const trust = processCalls().getenv('SSL_CERT_FILE') ? ['--use-openssl-ca'] : [];
    const argv = [process.execPath, ...trust, '--', `${__dirname}/http-helper.js`].map(toBytes);
    const nowhere = open('/dev/null', FILE.O_WRONLY);
    const pid = nowhere < 0 ? nowhere : childCalls().spawn(argv[0], argv, Int32Array.of(ends[1], nowhere, nowhere), 0);
    for (const fd of [ends[1], nowhere, pid < 0 ? ends[0] : -1]) if (fd >= 0) close(fd);
    this.pid = orFault(pid, CANNOT_START);
    this.fd = ends[0];
  }

  get isAlive(): boolean {
    return this.fd >= 0 && childCalls().is_running(this.pid) === 1;
  }

  /** If this throws, the helper is of no further use. */
  ask(order: FetchOrder, body: string): [FetchOutcome, Buffer] {
    const deadline = now() + 1000 * order.timeout + GRACE;
    writeAll(this.fd, messageHead(order, body.length));
    if (body !== '') writeAll(this.fd, Buffer.from(body, 'latin1'));
    const filled = this.fill(this.first, 0, PREFIX_SIZE, deadline);
    const size = messageSize(this.first);
    const message = size > FIRST_READ ? Buffer.concat([this.first.subarray(0, filled)], size) : this.first;
    this.fill(message, filled, size, deadline);
    return openMessage(message);
  }

  /** For a fork, whose parent the helper belongs to. */
  disown(): void {
    if (this.fd >= 0) close(this.fd);
    this.fd = -1;
  }

  stop(): void {
    if (this.fd < 0) return;
    // The program may have waited for it, and then its number is not ours.
    if (this.isAlive) sendSignal(this.pid, SIGNALS.SIGKILL);
    this.disown();
    waitForChild(this.pid);
  }

  /** Reads until at least `wanted` bytes are there, and returns how many are. */
  private fill(bytes: Buffer, filled: number, wanted: number, deadline: number): number {
    while (filled < wanted) {
      const isReady = this.fd >= 0 && waitFor(this.fd, POLL.IN, Math.max(1, deadline - now()));
      const count = isReady ? read(this.fd, bytes, filled, bytes.length - filled) : 0;
      if (count <= 0) throw new Fault('the process that makes requests has ended or stopped');
      filled += count;
    }
    return filled;
  }
}
