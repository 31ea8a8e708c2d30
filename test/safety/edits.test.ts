// `-i` changes only what the code has changed, and nothing if it cannot be sure of the code or the file.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { munger, scratch } from '../support';

const FILES = {
  f: 'a 1\nb 5\n',
  'p.json': '{"version": "1", "ok": true}\n',
  'tags.json': '{"tags": ["a"]}\n',
  'd.tsv': 'p\tq\nC:\\\\Users\t1\n\\N\t1\n',
  'keep.munger': '(defun big () (when (> $2 3) line))\n(big)',
  'warned.munger': '(gsub "[0-9]\\+" "" line)',
};

function edit(...args) {
  const cwd = scratch(FILES);
  const result = munger(['-i', ...args], { cwd });
  return { ...result, text: readFileSync(join(cwd, args.at(-1)), 'latin1') };
}

test.each([
  [['-pe', '(> $2 3)', 'f'], 'the value of a test would replace each record'],
  [['-pe', '(or (~ line "a") (match "b" line))', 'f'], 'the value of a test'],
  [['-pe', '(when (match "a" line) line)', 'f'], 'has no other branch'],
  [['-pe', '(case $1 ("a" line))', 'f'], 'has no other branch'],
  [['-pe', '(if (> $2 3) (warn "big") line)', 'f'], 'has no other branch'],
  [['-p', 'keep.munger', 'f'], 'has no other branch'],
  [['-pe', '(setq $2 0) (inc n)', 'f'], 'would replace the record; write line after it'],
  [['-pe', '(each word (fields line) (tally seen word))', 'f'], 'ends in a loop'],
  [['-pe', '(tally seen $1)', 'f'], 'would replace the record'],
  [['-pe', '(rename $1 "z")', 'f'], 'would replace the record'],
  [['--no-warnings', '-p', 'warned.munger', 'f'], '\\+ is a plus sign'],
  [['--json', '-pe', '(pick row "verison")', 'p.json'], 'no record had the key "verison"'],
  [['-pe', '(setq $version $verison)', 'p.json'], 'no record had $verison'],
  [['-w', '$enabled', 'p.json'], 'no record had $enabled'],
])('%j is refused', (args, message) => {
  const { stderr, ...rest } = edit(...args);
  expect(stderr).toMatch(/^\S+ -i is refused: /);
  expect(stderr).toContain(message);
  expect(rest).toEqual({ stdout: '', status: 2, text: FILES[args.at(-1)] });
});

test.each([
  [['-pe', '(when (> $2 3) (setq $2 "x"))', 'f'], 'a 1\nb x\n'],
  [['-pe', '(when (> $2 3) (setq line "x"))', 'f'], 'a 1\nx\n'],
  [['-pe', '(if (> $2 3) (inc $2) ())', 'f'], 'b 6\n'],
  [['-pe', '(if (> $2 3) line ())', 'f'], 'b 5\n'],
  [['-pe', '(or (and (> $2 3) "x") line)', 'f'], 'a 1\nx\n'],
  [['-w', '(> $2 3)', 'f'], 'b 5\n'],
  [['-b', '(defun mend () (setq $2 0))', '-pe', '(mend)', 'f'], 'a 0\nb 0\n'],
  [['--json', '-pe', '(foreach (lambda (key) (hash row key 0)) (keys row))', 'p.json'], '{"version": 0, "ok": 0}\n'],
  [['-pe', '(print_to "log" line)', 'f'], FILES.f],
  [['-pe', '(println $2)', 'f'], '1\n5\n'],
  [['-pe', '(setq $2 (/ (+ $2 0) 2))', 'f'], 'a 0.5\nb 2.5\n'],
  [['-pe', '(setq $ok (> 1 2))', 'p.json'], '{"version": "1", "ok": false}\n'],
  [['-pe', '(if (> $2 0) line (die "negative"))', 'f'], FILES.f],
  [['-pe', '(setq $2 0) (when (= nr 2) (print_to "log" nr))', 'f'], 'a 0\nb 0\n'],
  [['-pe', '(try (inc $1) (lambda (kind detail) detail))', 'f'], FILES.f],
  [['-pe', '(each word (fields line) (println word))', 'f'], 'a\n1\nb\n5\n'],
  [['-b', '(defun mend () (setq line (upcase line)))', '-pe', '(mend)', 'f'], 'A 1\nB 5\n'],
  [['-pe', '(or (lookup ids line) (hash ids line (inc n)))', 'f'], '1\n2\n'],
  [['-pe', '(setq s (upcase line)) (setq s (concat s "!"))', 'f'], 'A 1!\nB 5!\n'],
  [['-pe', '(while (< $2 3) (inc $2))', 'f'], 'a 3\nb 5\n'],
  [['--json', '-pe', '(each key (keys row) (hash row key 0))', 'p.json'], '{"version": 0, "ok": 0}\n'],
  [['-pe', '(push $tags "b")', 'tags.json'], '{"tags": ["a", "b"]}\n'],
  [['-pe', '(unless $port (setq $port 80))', 'p.json'], '{"version": "1", "ok": true, "port": 80}\n'],
  [['-pe', '(setq $q 2)', 'd.tsv'], 'p\tq\nC:\\\\Users\t2\n\\N\t2\n'],
  [['-pe', '(pick row "q" "p")', '--tsv', 'd.tsv'], 'q\tp\n1\tC:\\\\Users\n1\t\\N\n'],
  [['-pe', '(wait (spawn_call exit)) line', 'f'], FILES.f],
  [['-b', '(trap "HUP" newline)', '-pe', '(kill (getpid) 1) line', 'f'], FILES.f],
])('%j is carried out', (args, text) => {
  expect(edit(...args)).toMatchObject({ stderr: '', status: 0, text });
});

test.each([
  ['(exit 0)', 'f is unchanged, since exit was called before its end', FILES.f],
  ['(system "echo new > g; mv g f")', 'the file was replaced meanwhile', 'new\n'],
  ['(system "echo A 1 1<> f")', 'the file was changed meanwhile', 'A 1\nb 5\n'],
])('an edit that %s cuts short is reported', (code, message, text) => {
  expect(edit('-pe', `(when (= nr 2) ${code}) "x"`, 'f')).toMatchObject({
    stderr: expect.stringContaining(message),
    status: 1,
    text,
  });
});

test('a file that is removed meanwhile does not come back', () => {
  const cwd = scratch(FILES);
  expect(munger(['-i', '-pe', '(unlink filename) line', 'f'], { cwd }).stderr).toContain(
    'the file was removed meanwhile',
  );
  expect(() => readFileSync(join(cwd, 'f'))).toThrow('ENOENT');
});

test.each([
  [['-b', '(load "l")', '-ne', '(quiet line)']],
  [['-ne', '(defmac id (x) x) (id (inc n))']],
  [['-ne', '(load "l") (id (inc n))']],
])('%j, which cannot be seen to print nothing, does not empty a file', (args) => {
  const cwd = scratch({ f: 'a\n', l: '(defmac id (x) x) (defun quiet (x) x)' });
  const stderr = expect.stringContaining('f is unchanged, since the code has printed nothing');
  expect(munger(['-i', ...args, 'f'], { cwd })).toEqual({ stdout: '', stderr, status: 1 });
  expect(readFileSync(join(cwd, 'f'), 'latin1')).toBe('a\n');
});

test('such code may empty a file once it has printed', () => {
  const cwd = scratch({ f: 'a\n', g: 'b\n', l: '(defun keep_a (x) (when (eq x "a") (println x)))' });
  expect(munger(['-i', '-b', '(load "l")', '-ne', '(keep_a line)', 'f', 'g'], { cwd }).status).toBe(0);
  expect(['f', 'g'].map((name) => readFileSync(join(cwd, name), 'latin1'))).toEqual(['a\n', '']);
});

test.each(['(upcase $version)', '(gsub "1" "2" line)'])('an object is not replaced by the text of %s', (code) => {
  const stderr = expect.stringContaining('the whole object would be replaced');
  expect(edit('--json', '-pe', code, 'p.json')).toEqual({ stdout: '', stderr, status: 1, text: FILES['p.json'] });
});
