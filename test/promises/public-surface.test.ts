// A program written against a release keeps working. released.json lists what has been released, and npm run generate adds to it.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { evaluate, LIB, munger } from '../support';

const released = JSON.parse(readFileSync(new URL('released.json', import.meta.url), 'utf8'));
const words = (text) => text.split(' ');
const optionsIn = (help) => [...new Set(help.match(/(?<![\w-])--?[A-Za-z][\w-]*/g))];

test('every released name is there', () => {
  const listed = evaluate('(help)')
    .stdout.match(/^ {2}.*/gm)
    .flatMap((line) => words(line.trim()));
  expect(listed.sort()).toEqual(words(released.names).sort());
  expect(evaluate(`(length (list ${released.names}))`).value).toBe(`${listed.length}`);
});

test('the command has every released flag', () => {
  expect(optionsIn(munger(['--help']).stdout)).toEqual(expect.arrayContaining(words(released.flags)));
});

test('the package has every released export and method', () => {
  const api = createRequire(import.meta.url)('../..');
  expect(Object.keys(api)).toEqual(expect.arrayContaining(words(released.exports)));
  expect(Object.getOwnPropertyNames(api.Interpreter.prototype)).toEqual(
    expect.arrayContaining(words(released.methods)),
  );
});

test.each(Object.entries(released.programs))('%s has its released options', (name, options) => {
  const { stdout, status } = munger([`${LIB}/${name}.munger`, '--help']);
  expect([status, optionsIn(stdout)]).toEqual([0, expect.arrayContaining(options ? words(options) : [])]);
});

test.each(Object.entries(released.modules))('the module %s has its released functions', (name, functions) => {
  expect(evaluate(`(require "${name}") (keep (lambda (name) (not (boundp name))) '(${functions}))`).value).toBe('()');
});
