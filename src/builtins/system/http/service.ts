/** Joins a Munger handler to the HTTP server. */
import { Answer, reasonPhrase } from '../../../net/http/answer';
import { HttpConnection } from '../../../net/http/connection';
import { closeStaleFiles } from '../../../net/http/file-bodies';
import { parserBinding } from '../../../net/http/llhttp';
import type { Request } from '../../../net/http/request';
import { DEFAULT_LIMITS, type Limits, type Service } from '../../../net/http/service';
import { Fault } from '../../../os/fault';
import { dropping } from '../../../runtime/fate';
import type { Interpreter } from '../../../runtime/interpreter';
import { between, callback, type Checks, LARGEST_SIZE, readOptions } from '../../../runtime/options';
import { excerpt } from '../../../syntax/printer';
import type { Table } from '../../../values/table';
import type { Procedure, Value } from '../../../values/values';
import { SERVER_CHECKS, type ServerOptions, Serving } from '../servers/serving';
import { answerForRaised, requestTable, toAnswer } from './values';

interface HttpOptions extends ServerOptions, Limits {
  log?: Procedure;
}

const CHECKS: Checks<HttpOptions> = {
  ...SERVER_CHECKS,
  max_header: between(1, LARGEST_SIZE),
  max_body: between(0, LARGEST_SIZE),
  log: callback,
};

/** The handler has returned, so only the request can show which part of it was wrong. */
function answerTo(vm: Interpreter, { method, path }: Request, result: Value): Answer {
  try {
    return toAnswer(vm, result);
  } catch (error) {
    throw error instanceof Fault ? new Fault(`${method} ${excerpt(path)}: ${error.message}`) : error;
  }
}

class HttpServing extends Serving implements Service {
  /** The table that the handler was just given, so that the log sees what it added. */
  private table: Table | undefined = undefined;
  private hasWarned = false;

  constructor(
    vm: Interpreter,
    private readonly handler: Procedure,
    private readonly options: HttpOptions,
  ) {
    super(vm, options);
  }

  connect(fd: number): HttpConnection {
    return new HttpConnection(fd, this, this.options);
  }

  override beforeWaiting(): void {
    super.beforeWaiting();
    closeStaleFiles();
  }

  answer(request: Request): Answer {
    const { handler } = this;
    this.handlers.connections.noteTransactions();
    try {
      const table = (this.table = requestTable(request));
      // The text of a failure would pass for a page.
      const result = dropping(() => handler.code.run(handler, table));
      // The answer may be a file that the handler has just printed to.
      this.vm.streams.others?.flush();
      const answer = answerTo(this.vm, request, result);
      if (!this.hasWarned && this.handlers.connections.leftInTransaction.length > 0) this.warnOfTransaction(request);
      return answer;
    } catch (thrown) {
      const answer = this.handlers.guarded(() => answerForRaised(this.vm, thrown)) ?? Answer.ofStatus(500);
      this.handlers.rollBack();
      return answer;
    }
  }

  /** It stays open, since a program may commit many requests at a time. */
  private warnOfTransaction({ method, path }: Request): void {
    this.hasWarned = true;
    const risk = 'later writes join it, and are lost unless it is committed; with_transaction always ends its own';
    this.handlers.warn('open-transaction', `${method} ${excerpt(path)} has left a transaction open: ${risk}`);
  }

  answered(request: Request | undefined, status: number, bodyLength: number): void {
    const { table } = this;
    const { log } = this.options;
    this.table = undefined;
    if (log) this.notify(log, table ?? (request ? requestTable(request) : null), status, bodyLength);
  }
}

export function serveHttp(vm: Interpreter, port: number, handler: Procedure, given: Value | undefined): number {
  const options = { ...DEFAULT_LIMITS, ...readOptions(given ?? null, 3, CHECKS) };
  // What workers share is loaded before they fork.
  parserBinding();
  reasonPhrase(200);
  return new HttpServing(vm, handler, options).serve(port);
}
