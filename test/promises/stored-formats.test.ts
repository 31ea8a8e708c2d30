// What users stored with a release opens in every later one. The files in stored/ were written by a release: keep them as
// they are, and add a new sample when a format changes.
import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { startDaemon } from '../servers';
import { bytes, evaluate, LIB, munger, scratch } from '../support';

const cwd = scratch();
cpSync(new URL('stored', import.meta.url), cwd, { recursive: true });

test('a history file, version 1', () => {
  const program = '(list (load_history "history-1.txt") (save_history "copy") (system "cmp history-1.txt copy"))';
  expect(evaluate(program, { cwd }).value).toBe('(3 3 0)');
});

test('an xml2sqlite database, version 1', () => {
  expect(munger([`${LIB}/rss.munger`, 'feed-1.db'], { cwd }).stdout).toMatch(
    new RegExp(bytes('Café "one" \\\\ & <two>[^]*http://example.org/1')),
  );
});

test('the output of xml2alist, version 1', () => {
  const program =
    '(require "xmlquery") (load "feed-1.alist") (get_cdata "document" 1 "rss" 1 "channel" 1 "item" 1 "title" 1)';
  expect(evaluate(program, { cwd }).value).toBe(bytes('"Café "one" \\ & <two>"'));
});

test('a notes database, version 1', async () => {
  const { port } = await startDaemon('notes', ['notes-1.db'], cwd);
  expect(await (await fetch(`http://127.0.0.1:${port}/notes`)).json()).toEqual([{ id: 1, text: 'Café' }]);
});
