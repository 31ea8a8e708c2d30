// A built-in that reports failure by its value still does so, but a failure that nobody looks at is an error.
import { afterEach, describe, expect, test, vi } from 'vitest';
import { errors, evaluate, munger, shell, values } from '../support';

const FAILING = '(rename "absent" "b")';
const CAUSE = 'absent, b: No such file or directory';
const MOVE = `(defun move () ${FAILING})`;

afterEach(() => vi.unstubAllEnvs());

/** Each is tried at the top level, in a function and in a line loop, with the optimiser on and off. */
function outcomes(forms) {
  const programs = [forms, `(defun main () ${forms}) (main)`, `${MOVE} (while (getline) ${forms.replace(MOVE, '')})`];
  return ['1', '0'].flatMap((optimize) => {
    vi.stubEnv('MUNGER_OPTIMIZE', optimize);
    return programs.map((program) => evaluate(`${program} 1`, { input: 'a\n' }).error?.includes(CAUSE) ?? 'no error');
  });
}

test.each([
  FAILING,
  `(progn (setq a 1) ${FAILING})`,
  `(when ${FAILING} 1)`,
  `(unless ${FAILING} (die))`,
  `(setq a (not ${FAILING}))`,
  `(setq a (and ${FAILING} 1))`,
  `(or ${FAILING} (die))`,
  `(while ${FAILING} (break))`,
  `(prog1 ${FAILING} 1)`,
  `(protect ${FAILING} 1)`,
  `(setq a (protect 1 ${FAILING}))`,
  `(for (i 1 2) ${FAILING})`,
  `(each i '(1) ${FAILING})`,
  `(setq a (with_output_string ${FAILING}))`,
  `(eval '${FAILING})`,
  `(load_string "${FAILING.replaceAll('"', '\\"')}" "x")`,
  `(apply rename '("absent" "b"))`,
  `(call_with rename '("absent" "b"))`,
  `(foreach (curry rename "absent") '("b"))`,
  `(mapcar (curry rename "absent") '("b"))`,
  `(map rename '("absent") '("b"))`,
  `(setq a (with_transaction (sqlite_open ":memory:") ${FAILING}))`,
  `(defun f () (with_transaction (sqlite_open ":memory:") (return ${FAILING}))) (setq a (f))`,
  `(defmac m () '${FAILING}) (m)`,
  `${MOVE} (move)`,
  `${MOVE} (if (move) 1)`,
  `${MOVE} (defun f () (return (move)) 1) (f)`,
  `${MOVE} (defun f () (tailcall move)) (f)`,
  `${MOVE} (let () (tailcall move))`,
  `${MOVE} (defun f (n) (if n (f (- n 1)) (move))) (f 500)`,
])('%s is an error', (forms) => {
  expect(outcomes(forms)).toEqual(Array(6).fill(true));
});

test.each([
  `(ignore ${FAILING})`,
  `(setq a ${FAILING})`,
  `(when (stringp ${FAILING}) 1)`,
  `(setq a (or ${FAILING} 1))`,
  `(try ${FAILING} list)`,
  `(setq a (mapcar (curry rename "absent") '("b")))`,
  `(defun f () (map rename '("absent") '("b"))) (ignore (f))`,
  `(setq a (eval '${FAILING}))`,
  `(defmac m () ${FAILING}) (m)`,
  `${MOVE} (ignore (move))`,
  `${MOVE} (defun f () (let ((result (move))) result)) (f)`,
  `${MOVE} (defun f () (try (move) list)) (f)`,
  `${MOVE} (sort_by (lambda (_) (move)) '(1))`,
  `${MOVE} (setq a (let () (tailcall move)))`,
])('%s is not', (forms) => {
  expect(outcomes(forms)).toEqual(Array(6).fill('no error'));
});

describe('each kind of result', () => {
  const DB = '(setq db (sqlite_open ":memory:"))';
  errors({
    '(with_input_file "absent" 1) 1': 'with_input_file: absent: No such file or directory',
    '(redirect 1 "no/such") 1': 'redirect: no/such: No such file or directory',
    '(with_output_fd 999 1) 1': 'with_output_fd: Bad file descriptor',
    '(open) (read 0 "absent") 1': 'read: absent: No such file or directory',
    '(open) (write 0 0 "no/such" 0) 1': 'write: no/such: No such file or directory',
    '(open) (insert 1 "a" 0) (output 1 1 "exit 127") 1': 'output: the command could not be run',
    '(write_file "f" "") (mkdir "f") 1': 'mkdir: f: File exists',
    '(mkdir "lock") (when (mkdir "lock") 1)': 'mkdir: lock: File exists',
    '(mkdir "d") (mkdir "d/e") (rmdir "d") 1': 'rmdir: d: Directory not empty',
    '(spawn (list "./absent")) 1': 'spawn: No such file or directory',
    '(busy 0) 1': 'busy: there is no busymap',
    '(open) (insert 1 "a" 0) (filter_server 1 1 "./absent" 0) 1': 'filter_server: No such file or directory',
    [`${DB} (sqlite_exec db "select * from nope") 1`]: 'sqlite_exec: no such table: nope',
    [`${DB} (setq s (sqlite_prepare db "select abs(-9223372036854775808)")) (while (sqlite_step s))`]:
      'sqlite_step: integer overflow',
  });
  values({
    '(mkdir "d") (mkdir "d") (rmdir "d") (rmdir "d") (unlink "d") (unlink "d")': '"No such file or directory"',
    '(setq pid (spawn (list "true"))) (wait pid) (kill pid 0) (system "exit 3") 1': '1',
    '(open) (insert 1 "a" 0) (if (output 1 1 "exit 127") "sent" "not sent")': '"not sent"',
    '(list (with_input_file "absent" 1) (ignore 1))': '(-1 ())',
  });
});

test('the last form of a script, a test, a module and a handler is thrown away, but the top level prints its own', () => {
  const script = `echo '${FAILING}' > m.munger; echo '(deftest t ${FAILING})' > t.munger
    for args in m.munger '--test t.munger'; do munger $args &> out; echo $? $(grep -c '${CAUSE}' out); done
    for code in '(setq a (require "m"))' '(trap "HUP" (lambda () ${FAILING})) (setq a (kill (getpid) 1))' '(print (load "m.munger"))'; do
      munger -e "$code" 2> /dev/null; echo " $?"; done
    munger < m.munger`;
  expect(shell(script).stdout).toBe('1 1\n1 1\n 1\n 1\nNo such file or directory 0\n"No such file or directory"\n');
});

test.each([
  ['(sqlite_exec db "CREATE TABLE t (a)") (exit)', 1, /its writes are rolled back/],
  ['(sqlite_exec db "CREATE TABLE t (a)") (exit 3)', 3, /^$/],
  ['(sqlite_exec db "CREATE TABLE t (a)") (wait (spawn_call exit))', 0, /^$/],
  ['(exit)', 0, /^$/],
])('in a transaction, %s has the status %i', (forms, status, message) => {
  const result = munger(['-e', `(setq db (sqlite_open ":memory:")) (with_transaction db ${forms})`]);
  expect(result).toEqual({ stdout: '', stderr: expect.stringMatching(message), status });
});

test('a full disk is reported once', () => {
  for (const command of [`seq 99999 | munger --jsonl --to json`, `munger -e '(print 1) (flush_stdout)'`])
    expect(shell(`${command} > /dev/full`).stderr.match(/No space left/g)).toHaveLength(1);
});

describe('a file that is being read', () => {
  const attempt = (args) => shell(`seq 3 > f; seq 3 > g; munger ${args}; echo $? $(cat f)`);

  test.each([
    `-e '(with_input_file "f" (with_input_file "g" (redirect 1 "./f")))'`,
    `-e '(fd_open "f" "r") (fd_open "f" "w")'`,
    `-e '(with_error_file "f" 1)' < f`,
    `-e '(redirect 1 "f" 1) (truncate 0)' < f`,
    `-ne '(setq a (with_output_file "f" 1))' g f`,
  ])('is not emptied by %s', (args) => {
    expect(attempt(args)).toMatchObject({
      stdout: '1 1 2 3\n',
      stderr: expect.stringContaining('it is also an input'),
    });
  });

  test('may be once its end has been read', () => {
    expect(
      attempt(`-e '(with_input_file "f" (let ((all (getlines))) (with_output_file "f" (print (reverse all)))))'`)
        .stdout,
    ).toBe('0 ("3" "2" "1")\n');
  });
});

test.each([
  '(with_output_file "f" BODY) (print (read_file "f"))',
  '(print (with_output_string (stderr2stdout) BODY (resume 2)))',
  '(with_output_process "cat > f" (with_output_file "g" BODY)) (print (read_file "f") (read_file "g"))',
])('what a trap prints stays out of %s', (program) => {
  const trap = '(trap "HUP" (lambda () (print "<") (system "printf -") (warn "noted") (print ">")))';
  const body = '(print "a") (kill (getpid) 1) (print "b")';
  expect(munger(['-e', trap + program.replace('BODY', body)])).toEqual({
    stdout: '<->ab',
    stderr: 'noted\n',
    status: 0,
  });
});
