import { hostname } from 'node:os';
import { expect, test } from 'vitest';
import { errors, munger, scratch, shell, values } from '../support';

values({
  '(list (getenv "MUNGER_NOT_SET") (getenv "") (unsetenv "MUNGER_NOT_SET") (unsetenv "="))': '(0 0 1 1)',
  '(hostname)': `"${hostname()}"`,
  '(chroot "absent")': '"No such file or directory"',
});

values(
  {
    '(list (setenv "V" "a") (setenv "V" "") (getenv "V") (unsetenv "V") (getenv "V"))': '(1 1 "" 1 0)',
    '(setenv "V" "a=b") (list (getenv "V") (getenv "V=a"))': '("a=b" 0)',
  },
  { command: true },
);

errors({
  '(setenv "A=B" "c")': 'setenv: argument 1 must be a name that is not empty and has no "=", got "A=B"',
  '(setenv "" "c")': 'setenv: argument 1 must be a name',
  '(setenv "A" (char 0))': 'setenv: argument 2 must be a string without NUL',
  '(getenv 1)': 'getenv: argument 1 must be a string',
  '(unsetenv 1)': 'unsetenv: argument 1 must be a string',
  '(chroot (char 0))': 'chroot: argument 1 must be a string without NUL',
});

test('values that are not UTF-8 keep their bytes', () => {
  const { stdout } = shell(`V=$'\\xe9' munger -e '(setenv "W" (char 255)) (print (getenv "V") (getenv "W"))'`);
  expect(stdout).toBe('\xe9\xff');
});

test('chroot moves the root', ({ skip }) => {
  skip(process.geteuid() !== 0, 'only root may chroot');
  const cwd = scratch({ 'jail/note': 'inside' });
  expect(munger(['-e', '(print (chroot "jail") (with_input_file "/note" (getline)))'], { cwd }).stdout).toBe('1inside');
});
