import { randomBytes } from 'node:crypto';
import { LIB, munger, shell } from '../support';
import { dial, inBackground, startDaemon } from '../servers';
import { lacks } from '../tools.mjs';

const echo = (...args: string[]) => munger([`${LIB}/echo.munger`, ...args]);

test('serves many clients at once, without waiting for a line end', async () => {
  const { port } = await startDaemon('echo');
  const words = Array.from({ length: 12 }, (_, index) => `client ${index}`);
  const clients = words.map((word) => dial(port, word));
  expect(await Promise.all(clients.map((client) => client.next()))).toEqual(words);
});

test('returns megabytes of any bytes unchanged', async () => {
  const { port } = await startDaemon('echo');
  const sent = randomBytes(3_000_000).toString('latin1');
  const client = dial(port, sent);
  client.socket.end();
  expect((await client.closed) === sent).toBe(true);
});

test('outlives a client that resets its connection', async () => {
  const { port } = await startDaemon('echo');
  const rude = dial(port, 'x'.repeat(1_000_000));
  await rude.next();
  rude.socket.resetAndDestroy();
  expect(await dial(port, 'next').next()).toBe('next');
});

test('-c turns extra clients away until -i has disconnected an idle one', async () => {
  const { port } = await startDaemon('echo', ['-c', '1', '-i', '2']);
  const first = dial(port, 'first');
  await first.next();
  expect(await dial(port, 'second').closed).toBe('');
  expect(await first.closed).toBe('first');
  const tryAgain = () => {
    const client = dial(port, 'third');
    client.socket.end();
    return client.closed;
  };
  await expect.poll(tryAgain, { timeout: 10_000 }).toBe('third');
});

test('SIGTERM disconnects the clients and exits 0', async () => {
  const { port, stop } = await startDaemon('echo');
  const client = dial(port, 'hello');
  await client.next();
  expect(await stop()).toBe(0);
  expect(await client.closed).toBe('hello');
});

test.skipIf(lacks('ss'))('-d returns once the port is open', () => {
  const script = `${inBackground('echo')}\nexec 5<>/dev/tcp/127.0.0.1/$port; echo hello >&5; head -1 <&5`;
  expect(shell(script).stdout).toBe('started 0\nhello\n');
});

test('a port in use is reported, also with -d', async () => {
  const { port } = await startDaemon('echo');
  const stderr = `echo: cannot listen on 127.0.0.1 port ${port}: Address already in use\n`;
  expect(echo('-d', '-p', `${port}`)).toMatchObject({ stderr, status: 1 });
});

test('answers --help and refuses an operand', () => {
  expect(echo('--help')).toMatchObject({ stdout: expect.stringMatching(/^usage: echo /), status: 0 });
  expect(echo('7')).toMatchObject({ stderr: expect.stringMatching(/^echo: unexpected argument 7\n/), status: 2 });
});
