import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, scratch, shell } from './support';

const { Interpreter, MungerError, MungerExit } = createRequire(import.meta.url)('..');

function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('nothing was thrown');
}

test('values cross both ways', () => {
  const munger = new Interpreter();
  munger.evaluate('(defun same (x) x)');
  const values = [
    'é😀',
    'not utf-8: \udcff',
    7,
    1.5,
    2n ** 62n,
    Symbol.for('a'),
    [1, ['b']],
    { a: [1] },
    new Map([[1, 2]]),
    new Date(0),
    Math.abs,
  ];
  for (const value of values) expect(munger.call('same', value)).toEqual(value);
  expect([true, null, Buffer.from('ab')].map((value) => munger.call('same', value))).toEqual([1, [], 'ab']);
  expect([
    munger.call('length', 'é'),
    munger.call('concat', 'a', 'b'),
    munger.evaluate('(lambda (n) (* n 2))')(4),
  ]).toEqual([2, 'ab', 8]);
});

test('input is supplied and output captured, that of children too', () => {
  let output = '';
  const munger = new Interpreter({
    input: 'a\nb\n',
    args: ['x'],
    stdout: (text) => (output += text),
    stderr: (text) => (output += `[${text}]`),
  });
  munger.evaluate('(print (getline) (char 195)) (flush_stdout) (print (char 169)) (system "cat") (warn (arguments))');
  munger.setInput('again');
  expect([munger.evaluate('(getline)'), output]).toEqual(['again', 'a\néb\n[("x")\n]']);
});

test('two interpreters share nothing', () => {
  const [first, second] = [new Interpreter(), new Interpreter()];
  first.evaluate('(setq x 1) (setq + *) (open)');
  expect(second.evaluate("(list (boundp 'x) (+ 2 3) (buffer))")).toEqual([0, 5, -1]);
});

test('errors and exit are typed, and the interpreter goes on', () => {
  const munger = new Interpreter();
  const error = thrownBy(() => munger.evaluate('(setq n 1)\n (car n)', 'job'));
  expect(error).toBeInstanceOf(MungerError);
  expect(error).toMatchObject({
    message: 'car: argument 1 must be a list, got 1',
    kind: 'error',
    place: { file: 'job', line: 2, column: 2 },
  });
  expect(thrownBy(() => munger.evaluate("(raise 'missing '(1))"))).toMatchObject({ kind: 'missing', detail: [1] });
  expect(thrownBy(() => munger.evaluate('(try (exit 3) list)'))).toEqual(new MungerExit(3));
  for (const code of ['(', '(throw 1)', '(defun f () (list (f))) (f)'])
    expect(thrownBy(() => munger.evaluate(code))).toBeInstanceOf(MungerError);
  expect(thrownBy(() => munger.call('n')).message).toBe('n is not a function');
  expect(munger.evaluate('n')).toBe(1);
});

test('host functions call back, and their exceptions are ordinary errors', () => {
  const munger = new Interpreter();
  const problem = new TypeError('no good');
  munger.define('twice', (f, x) => f(f(x)));
  munger.define('broken', () => {
    throw problem;
  });
  expect(
    munger.evaluate('(list (twice negate 2) (catch (twice (lambda (x) (throw x)) 5)) (try (broken) (lambda (k d) d)))'),
  ).toEqual([2, 5, 'broken: no good']);
  expect(thrownBy(() => munger.call('broken')).cause).toBe(problem);
});

test.each(['(fork)', '(exec "true")', '(daemonize "d")', '(block)', '(trap "INT" list)'])(
  '%s says that it needs the command',
  (code) => {
    expect(thrownBy(() => new Interpreter().evaluate(code)).message).toContain('needs the munger command');
  },
);

test("the host's signals, limits and descriptors stay as they were", () => {
  const script = `const { readFileSync } = require('fs');
    const state = () => readFileSync('/proc/self/status', 'utf8').match(/^Sig(Blk|Ign|Cgt).*/gm) + readFileSync('/proc/self/limits') + Error.stackTraceLimit;
    const before = state();
    const munger = new (require(${JSON.stringify(ROOT)}).Interpreter)();
    munger.define('host', () => console.log('host'));
    munger.evaluate('(sigtermp) (with_output_file "f" (host) (with_input_process "true" (try (car 1) list)))');
    console.log(state() === before);`;
  expect(shell('node host.cjs', { cwd: scratch({ 'host.cjs': script }) })).toEqual({
    stdout: 'host\ntrue\n',
    stderr: '',
    status: 0,
  });
});

test('the type declarations stand alone', () => {
  const cwd = scratch({
    'use.ts': `import { Interpreter, MungerError, type InterpreterOptions } from ${JSON.stringify(join(ROOT, 'dist/types'))};
      const options: InterpreterOptions = { stdout: (text) => text.length };
      export const line = (error: MungerError): number | undefined => error.place?.line;
      // @ts-expect-error code is text
      new Interpreter(options).evaluate(1);`,
  });
  expect(shell(`'${ROOT}/node_modules/.bin/tsc' --noEmit --strict --lib es2022 use.ts`, { cwd })).toMatchObject({
    stdout: '',
    status: 0,
  });
});
