// An edit in place changes a file's text, and nothing else about it.
import { chmodSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { LIB, munger, scratch, shell } from '../support';
import { lacks } from '../tools.mjs';

const isRoot = process.getuid() === 0;
const asNobody = `-b '(setgid "nogroup") (setuid "nobody")'`;
const EDITS = [
  ['-i', (options = '') => `munger ${options} -i -pe '"new"' f`],
  [
    'write',
    (options = '') =>
      `munger ${options} -e '(open) (read 0 "f") (insert 1 (concat "new" (char 10)) 0) (write 1 1 "f" 0)'`,
  ],
];

function run(script) {
  const cwd = scratch({ f: 'old\n' });
  for (const folder of [cwd, dirname(cwd)]) chmodSync(folder, 0o755);
  return shell(`exec 2>&1; ${script}`, { cwd }).stdout;
}

describe.each([...EDITS, ['transform', () => 'munger $LIB/transform.munger old new -- f']])('%s', (_, edit) => {
  test('keeps hard links', () => expect(run(`ln f g; ${edit()}; cat g; ls -A`)).toBe('new\nf\ng\n'));

  test.skipIf(lacks('getfattr'))('keeps extended attributes', () => {
    const script = `setfattr -n user.a -v 0x00ff00 f; ${edit()}; cat f; getfattr -e hex -d f | grep =`;
    expect(run(script)).toBe('new\nuser.a=0x00ff00\n');
  });

  test.skipIf(lacks('getfacl')).each(['setfacl -m u:12345:rw,g::- f', 'setfacl -d -m u:12345:rw .'])(
    'keeps the ACL after %s',
    (command) =>
      expect(run(`${command}; a=$(getfacl f); ${edit()}; cat f; [ "$a" = "$(getfacl f)" ] && echo same`)).toBe(
        'new\nsame\n',
      ),
  );

  test.runIf(isRoot)('keeps the owner and set-user-ID bit', () => {
    expect(run(`chown 123:456 f; chmod 4750 f; ${edit()}; cat f; stat -c '%u %g %a' f`)).toBe('new\n123 456 4750\n');
  });
});

describe.runIf(isRoot).each(EDITS)("%s of another user's file", (_, edit) => {
  test.each(['755', '777', '1777'])('in a folder of mode %s', (mode) => {
    const script = `chmod 666 f; chmod ${mode} .; ${edit(asNobody)}; cat f; stat -c '%u %a' f; ls -A`;
    expect(run(script)).toBe('new\n0 666\nf\n');
  });
});

test('a backup is a file of its own, with the old mode and time', () => {
  const script = `ln f g; chmod 640 f; touch -d @1000 f; ${EDITS[0][1]('--backup .bak')}; cat g f.bak; stat -c '%a %Y %h' f.bak`;
  expect(run(script)).toBe('new\nold\n640 1000 1\n');
});

test('-i edits a file once, however many of its names it is given', () => {
  expect(run(`ln f g; munger -i -pe '(concat line "!")' f g; cat f`)).toBe('old!\n');
});

test('transform refuses a gzip file', () => {
  const content = gzipSync('a\n').toString('latin1');
  const cwd = scratch({ f: content });
  const result = munger([`${LIB}/transform.munger`, '.', 'b', '--', 'f'], { cwd });
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('a gzip file') });
  expect(readFileSync(join(cwd, 'f'), 'latin1')).toBe(content);
});

test.each([
  ['a zip file', 'PK\x03\x04\x14\0a\n'],
  ['an xz file', '\xfd7zXZ\0\0a\n'],
  ['a zstd file', '\x28\xb5\x2f\xfda\n'],
  ['a bzip2 file', 'BZh91AY&SYa\n'],
])('%s is refused', (kind, content) => {
  const cwd = scratch({ f: content });
  for (const args of [
    ['-i', '-pe', '"b"'],
    [`${LIB}/transform.munger`, '.', 'b', '--'],
  ])
    expect(munger([...args, 'f'], { cwd })).toMatchObject({ status: 1, stderr: expect.stringContaining(kind) });
  expect(readFileSync(join(cwd, 'f'), 'latin1')).toBe(content);
});
