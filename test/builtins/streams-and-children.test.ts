import { describe, expect, test } from 'vitest';
import { errors, evaluate, munger, scratch, values } from '../support';

describe('spawn_call and wait_all', () => {
  values(
    {
      '(cdr (wait (spawn_call + 1 2)))': '(EXITED 0)',
      '(cdr (wait (spawn_call exit 9)))': '(EXITED 9)',
      '(setq n 1) (wait (spawn_call (lambda () (inc n)))) n': '1',
      '(cdr (wait (catch (spawn_call (lambda () (throw 1))))))': '(EXITED 1)',
      '(with_output_string (print "a") (wait (spawn_call print "b")) (print "c"))': '"abc"',
      '(spawn_call exit 2) (spawn \'("sh" "-c" "exit 3")) (sortlist (mapcar caddr (wait_all)))': '(2 3)',
      '(wait_all)': '()',
    },
    { command: true },
  );
  errors({ '(spawn_call 1)': 'spawn_call: argument 1 must be a function' }, { command: true });
  errors({ '(spawn_call list)': 'needs the munger command' });

  test("an error in the child is reported, and reaches none of the caller's handlers", () => {
    const program = `(protect (try (print (cdr (wait (spawn_call raise 'late "no reply")))) (lambda (kind detail) (print "caught")))
      (print " once"))`;
    expect(munger(['-e', program])).toEqual({
      stdout: '(EXITED 1) once',
      stderr: 'spawn_call: late: no reply\n',
      status: 0,
    });
  });
});

describe('looking ahead', () => {
  values({
    '(with_input_string "abc" (list (peekchars 2) (peekchars 9) (peekchars 0) (getline) (peekchars 1)))':
      '("ab" "abc" "" "abc" 0)',
    '(destructure (in out) (fd_pipe) (fd_write out "xy") (fd_close out) (with_input_fd in (list (peekchars 1) (peekchars 3) (getline))))':
      '("x" "xy" "xy")',
    '(with_input_string "€a" (list (utf8_peekchar) (utf8_getchar) (utf8_peekchar) (getline) (utf8_peekchar)))':
      '("€" "€" "a" "a" 0)',
    '(with_input_string (concat (char 226) "a") (list (code (utf8_peekchar)) (length (getline))))': '(226 2)',
  });
  errors({
    '(utf8_peekchar 1)': 'utf8_peekchar: takes 0 arguments, got 1',
    '(peekchars -1)': 'peekchars: argument 1 must be a fixnum that is not negative',
  });
});

describe('input_line_number', () => {
  values({
    '(with_input_string (format "a%c(b%cc) d%c" 10 10 10) (list (input_line_number) (getchars 2) (input_line_number) (read_form) (input_line_number)))':
      '(1 "a\n" 2 (b c) 3)',
    '(with_input_string (char 10) (input_line_number) (getline) (list (with_input_string "" (input_line_number)) (input_line_number)))':
      '(1 2)',
  });
  errors({ '(input_line_number 0)': 'input_line_number: takes 0 arguments, got 1' });

  test('keeps count over many chunks, and when a child is lent the file', () => {
    const cwd = scratch({ numbers: Array.from({ length: 40_000 }, (_, index) => `${index + 1}\n`).join('') });
    const program = `(with_input_file "numbers"
      (while (eq (input_line_number) (digitize (or (getline) "0"))) (when (eq (input_line_number) 9) (system "true")))
      (input_line_number))`;
    expect(evaluate(program, { cwd }).value).toBe('40001');
  });
});

describe('descriptors', () => {
  values({
    '(setq fd (fd_temporary)) (fd_write fd "kept") (list (with_input_fd fd (seek 0 0 "SEEK_SET") (getline)) (fd_close fd))':
      '("kept" 1)',
    '(destructure (in out) (fd_pipe) (with_error_fd out (warn "oh")) (fd_read in 2))': '"oh"',
    '(with_error_fd 999 1)': '"Bad file descriptor"',
    '(setq fd (fd_temporary)) (list (descriptorp fd) (fd_close fd) (descriptorp fd))': '(1 1 0)',
    '(mapcar descriptorp (list 0 1 -1 "1" 1.0 (maxidx)))': '(1 1 0 0 0 0)',
  });
  errors({
    '(with_error_fd "2" 1)': 'must be a descriptor',
    '(fd_temporary "name")': 'fd_temporary: takes 0 arguments, got 1',
  });
});

describe('glob_quote', () => {
  test.each(['a*', 'a?', '[ab]', '~', 'a\\b'])('%s matches only itself', (name) => {
    const cwd = scratch({ [name]: '', a: '', ab: '' });
    expect(munger(['-e', '(print (join "/" (glob (glob_quote (car (arguments))))))', name], { cwd }).stdout).toBe(name);
  });
  errors({ '(glob_quote 1)': 'glob_quote: argument 1 must be a string' });
});
