import { LINE_LIMITS } from '../../../net/line-connection';
import { builtin, type Topic } from '../../../runtime/declare';
import { Effect } from '../../../runtime/traits';
import { toList } from '../../../values/lists';
import { clientOf, Clients, serveTcp } from './service';

export const tcpTopic: Topic = {
  title: 'Serving lines',
  traits: { effects: Effect.State },
  builtins: [
    builtin(
      'tcp_serve port:count handler:function [options:any] -> int',
      'Serves many clients on port in one process, and calls (handler client line) for each whole line that one sends, without its LF or CRLF. Text with no final LF is a line too, if the client closes in good order. An error in handler is reported on stderr and ends only that client. After SIGTERM it closes every client and returns 0.\n' +
        'options is a table or an alist. "address", "workers", "max_connections", "idle_timeout" and "ready" are as for http_serve. Each worker has its own clients. The other keys are:\n' +
        '- "open" and "close" are functions that are called with a client when it has come, and when it has gone for any reason.\n' +
        `- "max_line" is in bytes, by default ${LINE_LIMITS.max_line}. A client that sends a longer line is dropped.\n` +
        `- "max_pending" is how many bytes may wait for a client to read them, by default ${LINE_LIMITS.max_pending}. Past that it is dropped.\n` +
        `- "request_timeout" is how many seconds a line may take to arrive once it has begun, by default ${LINE_LIMITS.request_timeout}.`,
      serveTcp,
      { effects: Effect.Waits | Effect.Outside },
    ),
    builtin(
      'tcp_send client:any text:string -> bool',
      'Sends text to client, and adds no newline. It never waits. Returns 1, or 0 if the client has gone or is now dropped.',
      (_, client, text) => clientOf(client).connection.send(text),
    ),
    builtin(
      'tcp_close client:any -> bool',
      'Takes no more lines from client, and closes it once it has been sent what is waiting. Returns 1, or 0 if it had gone.',
      (_, client) => clientOf(client).connection.end(),
    ),
    builtin('tcp_clients', 'Returns a list of the clients that are connected to this process, oldest first.', (vm) =>
      toList([...vm.state(Clients).open]),
    ),
    builtin('tcp_peer client:any -> string', 'Returns the address of client.', (_, client) => clientOf(client).address),
  ],
};
