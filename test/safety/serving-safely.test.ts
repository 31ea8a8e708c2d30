// What a server keeps from its handlers and clients, and what it gives back.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { dial, startDaemon, READY, startServer } from '../servers';
import { errors, MUNGER, munger, scratch, values } from '../support';

function serve(handler, { before = '', options = '', cwd = scratch() } = {}) {
  const program = `${before} (http_serve 0 (lambda (r) ${handler}) (table "ready" ${READY} ${options}))`;
  return startServer([MUNGER, '-e', program], cwd);
}

const get = (port, path, init?) => fetch(`http://127.0.0.1:${port}${path}`, init);
const statusOf = async (port, target) => (await dial(port, `GET ${target} HTTP/1.0\r\n\r\n`).closed).slice(9, 12);
const eventually = (check) => vi.waitFor(check, { timeout: 20_000 });

test('a path that climbs or has a NUL never reaches the handler', async () => {
  const { port } = await serve('"seen"');
  for (const target of ['/..', '/a/../b', '/a/%2e%2E/b', '/a%2f..%2fb', '/a%00', 'http://h/../a'])
    expect(await statusOf(port, target), target).toBe('400');
  for (const target of ['/a..', '/..a/b', '/?p=../a']) expect(await statusOf(port, target), target).toBe('200');
});

test('a failure that ends a handler is not sent as a page', async () => {
  const { port } = await serve('(rename "absent" "b")');
  expect(await statusOf(port, '/')).toBe('500');
});

const REQUEST = '(table "target" "/?t=a&u=1&t=b+c" "headers" (table "content-type" TYPE) "body" "t=d%26")';
values({
  [`(request_values ${REQUEST.replace('TYPE', '"application/x-www-form-urlencoded"')} "t")`]: '("a" "b c" "d&")',
  [`(request_values ${REQUEST.replace('TYPE', '"application/json"')} "t")`]: '("a" "b c")',
  [`(request_values ${REQUEST.replace('TYPE', '""')} "v")`]: '()',
  '(write_file "f" "a") (setq v (file_version "f")) (list (eq v (file_version "f")) (progn (print_to "f") (eq v (file_version "f"))) (file_version "g"))':
    '(1 0 ())',
});
errors({
  '(request_values (table) "t")': 'argument 1 must be a request',
  [`(request_values ${REQUEST.replace('TYPE', '"multipart/form-data"')} "t")`]:
    'the body must be application/x-www-form-urlencoded',
  '(file_version 1)': 'argument 1 must be a string without NUL',
});

test('a file is sent as it is now, and a header may have several values', async () => {
  const { port } = await serve(
    `(print_to "log" "x") (list 200 '(("Set-Cookie" ("a=1" "b=2"))) (list 'file (lookup r "body")))`,
  );
  const send = (body) => get(port, '/', { method: 'POST', body });
  expect(await (await send('log')).text()).toBe('x\n');
  const answer = await send('/proc/self/status');
  expect([answer.headers.getSetCookie(), await answer.text()]).toEqual([
    ['a=1', 'b=2'],
    expect.stringContaining('VmRSS'),
  ]);
});

test('httpd hides names that start with a dot, and each write gives a new version', async () => {
  const root = scratch({ '.env': 's', 'a/.git/config': 's', '.well-known/x': 'ok', '.well-known/.s': 's', f: '00' });
  const { port } = await startDaemon('httpd', [root]);
  for (const target of ['/.env', '/%2eenv', '/a/.git/config', '/a/.git', '/.well-known/.s'])
    expect(await statusOf(port, target), target).toBe('404');
  expect(await statusOf(port, '/.well-known/x')).toBe('200');
  let { headers } = await get(port, '/f');
  for (let count = 10; count < 30; count++) {
    writeFileSync(join(root, 'f'), `${count}`);
    const condition =
      count % 2 ? { 'If-None-Match': headers.get('etag') } : { 'If-Modified-Since': headers.get('last-modified') };
    const answer = await get(port, '/f', { headers: condition });
    expect(await answer.text()).toBe(`${count}`);
    ({ headers } = answer);
  }
  expect((await get(port, '/f', { headers: { 'If-None-Match': headers.get('etag') } })).status).toBe(304);
});

test('httpd reports, once, a log that it cannot write', async () => {
  const server = await startDaemon('httpd', ['-l', '/dev/full', scratch({ f: '' })]);
  for (let count = 0; count < 3; count++) expect(await statusOf(server.port, '/f')).toBe('200');
  await server.stop();
  await eventually(() =>
    expect(server.stderr().match(/cannot write to the log \/dev\/full: No space/g)).toHaveLength(1),
  );
});

test('a trapped signal reaches the workers', async () => {
  const server = await serve('"up"', {
    before: '(trap "HUP" (lambda () (warn "reloaded " (getpid))))',
    options: '"workers" 2',
  });
  await get(server.port, '/');
  await eventually(() =>
    expect(readFileSync(`/proc/${server.pid}/task/${server.pid}/children`, 'utf8').trim()).toContain(' '),
  );
  process.kill(server.pid, 'SIGHUP');
  await eventually(() => expect(new Set(server.stderr().match(/reloaded \d+/g)).size).toBe(3));
});

// The sanitizers keep freed memory.
test.skipIf(process.env.ASAN_OPTIONS)('the memory of a runaway recursion is given back', async () => {
  const { port, pid } = await serve('(if (eq (lookup r "path") "/deep") (deep 0) "up")', {
    before: '(defun deep (n) (cons n (deep (+ n 1))))',
  });
  const megabytes = async () => (
    await get(port, '/'),
    Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024
  );
  const before = await megabytes();
  expect((await get(port, '/deep')).status).toBe(500);
  await eventually(async () => expect(await megabytes()).toBeLessThan(before + 30));
});

test('no fork repeats a random value', () => {
  const plugIn = `const { randomUUID, randomInt, randomBytes } = require('node:crypto'); const { random } = Math;
    exports.draw = () => [random(), randomUUID(), crypto.randomUUID(), randomInt(5, 2 ** 40), randomBytes(8).toString('hex')];`;
  const program = `(require "p") (setq db (sqlite_open ":memory:"))
    (defun show () (foreach println (cons (sqlite_exec db "select random()") (draw))))
    (show) (iterate 3 (wait (spawn_call show))) (show)`;
  const { stdout } = munger(['-e', program], { cwd: scratch({ 'p.cjs': plugIn }) });
  expect(new Set(stdout.trim().split('\n')).size).toBe(30);
});
