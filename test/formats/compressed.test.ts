import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { evaluate, scratch, shell } from '../support';
import { over, reads, refuses } from './support';

const gzip = (text, options?) => gzipSync(Buffer.from(text, 'latin1'), options).toString('latin1');
const NUMBERS = Array.from({ length: 200_000 }, (_, at) => `${at}\n`).join('');
const PACKED = gzip(NUMBERS);
const COUNT = ['-ne', '1', '-E', '(print nr)'];

reads([
  ['lines', PACKED, ['-pe', 'line'], NUMBERS],
  ['several members, and padding', `${gzip('a\n')}${gzip('')}${PACKED}\0\0\0`, COUNT, '200001'],
  ['CSV in UTF-16', gzip('\xff\xfea\0\n\0\xe9\0\n\0'), ['--csv', '--to', 'jsonl'], '{"a":"é"}\n'],
  ['with -j', gzip(NUMBERS, { level: 0 }), ['-j', '2', '-pe', 'line'], NUMBERS],
  ['xz with --from lines', '\xfd7zXZ\0..', ['--from', 'lines', ...COUNT], '1'],
]);

refuses([
  ['a file that is cut short', PACKED.slice(0, -5), COUNT, 'the gzip data is cut short'],
  ['a wrong checksum', `${PACKED.slice(0, -8)}xxxx${PACKED.slice(-4)}`, COUNT, 'the gzip data is damaged'],
  ['text after the end', `${PACKED}more`, COUNT, 'the gzip data is damaged'],
  [
    'a huge record',
    gzip(`a\n"${'x'.repeat(40_000_000)}`),
    ['--csv', '-e', '1'],
    'f:2: a quote is not closed, or a record is longer',
  ],
  ['xz as lines', '\xfd7zXZ\0..', COUNT, 'f: this is an xz file; pipe it through xz -dc, or read its bytes with'],
  ['xlsx as CSV', 'PK\x03\x04..', ['--csv', '-e', '1'], 'f: this is a zip file or an xlsx workbook'],
  ['zstd as JSON', '\x28\xb5\x2f\xfd..', ['--json', '-e', '1'], 'f: this is a zstd file'],
  ['bzip2 in place', 'BZh91AY&SY..', ['-ipe', 'line'], 'f: this is a bzip2 file'],
]);

test.each([
  ['text after the end', `${PACKED}more`, ['-pe', 'line'], NUMBERS],
  ['one byte after the end', `${gzip('a\nb')}\n`, ['-pe', 'line'], 'a\nb'],
  ['a wrong checksum', `${PACKED.slice(0, -8)}xxxx${PACKED.slice(-4)}`, ['-pe', 'line'], NUMBERS],
  ['a second member that is cut short', PACKED + PACKED.slice(0, 8), ['-pe', 'line'], NUMBERS],
  ['a short table', `${gzip('a\n1\n2\n')}more`, ['--csv', '--to', 'jsonl'], '{"a":1}\n{"a":2}\n'],
  ['JSON', `${gzip('{"a":1}\n{"a":2}\n')}more`, ['-pe', '$a'], '1\n2\n'],
])('all that is good comes before the error: %s', (_, file, args, good) => {
  const { stdout, stderr, status } = over(file, args);
  expect([stdout === good, status]).toEqual([true, 1]);
  expect(stderr).toContain('the gzip data is');
});

test('a pipe that dribbles', () => {
  const script = `for at in $(seq 0 29); do dd if=f bs=1 skip=$at count=1 status=none; sleep 0.01; done | munger -pe line`;
  expect(shell(script, { cwd: scratch({ f: gzip('a\nb\n') }) })).toMatchObject({ stdout: 'a\nb\n', status: 0 });
});

test('the format comes from the name before .gz', () => {
  expect(over(gzip('a\n1\n'), ['--sql', 'select a from shop'], { name: 'shop.csv.gz' }).stdout).toBe('a\n1\n');
});

test('foreach_row inflates, and foreach_line does not', () => {
  const run = (form) => evaluate(form, { cwd: scratch({ f: gzip('a\n1\n') }), argv: ['f'] }).stdout;
  expect([run('(foreach_row (lambda (row) (print (values row))))'), run('(foreach_line print)')]).toEqual([
    '("1")',
    gzip('a\n1\n'),
  ]);
});

test('-i writes it back compressed, and leaves it alone if the text is the same or the file is damaged', () => {
  const script = `cp f old; munger -ipe line f; cmp f old && munger -ipe '(concat line "!")' f; gzip -dc f | tail -1
    cp cut old; munger -ipe '"x"' cut 2>/dev/null; cmp cut old`;
  const cwd = scratch({ f: gzip(NUMBERS, { level: 1 }), cut: PACKED.slice(0, -5) });
  expect(shell(script, { cwd })).toEqual({ stdout: '199999!\n', stderr: '', status: 0 });
});
