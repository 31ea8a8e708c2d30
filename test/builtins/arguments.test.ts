import { expect, test } from 'vitest';
import { errors, munger, scratch } from '../support';

function printed(forms, args) {
  return munger(['walk.munger', ...args], { cwd: scratch({ 'walk.munger': `(print (list ${forms}))` }) }).stdout;
}

test('next steps over the script and its arguments, and stays at the last', () => {
  expect(printed('(next) (next) (next) (next) (current)', ['', '-x'])).toBe('("walk.munger" "" "-x" 0 "-x")');
});

test('prev steps back, and stays at the first argument', () => {
  expect(printed('(prev) (next) (next) (prev) (current)', ['a'])).toBe(
    '(0 "walk.munger" "a" "walk.munger" "walk.munger")',
  );
});

test("the pointer starts at the interpreter's name, and rewind returns there", () => {
  expect(printed('(basename (current)) (next) (basename (rewind)) (next)', [])).toBe(
    '("munger" "walk.munger" "munger" "walk.munger")',
  );
});

errors({ '(current 1)': 'argument', '(next 1)': 'argument', '(prev 1)': 'argument', '(rewind 1)': 'argument' });
