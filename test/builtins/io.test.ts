import { describe, expect, test } from 'vitest';
import { errors, evaluate, munger, scratch, shell, values } from '../support';
import { lacks } from '../tools.mjs';

describe('files', () => {
  values({
    '(with_output_file "f" (print "ab" (char 10) "cde")) (with_input_file "f" (list (getchar) (getline) (getchars 0) (getchars 2) (getchars 9) (getchars 1) (getchar) (getline)))':
      '(97 "b\n" "" "cd" "e" 0 -1 0)',
    '(with_output_file "f" (print 1)) (with_output_file_appending "f" (newline) (print 2)) (with_input_file "f" (getchars 9))':
      '"1\n2"',
    '(with_error_file "f" (warn "a" 1)) (with_error_file_appending "f" (warn)) (with_input_file "f" (getchars 9))':
      '"a1\n\n"',
    '(list (redirect 0 "absent") (redirect 1 "no/such") (resume 1) (with_output_file "no/such" 1))':
      '(-1 "No such file or directory" 0 "No such file or directory")',
    '(with_output_file "f" (print "kept")) (redirect 1 "f" 1 1) (list (redirect 1 "f" 0 1) (with_input_file "f" (getline)))':
      '(-3 "kept")',
    '(with_input_file "." (list (getline) (getchar)))': '(0 "Is a directory")',
    '(list (flush_stdout) (print) (println 1) (newline) (warn))': '(0 1 1 1 1)',
  });
  errors({
    '(redirect 3 "f")': 'redirect: argument 1 must be 0, 1 or 2, got 3',
    '(redirect 0 (char 0))': 'argument 2 must be a string without NUL',
    '(resume "0")': 'resume: argument 1 must be 0, 1 or 2',
    '(with_input_file 1 1)': 'must be a string',
    '(getchars -1)': 'getchars: argument 1 must be a fixnum that is not negative',
    '(getline 1)': 'getline: argument 1 must be a string',
    '(getchar 1)': 'getchar: takes 0 arguments',
    '(newline 1)': 'newline: takes 0 arguments',
    '(with_output_file "/dev/full" (print 1))': 'cannot write to /dev/full: No space left',
    '(with_output_file "/dev/full" (print 1) (flush_stdout))': 'No space left',
    '(foreach_line 1)': 'foreach_line: argument 1 must be a function',
    '(foreach_line_callback print 1)': 'must be a function',
  });
});

test('print quotes strings only inside lists', () => {
  expect(evaluate('(println "a" 1 \'b \'("c" ()))').stdout).toBe('a1b("c" ())\n');
});

test('the output streams can be merged', () => {
  const program = '(stderr2stdout) (print 1) (warn 2) (resume 2) (stdout2stderr) (print 3) (resume 1) (print 4)';
  expect(munger(['-e', program])).toEqual({ stdout: '12\n4', stderr: '3', status: 0 });
});

describe('foreach_line', () => {
  const run = (program, argv, input = '') => evaluate(program, { argv, input, cwd: scratch({ a: '1\n2\n', b: '3' }) });

  test('reads files and - in order', () => {
    expect(run('(foreach_line print)', ['a', '-', 'b'], 'in\n').stdout).toBe('1\n2\nin\n3');
  });

  test('is a loop', () => {
    const program =
      '(foreach_line (lambda (l) (case (digitize l) (1 (continue)) (3 (break))) (print l))) (print (getline))';
    expect(run(program, ['a', 'b', 'a'], 'in').stdout).toBe('2\nin');
  });

  test('calls back before or after the pointer moves', () => {
    const program = (late) => `(foreach_line_callback list (lambda () (print (current))) ${late})`;
    expect([run(program(0), ['a', 'b']).stdout, run(program(1), ['a', 'b']).stdout]).toEqual(['ab', 'bb']);
  });

  test('reports what it cannot read, and goes on', () => {
    const { stdout, stderr, status } = munger(['-e', '(next) (foreach_line print) (exit 0)', 'no', '.', 'a'], {
      cwd: scratch({ a: 'x' }),
    });
    expect({ stdout, status }).toEqual({ stdout: 'x', status: 1 });
    expect(stderr).toBe('munger: no: No such file or directory\nmunger: .: Is a directory\n');
  });

  test('passes binary data and a 100 MB line through', () => {
    const script = `{ head -c 300000 /dev/urandom; head -c 100000000 /dev/zero; printf 'a\\r\\nb'; } > in
      cat in | munger -e '(next) (foreach_line print)' | cmp - in`;
    expect(shell(script)).toEqual({ stdout: '', stderr: '', status: 0 });
  });
});

test.skipIf(lacks('perl'))('descriptors that do not block are waited for', () => {
  const nonBlocking = 'use Fcntl; fcntl($_, F_SETFL, O_NONBLOCK) for STDIN, STDOUT; exec @ARGV';
  const script = `(sleep 0.3; seq 100000) | perl -e '${nonBlocking}' munger -e '(next) (foreach_line print)' | (sleep 0.6; wc -l)`;
  expect(shell(script).stdout).toBe('100000\n');
});

values({ '(list (getchars 1) (getline) (getlines))': ['ab\nc\r\nd', '("a" "b\n" ("c" "d"))'] });
errors({ '(read_form)': ['(a', 'stdin:1:1: syntax error'] });
