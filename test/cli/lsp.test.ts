import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { seeded } from '../random';
import { LIB, ROOT, scratch, shell } from '../support';
import { lacks } from '../tools.mjs';
import { startLanguageServer } from './lsp-client';

const where = ({ start, end }) => `${start.line}:${start.character}-${end.character}`;
const places = (locations) => locations.map(({ uri, range }) => `${basename(uri, '.munger')} ${where(range)}`);
const summary = (diagnostics) => diagnostics.map(({ range, code }) => `${code} ${where(range)}`);

const FILES = {
  'lib.munger': `(export greet hail)\n(defun helper () 1)\n(defun greet (name (more))\n  "Says hello."\n  (helper))\n(defmac hail () '(greet (helper)))`,
  'sub/user.munger': '(require "../lib") (greet 1)',
  'stranger.munger': '(defun greet () 1) (greet)',
};

test('reports all errors and warnings, at the right places in text that is not ASCII', async () => {
  const { write } = await startLanguageServer();
  const text = '\ufeff(print "😀é" (twise 1) nope)\r\n(defun f ()\r\n(car 1 2)\r\n(glob "**")';
  expect(summary(await write(text))).toEqual([
    'unbound-name 0:15-20',
    'unbound-name 0:24-28',
    'syntax 1:0-1',
    'bad-form 2:0-9',
    'glob-depth 3:0-11',
  ]);
  expect(await write('(print 1)')).toEqual([]);
});

test("goes by a module's unsaved text, and by the options of the first line", async () => {
  const { write, nextDiagnostics } = await startLanguageServer(FILES);
  expect(await write('#!/usr/bin/env -S munger -n\n(require "lib") (greet line) (inc n)')).toEqual([]);
  void write('(defun other () 1)', 'lib.munger');
  expect(summary(await nextDiagnostics('main.munger'))).toEqual(['unbound-name 1:17-22']);
});

test('finds the modules of a file that is not saved yet, and does not count their byte-order marks', async () => {
  const { ask } = await startLanguageServer({ 'sub/lib.munger': '\xef\xbb\xbf(defun greet () 1)' });
  expect(places(await ask('definition', '(require "lib") (§greet)', {}, 'sub/new.munger'))).toEqual(['lib 0:7-12']);
});

test('runs nothing, and opens no FIFO', async () => {
  const { write, cwd } = await startLanguageServer({ 'p.cjs': 'require("fs").writeFileSync("ran", "")' });
  shell('mkfifo fifo', { cwd });
  const text =
    '(require "p") (load "fifo") (load "/dev/stdin") (defmac m () (write_file "ran" "") (loop 1)) (m) (test (m))';
  expect(await write(text)).toEqual([]);
  expect(existsSync(`${cwd}/ran`)).toBe(false);
});

test('completes, and explains', async () => {
  const { ask } = await startLanguageServer(FILES);
  const labels = async (text) => (await ask('completion', text)).map(({ label }) => label);
  const offered = await labels('(require "lib") (defun f (far) 1) (defun g (near) (§');
  expect(offered).toEqual(expect.arrayContaining(['near', 'f', 'greet', 'substring']));
  expect(offered.filter((name) => ['far', 'helper'].includes(name))).toEqual([]);
  expect([await labels('"a§"'), await labels('; a§')]).toEqual([[], []]);

  expect((await ask('hover', '(require "lib") (gre§et 1)')).contents.value).toMatch(
    /\(greet name more\.\.\.\)[^]*Says hello/,
  );
  expect((await ask('hover', '`é{(ca§r x)}`')).contents.value).toContain('(car ');
  expect(await ask('hover', "'ca§r")).toBeNull();

  const parameter = async (text) => {
    const {
      signatures: [{ label, parameters }],
      activeParameter,
    } = await ask('signatureHelp', text);
    return label.slice(...parameters[activeParameter].label);
  };
  expect(await parameter('(substring (f 1) §')).toBe('start');
  expect(await parameter("(substring 'a§")).toBe('text');
  expect(await parameter('(require "lib") (greet 1 2 3 §)')).toBe('more...');
});

test.each([
  ['(require "lib") (gre§et)', ['lib 2:7-12']],
  ['(require "l§ib")', ['lib 0:0-0']],
  ['(let ((x 1)) (let ((x §x)) x))', ['main 0:7-8']],
  ['(letn ((x 1) (y §x)) y)', ['main 0:8-9']],
  ['(labels ((f (lambda () (§g))) (g 1)))', ['main 0:30-31']],
  ["(each (a & b) c (match_case a (((? f b) 'b) §b)))", ['main 0:37-38']],
  ["(defun f () (extend 'x 1) (for (i 1 §x) i))", ['main 0:21-22']],
  ['(§car 1)', []],
])('the definition in %s', async (text, expected) => {
  const { ask } = await startLanguageServer(FILES);
  expect(places(await ask('definition', text))).toEqual(expected);
});

test('finds references in the programs that share a definition, and renames them', async () => {
  const { ask } = await startLanguageServer(FILES);
  const text = `(require "lib") (print "é" (§greet 'greet) (lambda (greet other) greet))`;
  const all = ['lib 0:8-13', 'lib 2:7-12', 'lib 5:18-23', 'main 0:28-33', 'user 0:20-25'];
  expect(places(await ask('references', text, { context: { includeDeclaration: true } })).sort()).toEqual(all);
  expect(await ask('references', text, { context: { includeDeclaration: false } })).toHaveLength(4);
  const { changes } = await ask('rename', text, { newName: 'other' });
  expect(
    places(Object.entries(changes).flatMap(([uri, edits]) => edits.map(({ range }) => ({ uri, range })))).sort(),
  ).toEqual(all);
  const own = FILES['lib.munger'].replace('helper', '§helper');
  expect(places(await ask('references', own, {}, 'lib.munger'))).toEqual(['lib 1:7-13', 'lib 4:3-9', 'lib 5:25-31']);
});

test.each([
  ['(§car 1)', 'x', 'this program shows no definition of car'],
  ['(require "options") (§complain)', 'x', 'this program shows no definition of complain'],
  ['(defmac m (v) (qquote (let ((tmp 1)) ,v))) (defun f (§a) (m a))', 'tmp', 'tmp is in use already, in a macro'],
  ['(defmac m (v) (qquote (let ((§it 1)) ,v))) (m it)', 'x', 'the callers of this macro may use it too'],
  ['(setq §k 1) (defmac m (a) (qquote (* ,a k))) (defun f (n) (m n))', 'n', 'n is in use already, in a macro'],
  ['(setq y 1) (defmac m (a) (qquote (+ ,a y))) (defun f (§x) (m x))', 'y', 'y is in use already, in a macro'],
  ['(defmac m () (qquote (inc total))) (defun f (§total) (m))', 'x', 'total is in use already, in a macro'],
  ['(defmac m (v) (qquote (let ((it 1)) ,v))) (setq §it 1) (m it)', 'x', 'it is in use already, in a macro'],
  ['(destructure (§a) b a)', '_', '_ cannot be a name'],
  ['(setq §a 1)', 'nr', 'nr is set by a loop over input'],
  ['(defun §f () 1)', 'a b', 'a b cannot be a name'],
  ['(defun §f () 1) (defun g (h) (f))', 'h', 'h is in use already'],
  ['(defun §f () 1) (defun g () 1)', 'g', 'g is in use already'],
  ['(defun f (§a) (list a))', 'list', 'list is in use already'],
])('refuses to rename in %s', async (text, newName, message) => {
  const { ask } = await startLanguageServer();
  await expect(ask('rename', text, { newName })).rejects.toThrow(message);
});

test('outlines, formats, and ends when it is told to', async () => {
  const { ask, connection, child } = await startLanguageServer();
  const symbols = await ask('documentSymbol', '(setq a 1)\n(defun f (x) (setq a 2))\n(deftest "é" 1)');
  expect(symbols.map(({ name, detail }) => [name, detail])).toEqual([
    ['a', undefined],
    ['f', '(x)'],
    ['é', 'test'],
  ]);
  expect(await ask('formatting', '( a\n"é")')).toMatchObject([
    { newText: '(a\n  "é")\n', range: { end: { line: 1, character: 4 } } },
  ]);
  expect(await ask('formatting', '( a')).toEqual([]);
  await connection.sendRequest('shutdown');
  void connection.sendNotification('exit');
  expect(await once(child, 'exit')).toEqual([0, null]);
});

test('survives damaged text', async () => {
  const { ask, write, logged } = await startLanguageServer();
  const random = seeded(2);
  const sound = readFileSync(`${LIB}/logwatch.munger`, 'utf8');
  const texts = Array.from({ length: 80 }, () => {
    const pieces = sound.split(/(?=[ ()])/);
    for (let left = 12; left > 0; left--)
      pieces[random.below(pieces.length)] = random.pick([
        '',
        '(',
        ')',
        '`',
        '"',
        '{',
        "'",
        ',',
        '\0',
        '\ud800',
        '(let',
        '(for',
        '(defun',
        '$',
      ]);
    return pieces.toSpliced(random.below(pieces.length), 0, '§').join('');
  });
  for (const text of [...texts, `${'('.repeat(50_000)}§`, `${')'.repeat(500)}§`, '§']) {
    for (const method of ['hover', 'completion', 'signatureHelp', 'references', 'documentSymbol', 'formatting'])
      await ask(method, text);
    await write(text);
  }
  expect(logged).toEqual([]);
});

test.skipIf(lacks('nvim'))('Neovim shows an error, goes to a definition and renames', () => {
  const cwd = scratch({
    ...FILES,
    'main.munger': '(require "lib")\n(print "\xf0\x9f\x98\x80" (greet nope))\n',
    'drive.lua': `vim.lsp.buf_attach_client(0, vim.lsp.start_client({ cmd = { 'munger', '--lsp' }, root_dir = vim.fn.getcwd() }))
      vim.wait(20000, function() return #vim.diagnostic.get(0) > 0 end)
      local problem = vim.diagnostic.get(0)[1]
      vim.api.nvim_win_set_cursor(0, { 2, 16 })
      vim.lsp.buf.rename('welcome')
      vim.wait(20000, function() return vim.fn.getline(2):find('welcome') end)
      vim.cmd('wall')
      vim.lsp.buf.definition()
      vim.wait(20000, function() return vim.fn.expand('%:t') == 'lib.munger' end)
      io.stdout:write(vim.bo.filetype, ' ', problem.col, ' ', problem.message, '\\n', vim.fn.getline('.'), '\\n')
      vim.cmd('wqall')`,
  });
  const start = `nvim --headless -u NORC -i NONE -n --cmd 'set runtimepath+=${ROOT}/editors/vim'`;
  expect(shell(`${start} main.munger -c 'luafile drive.lua' -c 'qall!'; tail -1 main.munger`, { cwd }).stdout).toBe(
    'munger 21 nope is not bound\n(defun welcome (name (more))\n(print "\xf0\x9f\x98\x80" (welcome nope))\n',
  );
});
