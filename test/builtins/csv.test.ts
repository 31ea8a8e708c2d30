import { describe, expect, test } from 'vitest';
import { seeded } from '../random';
import { bytes, errors, evaluate, scratch, shell, values } from '../support';

const SHOW = '(println (lookup row "name") "=" (lookup row "price"))';
const PRICES = '(print (number (lookup row "price")) " ")';

function overTable(text, body = SHOW) {
  const cwd = scratch({ 't.csv': text });
  const { stdout, error } = evaluate(`(foreach_row (lambda (row) ${body}))`, { cwd, argv: ['munger', 't.csv'] });
  return error ?? stdout;
}

describe('a table reads the same', () => {
  const clean = 'name,price\n"Café, ""x""",02\n5" nail,3\n';
  const semicolons = 'name;price\n"Café, ""x""";02\n5" nail;3\n';
  test.each(
    Object.entries({
      clean: bytes(clean),
      'with a mark': bytes(`\ufeff${clean}`),
      'in UTF-16': Buffer.from(`\ufeff${clean}`, 'utf16le').toString('latin1'),
      'with CRLF': bytes(clean.replaceAll('\n', '\r\n')),
      'with CR': bytes(clean.replaceAll('\n', '\r')),
      'without the last line end': bytes(clean.trim()),
      'with semicolons': bytes(semicolons),
      'with tabs': bytes(semicolons.replaceAll(';', '\t')),
      'with bars': bytes(semicolons.replaceAll(';', '|')),
      'with sep=': bytes(`sep=:\n${semicolons.replaceAll(';', ':')}`),
      'with a title': bytes(`Report\n${clean}`),
      'with a padded title': bytes(`Report,\n,\n${clean}`),
      'with a comma in the title': bytes(`Sales, 2024\n\n${clean}`),
      'with a title and semicolons': bytes(`Sales, 2024\n${semicolons}`),
      'with empty rows': bytes(`\n${clean.replaceAll('\n', '\n\n,\n')}`),
      'with an untidy header': bytes(clean.replace('name,price', ' Name , PRICE')),
      'with trailing separators': bytes(clean.replaceAll('\n', ',,\n')),
    }),
  )('%s', (_, text) => expect(overTable(text)).toBe(bytes('Café, "x"=02\n5" nail=3\n')));
});

test.each([
  ['Title\n\na,b\n"1\n1",2\n3,4,5\n', 't.csv:6: this row has 3 cells, but the header has 2'],
  ['a,b\n1,2,3\n4,5,6\n', 't.csv:2: this row has 3 cells'],
  ['name\nSmith, J\nDoe, J\n', 't.csv:2: this row has 2 cells'],
  ['a,b\n1,2\n3,"4\n5,6\n', 't.csv:3: a quote is not closed'],
  ['a,b\n"1,2\n"3",4\n', 't.csv:2: a quote is not closed'],
  ['a,b;c\n1,2;3\n', 't.csv:1: the separator could be "," or ";"'],
  [`a,b\n${'caf\xe9,1\n'.repeat(5)}\xc3\xa9,2\n`, 't.csv:2: the byte 0xe9 is not UTF-8'],
  ['tags,price\n"1,5",1.234\n', 't.csv:2: "1.234" could be 1.234 or 1234'],
  ['Name,NAME\n1,2\n', 't.csv:2: "name" could be the column "Name" or "NAME"'],
  ['name;price\na;1,234\n', 't.csv:2: "1,234" could be 1234 or 1.234'],
])('%j is refused', (text, message) => {
  expect(overTable(text, `${SHOW} (number (lookup row "price") 0)`)).toContain(message);
});

test.each([
  ['name;price\na;1,234\nb;1,5\nc;1.234\n', '1.234 1.5 1234 '],
  ['name,price\na,"1,234"\nb,"1,234.50"\nc,1.234\n', '1234 1234.5 1.234 '],
  ['other;price\n1,5;1.234\n', '1234 '],
  ['price\n1\n2', '1 2 '],
  ['name,price\n', ''],
  ['', ''],
])('the prices of %j', (text, prices) => expect(overTable(text, PRICES)).toBe(prices));

test('a row is changed under any spelling, and alone', () => {
  const body = '(print (keys row)) (hash row "price" 9) (hash row "new" 1) (print (values row))';
  expect(overTable('A,PRICE\nx,1\ny,2\n', body)).toBe('("A" "PRICE")("x" 9 1)("A" "PRICE")("y" 9 1)');
});

test('a row is handled before the next one is sent', () => {
  const script = `mkfifo seen; exec 3<>seen
    { printf 'a;b\\n1;2\\n'; read -t 20 -u 3 reply; echo "3;$reply"; } |
      munger -e '(next) (foreach_row (lambda (row) (println (lookup row "b"))))' | { read b; echo "got $b" >&3; cat; }`;
  expect(shell(script).stdout).toBe('got 2\n');
});

test.each([',', ';', '\t'])('records separated by %j survive a round trip', (separator) => {
  const { below, pick } = seeded(separator.charCodeAt(0));
  const cell = () => Array.from({ length: below(6) }, () => pick([...'a1 ",;\t\r\n\xe9\0'])).join('');
  const records = Array.from({ length: 8000 }, () => Array.from({ length: 1 + below(5) }, cell));
  records.push(['"\n'.repeat(100_000)]);
  const input = records.map((cells) => cells.map((text) => `"${text.replaceAll('"', '""')}"`).join(separator));
  const over = (text, body) =>
    evaluate(`(setq s (char ${separator.charCodeAt(0)})) (with_input_file "f" (while (setq r (csv_read s)) ${body}))`, {
      cwd: scratch({ f: text }),
    }).stdout;
  const written = over(input.join('\r\n'), '(print (csv_format r s))');
  const read = over(written, '(foreach (lambda (cell) (print cell "|")) r) (print "/")');
  expect(read).toBe(records.map((cells) => `${cells.join('|')}|/`).join(''));
});

values({
  '(csv_read)': '0',
  '(chomp (csv_format (flatten (json_decode "[19.90, 1e3]"))))': '"19.90,1e3"',
  '(chomp (csv_format (list "a b" 1 2.5 () (quote c))))': '"a b,1,2.5,,c"',
  '(chomp (csv_format (list "=1+1" "@a" -5 "-2+3") ";" 1))': `"'=1+1;'@a;-5;'-2+3"`,
  '(mapcar number (list " 19.99 " "08" "-0" "+.5" "-2e3" "1.234" 7))': '(19.99 8 0 0.5 -2000.0 1.234 7)',
  '(mapcar number (list "1,234.50" "1.234,50" "1,234,567" "12,34,567.5"))': '(1234.5 1234.5 1234567 1234567.5)',
  '(mapcar (lambda (text) (number text 0)) (list "" "-" "." "n/a" "1,5" "1.2.3" "0x10" ()))': '(0 0 0 0 0 0 0 0)',
  '(number "-9223372036854775808")': '-9223372036854775808',
});

errors({
  '(csv_read "ab")': 'the separator must be one byte',
  '(csv_format (list (table)))': 'a list of strings, numbers and symbols',
  '(number "12 apples")': '"12 apples" is not a number',
  '(number "1,5")': '"1,5" has a comma that could be a decimal mark or a separator',
  '(number "9223372036854775808" 0)': 'does not fit in 64 bits',
  '(number "1e999")': 'is too large for a real',
});
