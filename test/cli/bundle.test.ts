import { ROOT, scratch, shell } from '../support';

/** Bundles src/tool.munger, removes the sources, and goes on with the command. */
const bundled = (files, command = './tool') => {
  const cwd = scratch(Object.fromEntries(Object.entries(files).map(([name, text]) => [`src/${name}`, text])));
  return shell(
    `MUNGER_PATH=src/far munger --bundle src/tool.munger >tool || exit; chmod +x tool; rm -r src; ${command}`,
    { cwd },
  );
};

test('holds modules of every kind, each once, and keeps their bytes', () => {
  const files = {
    'tool.munger': `(require "options") (require 'a) (require "sub/b") (defun late () (require "c")) (late) (print (arguments) (shout "x"))`,
    'a.munger': '(require "sub/b.munger") (export) (setq own "\xff\r\n;end\n") (print own)',
    'sub/b.munger': '\xef\xbb\xbf(print "b")\r\n(require "plug")\r\n',
    'sub/plug.cjs': `// require('absent')\nconst { mark } = require('./data.json');\nexports.shout = (text) => require('loud')(text) + mark + require('path').sep;`,
    'sub/data.json': '{"mark": "!"}',
    'node_modules/loud/index.js':
      "try { require('optional') } catch {}\nmodule.exports = (text) => text.toUpperCase();",
    'far/c.munger': '(print "c")',
  };
  expect(bundled(files, `echo '(exit 9)' >options.munger; munger --check tool && ./tool 1`)).toEqual({
    stdout: 'b\xff\r\n;end\nc("1")X!/',
    stderr: '',
    status: 0,
  });
});

test('its errors name the original files and lines', () => {
  const { stderr } = bundled({ 'tool.munger': '(require "lib")\n\n(f)', 'lib.munger': '\n(defun f () (car 1))' });
  expect(stderr).toMatch(/^src\/lib.munger:2:13: car[^]*\(defun f[^]*called at src\/tool.munger:3:1/);
});

test('keeps the options of the first line, and the tests', () => {
  const files = { 'tool.munger': '#!/opt/bin/munger -p\n(deftest one (assert 1))\n(upcase (if (testing) "" line))' };
  expect(bundled(files, 'echo a | ./tool; munger --test tool | sed -n 2p').stdout).toBe('A\nok 1 - one\n');
});

test.each([
  [{ 'tool.munger': '(defun f ()\n (require "gone"))' }, 'src/tool.munger:2:2: require: no module "gone"'],
  [{ 'tool.munger': '(require (getenv "M"))' }, 'a bundle needs the name of each module written out'],
  [{ 'tool.munger': '(require "a")', 'a.munger': '(print' }, 'src/a.munger:1:1: syntax error'],
  [{ 'tool.munger': '(require "a")', 'a.cjs': "\nrequire('./gone')" }, 'src/a.cjs:2:1: require: no module "./gone"'],
  [{ 'tool.munger': '(require "a")', 'a.cjs': 'export const f = 1' }, 'src/a.cjs is not CommonJS'],
  [{}, 'src/tool.munger: No such file or directory'],
])('refuses %j', (files, message) => {
  expect(bundled(files)).toMatchObject({ stdout: '', stderr: expect.stringContaining(message), status: 1 });
});

test('warns of load', () => {
  expect(bundled({ 'tool.munger': '(when 0 (load "settings"))' }).stderr).toContain('[not-bundled]');
});

test.each([
  ['sed -i "s/$/\\r/" tool', 'hi'],
  ['sed -i "\\$d" tool', 'tool is a bundle that is damaged or cut short'],
  ['sed -i "s/bundle 1/bundle 2/" tool', 'tool is a bundle from a later release'],
])('after %s', (change, expected) => {
  expect(bundled({ 'tool.munger': '(print "hi")\n' }, `${change}; munger tool 2>&1`).stdout).toContain(expected);
});

test('a bundle of version 1 still runs', () => {
  expect(shell(`munger ${ROOT}/test/promises/stored/bundle-1 ann`).stdout).toBe('hi ANN\n');
});
