import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { ENV, munger, MUNGER, scratch, shell } from '../support';

const rowOf = (report, label) => {
  const [work, waiting] = report
    .split('\n')
    .find((line) => line.includes(label))
    .trim()
    .split(/ +/)
    .slice(1, 3)
    .map(Number);
  return { work, waiting };
};

test('counts waiting apart from work, by function and line', () => {
  const text = `(defun nap ()\n  (sleep 0.3))\n(defun sorted ()\n  (sortlist (reverse (range 1 300000))))\n(nap) (sorted) (print "done") (exit 3)`;
  const { stdout, stderr, status } = munger(['--profile', 's.munger'], { cwd: scratch({ 's.munger': text }) });
  expect([stdout, status]).toEqual(['done', 3]);
  const nap = rowOf(stderr, 's.munger:2  (sleep 0.3))');
  expect(nap.waiting).toBeGreaterThan(5 * nap.work);
  expect(rowOf(stderr, 's.munger:4  (sort').work).toBeGreaterThan(0);
  expect(stderr).toMatch(/ {2}nap\n.* {4}s.munger:2/);
});

test('the rest of a wait is not charged to the timer or handler that has run in it', () => {
  const begin = '(defun brief ((x)) (length x))\n(after 0 brief) (after 0.3 (curry kill (getpid) "TERM"))';
  const { stderr } = munger(['--profile', '-b', begin, '-e', '(http_serve 0 brief)']);
  expect(stderr.split('\n')[2]).toContain('(http_serve');
});

test('names a function that has been inlined in a line loop', () => {
  const begin = '(defun costly (text) (digest "sha512" text))';
  const { stderr } = shell(`seq 100000 | munger --profile -b '${begin}' -ne '(costly line)'`);
  expect(stderr.split('\n')[1]).toMatch(/ costly$/);
});

test('reports after an error too', () => {
  expect(munger(['--profile', '-e', '(car 1)']).stderr).toMatch(/^-e:1:1: car[^]*\(all\)\n$/);
});

async function signalled(signal, args) {
  const child = spawn('bash', ['-c', 'ulimit -c 0; exec "$@"', '-', MUNGER, ...args], {
    env: ENV,
    timeout: 30_000,
    killSignal: 'SIGKILL',
  });
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  await once(child.stderr, 'data');
  await setTimeout(300);
  child.kill(signal);
  return { ending: (await once(child, 'close'))[1], stderr };
}

test('reports on Ctrl-C', async () => {
  const { ending, stderr } = await signalled('SIGINT', [
    '--profile',
    '-e',
    '(defun spin () (while 1 (inc n))) (setq n 0) (warn 1) (spin)',
  ]);
  expect([ending, stderr]).toEqual(['SIGINT', expect.stringMatching(/ spin\n[^]*\(all\)/)]);
});

test.each(['(while 1 (setq n (+ n 1)))', '(while 1 0)', '(sleep 20)', '(getline)'])(
  'SIGQUIT shows the calls under way in %s',
  async (form) => {
    const program = `(defun inner (n)\n${form})\n(defun outer () (inner 0) 1)\n(warn 1) (outer)`;
    const { ending, stderr } = await signalled('SIGQUIT', ['-e', program]);
    expect(stderr).toMatch(
      /^1\n-e:[12]:\d+: SIGQUIT came here\n[^]*in inner, called at -e:3:17\n {2}in outer, called at -e:4:10\n$/,
    );
    expect(ending).toBe('SIGQUIT');
  },
);

test('a process that started with SIGQUIT ignored goes on', () => {
  const script = `munger -e '(defun nap () (write_file "up" "") (until (exists "down") (sleep 0.01))) (nap) (print "alive")' 2>said &
    until test -e up; do sleep 0.05; done; kill -QUIT $!; until test -s said; do sleep 0.05; done; touch down; wait; grep -c 'in nap' said`;
  expect(shell(script).stdout).toBe('alive1\n');
});
