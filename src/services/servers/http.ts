/** Joins a Munger handler to the server in net/, and keeps the program's errors from ending it. */
import { Children, needOwnProcess } from '../children/children';
import { requestTable, type ServerOptions, toAnswer, toOptions } from './http-values';
import { BrokenPipe } from '../../io/output';
import { Answer, reasonPhrase } from '../../net/answer';
import { parserBinding } from '../../net/llhttp';
import type { Request } from '../../net/request';
import { Server } from '../../net/server';
import type { Service } from '../../net/service';
import { superviseWorkers } from '../../net/workers';
import { describeFailure } from '../../os/addon';
import { childCalls } from '../../os/children';
import { close } from '../../os/descriptors';
import { Fault } from '../../os/fault';
import { processCalls } from '../../os/process';
import { dispatchSignals } from '../../os/signals';
import { listenTcp, localPort } from '../../os/sockets';
import { isError, Jump } from '../../runtime/errors';
import type { Interpreter } from '../../runtime/interpreter';
import { report } from '../../runtime/report';
import type { Table } from '../../values/table';
import { call, type Procedure, type Value } from '../../values/values';
import { Termination } from '../signals';

class HandlerService implements Service {
  /** In a worker: it stops when this is no longer its parent. */
  supervisor: number | undefined = undefined;
  private readonly termination: Termination;
  private readonly depths: number[];
  /** The table that the handler was just given, so that the log sees what it added. */
  private table: Table | undefined = undefined;

  constructor(
    private readonly vm: Interpreter,
    private readonly handler: Procedure,
    private readonly log: Procedure | undefined,
  ) {
    this.termination = vm.state(Termination);
    this.depths = ([0, 1, 2] as const).map((which) => vm.streams.depth(which));
  }

  answer(request: Request): Answer {
    const table = (this.table = requestTable(request));
    return this.guarded(() => toAnswer(call(this.handler, table))) ?? Answer.error(500);
  }

  answered(request: Request | undefined, status: number, bodyLength: number): void {
    const { log, table } = this;
    this.table = undefined;
    if (log) this.guarded(() => call(log, table ?? (request ? requestTable(request) : null), status, bodyLength));
  }

  beforeWaiting(): void {
    if (this.supervisor !== undefined && childCalls().getppid() !== this.supervisor) this.termination.requested = true;
    dispatchSignals();
    this.guarded(() => this.vm.streams.flush());
  }

  shouldStop(): boolean {
    dispatchSignals();
    return this.termination.requested;
  }

  /** Reports an error in `action`, and then returns undefined. */
  guarded<Result>(action: () => Result): Result | undefined {
    try {
      return action();
    } catch (thrown) {
      if (!isFailure(thrown)) throw thrown;
      try {
        report(this.vm, thrown instanceof BrokenPipe ? new Fault('cannot write: Broken pipe') : thrown, this.depths);
      } catch (unreported) {
        // With stderr gone there is nobody to tell, but there are still clients to serve.
        if (!isFailure(unreported)) throw unreported;
      }
      return undefined;
    }
  }
}

function isFailure(thrown: unknown): boolean {
  return isError(thrown) || thrown instanceof Jump || thrown instanceof BrokenPipe;
}

function startWorker(vm: Interpreter, listener: number, service: HandlerService, options: ServerOptions): number {
  const supervisor = processCalls().getpid();
  const pid = vm.state(Children).fork();
  if (pid < 0) vm.streams.warn(`http_serve: cannot start a worker: ${describeFailure(pid)}\n`);
  if (pid !== 0) return pid;
  service.supervisor = supervisor;
  let status = 1;
  try {
    service.guarded(() => {
      new Server(listener, true, service, options).run();
      status = 0;
    });
  } finally {
    // A worker must never unwind into its parent's part of the program.
    vm.exit(status);
  }
  return pid;
}

export function serve(vm: Interpreter, port: number, handler: Procedure, given: Value | undefined): number {
  const options = toOptions(given ?? null);
  const { address, workers, ready } = options;
  if (workers > 0) needOwnProcess(vm);
  const listener = listenTcp(address, port);
  if (typeof listener === 'string') throw new Fault(`cannot listen on ${address || '*'} port ${port}: ${listener}`);
  // SIGTERM is caught before anyone is told that we are ready, and what workers share is loaded before they fork.
  vm.state(Termination);
  parserBinding();
  reasonPhrase(200);
  try {
    if (ready) call(ready, localPort(listener)!);
  } catch (thrown) {
    close(listener);
    throw thrown;
  }
  const service = new HandlerService(vm, handler, options.log);
  if (workers === 0) new Server(listener, false, service, options).run();
  else superviseWorkers(listener, workers, service, () => startWorker(vm, listener, service, options));
  return 0;
}
