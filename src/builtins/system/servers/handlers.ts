/** Keeps an error in a handler or a timer from ending the program. It is reported, and what it has left half done is undone. */
import { BrokenPipe } from '../../../io/output';
import { Fault } from '../../../os/fault';
import { tasks } from '../../../os/tasks';
import { type RunTimeRule, warning } from '../../../runtime/diagnostic';
import { Died, isError, Jump, Raised } from '../../../runtime/errors';
import { Interpreter } from '../../../runtime/interpreter';
import { report } from '../../../runtime/report';
import { attempt, Connections } from '../../data/sqlite/databases';
import { Traps } from '../signals/dispositions';

function isFailure(thrown: unknown): boolean {
  return isError(thrown) || thrown instanceof Jump || thrown instanceof BrokenPipe;
}

function isMeantToStop(thrown: unknown): boolean {
  return thrown instanceof Jump || thrown instanceof Died || (thrown instanceof Raised && thrown.status !== undefined);
}

export class Handlers {
  readonly connections: Connections;
  private isServing = false;
  /** How deep the redirections were when the server started. */
  private depths: number[] = [];

  constructor(private readonly vm: Interpreter) {
    this.connections = vm.state(Connections);
  }

  /** Timers are held meanwhile, and the server lets them run between its handlers. */
  serve(loop: () => void): void {
    const { isServing, depths } = this;
    const traps = this.vm.state(Traps);
    const { guard } = traps;
    traps.guard = (handler) => this.run(handler, true);
    this.isServing = true;
    this.depths = this.vm.streams.depths();
    try {
      tasks.whileHeld(true, loop);
    } finally {
      Object.assign(this, { isServing, depths });
      traps.guard = guard;
    }
  }

  /** Runs the program's code, perhaps in the middle of other code. Undefined if it fails. */
  run<Result>(action: () => Result, mayStop = !this.isServing): Result | undefined {
    const depths = this.vm.streams.depths();
    const noted = this.connections.inTransaction;
    try {
      return action();
    } catch (thrown) {
      if (mayStop && isMeantToStop(thrown)) throw thrown;
      this.reportFailure(thrown, depths);
      this.rollBack(this.connections.inTransaction.filter((connection) => !noted.includes(connection)));
      return undefined;
    }
  }

  /** Reports an error in `action`, and then returns undefined. */
  guarded<Result>(action: () => Result): Result | undefined {
    try {
      return action();
    } catch (thrown) {
      return this.reportFailure(thrown);
    }
  }

  /** For after a failure. Later writes would join the transaction, be acknowledged, and never be committed. */
  rollBack(abandoned = this.connections.leftInTransaction): void {
    for (const connection of abandoned) {
      attempt(connection, () => void connection.execute('ROLLBACK'));
      this.warn('open-transaction', 'a handler failed with a transaction open, which is rolled back');
    }
  }

  warn(rule: RunTimeRule, message: string): void {
    this.guarded(() => this.vm.diagnostics.report(warning(rule, message)));
  }

  /** What is no failure, such as an exit, goes on its way. */
  reportFailure(thrown: unknown, depths = this.depths): undefined {
    if (!isFailure(thrown) || (!this.isServing && thrown instanceof BrokenPipe)) throw thrown;
    const { vm } = this;
    try {
      report(vm, thrown instanceof BrokenPipe ? new Fault('cannot write: Broken pipe') : thrown, depths, true);
    } catch (unreported) {
      // With stderr gone there is nobody to tell, but there are still clients to serve.
      if (!isFailure(unreported)) throw unreported;
    }
    return undefined;
  }
}
