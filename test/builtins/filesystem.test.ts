import { realpathSync, statSync, utimesSync } from 'node:fs';
import { errors, evaluate, munger, scratch, shell, values } from '../support';

const MISSING = '"No such file or directory"';
const FILES = '(mkdir "d") (with_output_file "d/f" (print "abc")) (symlink "f" "d/l") (symlink "gone" "d/.dangling")';
const isRoot = process.getuid() === 0;

describe('directories', () => {
  values({
    [`${FILES} (directory "d")`]: '(".dangling" "f" "l")',
    [`${FILES} (list (directory "d/f") (directory "no"))`]: `("Not a directory" ${MISSING})`,
    '(list (mkdir "d") (directory "d") (mkdir "d") (mkdir "a/b"))': `(1 () "File exists" ${MISSING})`,
    '(mkdir "d") (mkdir "d/e") (list (rmdir "d") (rmdir "d/e") (rmdir "d/e"))': `("Directory not empty" 1 ${MISSING})`,
    '(setq top (pwd)) (mkdir "d") (list (chdir "d") (eq (pwd) (concat top "/d")) (chdir "d"))': `(1 1 ${MISSING})`,
  });
  errors({ '(mkdir "d") (chdir "d") (rmdir "../d") (pwd)': 'pwd: No such file or directory' }, { command: true });

  test('mkdir gives mode 755 less the umask', () => {
    const script = `umask 0; munger -e '(mkdir "a")'; umask 27; munger -e '(mkdir "b")'; stat -c %a a b`;
    expect(shell(script).stdout).toBe('755\n750\n');
  });
});

describe('names', () => {
  values({
    [`${FILES} (list (rename "d/f" "g") (with_input_file "g" (getline)) (rename "d/f" "g"))`]: `(1 "abc" ${MISSING})`,
    [`${FILES} (list (unlink "d/l") (exists "d/f") (unlink "d/l") (stringp (unlink "d")))`]: `(1 1 ${MISSING} 1)`,
    [`${FILES} (list (with_input_file "d/l" (getline)) (symlink "x" "d/l"))`]: '("abc" "File exists")',
    [`(setq name (concat "caf" (char 233))) (mkdir name) (setq found (list (directory ".") (glob "caf?"))) (chdir name)
      (list (equal found (list (list name) (list name))) (eq (basename (pwd)) name) (eq (realpath ".") (pwd)))`]:
      '(1 1 1)',
  });
  errors({
    '(unlink (concat "a" (char 0) "b"))': 'unlink: argument 1 must be a string without NUL',
    '(rename "a" 1)': 'rename: argument 2 must be a string',
  });
});

describe('exists, stat and access', () => {
  values({
    [`${FILES} (mapcar exists '("d/f" "d" "/dev/null" "d/l" "d/.dangling" "no" "d/f/x" ""))`]: '(1 2 3 1 0 0 0 0)',
    [`${FILES} (list (car (file_status "d/l")) (car (file_status "d/l" 1)) (car (file_status "d/f" 1)))`]: '(1 6 1)',
    '(symlink "l" "l") (list (stat "no") (stringp (stat "l")))': '(() 1)',
    '(with_output_file "f" (print "abcd") (nth (stat "f") 4))': '4',
    [`${FILES} (list (access "d/f" 0) (access "d/f" 1) (access "d/f" 2) (access "d" 2) (access "no" 0))`]:
      '(1 1 0 1 0)',
  });
  errors({ '(access "." 3)': 'access: argument 2 must be 0, 1 or 2, got 3' });

  test('a FIFO is not opened', () => {
    expect(shell(`mkfifo p; munger -e '(print (exists "p"))'`).stdout).toBe('5');
  });

  test('stat gives owners, times and size', () => {
    const cwd = scratch({ f: 'hello' });
    utimesSync(`${cwd}/f`, 1000, 4102444800);
    const owners = shell(`stat --printf '"%U" "%G"' f`, { cwd }).stdout;
    expect(evaluate('(stat "f")', { cwd }).value).toBe(`(${owners} "1000" "4102444800" 5)`);
  });

  test('file_status gives type, size, mode and time, or the failure', () => {
    const cwd = scratch({ f: 'hello' });
    utimesSync(`${cwd}/f`, 1000, 4102444800);
    const forms = '(chmod "640" "f") (list (file_status "f") (car (file_status ".")) (file_status "no"))';
    expect(evaluate(forms, { cwd }).value).toBe(`((1 5 ${0o640} 4102444800) 2 ${MISSING})`);
  });

  test.skipIf(isRoot)('a directory that may not be searched', () => {
    const forms = `${FILES} (chmod "0" "d")
      (protect (list (exists "d/f") (stat "d/f") (directory "d") (glob "d/*") (access "d" 0)) (chmod "700" "d"))`;
    expect(evaluate(forms).value).toBe('(-1 () "Permission denied" () 0)');
  });
});

describe('glob and realpath', () => {
  values({
    [`${FILES} (mapcar glob '("*/*" "d/[!f]" "d/.d*" "d/f" "*/" "no*" ""))`]:
      '(("d/f" "d/l") ("d/l") ("d/.dangling") ("d/f") ("d/") () ())',
    '(mkdir "a*") (mkdir "ab") (glob "a\\\\*")': '("a*")',
    [`${FILES} (mapcar (lambda (path) (substring (realpath path) (length (pwd)) 0))
                       '("d//./l" "d/../new" "d/.dangling" "~no_such_user"))`]:
      '("/d/f" "/new" "/d/gone" "/~no_such_user")',
    '(symlink "l" "l") (mapcar realpath \'("no/f" "l" "" "/" "/no_such_file"))': '("" "" "" "/" "/no_such_file")',
  });

  test('a tilde is the home directory, whose name is no pattern', () => {
    const home = `${realpathSync(scratch({ '[h]/f': '' }))}/[h]`;
    const { stdout } = munger(['-e', '(print (realpath "~") " " (car (glob "~/*")))'], { env: { HOME: home } });
    expect(stdout).toBe(`${home} ${home}/f`);
  });

  test('a tilde with a name is that user’s home, if it is readable', () => {
    const expected = shell('eval "home=~$(id -un)"; cd -P "$home" && test -r . && pwd || echo "$PWD/~$(id -un)"', {
      cwd: '/usr',
    });
    const found = shell('munger -e "(println (realpath \\"~$(id -un)\\"))"', { cwd: '/usr' });
    expect(found.stdout).toBe(expected.stdout);
  });
});

describe('chmod and chown', () => {
  values({
    '(list (chmod "644" "no") (chown "" "" "no"))': `(${MISSING} ${MISSING})`,
    '(chmod "u+q" ".")': '"Invalid mode: u+q"',
    '(setq s (stat ".")) (chown (stringify (car s)) (stringify (cadr s)) ".")': '1',
    '(list (chown "no_such" "" ".") (chown "" "4294967296" "."))':
      '("No such user: no_such" "No such group: 4294967296")',
  });

  test('modes mean what they mean to chmod(1)', () => {
    const modes = `0 755 00644 4711 u+x go-r a=r +w -r =rw = u= g=u o=g-w ug+s o+t +t u+t o+s a+X a-x+X u+x,g+X
      u=rwx,go=u-w +u =600 +111 -044,u+x 8 17777 u x+u u+x, ,u+x u+gw u+7 644,u+x`.split(/\s+/);
    const make = `umask 027; for i in ${modes.map((_, index) => index).join(' ')}; do
      touch f$i x$i; mkdir d$i; done; chmod 4751 x*; chmod 640 d*`;
    const changes = modes.flatMap((mode, index) => [...'fxd'].map((kind) => [mode, kind + index]));
    const after = (commands) => shell(`${make}\n${commands}\nstat -c '%n %a' *; chmod 700 d*`).stdout;
    const expected = after(changes.map(([mode, file]) => `chmod -- ${mode} ${file}`).join('\n'));
    expect(expected).toContain('f1 755\n');
    expect(after(`munger -e '${changes.map(([mode, file]) => `(chmod "${mode}" "${file}")`).join('')}'`)).toBe(
      expected,
    );
  });

  test('only the superuser gives a file away, and ids without names are fixnums', () => {
    const cwd = scratch({ f: '' });
    const { gid } = statSync(`${cwd}/f`);
    const { value } = evaluate('(let ((result (chown "54321" "" "f"))) (if (eq result 1) (car (stat "f")) result))', {
      cwd,
    });
    expect(value).toBe(isRoot ? '54321' : '"Operation not permitted"');
    expect(statSync(`${cwd}/f`).gid).toBe(gid);
  });
});

describe('whole jobs, which raise their failures', () => {
  values({
    '(list (make_folders "a/b/") (make_folders "a") (lookup (file_info "a/b") "type"))': '(1 1 "directory")',
    '(write_file "f" (char 255)) (chmod "4751" "f") (write_file "g" "old") (copy_file "f" "g") (copy_file "g" "g") (list (code (read_file "g")) (lookup (file_info "g") "mode"))':
      '(255 489)',
    '(write_file "f" "") (chmod "666" "f") (copy_file "f" "g") (lookup (file_info "g") "mode")': '438',
    '(write_file "f" "ab") (system "touch -d @5.25 f; ln f g") (let ((f (file_info "f"))) (list (lookup f "size") (lookup f "modified") (eq (lookup f "inode") (lookup (file_info "g") "inode"))))':
      '(2 5.25 1)',
    '(write_file "f" "") (list (file_info "gone") (file_info "f/x"))': '(() ())',
    '(list (relative_path "a/b" "a/c/") (relative_path "a" "./a") (relative_path "/x/y" "/") (relative_path (concat (pwd) "/a") "b"))':
      '("../b" "." "x/y" "../a")',
  });
  errors({
    '(write_file "f" "") (make_folders "f")': 'make_folders: cannot make f: File exists',
    '(write_file "f" "") (make_folders "f/a")': 'cannot make f/a: Not a directory',
    '(copy_file "gone" "g")': 'copy_file: gone: No such file or directory',
    '(copy_file "." "g")': 'copy_file: . is not a regular file',
    '(write_file "f" "") (copy_file "f" "no/g")': 'cannot write to no/g: No such file or directory',
    '(symlink "loop" "loop") (file_info "loop")': 'file_info: loop: Too many levels of symbolic links',
    '(relative_path 1 "a")': 'relative_path: argument 1 must be a string without NUL, got 1',
  });
});
