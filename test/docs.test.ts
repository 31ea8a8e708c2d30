// Runs the examples in the README and docs/. The conventions are in docs/contributing.md.
import { readdirSync, readFileSync, symlinkSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { bytes, evaluate, munger, ROOT, scratch, shell } from './support';
import { lacksToolIn } from './tools.mjs';

const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);
const SHOWN_VALUE = /^(\S.*?)\s+; => (.*)$/gm;

/** A command starts with `$ `, and goes on over lines that start with `> `. The other lines are its output. */
const commandsIn = (text) => [...text.matchAll(/^\$ (.*(?:\n>(?: .*)?)*)\n((?:(?!\$ ).*\n)*)/gm)];

/** With `both`, every command has the output of the last. */
function checkSession(text, cwd, skip, both) {
  const commands = commandsIn(text);
  let isWhole = true;
  for (const [, command, output] of commands) {
    if (lacksToolIn(command)) {
      isWhole = false;
      continue;
    }
    const { stdout } = shell(`exec 2>&1\n${command.replace(/^> ?/gm, '')}`, { cwd });
    expect(stdout, command).toBe(bytes(both ? commands.at(-1)[2] : output));
  }
  if (!isWhole) skip('a command needs a program that is not installed');
}

function checkProgram(text, cwd) {
  const { stderr, status } = munger(['-e', text.replace(SHOWN_VALUE, '(warn (repr $1))')], { cwd });
  const values = [...text.matchAll(SHOWN_VALUE)].map(([, , value]) => `${value}\n`).join('');
  expect({ stderr, status }).toEqual({ stderr: bytes(values), status: 0 });
}

/** The rows of the tables that end in the columns Munger and Result. Forms that need the real command run there. */
function exampleRows(page) {
  const tables = page.match(/\| Munger \| Result \|\n(?:\|.*\n)+/g) ?? [];
  const rows = tables.flatMap((table) => [...table.matchAll(/\| `([^`]+)` \| `([^`]+)` \|$/gm)]);
  return rows.map((cells) => cells.slice(1).map((cell) => cell.replaceAll('\\|', '|')));
}

function checkRow(forms, result) {
  const program = `(repr (progn ${forms}))`;
  const { value, error } = evaluate(program);
  const printed = error?.includes('needs the munger command')
    ? munger(['-e', `(print ${program})`]).stdout
    : (value?.slice(1, -1) ?? error);
  expect(printed).toBe(bytes(result));
}

test("the cookbook's commands are about as short as their peers", () => {
  const blocks = [...readFileSync(join(ROOT, 'docs/cookbook.md'), 'utf8').matchAll(/^```console both\n([^]*?)^```$/gm)];
  const ratios = blocks.map(([, text]) => commandsIn(text)).map(([ours, peer]) => ours[1].length / peer[1].length);
  ratios.sort((a, b) => a - b);
  expect(ratios.length).toBeGreaterThanOrEqual(60);
  expect(ratios[ratios.length >> 1]).toBeLessThanOrEqual(1.1);
  expect(ratios.at(-1)).toBeLessThanOrEqual(2.5);
});

describe('the two sets of rules, side by side', () => {
  const page = readFileSync(join(ROOT, 'docs/modern.md'), 'utf8');
  const rows = [...page.matchAll(/^\| [^|]+ \| `([^`]+)` \| (?:`([^`]+)`|An error) \| `([^`]+)` \|$/gm)];
  test('every row is read', () => expect(rows).toHaveLength(page.match(/^\| \w.*\|$/gm).length));
  for (const [, form, manual = '', modern] of rows)
    test(form, () => {
      const shown = (rules) => munger(['--no-warnings', '-e', `${rules} (print (repr ${form}))`]).stdout;
      expect([shown(''), shown('(use modern)')]).toEqual([bytes(manual), bytes(modern)]);
    });
});

for (const name of PAGES) {
  const page = readFileSync(join(ROOT, name), 'utf8');
  const blocks = [...page.matchAll(/^```(\w+)(?: both| file=(\S+))?\n([^]*?)^```$/gm)];
  const runnable = blocks.filter(([, language, file]) => file || language === 'console' || language === 'lisp');
  const rows = exampleRows(page);
  if (runnable.length + rows.length === 0) continue;

  describe(name, () => {
    const cwd = scratch();
    mkdirSync(join(cwd, 'node_modules'));
    symlinkSync(ROOT, join(cwd, 'node_modules/munger'));
    for (const { 0: block, 1: language, 2: file, 3: text, index } of runnable) {
      test(`line ${page.slice(0, index).split('\n').length}`, ({ skip }) => {
        if (file) writeFileSync(join(cwd, file), text, { mode: 0o755 });
        if (file?.endsWith('.munger'))
          expect(munger(['--check', file], { cwd })).toEqual({ stdout: '', stderr: '', status: 0 });
        if (!file)
          (language === 'console' ? checkSession : checkProgram)(text, cwd, skip, block.startsWith('```console both'));
      });
    }
    for (const [forms, result] of rows) test(forms, () => checkRow(forms, result));
  });
}
