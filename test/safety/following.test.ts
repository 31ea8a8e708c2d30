import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, copyFileSync, ftruncateSync, openSync, readFileSync, renameSync, writeSync } from 'node:fs';
import { onTestFinished } from 'vitest';
import { ENV, munger, MUNGER, scratch } from '../support';

/** Each step is a shell command. The program is busy while one runs, and then looks. */
function heard(before, steps, { path = 'log', options = '' } = {}) {
  const program = `(system (getenv "BEFORE"))
    (follow "${path}" (lambda (line) (print (repr line))) ${options})
    (each step (arguments) (after 0 (lambda () (system step))) (sleep 0) (sleep 0.12))`;
  const { stdout, stderr } = munger(['-e', program, ...steps], { env: { BEFORE: before } });
  return stdout.replaceAll('""', ' ').replaceAll('"', '') + stderr;
}

const rotate = 'mv log.2 log.3; mv log.1 log.2; mv log log.1';

test.each([
  ['starts at the end', 'echo old >log', ['echo a >>log'], 'a'],
  ['starts with a line that is under way', 'printf "old\\nha" >log', ['echo lf >>log'], 'half'],
  ['waits for the end of a line', ':>log', ['printf a >>log', 'printf "b\\r" >>log', 'printf "\\nc" >>log'], 'ab'],
  ['waits for a file', ':', [':', 'printf "\\357\\273\\277a\\n" >log'], 'a'],
  ['finishes a renamed file first', ':>log', ['echo a >>log; mv log old; echo c >log; echo b >>old'], 'a b c'],
  ['hears a writer that lingers', ':>log', ['mv log old; echo a >log', 'echo b >>old'], 'a b'],
  ['gives the last line of an old file', ':>log', ['printf a >>log; mv log old; echo b >log'], 'a b'],
  [
    'finds files that came and went',
    ':>log; :>log.1; :>log.2',
    [`${rotate}; echo a >log; ${rotate}; echo b >log; ${rotate}; echo c >log`],
    'a b c',
  ],
  ['repeats nothing of a file that comes back', ':>log', ['echo a >>log', 'mv log x', 'mv x log; echo b >>log'], 'a b'],
  ['goes on after removal', 'echo old >log', ['rm log', 'echo a >log'], 'a'],
  ['takes a file that is moved into place', 'echo old >log', ['echo a >new; mv new log'], 'a'],
  ['sees a truncation', 'echo older >log', ['echo a >log'], 'a'],
  ['sees one that has been outgrown', 'echo old >log', ['echo longer >log'], 'longer'],
  ['reads on in the copy', 'echo old >log', ['echo a >>log; cp log log.1; echo b >log'], 'a b'],
  [
    'does so if the copy replaces another',
    'echo old >log; :>log.1',
    ['echo a >>log; cp log log.1; echo b >log'],
    'a b',
  ],
  [
    'does so for several copies',
    ':>log',
    ['echo a >>log; cp log log.1; echo b >log; cp log log.2; echo c >log'],
    'a b c',
  ],
  ['is not misled by a backup', ':>log', ['echo a >>log; cp log log.1; echo b >>log', 'echo c >log'], 'a b c'],
  ['is not misled by a neighbour', ':>log', ['echo a >>log; echo x >log.pid; echo y >other.1'], 'a'],
  ['passes over the hole that a cut leaves', 'echo old >log', [':>log; truncate -s 200000 log; echo a >>log'], 'a'],
  [
    'tells of a file that it has missed',
    ':>log',
    ['rm log; echo a >log; rm log; echo b >log'],
    /^bmunger: warning: follow: log: a file .* \[missed-lines\]\n$/,
  ],
  [
    'tells once of what it cannot read',
    ':>log',
    ['rm log; mkfifo log', ':', 'rm log; echo a >log'],
    /^a[^\n]*not a regular file[^\n]*\n$/,
  ],
])('follow %s', (_, before, steps, expected) => {
  expect(heard(before, steps)).toEqual(typeof expected === 'string' ? expected : expect.stringMatching(expected));
});

test('follow can start at the start', () => {
  expect(heard('echo old >log', ['echo a >>log'], { options: '(table "from_start" 1)' })).toBe('old a');
});

test('follow waits for a folder, and goes where a link is pointed', () => {
  const steps = ['mkdir d; echo a >one; ln -s ../one d/log', 'echo b >>one; echo c >two; ln -sf ../two d/log'];
  expect(heard(':', steps, { path: 'd/log' })).toBe('a b c');
});

test('an error spoils one line, and cancel stops at once', () => {
  const program = `(setq t (follow "log" (lambda (line) (print (+ 1 (number line))) (when (eq line "2") (cancel t))) '(("from_start" 1)))) (sleep 0.2)`;
  expect(munger(['-e', program], { cwd: scratch({ log: '1\nx\n2\n3\n' }) })).toMatchObject({
    stdout: '23',
    stderr: expect.stringContaining('"x"'),
  });
});

/** Writes the numbers in pieces that cut lines, and has the log rotated a hundred times. Gives what was heard. */
async function underRotation(count, rotation) {
  const cwd = scratch({ log: '' });
  const program = `(follow "log" (lambda (line) (if (eq line "end") (exit 0) (println line)))) (warn "ready") (sleep 50)`;
  const child = spawn(MUNGER, ['-e', program], {
    cwd,
    env: ENV,
    stdio: ['ignore', openSync(`${cwd}/heard`, 'w'), 'pipe'],
  });
  onTestFinished(() => void child.kill());
  const exited = once(child, 'exit');
  await once(child.stderr, 'data');
  const numbers = (from, length) => Array.from({ length }, (_, index) => `${from + index}\n`).join('');
  let fd = openSync(`${cwd}/log`, 'a');
  for (let turn = 0; turn < 100; turn++) {
    const text = numbers((turn * count) / 100, count / 100);
    for (let at = 0; at < text.length; at += 997) writeSync(fd, text.slice(at, at + 997));
    fd = rotation(`${cwd}/log`, turn, fd);
  }
  writeSync(fd, 'end\n');
  closeSync(fd);
  await exited;
  return readFileSync(`${cwd}/heard`, 'latin1') === numbers(0, count);
}

test('a million lines survive a hundred renamings', async () => {
  const isWhole = await underRotation(1_000_000, (log, turn, fd) => {
    renameSync(log, `${log}.${turn}`);
    closeSync(fd);
    return openSync(log, 'a');
  });
  expect(isWhole).toBe(true);
});

test('and a hundred copies, if nothing is written between a copy and its cut', async () => {
  const isWhole = await underRotation(1_000_000, (log, turn, fd) => {
    copyFileSync(log, `${log}.${turn}`);
    ftruncateSync(fd);
    return fd;
  });
  expect(isWhole).toBe(true);
});
