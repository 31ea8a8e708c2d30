import Database from 'better-sqlite3';
import { setTimeout as pause } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { seeded } from '../random';
import { scratch } from '../support';
import { childrenOf, dial, startDaemon } from '../servers';

test('notes are JSON, and a bad request gets its status', async () => {
  const server = await startDaemon('notes', ['notes.db'], scratch());
  const ask = async (method, path, body?) => {
    const response = await fetch(`http://127.0.0.1:${server.port}${path}`, { method, body });
    return [response.status, response.ok ? await response.json() : await response.text()];
  };
  const text = "é'); DROP TABLE note; --";
  expect(await ask('GET', '/notes')).toEqual([200, []]);
  expect(await ask('POST', '/notes', JSON.stringify({ text }))).toEqual([201, { id: 1, text }]);
  expect(await ask('GET', '/notes')).toEqual([200, [{ id: 1, text }]]);
  expect(await ask('PUT', '/notes/1', '{"text":')).toEqual([400, expect.stringContaining('400 Bad Request: ')]);
  expect(await ask('GET', '/notes/2')).toEqual([404, '404 Not Found\n']);
  expect(await ask('PATCH', '/notes/1')).toEqual([405, '']);
  expect(server.stderr()).toMatch(/^.*listening.*\n$/);
});

test('every acknowledged write outlives workers that are killed at random', { timeout: 240_000 }, async () => {
  const [WRITES, CLIENTS] = [10_000, 32];
  const cwd = scratch();
  const server = await startDaemon('notes', ['-w', '2', 'notes.db'], cwd);
  const acknowledged = new Map();
  let attempts = 0;
  let kills = 0;

  async function client() {
    while (acknowledged.size < WRITES) {
      const body = JSON.stringify({ text: `note ${attempts++}` });
      const answer = await dial(server.port, `POST /notes HTTP/1.0\r\nContent-Length: ${body.length}\r\n\r\n${body}`)
        .closed;
      const [, id] = /^HTTP\/1.1 201 [^]*\{"id":(\d+),.*\}$/.exec(answer) ?? [];
      if (id) acknowledged.set(JSON.parse(body).text, Number(id));
    }
  }

  async function killer() {
    const { below, pick } = seeded(17);
    while (acknowledged.size < WRITES) {
      await pause(50 + below(400));
      const workers = childrenOf(server.pid);
      if (workers.length === 2) kills += Number(process.kill(pick(workers), 'SIGKILL'));
    }
  }

  await Promise.all([killer(), ...Array.from({ length: CLIENTS }, client)]);
  expect(await server.stop()).toBe(0);
  const database = new Database(`${cwd}/notes.db`);
  const stored = new Map(database.prepare('SELECT text, id FROM note').raw().all());
  expect([...acknowledged].filter(([text, id]) => stored.get(text) !== id)).toEqual([]);
  expect(database.pragma('integrity_check', { simple: true })).toBe('ok');
  expect(kills).toBeGreaterThan(0);
  database.close();
});
