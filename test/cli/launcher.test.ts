// What the command keeps of the world that started it, and how it stands a change of Node.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MUNGER, munger, ROOT, scratch, shell } from '../support';
import { lacks } from '../tools.mjs';

test('an ignored signal stays ignored, in children too', () => {
  const program = '(kill (getpid) 1) (system "kill -HUP $$; echo child") (print "alive")';
  expect(shell(`nohup munger -e '${program}' 2>/dev/null`).stdout).toBe('child\nalive');
  expect(shell(`munger -e '${program}'; echo $?`).stdout).toBe('129\n');
});

test.each(['', 'ulimit -s 8192;'])('inherited descriptors reach children %s', (limit) => {
  const script = `${limit} munger -e '(system "cat <&3") (exec "cat" "/dev/fd/17")' 3<a 17<b`;
  expect(shell(script, { cwd: scratch({ a: 'three', b: 'seventeen' }) }).stdout).toBe('threeseventeen');
});

test('the environment and the name of the command arrive as they were', () => {
  const env = { NODE_EXTRA_CA_CERTS: '/no/such/file' };
  const { stdout, stderr } = munger(['-e', '(println (current)) (system "env | grep -E \'MUNGER|CERTS\'")'], { env });
  expect({ stdout, stderr }).toEqual({ stdout: `${MUNGER}\nNODE_EXTRA_CA_CERTS=/no/such/file\n`, stderr: '' });
});

test('without node on PATH, it starts the one that built it', () => {
  expect(munger(['-e', '(print 1)'], { env: { PATH: '/nowhere' } }).stdout).toBe('1');
});

test.skipIf(lacks('busybox'))("a script starts through BusyBox's env", () => {
  expect(shell('busybox env munger s', { cwd: scratch({ s: '(print 1)' }) }).stdout).toBe('1');
});

function copyOfBuild() {
  const cwd = scratch();
  cpSync(join(ROOT, 'dist'), join(cwd, 'dist'), { recursive: true });
  return cwd;
}

test('the launcher is built also where there is no static C library', () => {
  const cwd = copyOfBuild();
  for (const folder of ['scripts', 'src/cli']) cpSync(join(ROOT, folder), join(cwd, folder), { recursive: true });
  writeFileSync(join(cwd, 'cc.sh'), 'case "$*" in *-static*) echo no libc.a >&2; exit 1;; esac; exec cc "$@"');
  const script = `CC='sh cc.sh' node scripts/build-native.mjs launcher && dist/munger-${process.arch} -e '(print 1)'`;
  expect(shell(script, { cwd })).toEqual({ stdout: '1', stderr: '', status: 0 });
});

test("another Node's code cache is not used", () => {
  const cwd = copyOfBuild();
  const cache = readFileSync(join(cwd, 'dist/cli.cache'));
  // V8 checks only the head of a cache, and would crash on this body.
  cache[3] ^= 1;
  writeFileSync(join(cwd, 'dist/cli.cache'), cache.fill(0xee, 100));
  expect(shell(`dist/munger -e '(print 1)'`, { cwd })).toMatchObject({ stdout: '1', status: 0 });
});

test.each([
  ['(sqlite_open "t.db")', /install it with: npm install .* --prefix '.*' 'better-sqlite3@/],
  ['(recode "utf-8" "latin1" "a")', /the package iconv-lite did not load .* install Munger again/],
])('without its package, %s says what to do', (form, advice) => {
  expect(shell(`dist/munger -e '${form}'`, { cwd: copyOfBuild() }).stderr).toMatch(advice);
});

test('with SQLite unbuilt, only that fails', () => {
  const cwd = copyOfBuild();
  for (const path of ['better-sqlite3/lib', 'better-sqlite3/package.json', 'bindings', 'file-uri-to-path'])
    cpSync(join(ROOT, 'node_modules', path), join(cwd, 'node_modules', path), { recursive: true });
  expect(shell(`dist/munger -e '(print 1) (sqlite_open "t.db")'`, { cwd })).toMatchObject({
    stdout: '1',
    stderr: expect.stringContaining(
      `not been built; build it with: npm run install --prefix '${cwd}/node_modules/better-sqlite3'`,
    ),
  });
});

test('the packed command chooses its launcher, also through a link', () => {
  const cwd = copyOfBuild();
  const script = `cp ${ROOT}/src/cli/choose-launcher.sh dist/munger; ln -s dist/munger link
    ./link -e '(print (arguments))' 'a b' ''; rm dist/munger-*; ./link -e '(print 2)'`;
  expect(shell(script, { cwd }).stdout).toBe('("a b" "")2');
});

test('the addon asks for no glibc that is newer than 2.28', () => {
  const versions = readFileSync(`${ROOT}/dist/syscalls-${process.arch}.node`, 'latin1').match(/(?<=\0GLIBC_2\.)\d+/g);
  expect(Math.max(...versions)).toBeLessThanOrEqual(28);
});

describe('where the package has no code cache', () => {
  const WATCH = `const vm = require('node:vm');
    vm.Script = class extends vm.Script {
      constructor(...args) { super(...args); require('node:fs').writeSync(2, this.cachedDataRejected + '\\n'); }
    };`;
  const afterFirstRun = (change) => {
    const cwd = copyOfBuild();
    writeFileSync(join(cwd, 'watch.cjs'), WATCH);
    const run = `dist/munger -pe '(upcase line)' <<<a`;
    return shell(`rm dist/cli.cache; ${run}; ${change}; NODE_OPTIONS='-r ./watch.cjs' ${run} 2>&1 | sort -u`, {
      cwd,
      env: { HOME: cwd },
    }).stdout;
  };

  test("the first run leaves one in the user's folder", () => expect(afterFirstRun(':')).toBe('A\nA\nfalse\n'));
  test('one that others can write is not used', () =>
    expect(afterFirstRun('chmod a+w .cache/munger/*')).toBe('A\nA\nundefined\n'));
  test('it runs with no such folder', () => expect(afterFirstRun('HOME=/nowhere')).toBe('A\nA\nundefined\n'));
});

test('running out of memory loses no output', () => {
  const program = '(print "so far") (setq all ()) (while 1 (setq all (cons 1 all)))';
  expect(munger(['-e', program], { env: { NODE_OPTIONS: '--max-old-space-size=64' } })).toEqual({
    stdout: 'so far',
    stderr: 'munger: out of memory\n',
    status: 1,
  });
});

test.skipIf(lacks('perl'))('a blocked write sleeps after SIGTERM has been caught', () => {
  const program = '(sigtermp) (with_output_file "pid" (print (getpid))) (print (format "%500000s" ""))';
  const nonBlocking = 'use Fcntl; fcntl(STDOUT, F_SETFL, O_NONBLOCK); exec @ARGV';
  const watch = `head -c 1 >/dev/null; pid=$(cat pid); kill $pid; sleep 0.2
    for turn in 1 2 3; do sleep 0.05; cut -d' ' -f3 /proc/$pid/stat; done; cat >/dev/null`;
  expect(shell(`perl -e '${nonBlocking}' munger -e '${program}' | (${watch})`).stdout).toBe('S\nS\nS\n');
});

test('getchar leaves the rest of a pipe to a child', () => {
  expect(shell(`echo abc | munger -e '(print (getchar)) (system "cat")'`).stdout).toBe('97bc\n');
});

test("Node's own descriptors are not open to a program, unless it replaces them", () => {
  const uses = `(for (fd 3 9)
    (println (try (fd_read fd 1) (lambda (kind detail) "refused")) " " (fd_write fd "12345678") " " (fd_dup fd) " "
             (stringp (select (list fd) () 0)) (stringp (with_input_fd fd 1)) (stringp (fd_dup 99 fd))))
    (fd_dup 1 3) (fd_write 3 "mine")`;
  const { stdout } = shell(`munger -e '${uses}' 3<&- 4<&- 5<&- 6<&- 7<&- 8<&- 9<&-`);
  expect(stdout).toBe(`${'refused Bad file descriptor Bad file descriptor 111\n'.repeat(7)}mine`);
});

test.for([
  ['cut short', (cache) => cache.subarray(0, cache.length >> 1)],
  ['empty', () => ''],
])('a code cache that is %s is not used', ([, damage]) => {
  const cwd = copyOfBuild();
  writeFileSync(join(cwd, 'dist/cli.cache'), damage(readFileSync(join(cwd, 'dist/cli.cache'))));
  expect(shell(`echo ab | dist/munger -pe '(gsub "a" "b" $1)'`, { cwd })).toMatchObject({ stdout: 'bb\n', status: 0 });
});

test.for(['-e', '-ne'])(
  'under %s, V8 accepts the cache of every part of the bundle, however late it is needed',
  (flag) => {
    const watch = `const vm = require('node:vm');
    vm.Script = class extends vm.Script {
      constructor(...args) { super(...args); require('node:fs').writeSync(2, this.cachedDataRejected + ' '); }
    };`;
    const cwd = scratch({ 'watch.cjs': watch });
    const program = '(iterate 1000000 (setq kept (list 1 2 3))) (regcomp "a") (json_decode "1")';
    const { stderr } = munger([flag, program], { cwd, input: 'a\n', env: { NODE_OPTIONS: '--require ./watch.cjs' } });
    expect(stderr).toMatch(/^(false ){4,}$/);
  },
);

test("a loop has a fresh seed for V8's hashes", () => {
  const { stdout } = munger(['-ne', '(print (read_file "/proc/self/cmdline"))'], { input: 'a\n' });
  expect(stdout).toContain('--single-threaded');
  expect(stdout).not.toContain('rehash');
});

test("a script's arguments reach it, also those that Node has a use for", () => {
  const args = ['--experimental-config-file=x', '--env-file=x', '\x01--env-file', '\x01'];
  expect(munger(['-e', '(print (join " " (arguments)))', 'a', ...args])).toEqual({
    stdout: `a ${args.join(' ')}`,
    stderr: '',
    status: 0,
  });
});

test('a closed stdout or stdin is a failure, if it is used', () => {
  const script = `munger -e '(print 1)' >&-; echo $?; munger -pe line <&-; echo $?; munger -e 1 >&- <&-; echo $?`;
  expect(shell(script)).toMatchObject({
    stdout: '1\n1\n0\n',
    stderr: expect.stringMatching(/stdout: Bad file[^]*stdin: Bad file/),
  });
});
