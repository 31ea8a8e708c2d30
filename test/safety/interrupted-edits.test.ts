// However an edit in place is cut short, the old text or the new is whole, and a failure is never called a success.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, linkSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { seeded } from '../random';
import { ENV, LIB, MUNGER, munger, ROOT, scratch } from '../support';

const OLD = 'an old line, with enough text after it to fill several buffers\n'.repeat(5000);
const NEW = OLD.replaceAll('old', 'newer');
const EDITS = {
  '-i': ['-i', '-pe', '(gsub "old" "newer" line)', 'f'],
  write: [
    '-e',
    `(open) (read 0 "f") (for (n 1 (lastline)) (insert n (gsub "old" "newer" (retrieve n)) 0))
     (exit (stringp (write 1 (lastline) "f" 0)))`,
  ],
  transform: [`${LIB}/transform.munger`, 'old', 'newer', '--', 'f'],
};
const CASES = Object.keys(EDITS).flatMap((edit) => ['renamed', 'copied over'].map((way) => [edit, way]));

const library = join(scratch(), 'sabotage.so');
beforeAll(() => void execFileSync('cc', ['-shared', '-fPIC', '-o', library, join(ROOT, 'test/safety/sabotage.c')]));

function folderFor(way) {
  const cwd = scratch({ f: OLD });
  if (way === 'copied over') linkSync(join(cwd, 'f'), join(cwd, 'link'));
  return cwd;
}

function stateOf(cwd) {
  const describe = (name) => ({ [OLD]: 'old', [NEW]: 'new' })[readFileSync(join(cwd, name), 'latin1')] ?? 'torn';
  const recovery = readdirSync(cwd).find((name) => name.startsWith('f.recovery.'));
  const litter = readdirSync(cwd).filter((name) => name.includes('munger'));
  return { file: describe('f'), recovery: recovery && describe(recovery), litter };
}

/** Runs the edit once for each time that it makes the call. */
function* sabotaged(edit, way, call, how) {
  for (let nth = 1; ; nth++) {
    const cwd = folderFor(way);
    const result = munger(EDITS[edit], { cwd, env: { LD_PRELOAD: library, SABOTAGE: `${call} ${nth} ${how}` } });
    if (!existsSync(join(cwd, 'sabotaged'))) return expect(nth).toBeGreaterThan(1);
    yield { ...result, ...stateOf(cwd) };
  }
}

describe.each(CASES)('%s, %s', (edit, way) => {
  test.each(['write', 'fsync', 'close'])('a failure of %s is reported, and changes nothing', (call) => {
    const runs = [...sabotaged(edit, way, call, 'fail')];
    // What is closed after the new text is safe on the disk has nothing left to report.
    const failed = call === 'close' ? runs.filter(({ status }) => status !== 0) : runs;
    expect(failed[0]).toBe(runs[0]);
    for (const run of runs) expect(run).toMatchObject({ file: failed.includes(run) ? 'old' : 'new', litter: [] });
    for (const run of failed)
      expect(run).toMatchObject({
        status: 1,
        stderr: expect.stringContaining('cannot write to f: Input/output error'),
      });
  });

  test('a kill at any call leaves a whole text', () => {
    for (const { file, recovery } of sabotaged(edit, way, 'any', 9))
      if (file === 'torn') expect([way, recovery]).toEqual(['copied over', 'old']);
  });

  test('so does a kill at a random moment', async () => {
    const random = seeded(13);
    const start = Date.now();
    munger(EDITS[edit], { cwd: folderFor(way) });
    const duration = Date.now() - start;
    for (let round = 0; round < 6; round++) {
      const cwd = folderFor(way);
      const child = spawn(MUNGER, EDITS[edit], { cwd, env: ENV });
      const ended = once(child, 'exit');
      await pause(duration - random.below(duration / 2));
      child.kill('SIGKILL');
      await ended;
      const { file, recovery } = stateOf(cwd);
      expect(file === 'torn' ? recovery : 'old').toBe('old');
    }
  });
});

test('SIGTERM waits until the copy is done', () => {
  const runs = [...sabotaged('-i', 'copied over', 'write', 15)];
  for (const run of runs)
    expect(run).toMatchObject({ status: null, file: expect.stringMatching(/old|new/), litter: [] });
  expect(runs.at(-1).file).toBe('new');
});

test('if the old text cannot be put back either, the error names the recovery copy', () => {
  const last = [...sabotaged('-i', 'copied over', 'write', 'fail-on')].findLast(({ file }) => file === 'torn');
  expect(last).toMatchObject({
    status: 1,
    recovery: 'old',
    stderr: expect.stringContaining(`${last.litter[0]} is whole`),
  });
});

test('where a rename is refused, the text is copied over', () => {
  expect([...sabotaged('-i', 'renamed', 'rename', 'fail')]).toMatchObject([{ status: 0, file: 'new', litter: [] }]);
});
