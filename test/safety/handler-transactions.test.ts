import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, test, vi } from 'vitest';
import { dial, READY, startServer } from '../servers';
import { MUNGER, scratch } from '../support';

/** A request is the words of what to do: a number is stored, and the rest is SQL or a way to fail. */
async function serve(call) {
  const file = join(scratch(), 't.db');
  const program = `(setq db (sqlite_open "${file}")) (sqlite_query db "create table t (n)")
    (defun obey (words)
      (each word (fields words "-")
        (case word
          ("fail" (car 1))
          ("refuse" (raise 'http_status 409))
          (? (if (number word ()) (sqlite_query db "insert into t values (?)" word) (sqlite_query db word)))))
      "done")
    (${call} (table "ready" ${READY}))`;
  const server = await startServer([MUNGER, '-e', program]);
  const stored = () => {
    const database = new Database(file);
    const numbers = database.prepare('select n from t').pluck().all();
    database.close();
    return numbers.join();
  };
  const ask = async (words) => (await fetch(`http://127.0.0.1:${server.port}/?do=${words}`)).status;
  return { ...server, stored, ask };
}

const HTTP = 'http_serve 0 (lambda (r) (obey (lookup_in r "query" "do")))';

test.each([
  ['fail', 500],
  ['refuse', 409],
])('after a handler has begun a transaction to %s, later writes are kept', async (way, status) => {
  const { ask, stored, stderr } = await serve(HTTP);
  expect([await ask(`begin-1-${way}`), await ask('2')]).toEqual([status, 200]);
  expect(stored()).toBe('2');
  await vi.waitFor(() => expect(stderr()).toContain('which is rolled back'));
});

test('a transaction may span requests, with one warning, and a failure among them loses nothing', async () => {
  const { ask, stored, stderr } = await serve(HTTP);
  for (const words of ['begin-1', 'fail', '2-commit', 'begin-3', 'commit']) await ask(words);
  expect(stored()).toBe('1,2,3');
  await vi.waitFor(() => expect(stderr().match(/has left a transaction open/g)).toHaveLength(1));
});

test('tcp_serve rolls back too', async () => {
  const { port, stored } = await serve('tcp_serve 0 (lambda (c line) (tcp_send c (obey line)) (tcp_close c))');
  expect([await dial(port, 'begin-1-fail\n').closed, await dial(port, '2\n').closed]).toEqual(['', 'done']);
  expect(stored()).toBe('2');
});

test('a number that JSON lacks is not sent as JSON', async () => {
  const { ask, stderr } = await serve('http_serve 0 (lambda (r) (car (sqlite_query db "select 1e999 x")))');
  expect(await ask('')).toBe(500);
  await vi.waitFor(() => expect(stderr()).toContain('Infinity has no JSON form'));
});
