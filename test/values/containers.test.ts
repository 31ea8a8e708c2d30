import { expect, test } from 'vitest';
import { toArray } from '../../src/values/lists';
import { sortedByKeys } from '../../src/values/sorting';
import { Table } from '../../src/values/table';
import { intern } from '../../src/values/values';
import { seeded } from '../random';

test.each([3, 30, 3000])('a table of about %i keys behaves as a Map does', (range) => {
  const { below, pick } = seeded(range);
  const shapes = [
    (n) => n,
    (n) => -n * 2 ** 32 - 1,
    (n) => `${n}`,
    (n) => `\0${n}`,
    (n) => `a long prefix ${n}`,
    (n) => `${n}`.padEnd(n % 300, '\0'),
    (n) => intern(`s${n}`),
    (n) => 2n ** 60n + BigInt(n),
  ];
  const table = new Table();
  const model = new Map();
  for (let step = 0; step < 40_000; step++) {
    const key = pick(shapes)(below(range));
    if (table.get(key) !== model.get(key)) throw new Error(`step ${step}: ${String(key)}`);
    for (const each of [table, model]) {
      if (step % 10_000 < 5000 ? step % 5 === 0 : step % 5 !== 0) each.delete(key);
      else each.set(key, step);
    }
  }
  expect([table.size, table.keys(), table.values()]).toEqual([model.size, [...model.keys()], [...model.values()]]);
});

test('tables that share keys change apart', () => {
  const first = Table.from([['a', 1]]);
  const [second, third] = [first.withValues([2]), first.withValues([3])];
  second.set('b', 4);
  third.delete('a');
  first.set('c', 5);
  expect([first, second, third].map((table) => [table.keys(), table.get('b')])).toEqual([
    [['a', 'c'], undefined],
    [['a', 'b'], 4],
    [[], undefined],
  ]);
});

test.each([1, 50, 2 ** 20, 2 ** 32, 2 ** 40])('sorting keys within %i is stable', (range) => {
  const { below } = seeded(7);
  const keys = Array.from({ length: 3000 }, () => below(range) - 20);
  const indices = keys.map((_, index) => index);
  expect(toArray(sortedByKeys(indices, keys))).toEqual(indices.toSorted((a, b) => keys[a] - keys[b]));
});
