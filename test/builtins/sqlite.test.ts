import Database from 'better-sqlite3';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { keepAlive } from '../../src/sqlite/keep-alive';
import { errors, evaluate, munger, scratch, values } from '../support';

const OPEN = '(setq db (sqlite_open "t.db"))';
const exec = (sql) => `${OPEN} (sqlite_exec db "${sql}")`;
const prepared = (sql, forms) => `${OPEN} (setq q (sqlite_prepare db "${sql}")) ${forms}`;
const firstRow = (sql, ...bound) =>
  prepared(
    sql,
    `${bound.map((value, index) => `(sqlite_bind q ${index + 1} ${value})`).join(' ')} (sqlite_step q) (sqlite_row q)`,
  );
const LATIN1 = '(concat "caf" (char 233))';

describe('opening and closing', () => {
  values({
    [prepared('select 1', '(list (sqlitep db) (sqlitep q) (sqlp q) (sqlp db))')]: '(1 0 1 0)',
    [`${OPEN} (list (sqlite_close db) (sqlite_close db) (sqlite_exec db ""))`]: '(1 0 "the database is closed")',
    '(sqlite_open ".")': '"unable to open database file"',
    [`(sqlite_open ${LATIN1})`]: '"the name of a database file must be UTF-8"',
    [prepared('values (1), (2)', '(list (sqlite_step q) (sqlite_close db) (sqlite_step q))')]:
      '(1 1 "the statement is finalized")',
    [prepared('select 1', '(sqlite_close db) (sqlite_step q)')]: '"the database is closed"',
  });

  test('a file name is taken as it is', () => {
    const cwd = scratch();
    evaluate('(sqlite_exec (sqlite_open " é ") "create table t(a)")', { cwd });
    expect(readdirSync(cwd)).toEqual([' é ']);
  });

  test('a file that is no database is described', () => {
    const cwd = scratch({ 't.db': 'plain text '.repeat(20) });
    expect(evaluate(exec('create table t(a)'), { cwd }).value).toBe('"file is not a database"');
  });

  test.each(['', '(sqlite_close db)'])("a forked child leaves its parent's transaction alone %s", (inChild) => {
    const forms = `${exec('create table t(a); begin; insert into t values (1)')}
      (if (setq child (fork)) (wait child) (progn ${inChild} (exit 0)))
      (print (exists "t.db-journal") (sqlite_exec db "commit; select a from t"))`;
    expect(munger(['-e', forms]).stdout).toBe('1(("a") ("1"))');
  });

  test('exit closes databases, undoing what was not committed', () => {
    const cwd = scratch();
    const script = 'pragma journal_mode = wal; create table t(a); insert into t values (1); begin; delete from t';
    munger(['-e', `${exec(script)} (sqlite_step (sqlite_prepare db "select 1")) (exit 0)`], { cwd });
    expect(readdirSync(cwd)).toEqual(['t.db']);
    expect(evaluate(exec('select a from t'), { cwd }).value).toBe('(("a") ("1"))');
  });
});

describe('sqlite_exec', () => {
  values({
    [exec(' ; -- nothing')]: '()',
    [exec('select 1 where 0')]: '()',
    [exec("select ';' [a;b], null é /* ; */; select 'it''s', ? -- ;")]: `(("a;b" "é") (";" "") ("it's" ""))`,
    [exec('select 9223372036854775807 a, 1.0 b, 1e100 c, 9e999 d')]:
      '(("a" "b" "c" "d") ("9223372036854775807" "1.0" "1.0e+100" "Inf"))',
    [exec(`create table t(a); create table log(a);
      create temp trigger note after insert on t begin
        insert into log select case when new.a then 'yes' end; insert into log values ('; end;');
      end; insert into t values (1); select a from log`)]: '(("a") ("yes") ("; end;"))',
    [`(list (progn ${exec('create table t(a); é; drop table t')}) (sqlite_exec db "select * from t"))`]:
      '("near "é": syntax error" ())',
    [exec("select 'open; select 1")]: `"unrecognized token: "'open; select 1""`,
    [`${OPEN} (sqlite_exec db (concat "select 1" (char 0) "0"))`]:
      '"outside its string literals, SQL must be UTF-8 without NUL"',
  });

  test('reals are written as SQLite writes them', () => {
    const cwd = scratch();
    const database = keepAlive(new Database(join(cwd, 't.db')));
    database.exec(`create table t as
      with recursive n(i) as (select 0 union all select i + 1 from n where i < 4000)
      select cast(substr(i * 1234567890123457, 1, 1 + i % 17) || 'e' || (i % 41 - 25) as real) * (1 - i % 2 * 2) x from n`);
    const expected = keepAlive(database.prepare('select cast(x as text) from t')).pluck().all();
    database.close();
    const { stdout } = evaluate(`(foreach println (mapcar car (cdr (progn ${exec('select x from t')}))))`, { cwd });
    expect(stdout.split('\n', expected.length)).toEqual(expected);
  });
});

describe('parameters', () => {
  values({
    [firstRow('select ?2, ?, ?1, ?2, ?5 is null', 1, 2, 3)]: '("2" "3" "1" "2" "1")',
    [firstRow("select :a, @a, '?', $b, :a, ?1", 1, 2, 3)]: '("1" "2" "?" "3" "1" "1")',
    [firstRow('select typeof(?), typeof(?), typeof(?), typeof(?)', 1, '"é"', '1.0', '()')]:
      '("integer" "text" "real" "null")',
    [firstRow('select ? - 1, length(?)', '9223372036854775807', '"é"')]: '("9223372036854775806" "1")',
    [prepared('select ?', '(sqlite_bind q 2 1)')]: '"parameter 2 is out of range: the statement has 1"',
    [prepared('select ?', '(sqlite_step q) (sqlite_bind q 1 1)')]:
      '"the statement must be reset before a value is bound"',
    [prepared('select ?0', 'q')]: '"variable number must be between ?1 and ?32766"',
  });
});

describe('bytes', () => {
  const everyByte = '(concat "" (mapcar char bytes))';
  values({
    [`(setq bytes ()) (for (n 0 255) (setq bytes (cons n bytes))) (eq ${everyByte} (car (progn ${firstRow('select ?', everyByte)})))`]:
      '1',
    [`(length (car (progn ${firstRow('select ?', '(concat "a" (char 0) "b")')})))`]: '3',
    [`(eq (concat ${LATIN1} "!") (car (progn ${firstRow("select ? || '!'", LATIN1)})))`]: '1',
    [`${OPEN} (eq (concat "'" ${LATIN1}) (caar (cdr (sqlite_exec db (concat "select '''" ${LATIN1} "'")))))`]: '1',
    [`${exec("create table t(a); insert into t values ('a'), (cast(x'fe' as text)), (cast(x'ff' as text))")}
      (mapcar (lambda (row) (code (car row))) (sqlite_exec db "select a x from t order by a desc"))`]:
      '(120 255 254 97)',
    [exec("create table t(a); insert into t values ('\ufffd') returning a; select count(*) from t")]:
      '(("a") ("\ufffd") ("1"))',
  });

  test.each(['', 'integer', 'text', 'text collate nocase', 'text collate rtrim'])(
    'every kind of value comes from a column of the type %j',
    (type) => {
      const rows = "(''), (' '), (char(1)), (cast(x'ff' as text)), (x''), (x'41'), (null), (-7), (1.5)";
      const program = `(setq db (sqlite_open "")) (sqlite_exec db "create table t(a ${type}); insert into t values ${rows}")
        (mapcar (lambda (row) (base64_encode (car row))) (cdr (sqlite_exec db "select a from t union all select 8")))`;
      expect(evaluate(program).value).toBe('("" "IA==" "AQ==" "/w==" "" "QQ==" "" "LTc=" "MS41" "OA==")');
    },
  );
});

describe('stepping and sqlite_exec give the text that SQLite would', () => {
  const VALUES = [
    ...["''", "','", "'a,b'", "'é'", "'='", "'a' || char(0) || 'b'", 'null', "x''", "x'2cff00'", 'zeroblob(3)'],
    ...['0', '-7', '-9223372036854775808', '1.5', '2.0', '-0.0', '1e100', '0.1 + 0.2', '1e-7', '9e999'],
    ...[16, 17, 255, 256, 257, 5000].flatMap((size) => [`printf('%.${size}c', 'x')`, `zeroblob(${size})`]),
  ];
  const NOT_UTF8 = ["cast(x'e9' as text)", "cast(x'ff' as text) || printf('%.600c', 'x')"];
  const TYPES = ['', 'real', 'text', 'integer'];
  const SHOW = '(lambda (row) (println (join " " (mapcar base64_encode row))))';

  test.each([
    ['utf-8', 1],
    ['utf-8', 4],
    ['utf-8', 100],
    ['utf-8', 101],
    ['utf-8', 1200],
    ['utf-16le', 4],
    ['utf-16be', 4],
  ])('in %s, with %i columns', (encoding, width) => {
    const cwd = scratch();
    const pool = encoding === 'utf-8' ? [...VALUES, ...NOT_UTF8] : VALUES;
    const names = Array.from({ length: width }, (_, column) => `a${column}`);
    const database = keepAlive(new Database(join(cwd, 't.db')));
    database.exec(`pragma encoding = '${encoding}'; begin;
      create table t(${names.map((name, column) => `${name} ${TYPES[column % 4]}`)})`);
    pool.forEach((value, row) => {
      database.exec(`insert into t values (${names.map((_, column) => (column < 4 ? value : row))})`);
      database.exec(`insert into t values (${names.map((_, column) => pool[(row + 7 * column) % pool.length])})`);
    });
    const target = encoding === 'utf-8' ? 'blob' : 'text';
    const casts = names.map((name) => `iif(typeof(${name}) = 'blob', ${name}, cast(${name} as ${target}))`);
    const rows = keepAlive(database.exec('commit').prepare(`select ${casts} from t`))
      .raw()
      .all();
    database.close();
    const expected = rows.map((row) => `${row.map((cell) => Buffer.from(cell ?? '').toString('base64')).join(' ')}\n`);
    const stepped = prepared('select * from t', `(while (eq 1 (sqlite_step q)) (${SHOW} (sqlite_row q)))`);
    const executed = `(foreach ${SHOW} (cdr (progn ${exec('select * from t')})))`;
    for (const program of [stepped, executed])
      expect(munger(['-e', program], { cwd })).toEqual({ stdout: expected.join(''), stderr: '', status: 0 });
  });
});

describe('stepping', () => {
  values({
    [`${prepared("select printf('%.600c', 'a')", '')} (setq other (sqlite_prepare db "select zeroblob(700)"))
      (sqlite_step q) (sqlite_step other) (mapcar (lambda (s) (length (car (sqlite_row s)))) (list q other q))`]:
      '(600 700 600)',
    [`${prepared('select 1', '')} (sqlite_step (sqlite_prepare db "pragma compile_options"))
      (sqlite_step q) (sqlite_row q)`]: '("1")',
    [`${exec('create table t(a, b); insert into t values (1, 2)')} ${prepared('select * from t', '')}
      (sqlite_step q) (sqlite_reset q) (sqlite_exec db "alter table t drop a") (sqlite_step q) (sqlite_row q)`]:
      '("2")',
    [`${exec('create table t(a)')} ${prepared('select * from t', '(sqlite_exec db "drop table t") (sqlite_step q)')}`]:
      '"no such table: t"',
    [prepared(
      'select ?',
      '(sqlite_bind q 1 7) (list (sqlite_step q) (sqlite_step q) (sqlite_reset q) (sqlite_step q) (sqlite_row q))',
    )]: '(1 0 1 1 ("7"))',
    [firstRow('select 1 /* open')]: '("1")',
    [firstRow('select 1 /*/')]: '("1")',
    [prepared('select 1', '(sqlite_row q)')]: '"the statement has no current row"',
    [prepared('select 1', '(list (sqlite_finalize q) (sqlite_reset q))')]: '(1 "the statement is finalized")',
    [prepared('', 'q')]: '"there is no statement to prepare"',
    [prepared('select abs(-9223372036854775807 - 1)', '(list (sqlite_step q) (sqlite_reset q))')]:
      '("integer overflow" 1)',
    [`${exec('create table t(a unique)')} ${prepared('insert into t values (1)', '(list (sqlite_step q) (sqlite_step q))')}`]:
      '(0 "UNIQUE constraint failed: t.a")',
    [`${exec('create table a(x); create table b(x); insert into a values (1), (2)')}
      ${prepared('select x from a', '(while (eq 1 (sqlite_step q)) (sqlite_exec db "insert into b values (0)"))')}
      (sqlite_exec db "select count(*) n from b")`]: '(("n") ("2"))',
  });
});

errors({
  '(sqlite_open 1)': 'sqlite_open: argument 1 must be a string',
  '(sqlite_close "t.db")': 'sqlite_close: argument 1 must be a database, got "t.db"',
  '(sqlite_exec 1 "")': 'sqlite_exec: argument 1 must be a database',
  '(sqlite_prepare 1 "")': 'sqlite_prepare: argument 1 must be a database',
  [prepared('select ?', "(sqlite_bind q 1 'a)")]: 'sqlite_bind: argument 3 must be a string, a number or ()',
  ...Object.fromEntries(
    ['step', 'row', 'reset', 'finalize'].map((name) => [
      `(sqlite_${name} 1)`,
      `sqlite_${name}: argument 1 must be a compiled SQL statement`,
    ]),
  ),
});

test('statements that are done with are collected safely', () => {
  const program = `(setq db (sqlite_open "")) (setq total 0)
    (for (n 1 20000) (inc total (length (sqlite_exec db "select 1.5e300"))) (range 1 100)) (print total)`;
  expect(munger(['-e', program])).toEqual({ stdout: '40000', stderr: '', status: 0 });
});

describe('nothing is lost', () => {
  const DEFERRED = `pragma foreign_keys = on; create table p(id integer primary key);
    create table c(p references p deferrable initially deferred)`;
  const BYTES =
    "create table t(id, a); insert into t values (1, 'a'), (2, cast(x'e9' as text)), (3, cast(x'6100e8' as text))";
  const codes = (text) => `(mapcar code (explode ${text}))`;
  const eachRow = (sql, forms) =>
    `${exec(BYTES)} (setq q (sqlite_prepare db "${sql}")) (setq all ())
     (while (eq (sqlite_step q) 1) (setq all (cons ${codes('(car (sqlite_row q))')} all)) ${forms}) (reverse all)`;

  values({
    [`${exec(DEFERRED)} (sqlite_step (sqlite_prepare db "insert into c values (9) returning p"))`]:
      '"FOREIGN KEY constraint failed"',
    [`${exec('create table t(a); insert into t values (1), (2); pragma busy_timeout = 1')}
      (sqlite_step (setq reader (sqlite_prepare (sqlite_open "t.db") "select a from t")))
      (sqlite_step (sqlite_prepare db "insert into t values (3) returning a"))`]: '"database is locked"',
    [eachRow('select a from t', '(sqlite_exec db "delete from t where id = (select min(id) from t)")')]:
      '((97) (233) (97 0 232))',
    [eachRow('select a from t order by id desc', '(sqlite_exec db "delete from t")')]: '((97 0 232) (233) (97))',
    [eachRow('delete from t returning a', '')]: '((97) (233) (97 0 232))',
    [`${exec('create table t(a); insert into t values (1)')} (setq q (sqlite_prepare db "select * from t"))
      (sqlite_exec db "alter table t add b default 2") (sqlite_step q) (sqlite_row q)`]: '("1" "2")',
    [exec("pragma encoding = 'utf-16'; select 'é' a")]: '(("a") ("é"))',
  });
});
