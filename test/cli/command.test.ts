import { describe, expect, test } from 'vitest';
import { munger, ROOT, scratch, shell } from '../support';

const script = (text, args = []) => munger(['s.munger', ...args], { cwd: scratch({ 's.munger': text }) });
const PRINT_ARGUMENTS = '(while (stringp (next)) (print "[" (current) "]"))';

describe('arguments', () => {
  test('options end at the script', () => {
    expect(script(PRINT_ARGUMENTS, ['--help', '-e']).stdout).toBe('[s.munger][--help][-e]');
  });

  test('-e stands for the script', () => {
    expect(munger(['--no-init', '-e', PRINT_ARGUMENTS, 'a', '-b']).stdout).toBe('[-e][a][-b]');
  });

  test('they are bytes', () => {
    expect(shell(`munger -e '${PRINT_ARGUMENTS}' $'\\xe9' é ''`).stdout).toBe('[-e][\xe9][\xc3\xa9][]');
  });

  test('--version, --help and a usage error', () => {
    expect(munger(['--version']).stdout).toMatch(/^munger \d+\.\d+\.\d+\n$/);
    expect(munger(['--help'])).toMatchObject({ stdout: expect.stringContaining('--emit-js'), status: 0 });
    expect(munger(['--nonsense'])).toMatchObject({ stderr: expect.stringContaining('--nonsense'), status: 2 });
  });

  test('~/.munger is read unless --no-init', () => {
    const env = { HOME: scratch({ '.munger': '(print "init ")' }) };
    expect(munger(['-e', '(print 1)'], { env }).stdout).toBe('init 1');
    expect(munger(['--no-init', '-e', '(print 1)'], { env }).stdout).toBe('1');
  });
});

describe('errors', () => {
  test('a report has the place, the line and the calls', () => {
    const text =
      '(println "first")\n(defun inner (s)\n  (substring s "3" 0))\n(defun outer () (mapcar inner \'("a")))\n(outer)\n';
    expect(script(text)).toEqual({
      stdout: 'first\n',
      stderr: [
        's.munger:3:3: substring: argument 2 must be a fixnum that is not negative, got "3"',
        '    3 |   (substring s "3" 0))',
        '      |   ^',
        '  in inner, called at s.munger:4:17',
        '  in outer, called at s.munger:5:1\n',
      ].join('\n'),
      status: 1,
    });
  });

  test.each([
    ['(print 1\n   oops)', 's.munger:2:4: oops is not bound'],
    ['(defun f (a) a)\n(list (f))', 's.munger:2:7: f: takes 1 argument, got 0'],
    ['\n (tokenize 5)', 's.munger:2:2: tokenize: argument 1 must be a string, got 5'],
    ['(list (concat "a" 1))', 's.munger:1:7: concat: argument 2 must be'],
    ['(list (throw 1))', 's.munger:1:7: throw: no catch'],
    ['\r\n(print "\xc3\xa9" a-b)', 's.munger:2:12: syntax error'],
  ])('%j is placed', (text, start) => {
    expect(script(text).stderr.slice(0, start.length)).toBe(start);
  });

  test.each([
    ['(emit)', '(emit records)'],
    ['(take 1)', '(take count items)'],
    ['(apply regcomp ())', '(regcomp pattern [ignore_case] [literal] [utf8])'],
    ['(with_input_file)', '(with_input_file file body...)'],
    ['(let (a 1) a)', '(let bindings form body...)'],
  ])('%s is shown its usage', (text, usage) => {
    expect(script(text).stderr.split('\n')[3]).toBe(`  usage: ${usage}`);
  });

  test("the usage is not shown for a program's own function, and is no part of what try gets", () => {
    expect(script('(defun take (a b) a) (take 1)').stderr).not.toContain('usage');
    expect(script('(print (try (car) (lambda (kind detail) detail)))').stdout).toBe('car: takes 1 argument, got 0');
  });

  test('die says only its own message', () => {
    expect(script('(die "no " 1) (print 2)')).toEqual({ stdout: '', stderr: 'no 1\n', status: 1 });
  });

  test('a missing script', () => {
    expect(munger(['absent'])).toEqual({
      stdout: '',
      stderr: 'munger: absent: No such file or directory\n',
      status: 1,
    });
  });

  test('exit flushes redirections and skips clean-ups', () => {
    const { stdout } = shell(
      `munger -e '(with_output_file "f" (protect (progn (print 1) (exit 3)) (print 2)))'; echo $?; cat f`,
    );
    expect(stdout).toBe('3\n1');
  });

  test('a closed pipe ends it as SIGPIPE does', () => {
    expect(shell(`munger -e '(loop (println 1))' | head -1; echo \${PIPESTATUS[0]}`)).toMatchObject({
      stdout: '1\n141\n',
      stderr: '',
    });
  });

  test('a full disk', () => {
    expect(shell(`munger -e '(print 1)' >/dev/full`)).toMatchObject({
      stderr: expect.stringContaining('No space'),
      status: 1,
    });
  });

  test('runaway recursion under a small hard limit on the stack', () => {
    const { stderr, status } = shell(`ulimit -s 4096; munger -e '(defun f () (list (f))) (f)'`);
    expect([status, stderr.includes('nested too deeply')]).toEqual([1, true]);
  });
});

describe('forms from stdin', () => {
  test('results are printed, and an error ends only its form', () => {
    const { stdout, stderr, status } = munger([], {
      input: '(+ 1\n2) (car 1)\na-b 5\n"s" (noprinter) 7 (printer) last_one',
    });
    expect({ stdout, status }).toEqual({ stdout: '3\n"s"\n1\n', status: 0 });
    expect(stderr.match(/^stdin:\d+/gm)).toEqual(['stdin:2', 'stdin:3', 'stdin:4']);
  });

  test('fatal makes an error end the session', () => {
    expect(munger([], { input: '(fatal) (car 1) 2' })).toMatchObject({ stdout: '1\n', status: 1 });
  });

  test('a form is evaluated as soon as it closes', () => {
    expect(
      shell(`coproc munger; printf '(+ 1 2)' >&\${COPROC[1]}; read -t 20 line <&\${COPROC[0]}; echo $line`).stdout,
    ).toBe('3\n');
  });
});

test('an error in a form on stdin has its column', () => {
  expect(munger([], { input: '1 2 (car 1)\n  3 (cdr\n 1) (car 2)\n' }).stderr.match(/stdin:\d+:\d+/g)).toEqual([
    'stdin:1:5',
    'stdin:2:5',
    'stdin:3:5',
  ]);
});

test('started by plain node, it restarts with the flags that it needs', () => {
  const program = '(defun f (n) (if n (+ 1 (f (- n 1))) 0)) (print (f 200000))';
  expect(shell(`node '${ROOT}/dist/munger.js' -e '${program}'`).stdout).toBe('200000');
});

test('an error that is raised with a status is a plain message', () => {
  expect(munger(['-e', '(print 1) (raise (quote usage) "no good" 3)'])).toEqual({
    stdout: '1',
    stderr: 'no good\n',
    status: 3,
  });
});
