// Writes the files that are made from the declarations of built-ins, flags and rules.
// With --check, it writes nothing, and fails if one is out of date.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bashCompletion, zshCompletion } from './generate/completions.mjs';
import { loadDeclarations } from './generate/entries.mjs';
import { manualPage } from './generate/manual-page.mjs';
import { withOptionsTable } from './generate/options-table.mjs';
import { referencePage } from './generate/reference-page.mjs';
import { releasedSurface } from './generate/released.mjs';
import { textMateGrammar } from './generate/textmate.mjs';
import { vimDetection, vimShapes, vimSyntax } from './generate/vim.mjs';
import { warningsPage } from './generate/warnings-page.mjs';

const GENERATORS = {
  'docs/warnings.md': warningsPage,
  'munger.1': manualPage,
  'docs/reference.md': referencePage,
  'docs/one-liners.md': withOptionsTable,
  'test/promises/released.json': releasedSurface,
  'editors/vim/syntax/munger.vim': vimSyntax,
  'editors/vim/ftdetect/munger.vim': vimDetection,
  'editors/vim/autoload/munger/shapes.vim': vimShapes,
  'editors/munger.tmLanguage.json': textMateGrammar,
  // An extension can hold nothing from outside its folder.
  'editors/vscode/munger.tmLanguage.json': textMateGrammar,
  'completions/munger.bash': bashCompletion,
  'completions/_munger': zshCompletion,
};

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const declarations = loadDeclarations();
for (const [path, generate] of Object.entries(GENERATORS)) {
  const text = generate(declarations);
  if (!process.argv.includes('--check')) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  } else if (!existsSync(path) || readFileSync(path, 'utf8') !== text) {
    console.error(`${path} is out of date: run npm run generate`);
    process.exitCode = 1;
  }
}
