import { readFileSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { childrenOf, dial, startDaemon, READY, startServer } from '../servers';
import { errors, MUNGER, values } from '../support';

const HANDLER = `(lambda (client line)
  (case line
    ("fail" (car 1))
    ("bye" (tcp_send client "bye") (tcp_close client) (warn "after: " (tcp_send client "x") (tcp_close client)))
    ("count" (tcp_send client \`{(length (tcp_clients))} {(tcp_peer client)}\\n\`))
    ("pid" (tcp_send client \`{(getpid)}\\n\`))
    ("big" (tcp_send client (format "%1000000s" "")))
    ("shout" (let ((text (format "%100000s" ""))) (each other (tcp_clients) (tcp_send other text))))
    (? (tcp_send client \`<{line}>\`))))`;

function serve(options = '', limit = '') {
  const program = `(exit (tcp_serve 0 ${HANDLER} (table "ready" ${READY} ${options})))`;
  return startServer(['bash', '-c', `${limit}\nexec "$@"`, '-', MUNGER, '-e', program]);
}

const eventually = (check) => vi.waitFor(check, { timeout: 20_000 });
const peakMb = (pid) => Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;

function exchange(port, text) {
  const client = dial(port, text);
  client.socket.end();
  return client.closed;
}

test('whole lines arrive without their endings, however they are cut up', async () => {
  const { port } = await serve();
  const client = dial(port);
  client.socket.setNoDelay();
  for (const piece of ['a', 'b\r', '\n\n\xff\0\r\r\nc', 'd\nunfinished'])
    await pause(20, client.socket.write(piece, 'latin1'));
  client.socket.end();
  expect(await client.closed).toBe('<ab><><\xff\0\r><cd><unfinished>');
});

test('open and close are called once for each client, however it goes', async () => {
  const server = await serve(
    `"open" (lambda (c) (tcp_send c "hi ")) "close" (lambda (c) (warn "gone " (length (tcp_clients))))`,
  );
  expect(await dial(server.port, 'bye\nignored\n').closed).toBe('hi bye');
  expect(await exchange(server.port, 'count\n')).toBe('hi 1 127.0.0.1\n');
  const vanishing = dial(server.port);
  await vanishing.next();
  vanishing.socket.resetAndDestroy();
  await eventually(() => expect(server.stderr()).toMatch(/\nafter: 00\n(gone 0\n){3}$/));
});

test('an error drops only its client', async () => {
  const server = await serve();
  const other = dial(server.port);
  expect(await dial(server.port, 'a\nfail\nb\n').closed).toBe('<a>');
  other.socket.write('c\n');
  expect(await other.next()).toBe('<c>');
  expect(server.stderr()).toContain('car: argument 1');
});

test('a line past max_line drops its client, ended or not', async () => {
  const { port, stderr } = await serve('"max_line" 4');
  expect(await dial(port, '1234\r\n12345\nx\n').closed).toBe('<1234>');
  expect(await dial(port, 'x'.repeat(100_000)).closed).toBe('');
  await expect
    .poll(() => stderr().match(/^munger.*/gm))
    .toEqual([
      'munger: warning: tcp_serve dropped 127.0.0.1: it passed the option "max_line", which is 4; this is said only once [dropped-client]',
    ]);
});

test('silent clients and lines that never end time out', async () => {
  const { port, stderr } = await serve('"idle_timeout" 1 "request_timeout" 1');
  const [silent, dribbling] = [dial(port), dial(port)];
  const timer = setInterval(() => dribbling.socket.write('x'), 100);
  expect(await Promise.all([silent.closed, dribbling.closed])).toEqual(['', '']);
  clearInterval(timer);
  await expect
    .poll(() =>
      stderr()
        .match(/\w+_timeout/g)
        ?.sort(),
    )
    .toEqual(['idle_timeout', 'request_timeout']);
});

test('a slow reader gets everything', async () => {
  const { port } = await serve();
  const slow = dial(port, `${'big\n'.repeat(7)}bye\n`);
  slow.socket.pause();
  expect(await exchange(port, 'a\n')).toBe('<a>');
  slow.socket.resume();
  expect((await slow.closed).length).toBe(7_000_003);
});

test('a client that reads may ask for more than max_pending at once', async () => {
  const { port } = await serve();
  expect((await exchange(port, 'big\n'.repeat(60))).length).toBe(60_000_000);
});

test('clients that stop reading hold nobody up, and are dropped in bounded memory', async () => {
  const server = await serve('"max_pending" 2000000');
  const stalled = Array.from({ length: 100 }, () => dial(server.port).socket.pause());
  const talker = dial(server.port);
  for (let round = 1; round <= 150; round++) {
    talker.socket.write('shout\n');
    while (talker.received().length < round * 100_000) await talker.next();
  }
  talker.socket.end('count\n');
  expect((await talker.closed).trim()).toBe('1 127.0.0.1');
  if (!process.env.LD_PRELOAD) expect(peakMb(server.pid)).toBeLessThan(200);
  for (const socket of stalled) socket.destroy();
});

test('a client that floods without reading is dropped', async () => {
  const { port, stderr } = await serve('"max_pending" 100000');
  const { socket, closed } = dial(port);
  const flood = () => socket.write('flood\n'.repeat(10_000), (error) => error || flood());
  flood(socket.pause());
  await closed;
  expect(await exchange(port, 'a\n')).toBe('<a>');
  await expect.poll(stderr).toContain('"max_pending", which is 100000');
});

test.each([
  ['descriptors', '', 'ulimit -n 50'],
  ['max_connections', '"max_connections" 5', ''],
])('past its %s, clients wait their turn', async (_, options, limit) => {
  const { port } = await serve(options, limit);
  const clients = Array.from({ length: 80 }, () => dial(port, 'a\n'));
  await pause(400);
  expect(clients.filter((client) => client.received() === '').length).toBeGreaterThan(0);
  for (const { socket } of clients) socket.end();
  expect(await Promise.all(clients.map((client) => client.closed))).toEqual(Array(80).fill('<a>'));
});

test.each([0, 2])('with %i workers, SIGTERM sends what is waiting and ends with 0', async (workers) => {
  const server = await serve(`"workers" ${workers} "close" (lambda (c) (warn "gone"))`);
  const client = dial(server.port, 'big\n'.repeat(6));
  await client.next();
  const stopped = server.stop();
  expect([(await client.closed).length, await stopped]).toEqual([6_000_000, 0]);
  await eventually(() => expect(server.stderr()).toContain('gone'));
});

test('a worker that dies is replaced', async () => {
  const server = await serve('"workers" 1');
  const first = Number(await exchange(server.port, 'pid\n'));
  process.kill(first, 'SIGKILL');
  await eventually(() => expect(childrenOf(server.pid)).not.toContain(first));
  expect([Number(await exchange(server.port, 'pid\n'))]).toEqual(childrenOf(server.pid));
  await expect.poll(server.stderr).toContain(`worker ${first} was killed by signal 9, and is replaced`);
});

test('the lines that have come are handled, although their sender has hung up without reading', async () => {
  const server = await serve();
  // The first answer resets the connection, and the next write fails while lines are still to be read.
  const client = dial(server.port, 'pid\n');
  await client.next();
  process.kill(server.pid, 'SIGSTOP');
  try {
    await new Promise((resolve) => client.socket.write(`big\nbig\n${'a\n'.repeat(34_000)}fail\n`, resolve));
    await pause(100, client.socket.destroy());
  } finally {
    process.kill(server.pid, 'SIGCONT');
  }
  await eventually(() => expect(server.stderr()).toContain('car: argument 1'));
});

test('chat', async () => {
  const { port } = await startDaemon('chat');
  const ann = dial(port, 'ann\r\n');
  await eventually(() => expect(ann.received()).toContain('* here: ann\n'));
  expect(await dial(port, 'ann\nbo\nhi \x1b[2J\xc3\x84\xc2\x9b\n/quit\n').closed).toContain(
    '* ann is taken\n* here: ann, bo\n',
  );
  await eventually(() => expect(ann.received()).toContain('* bo has joined\nbo: hi ?[2J\xc3\x84?\n* bo has left\n'));
});

values({ '(tcp_clients)': '()' });
errors({
  '(tcp_send 1 "a")': 'argument 1 must be a client of tcp_serve',
  '(tcp_close "a")': 'argument 1 must be a client of tcp_serve',
  '(tcp_peer ())': 'argument 1 must be a client of tcp_serve',
  '(tcp_clients 1)': 'takes 0 arguments, got 1',
  '(tcp_serve 0 list (table "max_body" 1))': 'unknown option "max_body"; the options are',
  '(tcp_serve 0 list (table "max_line" 0))': '"max_line" must be a fixnum from 1',
});
