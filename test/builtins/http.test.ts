import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, renameSync, rmSync, statSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { errors, munger, MUNGER, scratch } from '../support';
import { READY, startServer } from '../servers';
import { lacks } from '../tools.mjs';

const BIG = '0123456789abcdef'.repeat(1 << 20);
const HANDLER = `(lambda (r)
  (let ((path (lookup r "path")))
    (cond ((eq path "/pid") (stringify (getpid)))
          ((eq path "/echo") (lookup r "body"))
          ((eq path "/eval") (eval (eval_string (concat "'" (lookup (lookup r "query") "code")))))
          (1 (concat (lookup r "method") " " path)))))`;
const folder = scratch({ small: 'hello, world', big: BIG, shrinking: BIG });

async function serve(options = '', { limit = '', whenDone = undefined } = {}) {
  const program = `(exit (http_serve 0 ${HANDLER} (list (list "ready" ${READY}) ${options})))`;
  const command = ['bash', '-c', `${limit}\nexec "$@"`, '-', MUNGER, '-e', program];
  const server = await startServer(command, folder, whenDone);
  const { port } = server;
  const url = `http://127.0.0.1:${port}`;
  const open = (text = '') => {
    const socket = connect(port, '127.0.0.1').setEncoding('latin1');
    socket.write(text, 'latin1');
    return socket;
  };
  const raw = (text) => rest(open(text).end());
  return { ...server, url, open, raw, result: (code, init?) => fetch(url + evaluating(code), init) };
}

const evaluating = (code) => `/eval?code=${encodeURIComponent(code)}`;
const rest = async (socket) => (await socket.toArray()).join('');
const get = (path, fields = '') => `GET ${path} HTTP/1.1\r\nHost: h\r\n${fields}\r\n`;
const post = (fields, body = '') => `POST /echo HTTP/1.1\r\nHost: h\r\n${fields}\r\n\r\n${body}`;
const statuses = (text) => [...text.matchAll(/HTTP\/1\.1 (\d+)/g)].map((match) => Number(match[1]));
const eventually = (check) => vi.waitFor(check, { timeout: 10_000 });
const sendBig = get(evaluating(`'(200 () (file "big"))`));

describe('one process', () => {
  let server;
  afterAll(() => server.stop());
  beforeAll(async () => {
    server = await serve(
      `'("max_body" 100000) (list "log" (lambda (r status size)
      (println (if r (lookup r "target") "-") " " status " " size)))`,
      { whenDone: () => {} },
    );
  });

  test('a string is plain text', async () => {
    const response = await fetch(`${server.url}/a%20b+c?x`);
    expect(await response.text()).toBe('GET /a b+c');
    expect(response.headers.get('content-type')).toBe('text/plain; charset=utf-8');
    expect(Date.parse(response.headers.get('date'))).toBeGreaterThan(0);
  });

  test('the request table', async () => {
    const code = `(join "|" (lookup r "peer") (lookup r "version") (lookup (lookup r "query") "q")
      (lookup (lookup r "headers") "x-a") (lookup (lookup r "headers") "host"))`;
    const fields = `X-A: 1\r\n${'Pad: x\r\n'.repeat(80)}x-a: 2\r\n`;
    const request = get(`http://there${evaluating(code)}&q=a+b%21=%`, fields);
    expect((await server.raw(request + request)).split('127.0.0.1|1.1|a b!=%|1, 2|there')).toHaveLength(3);
  });

  test('status and headers, with the framing left to the server', async () => {
    const response = await server.result(`'(201 (("X-N" 7) ("Content-Length" 99) ("Content-Type" "a/b")) "hi")`);
    expect([response.status, await response.text()]).toEqual([201, 'hi']);
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'x-n': '7',
      'content-length': '2',
      'content-type': 'a/b',
    });
  });

  test.each([
    ['(file "small")', 'hello, world'],
    ['(file "small" 7 3)', 'wor'],
    ['(file "small" 7 99)', 'world'],
    ['(file "small" 99)', ''],
    ['(file "big" 3)', BIG.slice(3)],
  ])('the body %s', async (body, expected) => {
    expect((await (await server.result(`'(200 () ${body})`)).text()) === expected).toBe(true);
  });

  test.each([
    ['(table "n" 3 "s" "3")', 200, '{"n":3,"s":"3"}'],
    ['(stack)', 200, '[]'],
    ['(list 201 () (assign (stack) (list 1.5)))', 201, '[1.5]'],
    ['(request_json r)', 200, '{"a":[null,true]}', '{"a": [null, true]}'],
    ['(request_form r)', 200, '{"a":"b c&","d":""}', 'a=b+c%26&d'],
  ])('%s goes as JSON', async (code, status, text, body = '') => {
    const response = await server.result(code, { method: 'POST', body });
    expect([response.status, response.headers.get('content-type'), await response.text()]).toEqual([
      status,
      'application/json',
      text,
    ]);
  });

  test.each([
    ["(raise 'http_status 404)", 404, ''],
    ["(raise 'http_status 99)", 500, ''],
    ['(raise \'http_status (list 422 () (table "error" "no title")))', 422, ''],
    ['(table "f" car)', 500, ''],
    ['(request_json r)', 400, ''],
    ['(request_json r)', 400, '{"a":1} x'],
    ['(request_json r)', 400, '['.repeat(50_000)],
    ['(request_json r)', 400, Buffer.from('"caf\xe9"', 'latin1')],
    ['(request_form r)', 400, 'a=%zz'],
    ['(request_form (table))', 500, ''],
  ])('%s gives %i', async (code, status, body) => {
    expect((await server.result(code, { method: 'POST', body })).status).toBe(status);
  });

  test('a small file that is asked for again is never out of date', async () => {
    const names = ['rewritten', 'replaced', 'removed', 'fresh'];
    const path = (name) => join(folder, name);
    const body = async (name, range = '') => (await server.result(`'(200 () (file "${name}" ${range}))`)).text();
    for (const name of [...names, 'other']) writeFileSync(path(name), name === 'other' ? 'new' : 'old');
    await pause(3050 + 1000 - (Date.now() % 1000));
    for (const name of names)
      expect([await body(name), await body(name), await body(name, '1 1')]).toEqual(['old', 'old', 'l']);
    const again = await server.result(`'(200 () (file "fresh"))`);
    expect(again.headers.get('content-type')).toBe('application/octet-stream');
    const { atime, mtime } = statSync(path('rewritten'));
    writeFileSync(path('rewritten'), 'new');
    utimesSync(path('rewritten'), atime, mtime);
    renameSync(path('other'), path('replaced'));
    rmSync(path('removed'));
    expect([await body('rewritten'), await body('replaced'), await body('removed')]).toEqual([
      'new',
      'new',
      '500 Internal Server Error\n',
    ]);
    for (const text of ['one', 'two']) {
      writeFileSync(path('fresh'), text);
      expect(await body('fresh')).toBe(text);
    }
  });

  test('HEAD, 204 and 304 have no body', async () => {
    expect(await server.raw(sendBig.replace('GET', 'HEAD'))).toMatch(/Content-Length: 16777216\r\n.*\r\n\r\n$/);
    for (const status of [204, 304]) {
      const text = await server.raw(get(evaluating(`'(${status} () "body")`)));
      expect(text).toMatch(/\r\n\r\n$/);
      expect(text).not.toContain('Content-Length');
    }
  });

  test.skipIf(lacks('curl')).each([['Transfer-Encoding: chunked'], ['Expect: 100-continue'], ['Upgrade: h2c']])(
    'curl posts with %s',
    (field) => {
      const input = Buffer.from(Array.from({ length: 90_000 }, (_, index) => index % 256));
      const args = ['-s', '--noproxy', '*', '-H', field, '--data-binary', '@-', `${server.url}/echo`];
      expect(execFileSync('curl', args, { input }).equals(input)).toBe(true);
    },
  );

  test('a target that grows too long in small pieces gets 414', async () => {
    const socket = server.open('GET /');
    for (let piece = 0; piece < 5; piece++) await pause(10, socket.write('x'.repeat(4000)));
    expect(statuses(await rest(socket))).toEqual([414]);
  });

  test('a 205 has no body, and Last-Modified is not in the future', async () => {
    const answer = `'(205 (("Last-Modified" "Fri, 01 Jan 2100 00:00:00 GMT")) "text")`;
    const text = await server.raw(get(evaluating(answer)));
    expect(text).toMatch(/Content-Length: 0\r\n.*\r\n\r\n$/s);
    expect(Date.parse(/Last-Modified: (.*)/.exec(text)[1])).toBeLessThanOrEqual(Date.now());
  });

  test('100 Continue comes before the body is sent', async () => {
    const socket = server.open(post('Expect: 100-continue\r\nContent-Length: 2'));
    await once(socket, 'readable');
    expect(socket.read()).toBe('HTTP/1.1 100 Continue\r\n\r\n');
    expect(await rest(socket.end('ok'))).toMatch(/200 OK.*ok$/s);
  });

  test('pipelined requests are answered in order, past an upgrade and trailers', async () => {
    const paths = Array.from({ length: 3000 }, (_, index) => `/${index}`);
    const odd =
      get('/', 'Connection: upgrade\r\nUpgrade: x\r\n') + post('Transfer-Encoding: chunked', '0\r\nHost: t\r\n\r\n');
    const text = await server.raw(odd + paths.map((path) => get(path)).join(''));
    expect(text.match(/(?<=GET )\/\d+/g)).toEqual(paths);
  });

  test('a syntax error in or after a request to upgrade gets 400', async () => {
    const upgrade = 'Connection: upgrade\r\nUpgrade: x';
    const badChunk = post(`${upgrade}\r\nTransfer-Encoding: chunked`, 'z\r\n');
    expect(statuses(await server.raw(post(`${upgrade}\r\nContent-Length: 0`, 'ab')))).toEqual([200, 400]);
    expect(statuses(await server.raw(badChunk))).toEqual([400]);
    expect(statuses(await server.raw(get('/') + badChunk))).toEqual([200, 400]);
  });

  test('HTTP/1.0 closes unless asked not to, as does Connection: close', async () => {
    const old = 'GET / HTTP/1.0\r\nConnection: keep-alive\r\n\r\nGET / HTTP/1.0\r\n\r\n';
    expect(statuses(await rest(server.open(old + get('/'))))).toEqual([200, 200]);
    expect(statuses(await rest(server.open(get('/', 'Connection: close\r\n') + get('/'))))).toEqual([200]);
  });

  test.each([
    ['nonsense', 400, 'nonsense\r\n\r\n'],
    ['no Host', 400, 'GET / HTTP/1.1\r\n\r\n'],
    ['two Hosts', 400, get('/', 'Host: i\r\n')],
    ['a space before a colon', 400, get('/', 'A : b\r\n')],
    ['a broken escape', 400, get('/%zz')],
    ['two lengths', 400, post('Content-Length: 1\r\nContent-Length: 2', 'ab')],
    ['a length and chunks', 400, post('Content-Length: 5\r\nTransfer-Encoding: chunked', '0\r\n\r\n')],
    ['a bad chunk', 400, post('Transfer-Encoding: chunked', 'x\r\n')],
    ['a long body', 413, post('Content-Length: 900000', 'x'.repeat(900_000))],
    ['long chunks', 413, post('Transfer-Encoding: chunked', `fffff\r\n${'x'.repeat(200_000)}`)],
    ['a strange expectation', 417, get('/', 'Expect: more\r\n')],
    ['a long target', 414, get(`/${'x'.repeat(20_000)}`)],
    ['a target longer than a read', 414, get(`/${'x'.repeat(90_000)}`)],
    ['an unknown method', 501, 'BREW /pot HTTP/1.1\r\nHost: h\r\n\r\n'],
    ['a method of another protocol', 501, 'PLAY / HTTP/1.1\r\nHost: h\r\n\r\n'],
    ['a long head', 431, get('/', `A: ${'x'.repeat(20_000)}\r\n`)],
    ['an unknown coding', 501, post('Transfer-Encoding: gzip, chunked', '0\r\n\r\n')],
    ['CONNECT', 501, 'CONNECT h:1 HTTP/1.1\r\nHost: h\r\n\r\n'],
    ['another version', 505, 'GET / HTTP/2.0\r\nHost: h\r\n\r\n'],
  ])('%s gets %i and ends the connection', async (_, status, request) => {
    expect(statuses(await rest(server.open(get('/') + request + get('/'))))).toEqual([200, status]);
  });

  test.each([
    ['42', "the handler's result must be"],
    [`'(99 () "")`, 'the status must be'],
    [`(list 200 (list (list "A" (concat "b" (char 10) "C: d"))) "")`, 'the header A has a line break'],
    [`'(200 (("A: b" "c")) "")`, 'cannot be the name of a header'],
    [`'(200 () (file "absent"))`, 'cannot open absent: No such file'],
    [`'(200 () (file "."))`, 'not a regular file'],
    ['(car 1)', 'car: argument 1'],
    ['(progn (redirect 2 "elsewhere") (cdr 1))', 'cdr: argument 1'],
    ['(throw 1)', 'throw'],
  ])('%s gets 500 and a report', async (code, message) => {
    expect(statuses(await server.raw(get(evaluating(code)) + get('/')))).toEqual([500, 200]);
    await eventually(() => expect(server.stderr()).toContain(message));
  });

  test('the log sees every answer', async () => {
    await server.raw(`${get('/logged')}GET /hostless HTTP/1.1\r\n\r\n`);
    await server.raw('?\r\n');
    await eventually(() => expect(server.stdout()).toContain('/logged 200 11\n/hostless 400 16\n- 400 16\n'));
  });

  test('clients that stall or leave block nobody and leave nothing open', async () => {
    const files = () => readdirSync(`/proc/${server.child.pid}/fd`).length;
    const before = files();
    const stalled = [server.open('GET / HT'), server.open(sendBig.repeat(50))];
    await once(stalled[1], 'readable');
    expect(statuses(await server.raw(get('/')))).toEqual([200]);
    stalled.forEach((socket) => socket.destroy());
    await eventually(() => expect(files()).toBeLessThanOrEqual(before));
  });

  test('a file that shrinks ends its connection', async () => {
    const socket = server.open(get(evaluating(`'(200 () (file "shrinking"))`)));
    await once(socket, 'readable');
    truncateSync(join(folder, 'shrinking'));
    expect((await rest(socket)).length).toBeLessThan(BIG.length);
  });

  test('a port in use', () => {
    const { status, stderr } = munger(['-e', `(http_serve ${server.port} list)`]);
    expect(stderr).toContain(`cannot listen on 127.0.0.1 port ${server.port}: Address already in use`);
    expect(status).toBe(1);
  });
});

test('timeouts, and clients that wait their turn', async () => {
  const server = await serve(`'("idle_timeout" 0.2) '("request_timeout" 0.2) '("max_connections" 1)`);
  const order = [];
  const clients = ['', 'GET / HT', get('/')].map((text) =>
    rest(server.open(text)).then((got) => order.push(statuses(got))),
  );
  await Promise.all(clients);
  expect(order).toEqual([[408], [408], [200]]);
});

test('running out of descriptors', async () => {
  const server = await serve('', { limit: 'ulimit -n 40' });
  const sockets = Array.from({ length: 60 }, () => server.open());
  await eventually(() => expect(readdirSync(`/proc/${server.child.pid}/fd`)).toContain('39'));
  sockets.forEach((socket) => socket.destroy());
  expect(statuses(await server.raw(get('/')))).toEqual([200]);
});

test('a log that nobody reads', async () => {
  const server = await serve('(list "log" (lambda (r status size) (println status)))');
  server.child.stdout.destroy();
  server.child.stderr.destroy();
  for (let round = 0; round < 3; round++) expect(statuses(await server.raw(get('/')))).toEqual([200]);
});

test.each([0, 2])('SIGTERM with %i workers finishes what is under way', async (workers) => {
  const server = await serve(`'("workers" ${workers})`);
  const [upload, download, idle] = [post('Content-Length: 4', 'ab'), sendBig, get('/')].map(server.open);
  await Promise.all([once(download, 'readable'), once(idle, 'readable')]);
  const exit = once(server.child, 'close');
  server.child.kill('SIGTERM');
  await rest(idle);
  expect(await rest(upload.end('cd'))).toMatch(/abcd$/);
  expect((await rest(download)).endsWith(BIG)).toBe(true);
  expect(await exit).toEqual([0, null]);
  expect(server.complaints()).toBe('');
});

test('a dead worker is replaced, and workers do not outlive their parent', async () => {
  const server = await serve(`'("workers" 1)`);
  const worker = async () => Number((await server.raw(get('/pid'))).split('\n').at(-1));
  const first = await worker();
  expect(first).toBeGreaterThan(1);
  process.kill(first, 'SIGKILL');
  await pause(50);
  expect([0, first, server.child.pid]).not.toContain(await worker());
  server.child.kill('SIGKILL');
  await once(server.child, 'close');
});

errors({
  [`(http_serve 0 list '(("port" 1)))`]: 'unknown option "port"; the options are "address", "workers"',
  [`(http_serve 0 list '(("workers" -1)))`]: 'the option "workers" must be a fixnum from 0 to 1024, got -1',
  [`(let ((t (table))) (hash t "idle_timeout" 0) (http_serve 0 list t))`]: 'must be a number of seconds above 0',
  '(http_serve 0 list 1)': 'argument 3 must be a table or an alist',
  '(http_serve 70000 list)': 'cannot listen on 127.0.0.1 port 70000',
});
