/** What `http_serve` and `tcp_serve` share: options, workers and SIGTERM. */
import type { Peer, ServerLimits, Supervision } from '../../../net/peer';
import { Server } from '../../../net/server';
import { superviseWorkers } from '../../../net/workers';
import { describeFailure } from '../../../os/addon';
import { childCalls, type Ending } from '../../../os/children';
import { close } from '../../../os/descriptors';
import { Fault } from '../../../os/fault';
import { processCalls } from '../../../os/process';
import { dispatchSignals, sendSignal } from '../../../os/signals';
import { listenTcp, localPort, LOOPBACK } from '../../../os/sockets';
import { tasks } from '../../../os/tasks';
import { attend } from '../../../os/waiting';
import { Children, needOwnProcess } from '../../../runtime/children';
import { dropping } from '../../../runtime/fate';
import type { Interpreter } from '../../../runtime/interpreter';
import { between, callback, type Checks, LARGEST_SIZE, name, seconds } from '../../../runtime/options';
import { call, type Procedure, type Value } from '../../../values/values';
import { Tests } from '../../language/testing/declared-tests';
import { Termination, Traps } from '../signals/dispositions';
import { Handlers } from './handlers';

export interface ServerOptions extends ServerLimits {
  address?: string;
  workers?: number;
  ready?: Procedure;
}

const MAX_WORKERS = 1024;

export const SERVER_CHECKS: Checks<ServerOptions> = {
  address: name,
  workers: between(0, MAX_WORKERS),
  max_connections: between(1, LARGEST_SIZE),
  idle_timeout: seconds,
  request_timeout: seconds,
  ready: callback,
};

export abstract class Serving implements Supervision {
  /** In a worker: it stops when this is no longer its parent. */
  private supervisor: number | undefined = undefined;
  private termination!: Termination;
  protected readonly handlers: Handlers;

  constructor(
    protected readonly vm: Interpreter,
    private readonly serverOptions: ServerOptions,
  ) {
    this.handlers = vm.state(Handlers);
  }

  abstract connect(fd: number): Peer;

  serve(port: number): number {
    const { vm } = this;
    const { address = LOOPBACK, workers = 0, ready, max_connections } = this.serverOptions;
    if (vm.state(Tests).loader === processCalls().getpid())
      throw new Fault('the tests would never start; put the server in (unless (testing) ...)');
    if (workers > 0) needOwnProcess(vm);
    const listener = listenTcp(address, port);
    if (typeof listener === 'string') throw new Fault(`cannot listen on ${address || '*'} port ${port}: ${listener}`);
    // SIGTERM is caught before anyone is told that we are ready.
    this.termination = vm.state(Termination);
    let server: Server | undefined;
    try {
      if (ready) dropping(() => call(ready, localPort(listener)!));
      if (workers === 0) server = new Server(listener, false, this, max_connections);
    } catch (thrown) {
      close(listener);
      throw thrown;
    }
    this.handlers.serve(() => (server ? server.run() : this.supervise(listener, workers)));
    return 0;
  }

  private supervise(listener: number, count: number): void {
    const traps = this.vm.state(Traps);
    const workers = new Set<number>();
    traps.relay = (signal) => workers.forEach((pid) => this.supervisor ?? sendSignal(pid, signal));
    try {
      superviseWorkers(listener, workers, count, this, () => this.startWorker(listener), this.reportLoss);
    } finally {
      traps.relay = undefined;
    }
  }

  beforeWaiting(): void {
    if (this.supervisor !== undefined && childCalls().getppid() !== this.supervisor) this.termination.requested = true;
    tasks.whileHeld(false, attend);
    this.handlers.guarded(this.flush);
    this.vm.stack.recover();
  }

  shouldStop(): boolean {
    dispatchSignals();
    return this.termination.requested;
  }

  /** Calls one of the program's functions, other than the handler. Undefined if it fails. */
  protected notify(callback: Procedure, ...args: Value[]): Value | undefined {
    return this.handlers.run(() => dropping(() => call(callback, ...args)));
  }

  private readonly flush = (): void => this.vm.streams.flush();

  private readonly reportLoss = ({ pid, manner, code }: Ending): void => {
    const how = manner === 'KILLED' ? 'was killed by signal' : 'exited with status';
    this.handlers.warn('lost-worker', `worker ${pid} ${how} ${code}, and is replaced`);
  };

  private startWorker(listener: number): number {
    const { vm } = this;
    const supervisor = processCalls().getpid();
    const pid = vm.state(Children).fork();
    if (pid < 0) vm.streams.warn(`munger: cannot start a worker: ${describeFailure(pid)}\n`);
    if (pid !== 0) return pid;
    this.supervisor = supervisor;
    let status = 1;
    try {
      this.handlers.guarded(() => {
        new Server(listener, true, this, this.serverOptions.max_connections).run();
        status = 0;
      });
    } finally {
      // A worker must never unwind into its parent's part of the program.
      vm.exit(status);
    }
    return pid;
  }
}
