// Every way of forking, with a database open.
import { evaluate, MUNGER, munger, scratch, shell } from '../support';
import { READY, startServer } from '../servers';

const PRELUDE = (mode) => `
  (defun sql (text) (let ((result (sqlite_exec db text))) (if (stringp result) (die result) result)))
  (setq db (sqlite_open "t.db"))
  (sql "pragma journal_mode = ${mode}; pragma synchronous = off; create table t(a)")
  (setq add (sqlite_prepare db "insert into t values (random())"))
  (defun add_row () (let ((result (sqlite_step add))) (when (stringp result) (die result)) (sqlite_reset add)))
  (add_row)`;
const AFTER_PARENT = '(until (or (not (eq (getppid) parent)) (exists "go")) (pause 10000))';
const rowsIn = (cwd) =>
  evaluate(
    '(cadr (sqlite_exec (sqlite_open "t.db") "select count(distinct a), (select * from pragma_integrity_check) from t"))',
    { cwd },
  ).value;

function run(program, { args = [], cwd = scratch() } = {}) {
  return { ...munger(['-b', '(setq parent (getpid))', ...args, '-e', program], { cwd }), cwd };
}

describe.each(['wal', 'delete'])('with the journal mode %s', (mode) => {
  test.each([
    ['fork', `(unless (fork) (add_row) (pipe_ready) ${AFTER_PARENT} (add_row) (exit 0))`],
    [
      'its own connection',
      `(unless (fork) (setq db (sqlite_open "t.db")) (sql "insert into t values (1)") (pipe_ready) ${AFTER_PARENT} (sql "insert into t values (2)") (exit 0))`,
    ],
    ['spawn_call', `(spawn_call (lambda () (add_row) (pipe_ready) ${AFTER_PARENT} (add_row)))`],
    ['forkpipe', `(unless (forkpipe 0) (add_row) (pipe_ready) ${AFTER_PARENT} (add_row) (exit 0))`],
    [
      'a grandchild',
      `(unless (fork) (add_row) (when (fork) (exit 0)) (pipe_ready) ${AFTER_PARENT} (add_row) (exit 0))`,
    ],
  ])("%s: a child's rows outlive its parent", (_, forms) => {
    const ready = '(defun pipe_ready () (mkdir "ready"))';
    const { stderr, cwd } = run(`${PRELUDE(mode)} ${ready} ${forms} (until (exists "ready") (pause 10000))`);
    expect([stderr, rowsIn(cwd)]).toEqual(['', '("3" "ok")']);
  });

  test('daemonize', () => {
    const cwd = scratch({
      'd.munger': `${PRELUDE(mode)} (daemonize "d") (add_row) (mkdir "a") (until (exists "b") (pause 10000)) (add_row) (mkdir "c")`,
    });
    const wait = (name) => `timeout 20 sh -c 'until [ -e ${name} ]; do sleep 0.02; done'`;
    shell(
      `munger d.munger; ${wait('a')}; munger -e '(sqlite_exec (sqlite_open "t.db") "insert into t values (1)")'; mkdir b; ${wait('c')}`,
      { cwd },
    );
    expect(rowsIn(cwd)).toBe('("4" "ok")');
  });

  test.each([
    ['-j', ['-j', '2', '-ne', '(when line (add_row))']],
    ['parallel_fold', ['-e', '(parallel_fold (lambda () 0) (lambda (sum line) (when (chomp line) (add_row)) sum) +)']],
  ])('%s', (_, args) => {
    const cwd = scratch({ lines: `x\n${'\n'.repeat(100_000)}`.repeat(40) });
    const { stderr } = munger(['-b', `${PRELUDE(mode)} (next)`, ...args, 'lines'], { cwd });
    expect([stderr, rowsIn(cwd)]).toEqual(['', '("41" "ok")']);
  });

  test('HTTP workers', async () => {
    const cwd = scratch();
    const serve = `(http_serve 0 (lambda (r) (add_row) "ok") (list '("workers" 3) (list "ready" ${READY})))`;
    const { port, stop } = await startServer([MUNGER, '-e', `${PRELUDE(mode)} ${serve}`], cwd);
    const answers = Array.from({ length: 40 }, async () => (await fetch(`http://127.0.0.1:${port}/`)).text());
    expect(await Promise.all(answers)).toEqual(Array(40).fill('ok'));
    await stop();
    expect(rowsIn(cwd)).toBe('("41" "ok")');
  });

  test("a child's own connection works once the parent's transaction has ended", () => {
    const child = `(print (sqlite_exec db "select 1")) ${AFTER_PARENT} (setq db (sqlite_open "t.db")) (sql "insert into t values (2)")`;
    const { stdout, stderr, cwd } = run(`${PRELUDE(mode)} (sql "begin exclusive; insert into t values (1)")
      (unless (setq pid (fork)) ${child} (exit 0)) (sql "commit") (mkdir "go") (wait pid)`);
    expect(stdout).toContain('had an open transaction at the fork');
    expect([stderr, rowsIn(cwd)]).toEqual(['', '("3" "ok")']);
  });
});

const inChild = (before, forms) =>
  run(`${PRELUDE('wal')} ${before} (if (setq pid (fork)) (wait pid) (print ${forms}) (exit 0))`).stdout;

test.each([
  [
    '(sql "pragma foreign_keys = on; pragma main.cache_size(77)")',
    '(sql "select * from pragma_foreign_keys, pragma_cache_size")',
    '("1" "77")',
  ],
  [
    `(sql "attach 'u.db' as u; create table u.v as select 5 n") (mkdir "d") (chdir "d")`,
    '(sql "select n from u.v")',
    '("5")',
  ],
  ['(setq db (sqlite_open ":memory:")) (sql "create table m as select 4")', '(sql "select * from m")', '("4")'],
  [
    '(setq q (sqlite_prepare db "values (7), (8)")) (sqlite_step q)',
    '(sqlite_row q) (sqlite_step q)',
    '("7")the statement was among its rows',
  ],
  [
    '(setq q (sqlite_prepare db "select ?")) (sqlite_bind q 1 6) (sqlite_step q)',
    '(sqlite_reset q) (sqlite_step q) (sqlite_row q)',
    '11("6")',
  ],
  ['(sql "create temp table t(a)")', '(sqlite_exec db "select * from t")', 'had temporary tables'],
  [`(sql "attach ':memory:' as m")`, '(sqlite_exec db "select 1")', 'had a database in memory beside a file'],
  ['(rename "t.db" "moved.db")', '(sqlite_exec db "select 1") (exists "t.db")', "no longer the database's name0"],
])('after %s, a child', (before, forms, printed) => expect(inChild(before, forms)).toContain(printed));

test('daemonize refuses to leave a transaction behind', () => {
  expect(run(`${PRELUDE('wal')} (sql "begin") (daemonize "d")`)).toMatchObject({
    stderr: expect.stringContaining('daemonize: a database has an open transaction'),
    status: 1,
  });
});

test.runIf(process.getuid() === 0)('in a jail, SQLite, its forks, encodings and groups all work', () => {
  const text = '(length (recode "utf-8" "gb18030" "😀")) (cadr (matches (regcomp "(a*)*b") "aab"))';
  const { stdout, stderr } = run(`(chroot ".") (chdir "/") ${PRELUDE('wal')}
    (if (setq pid (fork)) (wait pid) (add_row) (exit 0)) (print (cadr (sql "select count(*) from t")) ${text})`);
  expect({ stdout, stderr }).toEqual({ stdout: '("2")4aa', stderr: '' });
});
