// Random CSV and JSON, mostly regular, so that the kernels take much of it and hand the rest to the plain readers.
import { bytes } from '../support';

export function randomCsv({ below, pick }, { rows, isSound }) {
  const separator = pick([',', ',', ';', '\t']);
  const lineEnd = pick(['\n', '\n', '\r\n']);
  const usual = [
    '',
    'x',
    'north',
    '12',
    '-3.50',
    '007',
    '1.250',
    '2024-01-05',
    ' pad ',
    bytes('é日'),
    'a\\tb',
    '=1',
    '1e3',
  ];
  const quoted = ['""', '"x"', `"a${separator}b"`, '"say ""hi"""', '"two\nlines"', '"cr\r\nlf"', '"12"'];
  const odd = ['5" nail', '"Best" offer', ' "x" ', '"a\rb"', 'y'.repeat(300)];
  const cell = () => pick(below(40) === 0 ? odd : below(5) === 0 ? quoted : usual);
  const row = () => {
    if (below(60) === 0) return pick(['', separator.repeat(2), '% "note', `x${separator}y`, `x${separator.repeat(4)}`]);
    if (!isSound && below(300) === 0) return pick(['"open', ['1', '2', '3', '4'].join(separator)]);
    return [cell(), cell(), cell()].join(separator);
  };
  const lines = [
    ['a', 'b', 'c'],
    ['1', '2', '3'],
    ['4', '5', '6'],
  ].map((cells) => cells.join(separator));
  return [...lines, ...Array.from({ length: rows }, row)].join(lineEnd) + pick(['', lineEnd]);
}

export function randomJson({ below, pick }, { rows, isSound, isArray }) {
  const scalars = [
    '1',
    '-12',
    '0',
    '-0',
    '2.50',
    '1e3',
    'true',
    'false',
    'null',
    '""',
    '"x"',
    '"north"',
    bytes('"é日"'),
    '"a,b"',
  ];
  const odd = [
    '"\\"q\\"\\n"',
    '"\\u00e9\\/"',
    '"\\ud83d\\ude00"',
    '12345678901234567',
    '123456789012345678901',
    '1e300',
    'NaN',
  ];
  const broken = ['tru', '01', '1.', '"\\x"', '"\t"', '[1,]', '{"a"}', '1e999', '"\\u12g4"', '-', '[1}', '\0'];
  const blank = () => (below(12) === 0 ? pick([' ', ' ', '\t', isSound ? '\n  ' : ' ']) : '');
  const key = (name) => (below(200) === 0 ? pick(['"a"', '"\\u0062"']) : `"${name}"`);
  const object = (depth) =>
    `{${['a', 'b', 'c']
      .filter(() => depth === 0 || below(3))
      .map((name) => `${blank()}${key(name)}:${blank()}${value(depth + 1)}`)
      .join(',')}${blank()}}`;
  function value(depth) {
    if (!isSound && below(400) === 0) return pick(broken);
    if (depth < 3 && below(5) === 0) return object(depth);
    if (depth < 3 && below(8) === 0)
      return `[${Array.from({ length: below(4) }, () => value(depth + 1) + blank()).join(',')}]`;
    return pick(below(15) === 0 ? odd : scalars);
  }
  const records = Array.from({ length: rows }, () => blank() + object(0) + blank());
  if (isArray) return `[\n${records.join(pick([',\n', ',\r\n']))}\n]\n`;
  return records.map((record) => record + pick(['\n', '\n', '\n', '\r\n', '\n\n'])).join('');
}
