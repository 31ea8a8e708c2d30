import { describe, expect, test } from 'vitest';
import { errors, evaluate, munger, shell, values } from '../support';

const command = { command: true };
const output = (program, options?) => munger(['-e', program], options).stdout;

describe('programs', () => {
  values({
    '(list (system "true") (system "exit 4") (system "kill -9 $$") (system "exec 2>&-; no_such_program"))':
      '(0 4 137 127)',
    '(list (getstring "printf \'a\\0b\' | wc -c") (getstring "true"))': '("3\n" "")',
    '(with_input_process "printf \'b\\na\\n\'" (with_input_process "sort" (getchars 9)))': '"a\nb\n"',
    '(with_output_file "f" (with_output_process "sleep 0.2; tr a b" (print "aa"))) (getstring "cat f")': '"bb"',
    '(with_input_process "yes" (getline))': '"y\n"',
    '(with_output_file "f" (print "1\n2\n")) (with_input_file "f" (getline) (getstring "cat"))': '"2\n"',
    '(list (suffix (command_lookup "no_such_program")) (basename (command_lookup "sh")) (command_lookup "/") (rescan_path))':
      '("" "sh" "" 1)',
  });
  errors({
    '(system 1)': 'system: argument 1 must be a string',
    '(getstring (char 0))': 'getstring: argument 1 must be a string without NUL',
    '(pipe 3 "cat")': 'pipe: argument 1 must be 0, 1 or 2',
    '(with_input_process 1 1)': 'must be a string',
    '(with_output_process 1 1)': 'must be a string',
    '(command_lookup 1)': 'command_lookup: argument 1 must be a string without NUL, got 1',
    '(exec "true" 1)': 'exec: argument 2 must be a string without NUL, got 1',
    '(shexec)': 'shexec: takes 1 argument',
    '(fork)': 'fork: this needs the munger command',
  });

  test('a child shares streams that are in memory', () => {
    expect(evaluate('(print (getline)) (system "tr a-z A-Z") (print "!")', { input: 'a\nb\n' }).stdout).toBe('a\nB\n!');
  });

  test('a child inherits the current descriptors and no others', () => {
    const program =
      '(with_input_file "/dev/null" (with_error_file "e" (with_input_file "e" (system "ls /proc/$$/fd"))))';
    expect(output(program)).toBe(shell('ls /proc/$$/fd; true').stdout);
  });

  test('a child gets default signals and the original stack limit', () => {
    const probe = 'ulimit -s; grep SigIgn /proc/$$/status';
    const { stdout } = shell(`ulimit -Ss 4000; munger -e '(block) (system "${probe}") (shexec "${probe}")'`);
    expect(stdout.replace(/\t0+/g, ' 0')).toBe('4000\nSigIgn: 0\n'.repeat(2));
  });

  test('exit waits for a pipeline, even one that stderr shares', () => {
    expect(output('(pipe 1 "sort") (pipe 1 "tr a-z A-Z") (stderr2stdout) (println "b") (warn "a")')).toBe('A\nB\n');
    expect(output('(pipe 1 "cat") (stderr2stdout) (print 1) (resume 1) (resume 2) (print 2)')).toBe('12');
  });

  test('exec flushes, searches PATH, and returns a failure', () => {
    expect(output('(print (exec "/no/such") " ") (exec "echo" "a  b")')).toBe('No such file or directory a  b\n');
  });
});

describe('fork', () => {
  values(
    {
      '(zombies) (setq t (table)) (hash t 1 6) (setq p (fork)) (unless p (exit (lookup t 1))) (equal (wait p) (list p (quote EXITED) 6))':
        '1',
      '(zombies) (setq p (fork)) (unless p (sleep 9) (exit 0)) (list (wait p 1) (kill p 19) (cdr (wait p)) (kill p 9) (cdr (wait p)))':
        '((0 ECHILD) 1 (STOPPED 19) 1 (KILLED 9))',
      '(setq p (fork)) (unless p (exit 0)) (sleep 1) (list (wait p) (zombiesp) (zombies) (zombiesp) (nozombies))':
        '((-1 ECHILD) 0 1 1 1)',
      '(setq me (getpid)) (if (forkpipe 0) (getline) (print (eq (getppid) me)) (exit 0))': '"1"',
      '(unless (forkpipe 1) (with_output_file "f" (print (getline))) (exit 0)) (print "x") (resume 1) (getstring "cat f")':
        '"x"',
      '(random 2) (if (forkpipe 0) (eq (digitize (getline)) (random (maxidx))) (print (random (maxidx))) (exit 0))':
        '0',
      '(list (setpgid 0 0) (eq (getpgrp) (getpid)) (stringp (setpgrp 1 1)))': '(1 1 1)',
      '(zombies) (setq p (fork)) (unless p (sleep 9) (exit 0)) (setpgid p p) (list (killpg p 9) (cdr (wait (negate p))))':
        '(1 (KILLED 9))',
    },
    command,
  );
  errors({
    '(wait "1")': 'wait: argument 1 must be a fixnum',
    '(kill 4294967295 0)': 'kill: argument 1 must be a fixnum that fits 32 bits',
    '(killpg 1 0)': 'killpg: argument 1 must be a process group other than 1, which would mean every process, got 1',
    '(forkpipe 3)': 'forkpipe: argument 1 must be 0, 1 or 2',
    '(setpgid "a" 0)': 'setpgid: argument 1 must be a fixnum, got "a"',
  });

  test('pipes and forks leak no descriptor and no zombie', () => {
    const program = `
      (defun open_count () (system "ls /proc/$PPID/fd > open") (digitize (getstring "wc -l < open")))
      (setq before (open_count))
      (iterate 700 (with_input_process "true" (getline)) (with_output_process "true" 1) (getstring "true"))
      (iterate 100 (unless (fork) (exit 0)))
      (sleep 1)
      (print (- (open_count) before) (wait -1 1))`;
    expect(output(program)).toBe('0(-1 ECHILD)');
  });
});

describe('signals', () => {
  values(
    {
      '(list (sigtermp) (kill (getpid) 15) (sigtermp) (sigtermp))': '(0 1 1 0)',
      '(block) (kill (getpid) 2) (kill (getpid) 1) (unblock)': '1',
      '(sigtermp) (pipe 2 "sleep 0.3; kill $PPID") (list (> (sleep 30) 20) (sleep 0))': '(1 0)',
      '(kill 2147483647 0)': '"No such process"',
    },
    command,
  );

  test('SIGINT kills again after unblock, and SIGUSR1 opens no debugger', () => {
    const { stdout, stderr } = shell(
      `munger -e '(block) (unblock) (kill (getpid) 2)'; echo $?; munger -e '(kill (getpid) 10)'; echo $?`,
    );
    expect([stdout, /debugger/i.test(stderr)]).toEqual(['130\n138\n', false]);
  });
});

describe('the child connection', () => {
  values({
    '(list (child_running) (child_ready) (child_wait) (child_close) (child_eof))': '(0 0 0 1 "no child is open")',
    '(child_open "cat") (list (child_ready) (child_write "a" 1) (child_wait) (child_ready) (child_read) (child_running) (child_open "cat") (child_close))':
      '(0 1 1 1 "a1" 1 "a child is already open" 1)',
    '(child_open "cat") (child_write (getstring "head -c 3000000 /dev/zero")) (child_eof) (setq n 0) (while (setq s (child_read)) (inc n (length s))) (child_close) n':
      '3000000',
    '(child_open "cat > f") (child_write "kept") (child_close) (getstring "cat f")': '"kept"',
  });
  errors({
    '(child_read)': 'child_read: no child is open',
    '(child_write "a")': 'child_write: no child is open',
    "(child_write 'a)": 'child_write: argument 1 must be a string or a fixnum',
    '(child_open "cat") (child_eof) (child_write "a")': 'has been ended',
    '(child_open "true") (child_read) (child_write "a")': 'it has closed the connection',
    '(child_open 1)': 'child_open: argument 1 must be a string without NUL, got 1',
  });
});
