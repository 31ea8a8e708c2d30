import Database from 'better-sqlite3';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { keepAlive } from '../../src/sqlite/keep-alive';
import { bytes, LIB, munger, scratch } from '../support';

const run = (name, args, options?) => munger([join(LIB, `${name}.munger`), ...args], options);
const store = (xml, cwd = scratch()) => ({ cwd, ...run('xml2sqlite', ['x.db'], { cwd, input: Buffer.from(xml) }) });

function withDatabase(cwd, action) {
  const database = keepAlive(new Database(join(cwd, 'x.db')));
  try {
    return action(database);
  } finally {
    database.close();
  }
}

const rows = (cwd, sql) => withDatabase(cwd, (database) => keepAlive(database.prepare(sql)).raw().all());

/** A database as the first release wrote it. Every release must read this: add to it, never change it. */
function versionOne() {
  const cwd = scratch();
  withDatabase(cwd, (database) =>
    database.exec(`
      CREATE TABLE document (id INTEGER PRIMARY KEY, parent INTEGER NOT NULL, path TEXT, name TEXT, text TEXT);
      CREATE TABLE attribute (element INTEGER NOT NULL, name TEXT NOT NULL, value TEXT NOT NULL, UNIQUE (element, name));
      INSERT INTO document VALUES (1, 0, '/a', 'a', NULL), (2, 1, NULL, NULL, 'it''s '), (3, 1, '/a/p:b', 'p:b', NULL),
        (4, 3, NULL, NULL, 'é'), (5, 1, NULL, NULL, '!');
      INSERT INTO attribute VALUES (1, 'xmlns:p', 'urn:p'), (3, 'k', '''); --');
      PRAGMA user_version = 1`),
  );
  return cwd;
}

describe('xml2sqlite', () => {
  test('replaces the stored document, in the layout of version 1', () => {
    const { cwd } = store('<old k="v"><a/><a/><a/><a/><a/></old>');
    expect(store(`<a xmlns:p="urn:p">it's <p:b k="'); --">é</p:b>!</a>`, cwd).status).toBe(0);
    for (const sql of ['SELECT * FROM document', 'SELECT * FROM attribute', 'PRAGMA user_version']) {
      expect(rows(cwd, sql)).toEqual(rows(versionOne(), sql));
    }
  });

  test('malformed XML creates no database', () => {
    const { cwd, status, stderr } = store('<a>\n</b>');
    expect({ status, stderr }).toMatchObject({ status: 1, stderr: expect.stringContaining(':2:') });
    expect(existsSync(join(cwd, 'x.db'))).toBe(false);
  });

  test.each([
    ['malformed XML', '', '<a>', ':1:'],
    ['a newer version', 'PRAGMA user_version = 2', '<a/>', 'x.db: the database has version 2'],
    ["another program's table", 'PRAGMA user_version = 0', '<a/>', 'x.db: table document already exists'],
    [
      'a failing write',
      "CREATE TRIGGER t AFTER INSERT ON attribute BEGIN SELECT raise(FAIL, 'no'); END",
      '<a k="v"/>',
      'x.db: no',
    ],
  ])('%s leaves the database as it was', (_, sql, xml, message) => {
    const cwd = versionOne();
    withDatabase(cwd, (database) => database.exec(sql));
    const before = readFileSync(join(cwd, 'x.db'));
    expect(store(xml, cwd)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
    expect(readFileSync(join(cwd, 'x.db')).equals(before)).toBe(true);
  });
});

test('xmlsqlite reads version 1, and leaves the argument pointer alone', () => {
  const forms = `(next) (next) (load (join "/" (libdir) "xmlsqlite.munger")) (setq db (xmldb_open (current)))
    (print (list (xmldb_root db) (xmldb_find db "/a/p:b") (xmldb_children db 1) (xmldb_name db 3) (xmldb_local_name db 3)
      (xmldb_namespace db 3) (xmldb_namespace db 1) (xmldb_attribute db 1 "k") (xmldb_text db 1)))`;
  expect(munger(['-e', forms, 'x.db'], { cwd: versionOne() }).stdout).toBe(
    bytes(`(1 (3) (3) "p:b" "b" "urn:p" "" () "it's é!")`),
  );
});

describe('rss', () => {
  test.each([
    `<rss xmlns:m="urn:m"><channel><title>News</title><m:link href="no"/><link>urn:news</link>
      <item><m:title>no</m:title><title> It's\n<![CDATA[here]]>&#x9b;</title><guid>urn:1</guid></item></channel></rss>`,
    `<r:RDF xmlns:r="urn:rdf" xmlns="http://purl.org/rss/1.0/"><channel><title>News</title><link>urn:news</link></channel>
      <item><title>It's here</title><link>urn:1</link></item></r:RDF>`,
    `<a:feed xmlns:a="http://www.w3.org/2005/Atom"><a:title>News</a:title><a:link rel="self" href="no"/><a:link href="urn:news"/>
      <entry xmlns="http://www.w3.org/2005/Atom"><a:title>It's <b>here</b></a:title><link rel="alternate" href="urn:1"/></entry></a:feed>`,
  ])('prints feed %#', (xml) => {
    expect(run('rss', ['x.db'], { cwd: store(xml).cwd })).toEqual({
      stdout: "News\n  urn:news\n\nIt's here\n  urn:1\n",
      stderr: '',
      status: 0,
    });
  });

  test('says what is wrong with a database', () => {
    const cwd = scratch({ empty: '' });
    expect(run('rss', ['x.db'], { cwd })).toMatchObject({ status: 1, stderr: 'x.db: No such file or directory\n' });
    expect(existsSync(join(cwd, 'x.db'))).toBe(false);
    expect(run('rss', ['empty'], { cwd }).stderr).toBe('empty: not a database that xml2sqlite wrote\n');
    expect(run('rss', ['x.db'], { cwd: versionOne() }).stderr).toBe('x.db: the document is not an RSS or Atom feed\n');
  });
});

test.each(['xml2sqlite', 'xmlsqlite', 'rss'])('%s answers --help, and needs arguments', (name) => {
  expect(run(name, ['--help'])).toMatchObject({ status: 0, stdout: expect.stringMatching(`^usage: .*${name}`) });
  expect(run(name, []).status).toBe(2);
});
