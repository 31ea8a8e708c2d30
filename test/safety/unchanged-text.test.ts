// With -i, code that changes nothing changes no byte. What could not be written back is refused.
import iconv from 'iconv-lite';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { seeded } from '../random';
import { bytes, munger, scratch } from '../support';

iconv.getCodec('ascii');
const REFUSED = /^(_|base64|hex|utf7|cesu8|unicode11utf7)/;
/** Each codec under one of its names. */
const ENCODINGS = Object.keys(iconv.encodings).filter(
  (name) => !REFUSED.test(name) && typeof iconv.encodings[name] !== 'string',
);
const SAMPLE = 'aZ ,éßø€Жжαאعไ～∥¥‾十卅丂あ한😀\ufffd';

function edit(args, content) {
  const cwd = scratch({ f: content });
  const { status, stderr } = munger(['-i', ...args, 'f'], { cwd });
  return { status, stderr, text: readFileSync(join(cwd, 'f'), 'latin1') };
}

test.each(ENCODINGS)('%s', (encoding) => {
  const random = seeded(encoding.length);
  const writable = [...SAMPLE].filter(
    (character) => iconv.decode(iconv.encode(character, encoding), encoding) === character,
  );
  const text = Array.from({ length: 300 }, () =>
    random.pick([...writable.filter((each) => each !== '\ufffd'), '\n']),
  ).join('');
  const good = iconv.encode(`a${text}`, encoding).toString('latin1');
  const noise = Array.from({ length: 4 }, () => String.fromCharCode(128 + random.below(128))).join('');
  const spoilt = good.slice(0, 200) + noise + good.slice(200);
  // The command stops at the first file that it refuses.
  const cwd = scratch({ good, spoilt });
  const { stderr } = munger(['-i', '--encoding', encoding, '-pe', 'line', 'good', 'spoilt'], { cwd });
  expect(stderr).toMatch(/^$|^munger: spoilt:\d+: /);
  expect(['good', 'spoilt'].map((name) => readFileSync(join(cwd, name), 'latin1'))).toEqual([good, spoilt]);
});

test.each([
  ['gb18030', 'a\nb\xffc\n', 'f:2: bytes that are not valid gb18030'],
  ['utf-32le', 'a\0\0\0\0\0\x11\0', 'f:1: bytes that are not valid utf-32le'],
  ['euc-jp', '\n\xa1\xc1\n', 'f:2: a character has two codes in euc-jp'],
  ['cp950', '\xa2\xcc\xa4\x51\n', 'f:1: a character has two codes in cp950'],
])('%s: %j is refused', (encoding, text, cause) => {
  expect(edit(['--encoding', encoding, '-pe', 'line'], text)).toEqual({
    status: 1,
    stderr: expect.stringContaining(cause),
    text,
  });
});

test.each([
  [['--encoding', 'gb18030', '-pe', 'line'], 'a\x84\x31\xa4\x37\n'],
  [['--encoding', 'utf_8', '-pe', 'line'], 'a\xffb\n'],
  [['--encoding', 'utf_16', '-pe', 'line'], `\xfe\xff${'\0a\0\n'.repeat(50_000)}`],
  [['--encoding', 'utf_16', '-pe', 'line'], '\0a\0\n'.repeat(50_000)],
  [['--csv', '--encoding', 'latin1', '-pe', 'row'], 'Title\r\n\r\n"a", b ,\r\n\r\n"1",2,\n,,\n3,"\xe9",\r\n\r\n4,5,'],
  [['--csv', '-pe', 'row'], 'a,b\n\n'],
  [['--jsonl', '-pe', 'row'], '\n{ "a": 1.50, "b": "\\u00e9" }\r\n  \n[1,  2]'],
])('%j changes nothing in %#', (args, text) => {
  expect(edit(args, text)).toEqual({ status: 0, stderr: '', text });
});

test('rows that the code leaves alone stay as they came', () => {
  const code = '(when (eq nr 2) (hash row "a" "x")) row';
  expect(edit(['--csv', '-pe', code], '"a","b"\n"1","2"\n\n"3","4"\n').text).toBe('"a","b"\n"1","2"\n\nx,4\n');
  expect(edit(['--jsonl', '-pe', code], '{"a": 1}\n\n{"a": 2}\n').text).toBe('{"a": 1}\n\n{"a": "x"}\n');
});

test('a table keeps the encoding that is named, and is left alone if none is', () => {
  const rows = (cell) => `a,b\n${`1,${cell}\n`.repeat(60_000)}\xe8,${cell}\n`;
  const set = (cell, ...args) => edit(['--csv', ...args, '-pe', `(hash row "b" "${cell}") row`], rows('x'));
  expect(set('é', '--encoding', 'cp1252').text === rows('\xe9')).toBe(true);
  expect(set('Ж', '--encoding', 'cp1252')).toMatchObject({ status: 1, text: rows('x') });
  expect(set('é')).toMatchObject({ status: 1, text: rows('x') });
});

test('reading refuses invalid bytes too, and takes a real U+FFFD', () => {
  const read = (input) => munger(['--encoding', 'gb18030', '-pe', 'line'], { input });
  expect(read('\x84\x31\xa4\x37\n').stdout).toBe(bytes('\ufffd\n'));
  expect(read('\x84\x31\xa4\x37\xff\n').stderr).toContain('not valid gb18030');
});
