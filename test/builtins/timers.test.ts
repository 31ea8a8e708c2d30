import { childrenOf, dial, READY, startServer } from '../servers';
import { errors, munger, MUNGER, scratch, shell, values } from '../support';

const command = { command: true };
const serve = (code, options = '') =>
  startServer([MUNGER, '-e', `${code} (http_serve 0 answer (table "ready" ${READY} ${options}))`], scratch());
const get = async (port, path = '/') => (await fetch(`http://127.0.0.1:${port}${path}`)).text();

values(
  {
    '(setq n 0) (setq t (every 0.01 (lambda () (when (eq (inc n) 3) (cancel t))))) (while (< n 3) (sleep 0.01)) (sleep 0.05) n':
      '3',
    "(setq seen ()) (each (s n) '((0.03 c) (0 a) (0 b)) (after s (lambda () (setq seen (cons n seen))))) (sleep 0.1) seen":
      '(c b a)',
    '(setq t (after 0 (lambda () (exit 3)))) (list (cancel t) (cancel t) (sleep 0.01))': '(1 0 0)',
    '(setq t (after 0 list)) (sleep 0) (cancel t)': '0',
    '(setq t (after 0 list)) (require "options") (cancel t)': '1',
    '(setq n 0) (after 0 (lambda () (inc n))) (for (i 1 2000000) i) n': '0',
    '(setq n 0) (defun again () (inc n) (after 0 again)) (again) (sleep 0) n': '2',
    '(setq inside 0) (after 0 (lambda () (setq inside 1) (sleep 0.05) (setq inside 0))) (after 0.01 (lambda () (setq saw inside))) (sleep 0.1) (sleep 0) saw':
      '0',
    '(after 0.01 (lambda () (throw "late"))) (catch (sleep 30))': '"late"',
    '(after 0 (lambda () (car 1))) (try (progn (sleep 0.01) "goes on") list)': '"goes on"',
    '(after 0 (lambda () (defun car (x) "new"))) ((lambda () (sleep 0.01) (car (list 1))))': '"new"',
    '(setq t (nanoseconds)) (sleep 0.05) (>= (- (nanoseconds) t) 50000000)': '1',
    '(setq got 0) (trap "USR1" (lambda () (inc got))) (kill (getpid) "USR1") (kill (getpid) "sigusr1") got': '2',
  },
  command,
);

errors(
  {
    '(every 0 list)': 'every: argument 1 must be a number of seconds above 0, got 0',
    '(after -1 list)': 'after: argument 1 must be a number of seconds that is not negative, got -1',
    '(sleep -0.5)': 'sleep: argument 1 must be a number of seconds that is not negative, got -0.5',
    '(cancel 1)': 'cancel: argument 1 must be a timer, got 1',
    '(kill (getpid) "NOPE")': 'kill: argument 2 must be the number or the name of a signal, got "NOPE"',
    '(after 0 (lambda () (die "too slow"))) (sleep 30)': 'too slow',
    '(follow "." list)': 'follow: . is not a regular file',
    '(follow "" list)': 'follow: "" is not the name of a file',
    '(follow "a" list \'(("start" 1)))': 'follow: unknown option "start"; the options are "from_start"',
  },
  command,
);
errors({ '(every 1 list)': 'every: this needs the munger command' });

test.each([
  '(getline)',
  '(getchars 1)',
  '(select (list 0) () 9000)',
  '(system "exec sleep 3 >&- 2>&-")',
  '(run (list "sleep" "3"))',
  '(listen 0 "127.0.0.1") (accept)',
  '(tcp_serve 0 list)',
  '(tcp_serve 0 list (table "workers" 1))',
])('a timer runs during %s', (wait) => {
  const program = `(after 0.05 (lambda () (println "tick") (exit 0))) ${wait} (println "over")`;
  expect(shell(`mkfifo f; munger -e '${program}' <>f`).stdout).toBe('tick\n');
});

test('missed turns are not made up, and later ones keep to the beat', () => {
  const program = `(setq start (nanoseconds))
    (every 0.2 (lambda () (println (/ (- (nanoseconds) start) 200000000))))
    (while (< (- (nanoseconds) start) 900000000) 0)
    (sleep 0.4)`;
  expect(munger(['-e', program]).stdout).toMatch(/^4\n5\n6\n(7\n)?$/);
});

test('a fork does not inherit a timer', () => {
  const program = '(after 0.05 (lambda () (println "once"))) (setq pid (fork)) (sleep 0.2) (when pid (wait pid))';
  expect(munger(['-e', program]).stdout).toBe('once\n');
});

test('what a timer prints goes around a with_ redirection, and is written while the program waits', () => {
  const program = '(after 0 (lambda () (println "tick"))) (with_output_string (sleep 5))';
  expect(shell(`timeout 2 munger -e '${program}' | cat`).stdout).toBe('tick\n');
});

test('the end of its reader ends a program whose timer prints', () => {
  expect(
    shell(`munger -e '(every 0.01 (lambda () (println "y"))) (sleep 30)' | head -1; echo \${PIPESTATUS[0]}`).stdout,
  ).toBe('y\n141\n');
});

test('a timer that fails is reported, has its redirections and transaction undone, and runs again', () => {
  const program = `(setq db (sqlite_open ":memory:")) (sqlite_query db "create table t(n)") (setq n 0)
    (every 0.01 (lambda () (inc n) (redirect 1 "lost") (sqlite_query db "begin; insert into t values (1)") (car n)))
    (while (< n 2) (sleep 0.01))
    (print (sqlite_query db "select * from t"))`;
  expect(munger(['-e', program])).toMatchObject({
    stdout: '()',
    stderr: expect.stringMatching(/car: .* got 1[^]*rolled back[^]*got 2/),
    status: 0,
  });
});

test.each(['lines', 'lines.gz', 'wide'])('a timer with a line loop leaves the loop over %s alone', (file) => {
  const script = `seq 300000 >lines; gzip -k lines; iconv -t utf-16 lines >wide; seq 5000 | tr 0-9 a-j >other
    munger -b '(every 0.0001 (lambda () (with_input_file "other" (while (setq x (getline)) (when (~ x "^bja") (break))))))' -pe line ${file} | cmp - lines`;
  expect(shell(script)).toMatchObject({ stdout: '', stderr: '', status: 0 });
});

test('a timer that fails does not end the JSON that is being written', () => {
  const script = `(echo a; seq 200000) >n.csv; munger --to json n.csv >plain
    munger -b '(every 0.001 (lambda () (car 1)))' --to json -w 1 n.csv 2>said | cmp - plain && test -s said`;
  expect(shell(script)).toMatchObject({ stdout: '', status: 0 });
});

describe('in a server', () => {
  test('a timer never runs inside a handler', async () => {
    const { port } = await serve(`(setq n 0) (every 0.005 (lambda () (inc n)))
      (defun answer (request) (let ((before n)) (sleep 0.05) (stringify (- n before) " " (> n 0))))`);
    await get(port);
    expect(await get(port)).toBe('0 1');
  });

  test.each(['(car 1)', '(die "no")', '(throw 1)', '(sleep 0.05)'])(
    'a timer that does %s leaves it serving',
    async (form) => {
      const { port, stop } = await serve(
        `(setq n 0) (every 0.005 (lambda () (inc n) ${form})) (defun answer (request) (stringify n))`,
      );
      await expect.poll(async () => Number(await get(port))).toBeGreaterThan(2);
      expect(await stop()).toBe(0);
    },
  );

  test('a timer runs only in the process that set it', async () => {
    const code = '(every 0.01 (lambda () (println (getpid)))) (defun answer (request) "")';
    const { pid, stdout } = await serve(code, '"workers" 2');
    await expect
      .poll(() => childrenOf(pid).length === 2 && stdout().split('\n').length > 20, { timeout: 9000 })
      .toBe(true);
    expect([...new Set(stdout().trim().split('\n'))]).toEqual([`${pid}`]);
  });

  test('a timer can send to the clients of tcp_serve', async () => {
    const code = `(every 0.02 (lambda () (each client (tcp_clients) (tcp_send client "tick")))) (tcp_serve 0 list (table "ready" ${READY}))`;
    const { port } = await startServer([MUNGER, '-e', code]);
    const client = dial(port);
    expect(await client.next()).toMatch(/^tick/);
    client.socket.destroy();
  });

  test('an error in a trap is reported, and die there still ends it', async () => {
    const server = await serve(
      '(trap "HUP" (lambda () (car 1))) (trap "INT" (lambda () (die "bye"))) (defun answer (request) "up")',
    );
    server.child.kill('SIGHUP');
    await expect.poll(server.complaints).toContain('car: argument 1');
    expect(await get(server.port)).toBe('up');
    server.child.kill('SIGINT');
    await expect.poll(() => server.child.exitCode).toBe(1);
  });
});
