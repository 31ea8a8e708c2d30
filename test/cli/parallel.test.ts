import { describe, expect, test } from 'vitest';
import { useAddon } from '../../src/os/addon';
import { cpuQuota, usableCores } from '../../src/os/cores';
import { builtAddon } from '../addon';
import { errors, munger, scratch, shell } from '../support';

const numbers = Array.from({ length: 400_000 }, (_, index) => `${index + 1}\n`).join('');
const SMALL_FILES = Array.from({ length: 60 }, (_, at) => `part${at}`);
const cwd = scratch({
  big: `\xef\xbb\xbf${numbers}${'long'.repeat(400_000)}\r\nend`,
  small: 'a\nb\n',
  empty: '',
  wide: '\xff\xfea\0\n\0',
  numbers,
  ...Object.fromEntries(SMALL_FILES.map((name, at) => [name, numbers.slice(30_000 * at, 30_000 * (at + 1))])),
});
const run = (...args) => munger(args, { cwd });

describe('several cores', () => {
  const onOneAndThree = (args, options = { cwd }) => {
    const [one, many] = ['1', '3'].map((count) => munger(['-j', count, ...args], options));
    expect([many.stderr, many.status, many.stdout === one.stdout]).toEqual([one.stderr, one.status, true]);
    return many;
  };

  test.each([
    [['-pe', '(concat filename (reverse line))', 'small', 'big', 'empty', 'small']],
    [['-ne', '(when (~ line "00000") (system (concat "echo " line)))', 'big']],
    [['--jsonl', '-pe', '(list row)', 'numbers']],
    [['-pe', 'line', 'big', 'wide', 'absent']],
    [['-pe', '(if (eq line "390000") (car line) line)', 'big']],
    [['-pe', '(if (eq line "200000") (break) line)', '-E', '(println nr)', 'big']],
    [['-pe', '(if (eq line "200000") (exit 7) line)', 'big']],
    [['-pe', '(when (ends_with line "0000") (warn nr)) line', 'numbers']],
    [['--jsonl', '-ne', '1', 'big']],
    [['--csv', '--header', '0', '--footer', '50000', '--stats', '(sum $1)', 'numbers']],
    [['--skip-bad', '-pe', '(/ 1 (% $1 1000))', 'numbers']],
    [['-b', '(defun g () (setq upcase reverse))', '-pe', '(when (eq $1 "5") (g)) (upcase line)', 'numbers']],
    [['-b', '(defun h (x) (trim x))', '-pe', '(when (eq $1 "5") (setq trim reverse)) (h line)', 'numbers']],
    [['-ne', '(inc n (/ 1 $1))', '-E', '(println n " " nr " " fnr " " line " " filename)', 'numbers', 'empty']],
    [['-ne', '(when r`777$` (setq last line))', '-E', '(println last)', 'numbers']],
    [
      [
        '-ne',
        '(when r`777$` (setq last (list line)) (push all last))',
        '-E',
        '(println (eq last (pop all)))',
        'numbers',
      ],
    ],
    [['-b', '(setq most 0)', '-ne', '(setq most (max (if r`1$` 5.0 5) most))', '-E', '(println most)', 'numbers']],
    [['-ne', '(inc n (if (eq line "300000") 1e300 (if (eq line "300009") -1e300 1)))', '-E', '(println n)', 'numbers']],
    [['-ne', '(iterate 40 (println line))', 'numbers']],
    [['-ne', '(when r`99$` (println filename " " fnr " " nr))', ...SMALL_FILES, 'absent', '.', ...SMALL_FILES]],
    [['-ne', '(tally lines filename)', '-E', '(emit lines) (println fnr)', ...SMALL_FILES, 'empty']],
    ...['table', 'json', 'csv', 'markdown'].map((format) => [
      ['--split', '1', '--to', format, '-pe', 'line', 'numbers'],
    ]),
  ])('%j gives what one gives', (args) => void onOneAndThree(args));

  const rows = (count, row) => Array.from({ length: count }, (_, at) => row(at)).join('');
  const SUM = ['-ne', '(inc n $b)', '-E', '(println n)'];
  test.each([
    [
      'a row that is short',
      `a,b\n${rows(90_000, (at) => (at === 70_000 ? 'x\n' : 'some text,1\n'))}`,
      SUM,
      'f.csv:70002: warning',
    ],
    ['a total', `a,b\n${rows(90_000, () => 'some text,1\n')}Total,90000\n`, SUM, 'f.csv:90002: the last row'],
    [
      'a late decimal comma',
      `a,b\n${rows(90_000, (at) => (at === 70_000 ? 'x,"1,5"\n' : at === 50_000 ? 'x,1.250\n' : 'some text,1\n'))}`,
      SUM,
      'f.csv:70002',
    ],
    ['cells that look like rows', `a,b\n${rows(9, () => `"${'x,1\n'.repeat(40_000)}",2\n`)}x,y\n`, SUM, 'f.csv:360011'],
  ])('a CSV file with %s', (_, text, args, message) => {
    expect(onOneAndThree([...args, 'f.csv'], { cwd: scratch({ 'f.csv': text }) }).stderr).toContain(message);
  });

  test('an error far into an array on one line has its column', () => {
    const text = `[${rows(60_000, (at) => `{"a":${at},"b":[{"a":1},{"a":2}]},`)}{"a":x}]`;
    const { stderr } = onOneAndThree(['-pe', '$a', 'f.json'], { cwd: scratch({ 'f.json': text }) });
    expect(stderr).toContain(`f.json:1: bad JSON at column ${text.length - 2}`);
  });

  test('a file as stdin is shared, and is left at its end', () => {
    const script = `(munger -j 2 -ne '(when r\`000$\` (println (getpid)))' | sort -u | wc -l; wc -c) < numbers`;
    expect(shell(script, { cwd }).stdout).toMatch(/^[23]\n0\n$/);
  });

  test('the share of a worker that is killed is done again', () => {
    const code = `(when r\`000$\` (println line " " (getpid))) (iterate 999 (+ 1 2))`;
    const kill = `read -r _ parent; n=1; while read -r _ pid; do n=$((n + 1)); [ $pid = $parent ] || [ "$done" ] || { kill -9 $pid; done=1; }; done`;
    const result = shell(
      `set -o pipefail; munger -j 2 -ne '${code} (flush_stdout)' numbers | { ${kill}; echo $n $done; }`,
      { cwd },
    );
    expect(result).toEqual({ stdout: '400 1\n', stderr: '', status: 0 });
  });

  const SHOW_PROCESS = '(when (ends_with line "000") (hash processes (getpid) 1))';
  const processesFor = (begin, code, ...files) =>
    Number(
      run('-j', '2', '-b', begin, '-ne', `${code} ${SHOW_PROCESS}`, '-E', '(print (length processes))', ...files)
        .stdout,
    );

  test.each([
    ['1', '(setq n (length line)) (inc n)'],
    ['(setq names (table 1 2))', '(hash (table) 1 (lookup names 1))'],
    ['(defun twice (x) (* 2 x))', '(mapcar twice (list (length $1)))'],
    ['1', '(extend \'m (matches "1" line)) (when m (replace "1" m0 line))'],
    ['1', '(inc n) (dec m $1) (push all line) (collect some (length line) line)'],
    ['1', '(foreach (lambda (digit) (tally digits digit)) (explode line))'],
    ['(defun count_it (key) (tally lengths key))', '(count_it (length line))'],
    ['(setq least 9) (setq most 0)', '(setq least (min least $1)) (setq most (max $1 most))'],
    ['1', '(inc n nr)'],
    ['(defun f () fnr)', '(f)'],
    ['1', '(when (eq line "0") (warn line) (exit 1))'],
  ])('after %s, it shares out %s', (begin, code) => {
    expect(processesFor(begin, code, 'numbers')).toBeGreaterThan(1);
  });

  test('it shares out many small files', () => {
    expect(processesFor('1', '(inc n)', ...SMALL_FILES)).toBeGreaterThan(1);
  });

  test.each([
    ['1', '(when (> (inc n) 5) 1)'],
    ['1', '(inc n) (+ n 1)'],
    ['1', '(tally t 1) (hash t 2 2)'],
    ['(setq a (table)) (setq b a)', '(tally a 1) (lookup b 1)'],
    ['(setq a (stack)) (setq b a)', '(push a 1) (push b 2)'],
    ['(setq last 0)', '(when (eq line "5") (setq last 1)) (+ last 1)'],
    ['(setq t (table))', '(let ((u t)) (hash u 1 line))'],
    ['(setq t (table 1 (stack)))', '(push (lookup t 1) 1)'],
    ['(setq all (list (lambda () (inc n))))', '((car all))'],
    ['(setq f (let ((n 0)) (lambda () (inc n))))', '(f)'],
    ['(load_string "(setq k 0) (defun f () (inc k))" "x")', '(f)'],
    ['1', '(push all (list line))'],
    ['1', '(between (eq line "5") 0)'],
    ['1', '(when (eq line "0") (getline))'],
    ['1', '(eval 1)'],
  ])('after %s, it runs %s in one process', (begin, code) => {
    expect(processesFor(begin, code, 'numbers')).toBe(1);
  });

  test('with no option, it goes by the size of the input and the affinity mask', () => {
    useAddon(builtAddon);
    const count = (launcher, file) =>
      `${launcher} munger -ne '(when r\`00000$\` (println (getpid)))' ${file} | sort -u | wc -l`;
    const script = `seq 3000000 > large; seq 100000 > slight; ${count('', 'slight')}; ${count('taskset -c 0', 'large')}; ${count('', 'large')}`;
    const [slight, masked, large] = shell(script, { cwd: scratch({}) })
      .stdout.split('\n')
      .map(Number);
    expect([slight, masked, large > 1]).toEqual([1, 1, usableCores() > 1]);
  });

  test.each([
    ['0::/a/b\n', { 'cpu.max': 'max 100000\n', 'a/cpu.max': '250000 100000\n', 'a/b/cpu.max': '400000 100000\n' }, 2.5],
    ['0::/as/the/host/calls/it\n', { 'cpu.max': '50000 100000\n' }, 0.5],
    [
      '3:cpuset:/\n2:cpu,cpuacct:/a\n',
      { 'cpu,cpuacct/a/cpu.cfs_quota_us': '300\n', 'cpu,cpuacct/a/cpu.cfs_period_us': '100\n' },
      3,
    ],
    ['2:cpu:/\n0::/\n', { 'cpu/cpu.cfs_quota_us': '-1\n', 'cpu/cpu.cfs_period_us': '100000\n' }, Infinity],
    ['', {}, Infinity],
  ])('the groups %j have a quota', (memberships, files, cores) => {
    expect(cpuQuota(memberships, scratch(files))).toBe(cores);
  });

  test('a closed pipe ends it quietly', () => {
    expect(shell('munger -j 2 -pe line numbers | head -1', { cwd })).toEqual({ stdout: '1\n', stderr: '', status: 0 });
  });

  test.each([
    [['-j', '0', '-ne', '1'], '-j needs a count'],
    [['-j', '2', '-e', '1'], '-j needs -n or -p'],
  ])('%j is refused', (args, message) => {
    expect(run(...args, 'small')).toMatchObject({ stderr: expect.stringContaining(message), status: 2 });
  });
});

describe('parallel_fold', () => {
  const fold = (make, step, merge) =>
    `(next) (print (parallel_fold (lambda () ${make}) (lambda (s line) ${step}) ${merge}))`;

  test('merges in order, and carries every kind of data', () => {
    const step = '(when (~ line "00000") (push (lookup s 1) (list (chomp line) 1.0 (maxidx)))) s';
    const program = fold(
      "(letn ((t (table))) (hash t 1 (stack)) (hash t 'self t) t)",
      step,
      '(lambda (a b) (foreach (curry push (lookup_in a (quote self) 1)) (flatten (lookup b 1))) a)',
    );
    expect(
      run(
        '-e',
        program.replace('(print ', '(setq all '),
        '-E',
        '(print (mapcar car (flatten (lookup all 1))) (cdr (pop (lookup all 1))))',
        'numbers',
      ).stdout,
    ).toBe('("100000" "200000" "300000" "400000")(1.0 9223372036854775807)');
  });

  test('prints in order', () => {
    const { stdout } = run('-e', fold('0', '(when (~ line "00000") (print line)) s', '+'), 'numbers');
    expect(stdout).toBe('100000\n200000\n300000\n400000\n0');
  });

  test('folds a pipe here', () => {
    expect(munger(['-e', fold('0', '(+ s (digitize line))', '+')], { input: '1\n2\n' }).stdout).toBe('3');
  });

  test("a worker's error is the caller's", () => {
    const { stderr, status } = run('-e', fold('0', '(if (eq line "399999\n") (car line) s)', '+'), 'numbers');
    expect([stderr.split('\n')[0], status]).toEqual(['-e:2:4: car: argument 1 must be a list, got "399999\\n"', 1]);
  });

  errors({ '(parallel_fold 0 + +)': 'parallel_fold: argument 1 must be a function' });
});
