import { errors, scratch, shell, values } from '../support';

/** Opens a buffer with these lines, which have no line ends. */
const holding = (...lines) => `(open) ${lines.map((line, index) => `(insert ${index + 1} "${line}" 0)`).join(' ')}`;
const ABC = holding('a', 'b', 'c');
const retrieving = (...lines) => `(mapcar chomp (mapcar retrieve '(${lines.join(' ')})))`;

describe('editing', () => {
  values({
    '(list (buffers) (open) (open) (open) (switch 0) (close) (buffer) (buffers) (open))': '(() 0 1 2 1 1 2 (1 2) 3)',
    '(open) (close) (buffer)': '-1',
    [`${ABC} (insert 2 "B" 0) (insert 1 "<" -1) (insert 4 ">" 1) ${retrieving(1, 2, 3, 4, 5)}`]:
      '("<" "a" "B" "c" ">")',
    [`(open) (insert 3 "x" 1) ${retrieving(1, 2, 3)}`]: '("" "" "x")',
    '(open) (insert (lastline) "x" 1) (retrieve 1)': '"x"',
    [`${ABC} (list (delete 2) (delete 3) (retrieve 2) (empty) (lastline))`]: '(1 0 "c" 1 0)',
    [`${ABC} (transfer 0 3 2 0 1) ${retrieving(1, 2, 3, 4, 5)}`]: '("a" "c" "b" "b" "c")',
    [`${holding(' two  words', 'three')} (words)`]: '3',
    [`${ABC} (setmark 1.5 3) (setmark "1.5" 1) (delete 1) (mapcar getmark '(1.5 "1.5" other))`]: '(2 -1 0)',
    [`${ABC} (open) (list (with_buffer 0 (lastline)) (catch (with_buffer 0 (throw 7))) (buffer))`]: '(3 7 1)',
    '(open) (with_buffer 0 (close))': '1',
  });
  errors({
    '(close)': 'close: no buffer is open',
    '(lastline)': 'no buffer is open',
    '(words)': 'no buffer is open',
    '(empty)': 'no buffer is open',
    '(getmark 1)': 'no buffer is open',
    '(switch 4)': 'switch: buffer 4 is not open',
    '(with_buffer 4 1)': 'buffer 4 is not open',
    [`${ABC} (retrieve 4)`]: 'retrieve: there is no line 4: the buffer has lines 1 to 3',
    '(open) (insert 0 "x" 0)': 'insert: argument 1 must be a positive fixnum',
    '(open) (insert 9999999999 "x" 0)': 'a buffer holds at most',
    '(open) (delete -1)': 'delete: argument 1 must be a fixnum that is not negative, got -1',
    '(open) (setmark 1 1)': 'the buffer is empty',
    [`${ABC} (transfer 0 1 2 0 9)`]: 'there is no line 9',
  });
});

describe('slice, find and eval_buffer', () => {
  const find = (route) => `${holding('xx a xx', 'b', 'xx')} (find ${route.replace('RX', '(regcomp "x+")')})`;
  values({
    [`${holding('a\tb\tc')} (list (slice 1 1 2 4 0) (slice 1 2 0 4 1) (slice 1 9 1 4 0))`]: '("   b" (3 4) "")',
    [find('1 1 0 RX 0')]: '(1 5 2)',
    [find('1 3 0 RX 0')]: '(0 0 0)',
    [find('1 3 0 RX 1')]: '(1 0 2)',
    [find('-1 3 0 RX 0')]: '(1 5 2)',
    [find('-1 1 5 RX 0')]: '(1 0 2)',
    [find('-1 1 0 RX 1')]: '(3 0 2)',
    [`${holding('a', '\n')} (find 1 1 0 (regcomp "^$") 0)`]: '(2 0 0)',
    [`${holding('(+ n', ' 1)')} (let ((n 2)) (eval_buffer))`]: '3',
    [`${holding('(close) (list (eval_buffer))')} (eval_buffer)`]: '(0)',
    '(open) (eval_buffer)': '0',
  });
  errors({
    [`${holding('\t')} (slice 1 0 0 0 0)`]: 'slice: argument 4 must be a positive fixnum, got 0',
    [find('0 1 0 RX 0')]: 'find: argument 1 must be a fixnum other than 0, got 0',
    [find('1 4 0 RX 0')]: 'there is no line 4',
    [`${holding('(car 1)')} (eval_buffer)`]: 'car: argument 1 must be a list, got 1',
  });
});

describe('commands', () => {
  values(
    {
      [`${ABC} (list (input 1 "seq\\b2") ${retrieving(1, 2, 3, 4)})`]: '(2 ("a" "1" "2" "b"))',
      [`(open) (input 0 "seq 4") (list (filter 3 2 "tac") ${retrieving(1, 2, 3, 4)})`]: '(2 ("1" "3" "2" "4"))',
      [`${ABC} (list (filter 1 3 "sed d") (lastline))`]: '(0 0)',
      [`${ABC} (list (output 1 3 "./absent") (input 0 "./absent") (lastline))`]: '(0 0 3)',
      [`${ABC} (list (try (filter 1 3 "echo x; exit 3") list) (retrieve 3))`]:
        '((error "filter: the command failed with status 3, so the lines are unchanged") "c")',
      [`${ABC} (list (output 3 2 "cat > f") (read 0 "f") (retrieve 1))`]: '(2 1 "bc")',
      '(open) (input 0 "seq 200000") (list (filter 1 200000 "cat") (output 1 200000 "true"))': '(200000 0)',
    },
    { command: true },
  );
  errors({
    '(open) (input 1 "true")': 'input: there is no line 1',
    [`${ABC} (filter 1 4 "cat")`]: 'filter: there is no line 4',
    [`${ABC} (output 0 1 "cat")`]: 'output: there is no line 0',
  });
});

describe('files', () => {
  values({
    [`${ABC} (list (write 3 2 "x\\by" 0) (write 1 1 "x y" 1 1) (read 3 "x y") (retrieve 4))`]: '(2 1 1 "bca")',
    '(open) (list (write 0 0 "f" 0) (read 0 "f") (read 0 "absent") (read 0 "."))': '(0 0 -1 "Is a directory")',
    '(open) (list (write 0 0 "no/f" 0) (write 0 0 "." 0))': '("No such file or directory" "Is a directory")',
  });
  errors({
    '(open) (read 1 "f")': 'read: there is no line 1',
    [`${ABC} (write 1 4 "f" 0)`]: 'write: there is no line 4',
    [`${ABC} (write 1 3 "/dev/full" 0)`]: 'cannot write to /dev/full: No space left on device',
  });

  const copy = (to, lock = 0) => `munger -e '(open) (read 0 "new") (print (write 1 (lastline) "${to}" ${lock}))'`;
  const run = (script) => shell(script, { cwd: scratch({ old: 'old\n', new: 'caf\xe9\r\n\0\nend' }) }).stdout;

  test('write keeps bytes, the mode and links', () => {
    const script = `chmod 751 old; ln -s old link; ${copy('link')}; cmp old new && stat -c ' %a %F' old link`;
    expect(run(script)).toBe('3 751 regular file\n 777 symbolic link\n');
  });

  test('write creates what a dangling link names, with mode 644', () => {
    expect(run(`umask 0; ln -s $'\\xe9' link; ${copy('link')}; stat -c ' %a' $'\\xe9'`)).toBe('3 644\n');
  });

  test('a failed write leaves the old file and nothing else', () => {
    expect(run(`seq 99999 > new; ulimit -f 8; ${copy('old')} || cat old; ls -A`)).toBe('old\nnew\nold\n');
  });

  test('write respects a lock', () => {
    expect(run(`flock old ${copy('old', 1)}; cat old`)).toBe('Resource temporarily unavailableold\n');
  });

  test('write does not replace the file behind /dev/stdout', () => {
    expect(run(`ln old same; ${copy('/dev/stdout')} >> old; tail -c 4 same`)).toBe('end3');
  });
});

describe('find from column -1', () => {
  const find = (args) => `(open) (insert 1 "ab" 0) (insert 1 "ab" 1) (find ${args})`;
  values({
    [find('1 1 -1 "^a" 0')]: '(1 0 1)',
    [find('1 1 0 "^a" 0')]: '(2 0 1)',
    [find('-1 2 -1 "^a" 0')]: '(1 0 1)',
  });
  errors({ [find('1 1 -2 "a" 0')]: 'find: argument 3 must be a column, or -1, got -2' });
});
