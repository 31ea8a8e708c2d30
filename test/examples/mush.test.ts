import { LIB, munger, scratch, shell } from '../support';

const FILES = { 'a.x': 'one\n', 'b.x': 'two\n', 'c d.y': '', '.hidden.x': '', 'sub/e.x': '', '*.z': '', 'q.z': '' };
const mush = (args: string[], input = '') => munger([`${LIB}/mush.munger`, ...args], { cwd: scratch(FILES), input });

test.each([
  'echo "b  a" | tr a-z A-Z | cat > out && cat < out; echo more >> out; cat out',
  'false && echo no || echo yes; true || echo no && echo $?; false',
  'ls absent 2> err; wc -l < err; ls absent 2>&1 > out | wc -l; echo x 3> f >&3; cat f; > g; ls g',
  'sh -c "echo x >&3" 3> f; cat f; cd absent 2> err || wc -l < err; echo back',
  String.raw`printf '[%s]' 'a  $b' "c\"\$\\\d" e\ f '' "" g#h $ a"b"'c' # comment`,
  'v=" a  b "; e=; printf "[%s]" $v "$v" x${v}y $e "$e" $e$e ""$v',
  'v="a; echo b | c > d \'e\' \\$HOME ~"; echo $v; ls',
  'printf "[%s]" *.x "*".x \\*.z "*"* *.y */*.x ?.x [ab].x "[ab]".x *.none; p=*.x; echo $p "$p"',
  'echo ~ ~/x "~" a~ ~"x" ~no_such_user; p=~/y; echo $p',
  'a=1; printenv a; export a; printenv a; a=2 printenv a; echo $a; unset a; printenv a',
  'v="a b"; export w=$v later; later=1; printenv w later; x=1 y=$x; echo $y; echo z=1',
  'cd sub; ls; cd ..; cd sub | cat; ls sub; cd - > /dev/null; ls',
  'sh -c "exit 3" & wait $!; echo $?; true && echo later & wait; echo end',
  'sleep 30 & kill $!; wait $!; echo $?',
  'sh -c "test \\$PPID = $$" && echo same',
  'no_such_command; echo $?; ./a.x; echo $?; ./sub; echo $?; ./absent; echo $?; ""',
  "sh -c 'kill -9 $$'; echo $?; yes | head -1",
  'echo a |\n\ncat &&\necho "b\nc" d\\\ne \\\n f\n\n# comment\nexit 7\necho no',
  'false; exit',
  '',
])('runs %j as sh does', (command) => {
  const { stdout, status } = shell('exec /bin/sh -c "$COMMAND"', { cwd: scratch(FILES), env: { COMMAND: command } });
  expect(mush(['-c', command])).toMatchObject({ stdout, status });
});

test.each([
  ['echo a; | b', 'unexpected |'],
  ['echo a;; b', 'unexpected ;'],
  ['echo a &&', 'a command must follow &&'],
  ['echo a >', 'a word must follow >'],
  ['echo "a', 'unclosed "'],
  ["echo 'a", "unclosed '"],
  ['echo a )', 'unexpected )'],
  ['echo $(ls)', '$( is not supported'],
  ['echo ${a:-b}', '${a:-b} is not supported'],
  ['if true; then echo a; fi', 'if is not supported'],
  ['(println 1', 'unclosed ('],
])('%s is a syntax error, and none of it runs', (command, cause) => {
  expect(mush(['-c', command])).toEqual({ stdout: '', stderr: `mush: -c:1: syntax error: ${cause}\n`, status: 2 });
});

test.each([
  ['absent', 'absent: command not found', 127],
  ['PATH=. a.x', 'a.x: Permission denied', 126],
  ['cat < absent', 'absent: No such file or directory', 1],
  ['echo a >&5', '5: Bad file descriptor', 1],
  ['cd a.x', 'cd: a.x: Not a directory', 1],
  ['export 1a', 'export: 1a: not a variable name', 1],
  ['fg', 'fg: no job control', 1],
  ['wait %4', 'wait: %4: no such job', 127],
])('%s says what is wrong', (command, message, status) => {
  expect(mush(['-c', command])).toEqual({ stdout: '', stderr: `mush: ${message}\n`, status });
});

test('a script gets its arguments, and stops at a syntax error', () => {
  const cwd = scratch({ script: 'echo $0 $# "$2"\n\n;\necho no\n' });
  expect(munger([`${LIB}/mush.munger`, 'script', 'a', 'b  c'], { cwd })).toEqual({
    stdout: 'script 2 b  c\n',
    stderr: 'mush: script:3: syntax error: unexpected ;\n',
    status: 2,
  });
  expect(mush(['absent']).status).toBe(127);
});

test('commands on stdin leave the following lines for what they run', () => {
  const long = 'x'.repeat(5000);
  expect(mush([], `echo ${long}\n;\necho $?\ncat &\nwait\ncat\nthe rest\n`).stdout).toBe(`${long}\n2\nthe rest\n`);
});

test('Munger keeps its definitions, and cannot break the shell', () => {
  const lines = [
    '(setq list 1) (setq jobs 2) (setq car 3) (defun run_line (x)',
    '  (+ x 1)) ; )',
    'echo a | cat',
    '(println list jobs car (run_line 3))',
    '(no_such_function)',
    'echo $?',
    '(break)',
    '(throw 1)',
    'echo alive',
  ];
  const { stdout, stderr } = mush([], lines.join('\n'));
  expect(stdout).toBe('a\n1234\n1\nalive\n');
  expect(stderr).toContain('no_such_function');
});

test('answers --help', () => {
  expect(mush(['--help'])).toMatchObject({ stdout: expect.stringMatching(/^usage: mush /), status: 0 });
});
