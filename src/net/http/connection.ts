/**
 * One client of the HTTP server. It reads only when all that it has read is answered and sent, so a client that
 * pipelines without reading is held back by TCP rather than by our memory.
 */
import { childCalls } from '../../os/children';
import { close } from '../../os/descriptors';
import { peerAddress } from '../../os/sockets';
import { now, POLL } from '../../os/waiting';
import { incoming, mustWait, receive } from '../buffers';
import { LINGER_SECONDS, type Peer } from '../peer';
import { Answer } from './answer';
import { type Arrival, RequestReader } from './request-reader';
import { Sender } from './sender';
import type { Limits, Service } from './service';

const ANSWERS_PER_TURN = 32;

export class HttpConnection implements Peer {
  deadline = 0;
  private state: 'open' | 'last answer' | 'lingering' | 'closed' = 'open';
  private hasAnswered = false;
  private readonly reader: RequestReader;
  private readonly sender: Sender;

  constructor(
    readonly fd: number,
    private readonly service: Service,
    private readonly limits: Limits,
  ) {
    this.reader = new RequestReader(peerAddress(fd) ?? '', limits);
    this.sender = new Sender(fd);
    this.allow(limits.idle_timeout);
  }

  get closed(): boolean {
    return this.state === 'closed';
  }

  get awaited(): number {
    return this.owesAnswer ? POLL.OUT : POLL.IN;
  }

  proceed(): void {
    if (!this.owesAnswer) this.receive();
    for (let turn = 0; turn < ANSWERS_PER_TURN && this.owesAnswer; turn++) {
      if (!this.sender.busy) this.prepare(this.reader.arrivals.shift()!);
      if (!this.send()) return;
    }
  }

  expire(): void {
    if (!this.owesAnswer && this.state === 'open' && (this.reader.midRequest || !this.hasAnswered)) {
      this.reader.refuse(408);
      this.proceed();
    } else this.close();
  }

  windDown(): void {
    if (this.state === 'open' && !this.owesAnswer && !this.reader.midRequest) this.close();
  }

  close(): void {
    if (this.closed) return;
    this.state = 'closed';
    this.sender.releaseFile();
    this.reader.close();
  }

  private get owesAnswer(): boolean {
    if (this.state !== 'open') return this.state === 'last answer';
    return this.sender.busy || this.reader.arrivals.length > 0;
  }

  private allow(seconds: number): void {
    this.deadline = now() + 1000 * seconds;
  }

  private receive(): void {
    const count = receive(this.fd);
    if (mustWait(count)) return;
    if (count <= 0) return this.close();
    if (this.state === 'lingering') return;
    const { reader } = this;
    const wasMidRequest = reader.midRequest;
    reader.feed(incoming.subarray(0, count));
    if (reader.midRequest && !wasMidRequest) this.allow(this.limits.request_timeout);
  }

  private prepare(arrival: Arrival): void {
    if (arrival.kind === 'continue') return this.sender.load('HTTP/1.1 100 Continue\r\n\r\n', '');
    const { service, reader } = this;
    const { request } = arrival;
    const answer = arrival.kind === 'request' ? service.answer(arrival.request) : Answer.ofStatus(arrival.status);
    const stopping = service.shouldStop() && reader.arrivals.length === 0;
    const keepAlive = arrival.kind === 'request' && arrival.request.keepAlive && !answer.closes && !stopping;
    const sendsBody = answer.allowsBody && request?.method !== 'HEAD';
    if (!sendsBody && typeof answer.body !== 'string') close(answer.body.fd);
    const body = sendsBody ? answer.body : '';
    this.sender.load(answer.head(keepAlive), body);
    this.hasAnswered = true;
    if (!keepAlive) this.state = 'last answer';
    service.answered(request, answer.status, body.length);
  }

  /** Whether the message has gone, and another may follow. */
  private send(): boolean {
    const { sender, limits } = this;
    const count = sender.send();
    if (count < 0) this.close();
    else if (sender.busy) {
      if (count > 0) this.allow(limits.idle_timeout);
    } else if (this.state === 'last answer') {
      childCalls().shutdown_writing(this.fd);
      this.state = 'lingering';
      this.allow(LINGER_SECONDS);
    } else this.allow(this.reader.midRequest ? limits.request_timeout : limits.idle_timeout);
    return this.state === 'open' && !sender.busy;
  }
}
