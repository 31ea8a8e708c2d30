import { describe, expect, test } from 'vitest';
import { errors, evaluate, scratch, shell, values } from '../support';
import { lacks } from '../tools.mjs';

const isRoot = process.geteuid() === 0;

test('getuid, geteuid and getgid agree with id(1)', () => {
  const { stdout } = shell(
    `printf '(("%s" %s) ("%s" %s) ("%s" %s))' $(id -run; id -ru; id -un; id -u; id -rgn; id -rg)`,
  );
  expect(evaluate('(list (getuid) (geteuid) (getgid))').value).toBe(stdout);
});

values({
  '(list (setuid "no one") (seteuid "no one"))': '("No such user: no one" "No such user: no one")',
  '(list (setgid "no one") (setegid "no one"))': '("No such group: no one" "No such group: no one")',
  '(list (gecos "no one") (gecos (concat "root" (char 0))) (checkpass "no one" ""))': '("" "" 0)',
  '(eq (crypt "secret") (crypt "secret"))': '0',
});

errors({
  '(setuid 0)': 'setuid: argument 1 must be a string',
  '(setgid 0)': 'setgid: argument 1 must be a string',
  '(checkpass "root" 1)': 'checkpass: argument 2 must be a string',
  '(crypt (char 0))': 'crypt: argument 1 must be a string without NUL',
  [`(let ((s "x")) (iterate 10 (setq s (concat s s))) (crypt s))`]: 'refused to hash a password of 1024 bytes',
});

const hashOf = (password: string) => evaluate(`(print (crypt "${password}"))`).stdout;

test.skipIf(lacks('perl'))("Perl's crypt accepts our hash", () => {
  const HASH = hashOf('secret');
  expect(HASH).toMatch(/^\$/);
  expect(shell(`perl -e 'print crypt("secret", $ENV{HASH})'`, { env: { HASH } }).stdout).toBe(HASH);
});

describe('with a user database of its own, inside a chroot', () => {
  /** The first crypt loads libcrypt while it can still be found. `status` reads the kernel's view, opened outside. */
  function inJail(forms: string) {
    const hash = hashOf('secret');
    const cwd = scratch({
      'etc/nsswitch.conf': 'passwd: files\ngroup: files\nshadow: files\n',
      'etc/passwd':
        'root:x:0:0::/:\nann:x:7001:7100:Ann \xc9,,:/:\nlocked:x:7002:7100::/:\nopen:x:7003:7100::/:\n' +
        `old:${hash}:7004:7999::/:\n`,
      'etc/group': 'root:x:0:\nstaff:x:7100:\nband:x:7101:ann\nweb:x:7102:\n',
      'etc/shadow': `ann:${hash}:1::::::\nlocked:!${hash}:1::::::\nopen::1::::::\n`,
    });
    const program = `
      (defun status (field)
        (let ((found (matches (regcomp (concat "^" field ":.(.*[0-9])")) (getline))))
          (if found (mapcar digitize (split (concat " " (char 9)) (cadr found))) (tailcall status field))))
      (crypt "")
      (with_input_file "/proc/self/status"
        (when (eq 1 (chroot ".")) (print (list ${forms}))))`;
    const { stdout, stderr } = shell('chmod 755 . etc && chmod 644 etc/* && munger -e "$PROGRAM"', {
      cwd,
      env: { PROGRAM: program },
    });
    return stdout + stderr;
  }

  const rows = {
    '(gecos "ann")': '("Ann \xc9,,")',
    '(checkpass "ann" "secret") (checkpass "old" "secret") (checkpass "ann" "Secret")': '(1 1 0)',
    '(checkpass "ann" (concat "secret" (char 0))) (checkpass "locked" "secret") (checkpass "open" "")': '(0 0 0)',
    '(seteuid "ann") (checkpass "ann" "secret") (getuid) (geteuid) (seteuid "root")': '(1 0 ("root" 0) ("ann" 7001) 1)',
    '(setuid "ann") (status "Uid") (status "Gid") (status "Groups")':
      '(1 (7001 7001 7001 7001) (7100 7100 7100 7100) (7100 7101))',
    '(setgid "web") (setuid "ann") (getgid) (status "Groups")': '(1 1 ("web" 7102) (7101 7102))',
    '(setegid "web") (status "Gid")': '(1 (0 7102 0 7102))',
    '(setuid "old") (getgid)': '(1 ())',
    '(setuid "ann") (setuid "root") (seteuid "root") (setgid "root") (setegid "root") (chroot "/")': `(1${' "Operation not permitted"'.repeat(5)})`,
  };
  for (const [forms, expected] of Object.entries(rows)) {
    test(forms, ({ skip }) => {
      skip(!isRoot, 'only root may chroot and change identity');
      expect(inJail(forms)).toBe(expected);
    });
  }
});
