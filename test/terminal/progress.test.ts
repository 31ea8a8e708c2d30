import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { describeInTerminal, openTerminal } from './tmux';

const TEXT = `${'x'.repeat(99)}\n`.repeat(30_000);
const files = { 'big.txt': TEXT };
/** Outlasts the silence that is allowed, and later waits for a file from the test, so the figures stay on show. */
const slowly = (ending) =>
  `'(if (= nr 1) (sleep 2) (when (= nr 29000) (until (eq (exists "go") 1) (sleep 1)) ${ending})) "y"'`;
const FIGURES = /^big\.txt: \d+% of 3 MB$/m;

describeInTerminal('progress', () => {
  test.each([
    ['an edit in place', `-i -pe ${slowly('')} big.txt`, 'big.txt'],
    ['output to a file', `-pe ${slowly('')} big.txt > out.txt`, 'out.txt'],
  ])('shows during %s, and is erased at the end', async (_, args, result) => {
    const terminal = await openTerminal(`munger ${args}; echo ok`, { files });
    await terminal.shows(FIGURES);
    writeFileSync(join(terminal.cwd, 'go'), '');
    await terminal.shows(/^ok\n\$\n/);
    expect(readFileSync(join(terminal.cwd, result), 'latin1')).toBe('y\n'.repeat(30_000));
  });

  test('gives way to a warning', async () => {
    const command = `munger -i -pe ${slowly('(warn "odd")')} big.txt; echo ok`;
    const terminal = await openTerminal(command, { files });
    await terminal.shows(FIGURES);
    writeFileSync(join(terminal.cwd, 'go'), '');
    await terminal.shows(/^odd\nok\n/);
  });
});
