import { readFileSync } from 'node:fs';
import { LIB, munger, scratch, shell } from '../support';
import { dial, inBackground, startDaemon } from '../servers';
import { lacks } from '../tools.mjs';

const MODIFIED = 'Tue, 09 Mar 2021 17:05:00 GMT';
const EARLIER = 'Tue, 09 Mar 2021 17:04:59 GMT';
const LARGE = 20_000_000;

const cwd = scratch({
  'www/index.html': 'home',
  'www/digits.txt': '0123456789',
  'www/empty': '',
  'www/a b+c/index.html': 'inner',
  'www/bare/PHOTO.JPG': '\xff\xd8',
  'www-private/secret': 'secret',
});
shell(
  `cd www; touch -d '${MODIFIED}' digits.txt; truncate -s ${LARGE} large; mkfifo fifo; mkdir leaky
   ln -s digits.txt alias; ln -s ../www-private out; ln -s ../../www-private/secret leaky/index.html; ln -s loop loop`,
  { cwd },
);

const httpd = (...args: string[]) => munger([`${LIB}/httpd.munger`, ...args], { cwd });
const statusOf = (answer: string) => Number(answer.split(' ')[1]);

async function serve(...args: string[]) {
  const server = await startDaemon('httpd', [...args, 'www'], cwd);
  return {
    ...server,
    get: (path, options = {}) => fetch(`http://127.0.0.1:${server.port}${path}`, { redirect: 'manual', ...options }),
    /** Sends the target as it is written, which fetch would not. */
    raw: (target) => dial(server.port, `GET ${target} HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n`).closed,
  };
}

test('serves files and indexes with their media types', async () => {
  const { get } = await serve();
  for (const [path, type, body] of [
    ['/', 'text/html; charset=utf-8', 'home'],
    ['/a%20b+c/?x=%2f', 'text/html; charset=utf-8', 'inner'],
    ['/bare/PHOTO.JPG', 'image/jpeg', '\xff\xd8'],
    ['/empty', 'application/octet-stream', ''],
    ['/alias', 'application/octet-stream', '0123456789'],
  ]) {
    const answer = await get(path);
    const received = Buffer.from(await answer.arrayBuffer()).toString('latin1');
    expect([answer.status, answer.headers.get('content-type'), received]).toEqual([200, type, body]);
  }
});

test('allows only GET and HEAD', async () => {
  const { get } = await serve();
  const head = await get('/digits.txt', { method: 'HEAD' });
  expect(Object.fromEntries(head.headers)).toMatchObject({ 'content-length': '10', 'last-modified': MODIFIED });
  const post = await get('/', { method: 'POST', body: 'x' });
  expect([post.status, post.headers.get('allow')]).toEqual([405, 'GET, HEAD']);
});

test('redirects a folder to its slash, on the same host', async () => {
  const { raw } = await serve();
  expect(await raw('/a%20b+c?q=1')).toMatch(/^HTTP\/1.1 301 .*\r\nLocation: \/a%20b%2Bc\/\?q=1\r\n/s);
  expect(await raw('//bare')).toContain('\r\nLocation: /bare/\r\n');
});

test('serves nothing but regular files inside the root', async () => {
  const { raw } = await serve();
  const disguised = ['/../www-private/secret', '/%2e%2e/www-private/secret', '/bare%2FPHOTO.JPG', '/index.html%00'];
  const absent = ['/no', '/bare/', '/digits.txt/', '/fifo', '/loop', '/out', '/out/secret', '/leaky/', '/<b>'];
  for (const target of disguised) expect(statusOf(await raw(target)), target).toBe(400);
  for (const target of absent) expect(await raw(target), target).toMatch(/^HTTP\/1.1 404 .*\r\n404 Not Found\n$/s);
});

test('answers conditional requests', async () => {
  const { get } = await serve();
  const tag = (await get('/digits.txt')).headers.get('etag');
  for (const [headers, status] of [
    [{ 'if-modified-since': MODIFIED }, 304],
    [{ 'if-modified-since': 'Tuesday, 09-Mar-21 17:05:00 GMT' }, 304],
    [{ 'if-modified-since': 'Tue Mar  9 17:05:01 2021' }, 304],
    [{ 'if-modified-since': EARLIER }, 200],
    [{ 'if-modified-since': 'Tue, 09 Mud 2031 17:05:00 GMT' }, 200],
    [{ 'if-modified-since': 'tomorrow' }, 200],
    [{ 'if-none-match': `"other", W/${tag}` }, 304],
    [{ 'if-none-match': '"other"', 'if-modified-since': MODIFIED }, 200],
    [{ 'if-match': '*' }, 200],
    [{ 'if-match': `W/${tag}` }, 412],
    [{ 'if-unmodified-since': MODIFIED }, 200],
    [{ 'if-unmodified-since': EARLIER }, 412],
    [{ range: 'bytes=1-2', 'if-range': tag }, 206],
    [{ range: 'bytes=1-2', 'if-range': MODIFIED }, 206],
    [{ range: 'bytes=1-2', 'if-range': EARLIER }, 200],
  ]) {
    expect((await get('/digits.txt', { headers })).status, JSON.stringify(headers)).toBe(status);
  }
});

test('answers byte ranges', async () => {
  const { get } = await serve();
  const whole = [200, null, '0123456789'];
  const none = [416, 'bytes */10', '416 Range Not Satisfiable\n'];
  for (const [range, expected] of Object.entries({
    '0-0': [206, 'bytes 0-0/10', '0'],
    '7-': [206, 'bytes 7-9/10', '789'],
    '-2': [206, 'bytes 8-9/10', '89'],
    '-20': [206, 'bytes 0-9/10', '0123456789'],
    '8-99999999999999999999': [206, 'bytes 8-9/10', '89'],
    '10-': none,
    '-0': none,
    '5-2': whole,
    '0-1,4-5': whole,
    '-': whole,
  })) {
    const answer = await get('/digits.txt', { headers: { range: `bytes=${range}` } });
    expect([answer.status, answer.headers.get('content-range'), await answer.text()], range).toEqual(expected);
  }
});

test('the options set the limits', async () => {
  const { get, port } = await serve('-H', '500', '-B', '10', '-t', '1', '-i', '1');
  expect((await get('/', { headers: { padding: 'x'.repeat(500) } })).status).toBe(431);
  expect((await get('/', { method: 'POST', body: 'x'.repeat(11) })).status).toBe(413);
  const [slow, idle] = [dial(port, 'GET / HT'), dial(port, 'GET / HTTP/1.1\r\nHost: x\r\n\r\n')];
  expect([statusOf(await slow.closed), statusOf(await idle.closed)]).toEqual([408, 200]);
});

test('the log has a line for each request, in which its text is escaped', async () => {
  const log = `${scratch()}/log`;
  const { raw, port, stop } = await serve('-l', log, '-w', '2');
  await raw('/digits.txt?"\\');
  await dial(port, 'nonsense\r\n\r\n').closed;
  expect(await stop()).toBe(0);
  const lines = readFileSync(log, 'latin1').replace(/\[\d\d\/\w{3}\/\d{4}(:\d\d){3} \+0000\]/g, '[]');
  expect(lines).toContain('127.0.0.1 - - [] "GET /digits.txt?%22%5C HTTP/1.1" 200 10\n');
  expect(lines).toContain('- - - [] "-" 400 ');
});

test('SIGTERM lets a download finish', async () => {
  const { get, stop } = await serve();
  const answer = await get('/large');
  const stopped = stop();
  expect((await answer.arrayBuffer()).byteLength).toBe(LARGE);
  expect(await stopped).toBe(0);
});

test.skipIf(lacks('ss', 'curl'))('with -d, curl is served from a relative root, and logged', () => {
  const script = `${inBackground('httpd', '-l log www')}
    curl -s --noproxy '*' http://127.0.0.1:$port/ http://127.0.0.1:$port/; head -1 log | cut -d'"' -f2`;
  expect(shell(script, { cwd: scratch({ 'www/index.html': 'hi\n' }) }).stdout).toBe(
    'started 0\nhi\nhi\nGET / HTTP/1.1\n',
  );
});

test('a port in use is reported, also with -d', async () => {
  const { port } = await serve();
  const stderr = expect.stringContaining('Address already in use');
  expect(httpd('-d', '-p', `${port}`, 'www')).toMatchObject({ stderr, status: 1 });
});

test.each([
  [[], 'missing root folder', 2],
  [['www', '-d'], 'unexpected argument -d', 2],
  [['-d', '-l', '-', 'www'], 'with -d there is no standard output', 2],
  [['absent'], 'absent: No such file or directory', 1],
  [['www/empty'], 'www/empty: Not a directory', 1],
  [['-l', 'absent/log', 'www'], 'absent/log: No such file or directory', 1],
])('refuses to start with %j', (args, message, status) => {
  expect(httpd('-p', '0', ...args)).toMatchObject({ stderr: expect.stringContaining(`httpd: ${message}`), status });
});
