// Echoes whole lines with node:net, in one write for all that came together.
import { createServer } from 'node:net';

createServer({ noDelay: true }, (socket) => {
  let partial = '';
  socket.setEncoding('latin1').on('error', () => {});
  socket.on('data', (text) => {
    const lines = (partial + text).split(/\r?\n/);
    partial = lines.pop();
    if (lines.length > 0) socket.write(`${lines.join('\n')}\n`, 'latin1');
  });
}).listen(Number(process.argv[2]), '127.0.0.1');
