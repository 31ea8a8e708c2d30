// Whatever a program passes or writes, it gets a result or a Munger error: no JavaScript exception, crash or hang.
import { loadDeclarations } from '../../scripts/generate/entries.mjs';
import { seeded } from '../random';
import { randomProgram, randomText, written } from './forms';
import { anySample, PRELUDE, SAMPLES } from './samples';
import { faultsIn, outcomesOf, SCALE } from './trials';

const TIMEOUT = 120_000 * Math.max(1, SCALE);
const { entries } = loadDeclarations();

/** Mostly as many arguments as the usage shows, and of the types that `wanted` has for their positions. */
function randomCall(random, { name, usage }, wanted) {
  const { below, pick } = random;
  const parameters = usage.slice(1, -1).split(' ').slice(1);
  const required = parameters.filter((word) => !/^\[|\.\.\.$/.test(word)).length;
  const most = parameters.length + (usage.endsWith('...)') ? 2 : 0);
  const count = below(20) ? required + below(most - required + 1) : below(most + 2);
  const args = Array.from({ length: count }, (_, index) => {
    const type = wanted.get(`${name} ${index + 1}`);
    return type && below(8) ? pick(SAMPLES[type]) : anySample(random);
  });
  // A call through a value takes another route than one that is compiled in place.
  const indirect = below(4) === 0 && written(name, args) === `(${[name, ...args].join(' ')})`;
  return `(iterate 1 ${written(indirect ? `(progn ${name})` : name, args)})`;
}

test('every built-in takes wrong types and extreme values', { timeout: TIMEOUT }, async () => {
  const random = seeded(1);
  const fuzzed = entries.filter(({ actsOutside }) => !actsOutside);
  // Each round learns from the messages which types get past the checks, so that the next reaches further in.
  const wanted = new Map();
  const faults = [];
  for (let round = 0; round < 4 * SCALE; round++) {
    const called = fuzzed.flatMap((entry) => Array(2 * entry.usage.split(' ').length - 1).fill(entry));
    const programs = called.map((entry) => randomCall(random, entry, wanted));
    const outcomes = await outcomesOf(programs, `${PRELUDE} (setq x 1) ${round % 2 ? '(sample_buffer)' : ''}`);
    outcomes.forEach((outcome, index) => {
      const [, position, description] = /argument (\d+) must be (.*?), got/.exec(outcome) ?? [];
      const type = Object.keys(SAMPLES).find((key) => description?.includes(key));
      const { name } = called[index];
      if (type && outcome.includes(`${name}: argument`)) wanted.set(`${name} ${position}`, type);
    });
    faults.push(...faultsIn(programs, outcomes));
  }
  expect(faults).toEqual([]);
  expect(wanted.size).toBeGreaterThan(200);
});

test.for([
  ['the compiler takes random forms', randomProgram],
  ['the reader takes random text', randomText],
])('%s', { timeout: TIMEOUT }, async ([, generate]) => {
  const random = seeded(2);
  const faults = [];
  for (let round = 0; round < 2 * SCALE; round++) {
    const programs = Array.from({ length: 400 }, () => generate(random));
    const outcomes = await outcomesOf(programs);
    expect(outcomes.filter((outcome) => outcome.startsWith('value')).length).toBeGreaterThan(20);
    faults.push(...faultsIn(programs, outcomes));
  }
  expect(faults).toEqual([]);
});
