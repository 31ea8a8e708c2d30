import { describe, expect, test } from 'vitest';
import { errors, munger, scratch, shell, values } from '../support';
import { lacks } from '../tools.mjs';

const command = { command: true };
const serve = (body, address = '127.0.0.1') =>
  `(setq port (listen 0 "${address}")) (unless (fork) (accept) ${body} (exit 0)) (stop_listening)`;
const answer = '(setq all "") (while (setq s (child_read)) (setq all (concat all s))) all';
const lines = (...texts) => `(open) ${texts.map((text, index) => `(insert ${index + 1} "${text}" 0)`).join(' ')}`;
const BUFFER = '(setq l ()) (for (n (lastline) 1) (setq l (cons (retrieve n) l))) l';

describe('listening', () => {
  values(
    {
      [`${serve('(print (getpeername) (getline))')} (child_open "localhost" port) (child_write " a") (child_eof) ${answer}`]:
        '"127.0.0.1 a"',
      [`(listen_unix "s") (stop_listening) (listen_unix "s") (unless (fork) (accept) (print (getpeername)) (exit 0)) (child_open "s" 0) ${answer}`]:
        '"0"',
      '(with_output_file "f" 1) (list (listen_unix "f") (exists "f"))': '("Address already in use" 1)',
      '(setq fd (fd_listen 0)) (listen (fd_port fd) "127.0.0.1")': '"Address already in use"',
      '(list (stringp (listen "no_such_service" "127.0.0.1")) (listen 70000 "127.0.0.1") (stop_listening))':
        '(1 "a port is from 0 to 65535" 0)',
      '(listen 0 "127.0.0.1") (listen 0 "127.0.0.1")': '"a socket is already listening"',
      '(child_open "absent" 0)': '"No such file or directory"',
      [`${serve('')} (setq fd (fd_connect "127.0.0.1" port)) (fd_read fd 1) (eval_string "(with_output_fd fd (loop (print 1)))") 'alive`]:
        'alive',
    },
    command,
  );
  errors({
    '(accept)': 'accept: no socket is listening',
    "(listen 'http)": 'listen: argument 1 must be a port number',
    '(listen_unix 1)': 'listen_unix: argument 1 must be a string without NUL, got 1',
    '(child_open "localhost" ())': 'child_open: argument 2 must be a port',
  });

  test('IPv6', ({ skip }) => {
    if (munger(['-e', '(print (fixnump (fd_listen 0 "::1")))']).stdout !== '1')
      skip('this machine has no IPv6 loopback');
    expect(
      munger(['-e', `${serve('(print (getpeername))', '::1')} (child_open "::1" port) (print (child_read))`]).stdout,
    ).toBe('::1');
  });

  test('after SIGTERM, accept returns -1 and then exits', () => {
    expect(
      munger(['-e', '(listen 0 "127.0.0.1") (kill (getpid) 15) (print (accept)) (accept) (exit 9)']),
    ).toMatchObject({ stdout: '-1', status: 0 });
  });

  test('descriptors pass between processes', () => {
    const program = `(listen_unix "s")
      (unless (fork) (accept) (receive_descriptors) (print "got " (getline)) (exit 0))
      (child_open "s" 0) (send_descriptors) (child_read)`;
    expect(munger(['-e', program], { input: 'it' }).stdout).toBe('got it');
  });
  values({
    '(list (send_descriptors) (with_input_file "/dev/null" (stringp (receive_descriptors))))': '("no child is open" 1)',
  });
});

describe('SCGI', () => {
  const header = (text) => `(with_input_process "printf '${text}'" (list (get_scgi_header) (getline)))`;
  values({
    [header('7:A\\0b\\0C\\0\\0,body')]: '(("A" "b" "C" "") "body")',
    [`(car ${header('9:A\\0b\\0,')})`]: '0',
    [`(car ${header('2:A\\0,')})`]: '0',
    [`(car ${header('99999999:')})`]: '0',
    [`(car ${header('GET / HTTP/1.0')})`]: '0',
  });

  test.skipIf(lacks('nginx', 'curl'))('behind nginx', () => {
    const cwd = scratch({
      'app.munger': `(listen_unix "app") (accept) (setq h (get_scgi_header))
        (print "Status: 200 OK" (char 10) (char 10) (nth h 3) " " (getchars (digitize (cadr h))))`,
    });
    const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi']
      .map((kind) => `${kind}_temp_path $PWD;`)
      .join(' ');
    const script = `cat > conf <<END
      daemon off; master_process off; pid $PWD/pid; events {}
      http { access_log off; ${temporary} server { listen unix:$PWD/web;
        location / { scgi_param REQUEST_URI \\$request_uri; scgi_pass unix:$PWD/app; } } }\nEND
      timeout 20 munger app.munger & timeout 20 nginx -e stderr -c $PWD/conf & server=$!
      for _ in $(seq 200); do test -S app -a -S web && break; sleep 0.05; done
      curl -s --unix-socket web -d sent http://localhost/path; kill $server; wait`;
    expect(shell(script, { cwd }).stdout).toBe('/path sent');
  });
});

describe('daemons', () => {
  test('daemonize returns to the shell, and leads a session', () => {
    const program = `(print "before ") (daemonize "test") (print "lost") (warn "logged")
      (with_output_file "new" (print (syslog (quote DEBUG) "%s") (eq (getpid) (getpgrp)) (getline))) (rename "new" "done")`;
    const script = `munger -e '${program}'; echo $?; for _ in $(seq 200); do test -f done && break; sleep 0.05; done; cat done`;
    expect(shell(script)).toEqual({ stdout: 'before 0\n110', stderr: '', status: 0 });
  });
  values(
    {
      '(list (busy 0) (notbusy 0) (busyp 0) (nobusymap) (stringp (busymap 0)))': '(-1 -1 -1 -1 1)',
      '(zombies) (busymap 2) (busy 0) (unless (fork) (notbusy 0) (busy 1) (exit 0)) (wait -1) (list (busyp 0) (busyp 1) (busymap 1) (nobusymap) (busymap 1) (busyp 0))':
        '(0 1 -1 1 1 0)',
    },
    command,
  );
  errors({
    '(busymap 2) (busy 2)': 'busy: index 2 out of range',
    '(busymap 2) (busyp -1)': 'busyp: index -1 out of range',
    '(syslog \'INFO "a")': 'syslog: call daemonize first',
    '(syslog \'LOUD "a")': 'syslog: argument 1 must be one of ALERT',
    '(daemonize 1)': 'daemonize: argument 1 must be a string without NUL, got 1',
  });
});

describe('buffers and servers', () => {
  values(
    {
      [`${serve('(while (setq l (getline)) (print (upcase l 1))) (print "end")')} ${lines('a\n', 'b\n', 'c\n', 'd\n')}
        (list (filter_server 3 2 "127.0.0.1" port) (progn ${BUFFER}))`]: '(3 ("a\n" "C\n" "B\n" "end" "d\n"))',
    },
    command,
  );
  values({
    [`${lines('a')} (list (filter_server 1 1 "absent" 0) (lastline))`]: '("No such file or directory" 1)',
    [`${lines('HTTP/1.0 200 OK\r\n', '\r\n', 'x\n')} (remove_http_stuff) ${BUFFER}`]: '("x\n")',
    [`${lines('HTTP/1.1 200 OK\r\n', 'Transfer-Encoding: chunked\r\n', '\r\n', '3;x=y\r\n', 'a\n', 'b\r\n', '1\r\n', 'c\r\n', '0\r\n', '\r\n')} (remove_http_stuff) ${BUFFER}`]:
      '("a\n" "bc")',
    [`${lines('text\n', '\n')} (remove_http_stuff) (lastline)`]: '2',
  });
  errors({
    '(open) (filter_server 1 1 "localhost" 1)': 'filter_server: retrieve: there is no line 1: the buffer is empty',
    [`${lines('HTTP/1.1 200 OK\n', 'transfer-encoding: chunked\n', '\n', 'zz\n')} (remove_http_stuff)`]:
      "a chunk's size was expected",
  });
});

describe('descriptors', () => {
  const pipe = '(setq ends (fd_pipe)) (setq r (car ends)) (setq w (cadr ends))';
  values({
    '(fd_write (fd_open "f" "w") "ab") (fd_write (fd_open "f" "a") "c") (setq fd (fd_open "f" "r")) (list (fd_read fd 2) (fd_read fd 9) (fd_read fd 9) (fd_close fd))':
      '("ab" "c" 0 1)',
    '(list (fd_open "absent" "r") (fd_close 9999) (fd_write 9999 "a") (fd_dup 9999) (fd_accept 9999) (with_input_fd 9999 1))': `("No such file or directory"${' "Bad file descriptor"'.repeat(5)})`,
    [`${pipe} (with_output_fd w (println 1) (println 2) (print 3)) (fd_close w)
      (list (with_input_fd r (getline)) (length (car (select (list r) () 0))) (fd_read r 1) (with_input_fd r (getchars 9)))`]:
      '("1\n" 1 "2" "\n3")',
    [`${pipe} (equal (select (list r) (list w)) (list () (list w)))`]: '1',
    [`${pipe} (fd_close r) (fd_write w "a")`]: '"Broken pipe"',
    '(select () () 1)': '(() ())',
    '(select (list 9999) ())': '"descriptor 9999 is not open"',
    '(setq l (fd_listen 0)) (setq c (fd_connect "127.0.0.1" (fd_port l))) (setq s (fd_accept l)) (fd_write (fd_dup c) "hi") (fd_read s 9)':
      '"hi"',
  });
  // Stopping and continuing the process wakes each of Node's threads.
  const pause = '(system "kill -STOP $PPID; sleep 0.05; kill -CONT $PPID; sleep 0.05")';
  values(
    {
      '(fd_dup (fd_open "f" "w") 9) (system "printf x >&9") (getstring "cat f")': '"x"',
      [`(setq fd (fd_dup (fd_open "f" "w") 99)) (for (n 3 30) (fd_dup fd n)) ${pause} (getstring "cat f")`]: '""',
      [`(for (n 3 30) (ignore (fd_close n))) ${pause}`]: '0',
    },
    command,
  );
  errors({
    '(fd_open "f" "rw")': 'fd_open: argument 2 must be "r", "w" or "a"',
    '(fd_read 9999 1)': 'fd_read: descriptor 9999: Bad file descriptor',
    '(fd_close "x")': 'fd_close: argument 1 must be a descriptor, got "x"',
    "(select '(a) ())": 'select: argument 1 must be a descriptor',
    '(with_output_fd -1 1)': 'with_output_fd: argument 1 must be a descriptor',
    '(fd_listen ())': 'fd_listen: argument 1 must be a port',
  });

  test('select takes more descriptors than select(2) can', () => {
    const program =
      '(setq rs ()) (iterate 700 (setq p (fd_pipe)) (setq rs (cons (car p) rs))) (fd_write (cadr p) "x") (print (equal (select rs ()) (list (list (car p)) ())))';
    expect(munger(['-e', program]).stdout).toBe('1');
  });
});
