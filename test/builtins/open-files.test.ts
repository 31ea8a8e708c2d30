import { readFileSync, rmSync, statSync } from 'node:fs';
import { errors, evaluate, scratch, shell, values } from '../support';

const FILE = '(with_output_file "f" (println "one") (print "two"))';
const SHOW = '(with_input_file "f" (mapcar code (explode (getchars 99))))';

describe.each([{ command: false }, { command: true }])('seek, truncate and locks, with %o', (options) => {
  values(
    {
      [`${FILE} (with_input_file "f" (getline) (list (seek 0 0 "SEEK_CUR") (seek 0 1 "SEEK_CUR") (getline)))`]:
        '(4 5 "wo")',
      [`${FILE} (with_input_file "f" (getline) (list (seek 0 -1 "SEEK_END") (getline) (getline) (seek 0 0 "SEEK_SET") (getchars 2)))`]:
        '(6 "o" 0 0 "on")',
      [`(with_output_file "f" (print "aaa") (seek 1 -2 "SEEK_CUR") (print "b") (seek 1 1 "SEEK_END")) ${SHOW}`]:
        '(97 98 97 0)',
      [`(with_error_file "f" (warn "aa") (seek 2 0 "SEEK_SET") (warn "b")) ${SHOW}`]: '(98 10 10)',
      [`(with_output_file "f" (print "abc") (truncate 1) (truncate 2)) ${SHOW}`]: '(97 0)',
      '(with_output_file "f" (truncate -1))': '"Invalid argument"',
      [`${FILE} (with_input_file "f" (list (readlock) (with_input_file "f" (readlock))
          (with_output_file_appending "f" (writelock)) (unlock 0) (with_output_file_appending "f" (writelock))))`]:
        '(1 1 0 1 1)',
      [`(with_output_file "f" (list (writelock) (with_input_file "f" (readlock))))`]: '(1 0)',
      [`(with_output_file "f" (with_input_file "f" (writelock) (print "x") (list (unlock 1) (readlock) (getline))))`]:
        '(1 1 "x")',
    },
    options,
  );
});

errors({
  '(seek 0 0 "start")': 'seek: argument 3 must be "SEEK_SET", "SEEK_CUR" or "SEEK_END", got "start"',
  [`${FILE} (with_input_file "f" (seek 0 -1 "SEEK_SET"))`]: 'seek: f: Invalid argument',
  '(unlock 2)': 'unlock: argument 1 must be 0 or 1, got 2',
  '(getline_ub -1)': 'getline_ub: argument 1 must be a fixnum that is not negative',
});

test('a stream in memory cannot be locked', () => {
  expect(evaluate('(list (readlock) (writelock))').value).toBe('("Bad file descriptor" "Bad file descriptor")');
});

test('seeking on a pipe is an error', () => {
  expect(shell(`echo | munger -e '(seek 0 0 "SEEK_SET")'`).stderr).toContain('seek: stdin: Illegal seek');
});

describe('temporary files', () => {
  test.each([
    '(setq name (temporary)) (print "in") (resume 1) (print "out") name',
    '(protect (with_temporary_output_file (print "i") (print "n")) (print "out"))',
  ])('%s', (forms) => {
    const { value, stdout } = evaluate(forms);
    const path = JSON.parse(value);
    const found = [stdout, readFileSync(path, 'latin1'), statSync(path).mode & 0o777];
    rmSync(path);
    expect(found).toEqual(['out', 'in', 0o600]);
  });
});

describe('getline_ub', () => {
  const run = (forms) => `munger -e '${forms}'`;

  test.each(['cat f | { COMMANDS; }', '{ COMMANDS; } < f'])('leaves the rest unread in %s', (script) => {
    const commands = `${run('(print (getline_ub) "|")')}; cat`;
    const cwd = scratch({ f: 'one\ntwo\n' });
    expect(shell(script.replace('COMMANDS', commands), { cwd }).stdout).toBe('one\n|two\n');
  });

  test('takes what getline buffered first', () => {
    const forms = '(getline) (print (getline_ub) (getline) (getline_ub) (getline_ub))';
    expect(shell(run(forms), { input: 'a\nb\nc\nd' }).stdout).toBe('b\nc\nd0');
  });

  test('returns at most 2048 bytes', () => {
    const input = `${'x'.repeat(2050)}\n`;
    expect(evaluate('(list (length (getline_ub)) (length (getline_ub)))', { input }).value).toBe('(2048 3)');
  });

  test('returns what it has when time runs out', () => {
    const script = `mkfifo p; exec 3<>p; printf ab >&3; ${run('(print (list (getline_ub 1) (getline_ub 1)))')} <&3`;
    expect(shell(script).stdout).toBe('("ab" "")');
  });
});
