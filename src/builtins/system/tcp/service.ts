/** Joins a Munger handler to the server of lines. */
import {
  type ClientLimit,
  LINE_LIMITS,
  LineConnection,
  type LineEvents,
  type LineLimits,
} from '../../../net/line-connection';
import type { Peer } from '../../../net/peer';
import { peerAddress } from '../../../os/sockets';
import { wrongArgument } from '../../../runtime/errors';
import { dropping } from '../../../runtime/fate';
import type { Interpreter } from '../../../runtime/interpreter';
import { between, callback, type Checks, LARGEST_SIZE, readOptions } from '../../../runtime/options';
import { Opaque, type Procedure, type Value } from '../../../values/values';
import { SERVER_CHECKS, type ServerOptions, Serving } from '../servers/serving';

interface TcpOptions extends ServerOptions, LineLimits {
  open?: Procedure;
  close?: Procedure;
}

const CHECKS: Checks<TcpOptions> = {
  ...SERVER_CHECKS,
  max_line: between(1, LARGEST_SIZE),
  max_pending: between(1, LARGEST_SIZE),
  open: callback,
  close: callback,
};

export class Client extends Opaque {
  readonly address: string;
  readonly connection: LineConnection;

  constructor(fd: number, eventsFor: (client: Client) => LineEvents, limits: LineLimits) {
    super();
    this.address = peerAddress(fd) ?? '';
    this.connection = new LineConnection(fd, eventsFor(this), limits);
  }

  get kind(): string {
    return 'CLIENT';
  }
}

export function clientOf(value: Value): Client {
  if (value instanceof Client) return value;
  throw wrongArgument(1, 'a client of tcp_serve', value);
}

/** Those that are open, oldest first. */
export class Clients {
  readonly open = new Set<Client>();
}

class TcpServing extends Serving {
  private readonly clients: Set<Client>;
  private readonly changed = new Set<LineConnection>();
  /** Their `close` waits for the handler to return, so that `tcp_send` runs none of the program. */
  private readonly ended = new Map<Client, ClientLimit | undefined>();
  /** Each is reported once, so that clients cannot fill the log. */
  private readonly reported = new Set<ClientLimit>();

  constructor(
    vm: Interpreter,
    private readonly handler: Procedure,
    private readonly options: TcpOptions,
  ) {
    super(vm, options);
    this.clients = vm.state(Clients).open;
  }

  connect(fd: number): Peer {
    return new Client(fd, (client) => this.eventsFor(client), this.options).connection;
  }

  settle(touched: (peer: Peer) => void): void {
    const { changed, ended } = this;
    const { close } = this.options;
    while (changed.size + ended.size > 0) {
      for (const [client, passed] of ended) {
        ended.delete(client);
        if (passed) this.reportDrop(client, passed);
        if (close) this.notify(close, client);
      }
      for (const connection of changed) {
        changed.delete(connection);
        connection.flush();
        touched(connection);
      }
    }
  }

  private reportDrop({ address }: Client, limit: ClientLimit): void {
    if (this.reported.has(limit)) return;
    this.reported.add(limit);
    const cause = `it passed the option "${limit}", which is ${this.options[limit]}`;
    this.handlers.warn('dropped-client', `tcp_serve dropped ${address}: ${cause}; this is said only once`);
  }

  private eventsFor(client: Client): LineEvents {
    const { handler, clients, options } = this;
    return {
      opened: () => {
        clients.add(client);
        if (options.open && this.notify(options.open, client) === undefined) client.connection.end();
      },
      line: (text) => {
        this.handlers.connections.noteTransactions();
        try {
          dropping(() => handler.code.run(handler, client, text));
        } catch (thrown) {
          this.handlers.reportFailure(thrown);
          this.handlers.rollBack();
          client.connection.end();
        }
      },
      ended: (passed) => {
        clients.delete(client);
        this.ended.set(client, passed);
      },
      changed: () => this.changed.add(client.connection),
    };
  }
}

export function serveTcp(vm: Interpreter, port: number, handler: Procedure, given: Value | undefined): number {
  return new TcpServing(vm, handler, { ...LINE_LIMITS, ...readOptions(given ?? null, 3, CHECKS) }).serve(port);
}
