import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import { connect } from 'node:net';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { proxyFor } from '../../src/net/client/proxies';
import { childrenOf, READY, startServer } from '../servers';
import { errors, evaluate, MUNGER, mungerAsync, scratch } from '../support';
import { lacks } from '../tools.mjs';

const BYTES = Buffer.from(Array.from({ length: 300_000 }, (_, index) => index % 256));
const BOMB = Buffer.concat(Array(1000).fill(gzipSync(Buffer.alloc(10_000_000))));
const GZIP = { 'Content-Encoding': 'gzip' };
const ROUTES = {
  '/bytes': (response) => response.end(BYTES),
  '/gzip': (response) => response.writeHead(200, GZIP).end(gzipSync('unzipped')),
  '/cut-gzip': (response) => response.writeHead(200, GZIP).end(gzipSync(BYTES).subarray(0, 500)),
  '/bomb': (response) => response.writeHead(200, GZIP).end(BOMB),
  '/cut': (response) => response.writeHead(200, { 'Content-Length': 9 }).write('abc', () => response.socket.end()),
  '/cut-chunks': (response) => response.write('abc', () => response.socket.end()),
  '/reset': ({ socket }) =>
    socket.write('HTTP/1.1 200 OK\r\n\r\npart', () => setTimeout(() => socket.resetAndDestroy(), 500)),
  '/to-the-end': ({ socket }) => socket.end('HTTP/1.1 200 OK\r\n\r\nall'),
  '/silent': () => {},
  '/stall': (response) => response.write('abc'),
  '/hang-up': (response) => response.socket.end(),
  '/garbage': (response) => response.socket.end('SSH-2.0\r\n'),
  '/missing': (response) => response.writeHead(404, ['X-A', '1', 'X-A', '2']).end('not here'),
  '/repeat': (response, query) => response.writeHead(404).end(`no /repeat?${query}`),
  '/cookies': (response) => response.setHeader('Set-Cookie', ['a=1, 2', 'b=2']).end(),
  '/loop': (response) => response.writeHead(302, { Location: '/loop' }).end(),
  '/port': (response) => response.end(String(response.socket.remotePort)),
  '/go': (response, query) => response.writeHead(Number(query.get('status')), { Location: query.get('to') }).end(),
};

async function handle(request, response) {
  const { pathname, searchParams } = new URL(request.url, 'http://base');
  const { method, url, headers } = request;
  const body = Buffer.concat(await request.toArray()).toString('latin1');
  if (pathname in ROUTES) ROUTES[pathname](response, searchParams);
  else response.end(JSON.stringify({ method, url, body, ...headers }));
}

const servers = [];
afterAll(() => servers.forEach((server) => server.close().closeAllConnections()));

async function listen(server) {
  servers.push(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server.address().port;
}

const [url, otherUrl] = [await listen(http.createServer(handle)), await listen(http.createServer(handle))].map(
  (port) => `http://127.0.0.1:${port}`,
);

const run = (forms, options?) => mungerAsync(['-e', forms], options);
const bodyOf = (target, options = '') => `(print (lookup (http_request "${target}" (table ${options})) "body"))`;

async function echoed(target, options?, settings?) {
  const { stdout, stderr } = await run(bodyOf(target, options), settings);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

describe('answers', () => {
  test('cookies stay apart', async () => {
    const { stdout } = await run(`(print (lookup_in (http_request "${url}/cookies") "headers" "set-cookie"))`);
    expect(stdout).toBe('("a=1, 2" "b=2")');
  });

  test('a range is asked for without compression', async () => {
    expect(await echoed(`${url}/`, '"headers" (table "Range" "bytes=0-1")')).toMatchObject({
      'accept-encoding': 'identity',
    });
  });

  test('another origin gets only the headers that hold no secret', async () => {
    const headers = '"headers" (table "X-Jwt" "s" "Accept" "a/b" "User-Agent" "me")';
    const got = await echoed(`${url}/go?status=307&to=${otherUrl}/`, headers);
    expect([got['x-jwt'], got.accept, got['user-agent']]).toEqual([undefined, 'a/b', 'me']);
  });
  test('bodies are bytes, and gzip is decoded', async () => {
    const { stdout } = await run(`(print (http_get "${url}/bytes") (http_get "${url}/gzip"))`);
    expect(stdout === `${BYTES.toString('latin1')}unzipped`).toBe(true);
  });

  test('a body without a length ends with its connection', async () => {
    expect((await run(bodyOf(`${url}/to-the-end`))).stdout).toBe('all');
  });

  test('any status is an answer to http_request, but not to http_get', async () => {
    const { stdout, stderr } = await run(`(setq r (http_request "${url}/missing"))
      (print (lookup r "status") (lookup_in r "headers" "x-a")) (http_get "${url}/missing")`);
    expect(stdout).toBe('4041, 2');
    expect(stderr).toContain('/missing: the status is 404, with "not here"');
  });

  test('a table goes as JSON', async () => {
    expect(
      await echoed(`${url}/é x`, '"body" (table "n" 3) "headers" (table "X-N" 7 "Content-Length" 1)'),
    ).toMatchObject({
      method: 'POST',
      url: '/%C3%A9%20x',
      body: '{"n":3}',
      'content-type': 'application/json',
      'x-n': '7',
    });
  });

  test('a table goes as a form if its type says so', async () => {
    const options =
      '"body" (table "a b" "c&d" "n" 3) "headers" (table "content-type" "application/x-www-form-urlencoded")';
    expect((await echoed(url, options)).body).toBe('a+b=c%26d&n=3');
  });

  test('the connection is used again', async () => {
    expect((await run(`(print (eq (http_get "${url}/port") (http_get "${url}/port")))`)).stdout).toBe('1');
  });
});

describe('redirects', () => {
  test.each([
    [302, 'GET', ''],
    [303, 'GET', ''],
    [307, 'POST', 'b'],
    [308, 'POST', 'b'],
  ])('a POST and %i', async (status, method, body) => {
    expect(await echoed(`${url}/go?status=${status}&to=/next`, '"body" "b"')).toMatchObject({
      url: '/next',
      method,
      body,
    });
  });

  test('credentials stay with their origin', async () => {
    const options = '"headers" (table "Authorization" "a" "Cookie" "c" "X-Api-Key" "k" "Accept" "a/b")';
    expect(await echoed(`${url}/go?status=302&to=/`, options)).toMatchObject({ authorization: 'a', cookie: 'c' });
    const away = await echoed(`${url.replace('//', '//u:p@')}/go?status=302&to=${otherUrl}`, options);
    expect(away.accept).toBe('a/b');
    expect(Object.keys(away).join()).not.toMatch(/authorization|cookie|key/);
  });
});

describe('failures', () => {
  test.each([
    ['/silent', '"timeout" 0.3', 'timeout: no whole answer came within 0.3 s'],
    ['/stall', '"timeout" 0.3', 'timeout: no whole answer came within 0.3 s'],
    ['/loop', '', 'there were more than 10 redirects'],
    ['/go?status=302&to=file:///x', '', 'it redirects to file:///x, which is no http or https URL'],
    ['/cut', '', 'the body is cut short'],
    ['/reset', '', 'the body is cut short'],
    ['/cut-chunks', '', 'the body is cut short'],
    ['/cut-gzip', '', 'the gzip body is damaged or cut short'],
    ['/bomb', '"max_body" 1000000', 'the body is larger than the 1000000 bytes of "max_body"'],
    ['/bytes', '"max_body" 10', 'the body is larger than the 10 bytes of "max_body"'],
    ['/hang-up', '', 'the connection was closed before an answer came'],
    ['/garbage', '', 'the answer is not HTTP'],
  ])('%s is an error, and the next request works', async (path, options, cause) => {
    const { stdout } = await run(`(try ${bodyOf(url + path, options)} println) (print (http_get "${url}/gzip"))`);
    expect(stdout).toContain(`${path.replace(/=[^&]*/g, '=...')}: ${cause}`);
    expect(stdout).toMatch(/\nunzipped$/);
  });

  test.each(['a kept connection', 'a tunnel'])('a timeout closes %s, and nothing is sent again', async (way) => {
    const closings = [];
    const ignore = ({ socket }) => closings.push(once(socket.resume(), 'end').then(() => socket.destroy()));
    const server = http.createServer(async (request, response) => {
      if (request.url === '/silent') return ignore(request);
      await Promise.all(closings);
      response.end(String(closings.length));
    });
    const base = `http://127.0.0.1:${await listen(server.on('connect', ignore))}`;
    const target = way === 'a tunnel' ? 'https://service.test/' : `${base}/silent`;
    const count = `(print (http_get "${base}/count"))`;
    const forms = `${count} (try ${bodyOf(target, '"timeout" 1')} print) ${count}`;
    const { stdout } = await run(forms, { env: { https_proxy: base } });
    expect(stdout).toMatch(/^0.*timeout: no whole answer came within 1 s1$/);
  });

  test('after a redirect, the error has both URLs', async () => {
    const { stdout } = await run(`(try (http_get "${url}/go?status=302&to=/cut") println)`);
    expect(stdout).toContain(`${url}/go?status=...&to=..., redirected to ${url}/cut: the body is cut short`);
  });

  test.each([
    `${url.replace('//', '//ada:hush@')}/cut?key=hush&hush#hush`,
    `${url}/repeat?key=hush`,
    'http://ada:hu/sh@hush@127.0.0.1:1/',
    'ada:hush@127.0.0.1/',
  ])('an error shows no secret of %s', async (target) => {
    const { stdout } = await run(`(try (http_get "${target}") println)`);
    expect(stdout).toContain('http_get: ');
    expect(stdout).not.toMatch(/hush|hu\/sh/);
  });

  test('a refused connection names the place, without its password', async () => {
    const closed = http.createServer();
    const port = await listen(closed);
    await once(closed.close(), 'close');
    const { stdout } = await run(`(try (http_get "http://u:secret@127.0.0.1:${port}/") print)`);
    expect(stdout).toContain(`http://127.0.0.1:${port}/: the connection was refused`);
  });

  errors({
    '(http_get `http://127.0.0.1/\\r\\nX: 1`)': 'must be a URL with no line break or control character',
    '(http_get "file:///x")': 'this is no http or https URL',
    '(http_request "http://127.0.0.1/" (table "headers" (table "A" `1\\nB: 2`)))': 'the header A has a line break',
    '(http_request "http://127.0.0.1/" (table "headers" (table "A: 1" 2)))': 'cannot be the name of a header',
    '(http_request "http://127.0.0.1/" (table "method" "GET /x"))': 'must be a method such as "GET"',
    '(http_request "http://127.0.0.1/" (table "body" 1))': 'must be a string, a table or a stack',
    '(http_request "http://127.0.0.1/" (table "body" (list (table))))': '(assign (stack) items)',
    '(http_request "http://127.0.0.1/" (table "ca" "/dev/null"))': 'has no certificate in the PEM format',
  });
});

describe.skipIf(lacks('openssl'))('TLS', async () => {
  if (lacks('openssl')) return test('needs openssl');
  const cwd = scratch();
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out cert -subj /CN=test';
  const names = 'subjectAltName=IP:127.0.0.1,DNS:service.test';
  execFileSync('openssl', [...request.split(' '), '-addext', names], { cwd, stdio: 'ignore' });
  const [key, cert] = ['key', 'cert'].map((name) => readFileSync(`${cwd}/${name}`));
  const port = await listen(https.createServer({ key, cert }, handle));
  const tunnels = [];
  const proxy = http.createServer().on('connect', ({ url: target }, socket) => {
    tunnels.push(target);
    socket.on('error', () => {}).write('HTTP/1.1 200 OK\r\n\r\n');
    socket.pipe(connect(port, '127.0.0.1').on('error', () => {})).pipe(socket);
  });
  const env = { https_proxy: `127.0.0.1:${await listen(proxy)}` };

  test('a certificate is trusted only by the request that names it', async () => {
    const target = `https://127.0.0.1:${port}/gzip`;
    const careless = { NODE_TLS_REJECT_UNAUTHORIZED: '0' };
    const { stdout, stderr } = await run(`${bodyOf(target, '"ca" "cert"')} ${bodyOf(target)}`, { cwd, env: careless });
    expect(stdout).toBe('unzipped');
    expect(stderr).toContain('the certificate is not accepted: self-signed');
  });

  test('SSL_CERT_FILE names the certificates to trust', async () => {
    const env = { SSL_CERT_FILE: `${cwd}/cert` };
    expect((await run(bodyOf(`https://127.0.0.1:${port}/gzip`), { env })).stdout).toBe('unzipped');
  });

  test('through a proxy, the name is still checked', async () => {
    expect(await echoed('https://service.test/', '"ca" "cert"', { cwd, env })).toMatchObject({ host: 'service.test' });
    const { stderr } = await run(bodyOf('https://other.test/', '"ca" "cert"'), { cwd, env });
    expect(stderr).toContain('the certificate is not accepted: Hostname/IP does not match');
    expect(tunnels).toEqual(['service.test:443', 'other.test:443']);
  });
});

describe('proxies', () => {
  const env = { http_proxy: otherUrl.replace('//', '//u:p@') };

  test('a request goes to the proxy, unless it is for loopback', async () => {
    const relayed = { url: 'http://service.test/a', 'proxy-authorization': 'Basic dTpw' };
    expect(await echoed('http://service.test/a', '', { env })).toMatchObject(relayed);
    expect((await echoed(`${url}/a`, '', { env })).url).toBe('/a');
  });

  test.each([
    ['localhost', '', false],
    ['127.9.9.9', '', false],
    ['[::1]', '', false],
    ['[::ffff:127.0.0.1]', '', false],
    ['a.test', '*', false],
    ['b.a.test', 'x.test, .A.test', false],
    ['ba.test', 'a.test', true],
    ['a.test:81', 'a.test:81', false],
    ['a.test', 'a.test:81', true],
    ['192.0.2.7', '192.0.2.0/24', false],
    ['192.0.3.7', '192.0.2.0/24', true],
  ])('the choice for %s with no_proxy=%s', (host, bypass, isProxied) => {
    expect(!!proxyFor(new URL(`http://${host}`), { proxies: { http: 'proxy.test', bypass } })).toBe(isProxied);
  });
});

describe('the helper process', () => {
  const get = `(http_get "${url}/gzip")`;
  const helpers = '(print (read_file `/proc/self/task/{(getpid)}/children`))';

  test('each fork has its own, and wait does not see it', async () => {
    const { stdout } = await run(
      `${get} (unless (fork) (print ${get}) (exit 3)) (print (cdr (wait 0)) (car (wait 0)) ${get})`,
    );
    expect(stdout).toMatch(/^unzipped\(EXITED 3\)-1unzipped$/);
  });

  test.each(['(exit 0)', '(car 1)', '(exec "true")', '(flush_stdout) (kill (getpid) 9)'])(
    'ends after %s',
    async (end) => {
      const { stdout } = await run(`${get} ${helpers} ${end}`);
      expect(stdout).toMatch(/^\d+ $/);
      const status = `/proc/${stdout.trim()}/status`;
      await vi.waitFor(
        () => expect(!existsSync(status) || /zombie/.test(readFileSync(status, 'utf8'))).toBe(true),
        5000,
      );
    },
  );

  test('one that was killed is replaced', async () => {
    const kill = `(kill (digitize (trim (with_output_string ${helpers}))) 9) (sleep 1)`;
    expect((await run(`${get} ${kill} (print ${get})`)).stdout).toBe('unzipped');
  });

  test('in a handler of a worker, and when embedded', async () => {
    const program = `(http_serve 0 (lambda (r) ${get}) (table "workers" 1 "ready" ${READY}))`;
    const { port } = await startServer([MUNGER, '-e', program]);
    expect((await run(`(print (http_get "http://127.0.0.1:${port}"))`)).stdout).toBe('unzipped');

    const plain = await startServer([MUNGER, '-e', program.replace(get, '"plain"')]);
    const before = childrenOf(process.pid);
    expect(evaluate(`(http_get "http://127.0.0.1:${plain.port}")`).value).toBe('"plain"');
    expect(childrenOf(process.pid)).toEqual(before);
  });
});
