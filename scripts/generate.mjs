// Writes the files that are made from the declarations of built-ins. With --check, fails if one is out of date.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { loadEntries } from './generate/entries.mjs';
import { manualPage } from './generate/manual-page.mjs';
import { referencePage } from './generate/reference-page.mjs';

const GENERATORS = { 'munger.1': manualPage, 'docs/reference.md': referencePage };

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const entries = loadEntries();
for (const [path, generate] of Object.entries(GENERATORS)) {
  const text = generate(entries);
  if (!process.argv.includes('--check')) writeFileSync(path, text);
  else if (!existsSync(path) || readFileSync(path, 'utf8') !== text) {
    console.error(`${path} is out of date: run npm run generate`);
    process.exitCode = 1;
  }
}
