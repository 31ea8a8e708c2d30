// JSON files as they come.
import { describe, expect, test } from 'vitest';
import { scratch, shell } from '../support';
import { over, reads, refuses } from './support';

const LINES = ['--jsonl', '-pe', 'row'];
const DOCUMENT = ['--json', '-pe', 'row'];

reads([
  ['values in any layout', '{\n "a": 1\n}{"a":2} 3 "x"\r[4]\n', LINES, '{"a":1}\n{"a":2}\n3\n"x"\n[4]\n'],
  ['line is the whole line', ' {"a": 1} \r\n', ['--jsonl', '-pe', 'line'], '" {\\"a\\": 1} "\r\n'],
  ['an array', '[{"a":[]},\n2]', DOCUMENT, '[\n  {\n    "a": []\n  },\n  2\n]\n'],
  [
    'each shape comes back',
    '[1] [] {"a":{}} [2,3]',
    ['--json', '-pe', '(if (eq row 1) () row)'],
    '[]\n[]\n{\n  "a": {}\n}\n[\n  2,\n  3\n]\n',
  ],
  ['NaN and Infinity', '[NaN,Infinity,-Infinity]\n', LINES, '[NaN,Infinity,-Infinity]\n'],
  [
    'huge integers',
    '[18446744073709551614,18446744073709551615]',
    ['--jsonl', '-e', '(destructure (a b) (flatten row) (print a " " (eq a b) (= a b) (< a b)))'],
    '18446744073709551614 001',
  ],
  ['a repeated key', '{"a":1,"a":2}\n', ['--jsonl', '-pe', '(list (field "a") row)'], '[2,{"a":2}]\n'],
  ['a part that is changed', '{"a":{"b":1}}\n', ['--jsonl', '-pe', '(hash (field "a") "b" 2) row'], '{"a":{"b":2}}\n'],
  ['--comment', '// x\n{"a":1}\n  // y\n2\n', ['--comment', '//', ...LINES], '{"a":1}\n2\n'],
]);

refuses([
  ['a stray byte', '{}\n[1,\n"\xe9"]\n', ['--jsonl', '-e', '(print nr)'], 'f:3: the byte 0xe9 is not UTF-8'],
  [
    'a fault in a key that nobody reads',
    '{"a":1}\n{"a":2,"b":[1,,2]}\n',
    ['--jsonl', '-e', '(field "a")'],
    'f:2: bad JSON at column 15',
  ],
  ['a line that is cut short', '{"a":1,\n{"a":2}\n', LINES, 'f:1: bad JSON at column 8: expected a key'],
  ['a fault deep in a document', '[\n {\n  "a": tru\n }\n]', DOCUMENT, 'f:3: bad JSON at column 8'],
  ['a fault far along one line', `[${'{"a":1},'.repeat(50_000)}{"a":}]`, DOCUMENT, 'f:1: bad JSON at column 400007'],
  ['an array that is cut short', '\n[1,\n2', DOCUMENT, 'f:2: bad JSON: the array that starts here is never closed'],
  ['a missing comma', '[{}\n{}]', DOCUMENT, 'f:2: bad JSON at column 1: expected "," or "]"'],
  ['a comma too many', '[{},]', DOCUMENT, 'f:1: bad JSON at column 5: expected a value'],
  ['deep nesting', '['.repeat(2_000_000), LINES, 'f:1: bad JSON at column 1001: nested more than 1000 deep'],
  [
    'arithmetic on NaN',
    '{"x":NaN}',
    ['--jsonl', '-pe', '(+ 1 (field "x"))'],
    'the field is NaN, which is not a number',
  ],
]);

test.each([
  [LINES, '{"n":1}\n{"n":\n{"n":2}\nnoise\n{"n":"x\n{"n":3}\n', ['f:2', 'f:4', 'f:5']],
  [DOCUMENT, '[\n {\n  "n": 1\n },\n {\n  "n": ?\n },\n {\n  "n": 2\n },\n {"n": 3}\n]\n', ['f:6']],
])('--skip-bad loses only the bad records: %j', (args, text, places) => {
  const { stdout, stderr, status } = over(text, [args[0], '--skip-bad', '-e', '(print (field "n"))']);
  expect([stdout, stderr.match(/f:\d+/g), status]).toEqual(['123', places, 0]);
});

test('an element is handled before the next one is sent', () => {
  const script = `mkfifo seen; exec 3<>seen
    { printf '[{"n":1},'; read -t 20 -u 3 reply; echo "{\\"n\\":$reply}]"; } |
      munger --json -e '(println (field "n"))' | { read n; echo "$n$n" >&3; cat; }`;
  expect(shell(script).stdout).toBe('11\n');
});

describe('in place', () => {
  const ARRAY = '[\n    {"a": 1},\n    {"a": 2},\n    {"a": 3}\n]\n';
  test.each([
    ['row', ARRAY, ARRAY],
    ['(if (eq nr 2) row ())', ARRAY, '[\n    {"a": 2}\n]\n'],
    ['()', '[1, 2] [3]', '[] []'],
    ['(if (eq nr 1) (list 7) row)', '[1, 2]', '[[7], 2]'],
    ['(hash row "b" 2) row', '{"a":1}', '{"a":1,"b":2}'],
    [
      '(setq $v "2")',
      '{\r\n\t"v" : "1",\r\n\t"by": ["Zo\\u00eb", 1.10]\r\n}',
      '{\r\n\t"v" : "2",\r\n\t"by": ["Zo\\u00eb", 1.10]\r\n}',
    ],
    [
      '(setq $n.m (list 1))',
      '{\n    "a": 1e3\n}\n',
      '{\n    "a": 1e3,\n    "n": {\n        "m": [\n            1\n        ]\n    }\n}\n',
    ],
    ['(unhash row "b")', '{ "a": 1.0, "b": 2 }\n', '{ "a": 1.0 }\n'],
    ['(unhash row "a")', '{"a": 1, "b": "\\/,}"}\n', '{"b": "\\/,}"}\n'],
    ['(shift $a) row', '{"a": [1, "\\u0041", { "x": 1 }]}\n', '{"a": ["\\u0041", { "x": 1 }]}\n'],
    ['(setq $b 2)', '[{"a": 1}, {"b": 2.0}]\n', '[{"a": 1, "b": 2}, {"b": 2}]\n'],
  ])('%s', (code, before, after) => {
    expect(shell(`munger --json -ipe '${code}' f; cat f`, { cwd: scratch({ f: before }) }).stdout).toBe(after);
  });
});
