// test/promises/released.json: all that has ever been public. What is new is added, and nothing is taken away.
import { readFileSync } from 'node:fs';

const union = (words = '', more) => [...new Set([...words.split(' '), ...more])].filter(Boolean).join(' ');
const namesOf = (entries) => entries.map(({ name }) => name);

export function releasedSurface({ entries, moduleEntries, flags }) {
  const released = JSON.parse(readFileSync('test/promises/released.json', 'utf8'));
  released.names = union(released.names, namesOf(entries));
  released.flags = union(
    released.flags,
    flags.map(({ flag }) => flag),
  );
  for (const [name, functions] of Object.entries(moduleEntries))
    released.modules[name] = union(released.modules[name], namesOf(functions));
  return `${JSON.stringify(released, null, 2)}\n`;
}
