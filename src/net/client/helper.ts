/**
 * The helper process, which has the event loop that Munger lacks. It takes one order at a time on a socket that is its
 * stdin, and ends when that does.
 */
import { Socket } from 'node:net';
import { carryOut } from './fetching';
import { type FetchOrder, messageHead, messageSize, openMessage, PREFIX_SIZE } from './messages';

const socket = new Socket({ fd: 0 });
let pieces: Buffer[] = [];
let size = 0;

async function answer(message: Buffer): Promise<void> {
  const [outcome, body] = await carryOut(...openMessage<FetchOrder>(message));
  const length = body.reduce((sum, piece) => sum + piece.length, 0);
  socket.cork();
  for (const piece of [messageHead(outcome, length), ...body]) socket.write(piece);
  socket.uncork();
}

socket.on('data', (piece: Buffer) => {
  pieces.push(piece);
  if ((size += piece.length) < PREFIX_SIZE) return;
  if (pieces[0].length < PREFIX_SIZE) pieces = [Buffer.concat(pieces)];
  if (size < messageSize(pieces[0])) return;
  void answer(Buffer.concat(pieces));
  [pieces, size] = [[], 0];
});
for (const event of ['end', 'error']) socket.on(event, () => process.exit());
// A signal for the whole group is Munger's to act on, which may still want to finish a request. SIGUSR1 would open a debugger.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGUSR1']) process.on(signal, () => {});
