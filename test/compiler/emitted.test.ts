// That each optimisation of the compiler fires, in the spellings that people write.
import { describe, expect, test } from 'vitest';
import { munger } from '../support';

/** Without this, a check that something is absent would pass on no code at all. */
const COMPILED_FORM = /^return \(function \(env\) \{\n[^]+^\}\);$/m;

function emitted(...args) {
  const { stdout, stderr, status } = munger(['--emit-js', ...args]);
  expect({ stderr, status }).toEqual({ stderr: '', status: 0 });
  expect(stdout).toMatch(COMPILED_FORM);
  return stdout;
}

/** The JavaScript of the last top-level form, without the functions that are listed after it. */
function lastForm(...args) {
  const [js] = emitted(...args)
    .split(/^\/\/ -e:.*$/m)
    .at(-1)
    .split('\n// function ');
  expect(js).toMatch(COMPILED_FORM);
  return js;
}

test('the program is not run', () => {
  const js = emitted('-e', '(print (concat "ab" "cd"))');
  expect(js).toContain('["ab", "cd"]');
  expect(js).not.toContain('abcd');
});

test('extend and set with quoted names need no frame', () => {
  const js = emitted('-e', "(defun f (n) (extend 'a 1) (set 'a (* a n)) a)");
  expect(js).toContain('let a$1');
  expect(js).not.toContain('frame');
});

test('exits within a function are jumps', () => {
  const js = emitted(
    '-e',
    '(defun f (n) (while n (when (eq n 3) (continue)) (when (eq n 4) (break)) (return 1)) (tailcall 0 n))',
  );
  expect(js).toContain('continue again');
  expect(js).not.toMatch(/throw|land|try/);
});

test('text from the program stays text', () => {
  const program = '(let ((s "`${1}` */ \\" \\\\")) (set (intern "a\nb; throw 1") 1) (print s))';
  expect(munger(['-e', program]).stdout).toBe('`${1}` */ " \\');
});

test('arithmetic is written in place, and a loop keeps its globals in locals', () => {
  const js = lastForm('-e', '(for (i 1 9) (inc total i))');
  expect(js).toMatch(/t1 = \$total\.value;[^]*r = t1 \+ i\$1[^]*finally \{\s*\$total\.set\(t1\)/);
  expect(js.match(/\$total\.set/g)).toHaveLength(1);
});

test('a match that is only tested finds no span', () => {
  expect(lastForm('-e', '(if (not (matches rx text)) 1 2)')).toContain('$has_match(');
  expect(lastForm('-e', '(or (matches rx text) 2)')).toContain('$matches(');
});

const LOOPS = {
  '-n': (body) => ['-ne', body],
  foreach_line: (body) => ['-e', `(foreach_line (lambda (line) ${body}))`],
  'a named handler': (body) => ['-e', `(defun each (line) ${body}) (foreach_line each)`],
  'a getline loop': (body) => ['-e', `(while (setq line (getline)) ${body})`],
  'a helper that reads': (body) => [
    '-e',
    `(defun more () (getline)) (loop (let ((line (or (more) (break)))) ${body}))`,
  ],
};

describe.for(Object.entries(LOOPS))('in %s', ([, loop]) => {
  const expectNoCalls = (js) =>
    expect(js).not.toMatch(/\.code\.run\(|^ *const frame\d+ = .*\n(?! *(const frame|try|t\d+ = \$site))/m);

  test('pieces stay spans through fields, destructure, tally and number', () => {
    const js = lastForm(...loop('(destructure (key count & _) (fields line) (tally sums key (number count)))'));
    for (const name of ['fields', 'has_length', 'element_at', 'number', 'tally'])
      expect(js).toContain(`? $${name}_span(`);
    expectNoCalls(js);
  });

  test('the callbacks of foreach and replace are written in place', () => {
    const js = lastForm(...loop('(foreach (lambda (word) (print (replace rx (upcase m1 1) word))) (tokenize line))'));
    for (const name of ['tokenize', 'visit_first', 'begin_replacing', 'upcase'])
      expect(js).toContain(`? $${name}_span(`);
    expect(js.match(/\$match_group_span\(/g)).toHaveLength(1);
    expect(js).toContain('.writeSpan(');
    expectNoCalls(js);
  });

  test('a constant template is taken apart', () => {
    expect(lastForm(...loop('(printf "%6d %-9s" (length line) (chomp line))'))).toMatch(/\$putCount\(.*\$putPadded\(/);
    expect(lastForm(...loop('(printf "%d %s" (length line) line)'))).toContain('$printRest(');
  });

  test.for([
    '(when (~ line "a") (print line))',
    '(progn (unless (or (match (regcomp "a") line) (~ (chomp line) "b")) (continue)) (inc n))',
    '(letn ((at (position line "a"))) (cond ((>= at 0) (print previous))) (setq previous line))',
  ])('lines are passed over for %s', (body) => {
    expect(lastForm(...loop(body))).toContain('skipLinesBefore');
  });

  test.for(['(when (~ line "a") (print line)) (inc n)', '(unless (~ line "a") (print line))'])(
    'but not for %s',
    (body) => {
      expect(lastForm(...loop(body))).toContain('arena.enterLoop');
      expect(lastForm(...loop(body))).not.toContain('skipLinesBefore');
    },
  );
});

test('a helper and a template macro hide neither spans nor a search', () => {
  const js = lastForm(
    '-e',
    `(defmac has (text word) (qquote (~ ,text ,word))) (defun wanted (text) (has text "a"))
     (foreach_line (lambda (line) (when (wanted line) (print line))))`,
  );
  expect(js).toContain('skipLinesBefore');
  expect(js).not.toContain('.code.run(');
});

test('a built-in as the handler, and the fields of a one-liner, take spans', () => {
  expect(lastForm('-e', '(foreach_line print)')).toContain('.writeSpan(');
  expect(lastForm('-pe', '(field -1)')).toMatch(/\? \$fields\.field\([^]*\? \$write_record_span\(/);
});

test.for([
  ['(when (> (length (field i)) 3) (println (field i)))', 1],
  ['(if (eq (field 2) "a") (print (field 2)) (print (field 2) (field 3)))', 2],
  ['(when (> (length (field i)) 3) (inc i) (println (field i)))', 2],
  ['(when (field 1) (setq line "a b") (println (field 1)))', 2],
  ['(when (and ok (field 1)) (println (field 1)))', 2],
])('%s reads a field %d times', ([code, count]) => {
  expect(lastForm('-b', '(setq i 1) (setq ok 1)', '-ne', code).match(/\$fields\.field\(/g)).toHaveLength(count);
});

test('MUNGER_OPTIMIZE=0 leaves all that out', () => {
  const { stdout } = munger(['--emit-js', '-ne', '(when (~ line "a") (inc n))'], { env: { MUNGER_OPTIMIZE: '0' } });
  expect(stdout).toContain('$next_record(');
  expect(stdout).not.toMatch(/arena|_span|skipLines/);
});
