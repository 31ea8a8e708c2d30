import { afterEach, expect, test, vi } from 'vitest';
import { evaluate, munger, scratch } from '../support';
import { randomProgram } from './random-programs';

/** FUZZ_SCALE makes the run longer. */
const PROGRAMS = 600 * Number(process.env.FUZZ_SCALE ?? 1);

afterEach(() => vi.unstubAllEnvs());

test('random programs give the same output and errors with optimisations on and off', { timeout: 3_600_000 }, () => {
  const cwd = scratch();
  let ended = 0;
  for (let seed = 1; seed <= PROGRAMS; seed++) {
    const { program, input } = randomProgram(seed);
    const [on, off] = ['1', '0'].map((setting) => {
      vi.stubEnv('MUNGER_OPTIMIZE', setting);
      return JSON.stringify(evaluate(program, { input, cwd })).replace(/#\d+>/g, '>');
    });
    expect(on, `seed ${seed}: ${program}`).toBe(off);
    expect(on, `seed ${seed}: ${program}`).not.toContain('internal error');
    if (on.startsWith('{"value"')) ended++;
  }
  expect(ended).toBeGreaterThan(PROGRAMS / 2);
});

test('searching a file ahead misses no line, and leaves the stream in step', () => {
  const hay = (count) => 'just some hay\n'.repeat(count);
  const text = `${[9000, 0, 1, 30_000, 9361, 20_000].map((count, index) => `${hay(count)}needle ${index}\nnext\n`).join('')}${'x'.repeat(300_000)}needle\nlong\n${hay(20_000)}last`;
  const program =
    '(setq rx (regcomp "needle")) (redirect 0 "f") (while (setq l (getline)) (when (match rx l) (print (length l) (getline))))';
  expect(evaluate(program, { cwd: scratch({ f: text }) }).stdout).toBe(`${'9next\n'.repeat(6)}300007long\n`);
});

test('skipping finds every line across chunks, and keeps the count of lines', () => {
  const lines = Array.from({ length: 60_000 }, (_, index) =>
    index % 997 === 0 ? `a Needle ${index}` : `just some hay ${index}`,
  );
  const input = `${lines.join('\n')}\nneedle`;
  const wanted = `${lines.filter((line) => line.includes('Needle')).join('\n')}\nneedle`;
  const programs = [
    ['-e', '(next) (foreach_line (lambda (l) (when (match (regcomp "needle|pin" 1) l) (print l))))'],
    ['-e', '(setq rx (regcomp "[Nn]eedle")) (while (setq l (getline)) (and (matches rx l) (print l)))'],
    ['-pe', '(if (~ line "[Nn]eedle") line ())'],
  ];
  for (const args of programs) expect(munger(args, { input }).stdout).toBe(wanted);
  expect(munger(['-ne', '(when (~ line "needle") (print nr " "))', '-E', '(print fnr)'], { input }).stdout).toBe(
    '60001 60001',
  );
});
