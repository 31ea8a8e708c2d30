import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadDeclarations } from '../../scripts/generate/entries.mjs';
import { munger, scratch, shell } from '../support';

const { lints, runTimeRules, builtinNames } = loadDeclarations();

test.for(lints)('the examples of $name', ({ name, severity, examples: [wrong, right] }) => {
  const check = (args) => shell(`munger --check ${args}`, { cwd: scratch({ file: '' }) });
  const { stdout, stderr } = check(wrong);
  if (severity === 'error') expect(stdout).toMatch(/^-\w:1:\d+: /);
  else expect(stderr).toContain(` [${name}]\n`);
  if (severity === 'warning') expect(check(`--no-warnings=${name} ${wrong}`).stderr).toBe('');
  expect(check(right)).toEqual({ stdout: '', stderr: '', status: 0 });
});

test('each rule has a name of its own, and is about built-ins that exist', () => {
  const names = [...lints.map(({ name }) => name), ...Object.keys(runTimeRules)];
  expect(new Set(names).size).toBe(names.length);
  expect(builtinNames).toEqual(expect.arrayContaining(lints.flatMap(({ about = [] }) => about)));
});

test('--no-warnings with names silences only those', () => {
  const cwd = scratch({ 't.csv': 'a,b\n1,2\n3\n' });
  const warned = (...flags) =>
    munger([...flags, '-ne', '(println $a $b) (glob "**")', 't.csv'], { cwd }).stderr.match(/\[[-\w]+\]$/gm);
  expect(warned()).toEqual(['[run-together]', '[glob-depth]', '[short-row]']);
  expect(warned('--no-warnings=short-row')).toEqual(['[run-together]', '[glob-depth]']);
  expect(warned('--no-warnings=short-row,glob-depth', '--to=csv')).toEqual(['[run-together]']);
  expect(warned('--no-warnings=short-row', '--no-warnings=run-together')).toEqual(['[glob-depth]']);
  expect(warned('--no-warnings=short-row', '--no-warnings')).toBeNull();
});

test.for([
  ['--no-warnings=glob-dept', 'no warning is named "glob-dept"; did you mean glob-depth?'],
  ['--no-warnings=', 'no warning is named ""'],
  ['--csv=1', '--csv takes no value'],
  ['--jsnl', "unknown option '--jsnl'; did you mean --jsonl?"],
  ['--e', "unknown option '--e'"],
  ['-ne', '-e needs a value'],
  ['-i--backup=.bak', "unknown option '-i--backup=.bak'"],
  ['-né', "unknown option '-n\xc3\xa9'"],
])('%s is refused', ([flag, message]) => {
  expect(munger([flag])).toMatchObject({ stderr: expect.stringContaining(message), status: 2 });
});

test('a syntax error in -E is found before a file is edited', () => {
  const cwd = scratch({ f: 'a\n' });
  expect(munger(['-i', '-pe', '(upcase line)', '-E', '(println', 'f'], { cwd }).stderr).toMatch(
    /^-E:1:1: syntax error/,
  );
  expect(readFileSync(join(cwd, 'f'), 'latin1')).toBe('a\n');
});

test('a call is not sure to be a mistake where a loaded file may define its function', () => {
  const cwd = scratch({ l: '(defun split (a b) "mine")' });
  const result = munger(['-b', '(load "l")', '-pe', '(split line ",")'], { cwd, input: 'a\n' });
  expect(result).toMatchObject({ stdout: 'mine\n', status: 0 });
});

test('a macro of ~/.munger is not run by the analysis', () => {
  const env = { HOME: scratch({ '.munger': '(defmac m (x) (println "expanded") x)' }) };
  expect(munger(['-ne', '(m (inc n))', '-E', '(println n)'], { env, input: 'a\nb\n' }).stdout).toBe('expanded\n2\n');
});
