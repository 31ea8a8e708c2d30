import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { seeded } from '../random';
import { errors, munger, scratch, shell, values } from '../support';

/** One test for each row: what it shows, a script for bash, and all that this writes to stdout and stderr. */
function scripts(rows) {
  for (const [title, [script, expected]] of Object.entries(rows))
    test(title, () => expect(shell(`exec 2>&1; ${script}`).stdout).toEqual(expected));
}

const containing = (text) => expect.stringContaining(text);
const AS_NOBODY = process.getuid() === 0 ? '(setgid "nogroup") (setuid "nobody")' : '';
/** Uses more files than stay open under `ulimit -n 64`. */
const CROWD = '(for (i 1 100) (print_to (stringify "crowd" i) i)) (flush_stdout)';

describe('read_file and write_file', () => {
  values({
    '(list (write_file "a" "one") (read_file "a") (write_file "a" "") (read_file "a"))': '(1 "one" 1 "")',
    '(setq s (concat (char 255) (char 0))) (write_file (char 233) s) (eq (read_file (char 233)) s)': '1',
    '(write_file "a" (format "%900000s" "")) (length (read_file "a"))': '900000',
    '(getline) (read_file "/dev/stdin")': ['a\nb', '"b"'],
    '(with_output_file "a" (print "x") (read_file "a"))': '"x"',
    '(with_output_string (print 1) (write_file "/dev/stdout" "2") (print 3))': '"123"',
  });
  errors({
    '(read_file "missing")': 'read_file: missing: No such file or directory',
    '(read_file ".")': 'read_file: .: Is a directory',
    '(write_file "no/a" "")': 'write_file: cannot write to no/a: No such file or directory',
    '(write_file "." "")': 'cannot write to .: Is a directory',
    '(write_file "/dev/full" "x")': 'cannot write to /dev/full: No space left on device',
    '(write_file "a" 1)': 'write_file: argument 2 must be a string, got 1',
  });
  scripts({
    'modes and links are kept': [
      `echo old > a; chmod 640 a; ln -s a b; munger -e '(write_file "b" "new")'; stat -c '%a %F' a b; cat a`,
      '640 regular file\n777 symbolic link\nnew',
    ],
    'a failed write leaves the old file, and no other': [
      `echo old > a; trap '' XFSZ; ulimit -f 8; munger -e '(write_file "a" (format "%99999s" ""))' 2>&1 | head -1; ls -A; cat a`,
      containing('cannot write to a: File too large\na\nold\n'),
    ],
    'a FIFO is written to': [`mkfifo p; cat p & munger -e '(write_file "p" "x")'; wait; test -p p && echo`, 'x\n'],
    'a file behind stdout is not emptied': [
      `echo a > f; munger -e '(write_file "/dev/stdout" "b")' >> f; cat f`,
      'a\nb',
    ],
  });
});

describe('walk', () => {
  scripts({
    'it sorts whole paths, and enters no link': [
      `mkdir -p d/a/b d/empty; touch d/a/b/c d/a.txt d/.hidden d/B d/$'\\xff'; ln -s .. d/a/up; ln -s B d/link; ln -s no d/lost
       ln -s d e; munger -e '(println (walk "d")) (println (car (walk "d/")) (car (walk "e")) (walk "d/empty"))'`,
      '("d/.hidden" "d/B" "d/a.txt" "d/a/b/c" "d/link" "d/lost" "d/\xff")\nd/.hiddene/.hidden()\n',
    ],
    'a folder that cannot be read is an error': [
      `chmod 755 .; mkdir -p d/shut; chmod 0 d/shut; munger -e '${AS_NOBODY} (walk "d")'; chmod 755 d/shut`,
      containing('walk: d/shut: Permission denied'),
    ],
  });
  errors({
    '(walk "missing")': 'walk: missing: No such file or directory',
    '(write_file "a" "") (walk "a")': 'walk: a: Not a directory',
  });
});

describe('print_to', () => {
  values({
    '(write_file "a" "old") (list (print_to "a" 1 "b" (list "c")) (print_to "a") (split (char 10) (read_file "a")))':
      '(1 1 ("1b("c")" "" ""))',
    '(print_to (char 255) 1) (chomp (read_file (char 255)))': '"1"',
    '(print_to "a" 1) (with_input_file "a" (chomp (getline)))': '"1"',
    '(tokenize (with_output_string (println 1) (print_to "/dev/stdout" 2) (println 3)))': '("1" "2" "3")',
    '(print_to "a" 1) (write_file "./a" "2 ") (print_to "a" 3) (print_to "./a" 4) (tokenize (read_file "a"))':
      '("2" "3" "4")',
  });
  errors({
    '(print_to "no/a" 1)': 'print_to: cannot write to no/a: No such file or directory',
    '(print_to "" 1)': 'No such file or directory',
    '(print_to 1 1)': 'print_to: argument 1 must be a string without NUL, got 1',
    '(print_to "/dev/full" 1)': 'cannot write to /dev/full: No space left on device',
    '(write_file "a" "x") (with_input_file "a" (with_input_string "" (print_to "a" 1)))': 'it is also an input',
  });
  scripts({
    'more files than descriptors, with some left for the program': [
      `mkdir o; ulimit -n 128; seq 3000 | munger -ne '(print_to (stringify "o/" (% nr 1000)) line)' -E '(print (read_file "o/7")) (system "ls o | wc -l")'; cat o/* | wc -l`,
      '7\n1007\n2007\n1000\n3000\n',
    ],
    'names of one file share it': [
      `touch a; ln a hard; ln -s a soft; ulimit -n 64; munger -e '(print_to "a" 1) (print_to "./a" 2) ${CROWD} (print_to "hard" 3) (print_to "soft" 4) (print_to "a" 5)'; xargs < a`,
      '1 2 3 4 5\n',
    ],
    'a name keeps its file after chdir': [
      `mkdir d; ulimit -n 64; munger -e '(print_to "a" 1) ${CROWD} (chdir "d") (print_to "a" 2)'; xargs < a; ls d`,
      '1 2\n',
    ],
    'a new file is not taken for a removed one': [
      `ulimit -n 64; munger -e '(print_to "a" 1) ${CROWD} (print_to "a" 2) (rename "a" "c") (print_to "d" 0) ${CROWD} (unlink "d") (write_file "b" "old") (print_to "b" 3)'; cat c b`,
      '1\n2\n3\n',
    ],
    'a closed file that has gone is reported': [
      `ulimit -n 64; munger -e '(print_to "a" 1) ${CROWD} (unlink "a") (print_to "a" 2)'; echo $?`,
      containing('cannot write to a: No such file or directory\n1\n'),
    ],
    'stdout and stderr keep their order and contents, by any name': [
      `echo 0 > f; munger -e '(println 1) (print_to "/dev/stdout" 2) (print_to "/dev/stderr" 3) (println 4) (print_to "f" 5) (println 6)' >> f 2>&1; xargs < f`,
      '0 1 2 3 4 5 6\n',
    ],
    'an inherited descriptor is used as it is': [
      `echo 0 > f; munger -e '(print_to "/dev/fd/3" 1)' 3>> f; cat f`,
      '0\n1\n',
    ],
    'a FIFO stays open': [
      `mkfifo p; cat p & ulimit -n 64; munger -e '(print_to "p" 1) ${CROWD} (print_to "p" 2)'; wait`,
      '1\n2\n',
    ],
    'it is written however the program ends': [
      `for end in '(car 1)' '(exit 3)' '(exec "true")' '(loop (println 1))'; do rm -f a; munger -e "(print_to \\"a\\" 1) $end" 2> /dev/null | head -0; cat a; done`,
      '1\n1\n1\n1\n',
    ],
    'a failure at exit gives a status, and spares the other files': [
      `munger -e '(print_to "/dev/full" 1) (print_to "a" 2) (println 3) (exit 0)' 2> errors; echo $?; cat a; grep -c 'No space' errors`,
      '3\n1\n2\n1\n',
    ],
    'children see the lines, and do not repeat them': [
      `munger -e '(print_to "a" 1) (system "cat a") (print_to "a" 2) (setq pid (fork)) (when (eq pid 0) (print_to "a" 3) (exit 0)) (wait pid) (print_to "a" 4)'; xargs < a`,
      '1\n1 2 3 4\n',
    ],
    'it is written before input is waited for': [
      `{ echo 1; for i in $(seq 200); do test -s a && break; sleep 0.05; done; cp a seen; } | munger -ne '(print_to "a" line)'; cat seen`,
      '1\n',
    ],
    'an input is refused, now or to come': [
      `echo 1 > a; echo 2 > b; for args in b 'a b' '-i b' '< b'; do eval "munger -pe '(progn (print_to \\"./b\\" line) line)' $args" 2>&1 | grep -c 'it is also an input'; done; cat b`,
      '1\n1\n1\n1\n2\n',
    ],
    'an argument that is not input may be written': [
      `echo old > a; munger -e '(next) (print_to (next) 1)' a; cat a`,
      '1\n',
    ],
    'with -j, one process prints': [`seq 300000 > n; munger -j 2 -ne '(print_to "a" line)' n; cmp a n`, ''],
    'only the first of some forks empties a file': [
      `echo old > a; munger -e '(iterate 3 (spawn_call print_to "a" "child")) (wait_all) (print_to "a" "parent")'; xargs < a`,
      'child child child parent\n',
    ],
  });

  test.for([3, 700])('random lines reach %i files in order', (count) => {
    const { below, pick } = seeded(count);
    const expected = {};
    const lines = Array.from({ length: 40_000 }, (_, index) => {
      const name = `f${below(count)}`;
      const line = `${pick(['', './'])}${name} ${index}${'x'.repeat(below(below(400) ? 500 : 140_000))}\n`;
      expected[name] = (expected[name] ?? '') + line;
      return line;
    });
    const cwd = scratch();
    const code = '(if (% nr 2) (print_to (field 1) line) (print_to (field 1) (field 1) " " (field 2)))';
    expect(shell(`ulimit -n 64; munger -ne '${code}'`, { cwd, input: lines.join('') }).status).toBe(0);
    expect(readdirSync(cwd)).toHaveLength(count);
    for (const name in expected) expect(readFileSync(join(cwd, name), 'latin1') === expected[name], name).toBe(true);
  });

  test('forks that share a file write whole lines', () => {
    const cwd = scratch();
    const code = '(print_to "a" "x 0") (setq pid (fork)) (for (i 1 50000) (print_to "a" "x " i)) (when pid (wait pid))';
    munger(['-e', code], { cwd });
    expect(readFileSync(join(cwd, 'a'), 'latin1').match(/^x \d+$/gm)).toHaveLength(100_001);
  });

  test('a host sees the lines after each call, and gets its descriptors back', () => {
    const { Interpreter } = createRequire(import.meta.url)('../../dist/index.js');
    const path = join(scratch(), 'a');
    const descriptors = () => readdirSync('/dev/fd').length;
    const before = descriptors();
    const interpreter = new Interpreter();
    for (const line of [1, 2]) interpreter.call('print_to', path, line);
    expect(readFileSync(path, 'latin1')).toBe('1\n2\n');
    interpreter.close();
    expect(descriptors()).toBe(before);
  });
});
