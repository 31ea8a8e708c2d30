import { createHash } from 'node:crypto';
import { afterEach, expect, test, vi } from 'vitest';
import { evaluate, RULES, scratch } from '../support';
import { randomProgram } from './random-programs';

/** FUZZ_SCALE makes the run longer. */
const PROGRAMS = 600 * Number(process.env.FUZZ_SCALE ?? 1);

/** A program may double a string until it is too long to be put in another. */
function shortened(_key, value) {
  if (typeof value !== 'string' || value.length < 1_000_000) return value;
  return `${value.slice(0, 1000)} ${createHash('sha1').update(value.replace(/#\d+>/g, '>'), 'latin1').digest('hex')}`;
}

afterEach(() => vi.unstubAllEnvs());

test.for(RULES)(
  'random programs do the same with optimisations on and off, under %s rules',
  { timeout: 3_600_000 },
  ([, start]) => {
    const cwd = scratch();
    let ended = 0;
    for (let seed = 1; seed <= PROGRAMS; seed++) {
      const { program, input } = randomProgram(seed);
      const [on, off] = ['1', '0'].map((setting) => {
        vi.stubEnv('MUNGER_OPTIMIZE', setting);
        return JSON.stringify(evaluate(start + program, { input, cwd }), shortened).replace(/#\d+>/g, '>');
      });
      expect(on, `seed ${seed}: ${program}`).toBe(off);
      expect(on, `seed ${seed}: ${program}`).not.toContain('internal error');
      if (on.startsWith('{"value"')) ended++;
    }
    expect(ended).toBeGreaterThan(PROGRAMS / 2);
  },
);
