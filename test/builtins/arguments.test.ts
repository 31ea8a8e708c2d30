import { expect, test } from 'vitest';
import { errors, munger, scratch, values } from '../support';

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

errors({
  '(current 1)': 'current: takes 0 arguments, got 1',
  '(next 1)': 'next: takes 0 arguments, got 1',
  '(prev 1)': 'prev: takes 0 arguments, got 1',
  '(rewind 1)': 'rewind: takes 0 arguments, got 1',
});

values({
  '(set_arguments (list "a" "b")) (list (next) (next) (next))': '("a" "b" 0)',
});
errors({ "(set_arguments '(1))": 'set_arguments: argument 1 must be a list of strings without NUL, got (1)' });
