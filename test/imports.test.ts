import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const SOURCE = fileURLToPath(new URL('../src', import.meta.url));

test('no circle of imports has more than three files, even counting those of types', () => {
  const files = readdirSync(SOURCE, { recursive: true }).filter((name) => name.endsWith('.ts'));
  const importsOf = (file) =>
    [...readFileSync(join(SOURCE, file), 'utf8').matchAll(/(?:from |require\()'(\.[^']*)'/g)]
      .flatMap(([, path]) => [`${join(dirname(file), path)}.ts`, join(dirname(file), path, 'index.ts')])
      .filter((path) => files.includes(path));
  const imports = new Map(files.map((file) => [file, importsOf(file)]));
  const reach = new Map(files.map((file) => [file, new Set(imports.get(file))]));
  for (const reached of reach.values())
    for (const file of reached) for (const next of imports.get(file)) reached.add(next);
  const circles = files.map((file) => [...reach.get(file)].filter((other) => reach.get(other).has(file)).sort());
  expect(reach.get('cli/main.ts').size).toBeGreaterThan(100);
  expect([...new Set(circles.filter((circle) => circle.length > 3).map(String))]).toEqual([]);
});
