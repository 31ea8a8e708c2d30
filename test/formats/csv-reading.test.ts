// CSV files as they come: what is read without a word, what gets a warning, and what is refused.
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { bytes, errors, evaluate, scratch, shell } from '../support';
import { over, reads, refuses } from './support';

const SHOW = ['-e', '(print (json_encode row))'];
const CSV = ['--csv', ...SHOW];
const NUMBERS = ['--csv', '-e', '(print (number (field -1)) " ")'];

describe('headers', () => {
  reads([
    ['repeated and missing names', 'a,a,,a_2\n1,2,3,4\n', CSV, '{"a":"1","a_3":"2","3":"3","a_2":"4"}'],
    ['those are written back as they came', 'a,a,,b\n1,2,3,4\n', ['--csv', '-pe', 'row'], 'a,a,,b\n1,2,3,4\n'],
    ['an unnamed column answers to ""', ',a\n0,x\n', ['--csv', '-e', '(print (field "") (field "1"))'], '00'],
    ['an unnamed last column with a value', 'a,b,\nx,y,z\n', CSV, '{"a":"x","b":"y","3":"z"}'],
    [
      'one whose value comes late',
      `a,b,\n${'1,2,\n'.repeat(30)}3,4,5\n6,7,\n`,
      ['--csv', '-e', '(when (> nr 29) (print (nf) (field 3) " "))'],
      '2 35 3 ',
    ],
    ['years as names', 'land,2019,2020\nPeru,5,6\n', CSV, '{"land":"Peru","2019":"5","2020":"6"}'],
    ['numbered columns', '0,1,2\n7,9,8\n', CSV, '{"0":"7","1":"9","2":"8"}'],
    ['only text', 'name,town\nAda,Oslo\n', CSV, '{"name":"Ada","town":"Oslo"}'],
    ['a first row of data', 'ant,3\nbee,5\n', CSV, '{"ant":"bee","3":"5"}', /1: warning: .*--header 0/],
    ['a first row of dates', 'x,2024-01-05\ny,2024-02-06\n', ['--csv', '-e', '1'], '', /1: warning: .*--header 0/],
    ['--header 1 settles that', 'ant,3\nbee,5\n', ['--header', '1', ...CSV], '{"ant":"bee","3":"5"}'],
    ['--header 0', 'ant;3\nbee;5\n', ['--header', '0', ...CSV], '{"1":"ant","2":"3"}{"1":"bee","2":"5"}'],
    ['--header 0 writes none', 'ant;3\n', ['--header', '0', '--csv', '-pe', 'row'], 'ant;3\n'],
    ['--header 3', 'a "quote\nx,y,z\na,b\n1,2\n', ['--header', '3', ...CSV], '{"a":"1","b":"2"}'],
    ['a title above sure names', 'Report\nname,qty\nant,3\n', CSV, '{"name":"ant","qty":"3"}'],
    [
      'a title that could be the header',
      'kinds\nred|big\nblue|small\n',
      ['--csv', '-e', '1'],
      '',
      /2: warning: .*--header 1/,
    ],
  ]);
  refuses([['a header past the end', 'a\nb\n', ['--header', '5', ...CSV], 'f:5: there is no such line for --header']]);
});

describe('comments', () => {
  reads([
    ['leading ones', `${'# it is "odd, this\n'.repeat(5000)}\na,b\n1,2\n`, CSV, '{"a":"1","b":"2"}'],
    [
      'the last as the header',
      '##meta\n#pos\tref\n7\tA\n',
      ['--csv', '-e', '(print (field "pos") (field "#pos"))'],
      '77',
    ],
    ['a column called #', '#,name\n1,Ada\n', CSV, '{"#":"1","name":"Ada"}'],
    ['one that is narrower', '#note\na,b\n1,2\n', CSV, '{"a":"1","b":"2"}'],
    [
      'one that could be the header',
      '# name,town\nAda,Oslo\nBo,Lima\n',
      ['--csv', '-e', '1'],
      '',
      /2: warning: .*--header 1/,
    ],
    ['a file with nothing else', '#id,c\n#1,red\n', CSV, '{"#id":"#1","c":"red"}'],
    ['a later # is data', 'a,b\n#1,2\n', CSV, '{"a":"#1","b":"2"}'],
    ['--comment', '//x\na,b\n// 5" "x\n1,"\n//2"\n//,\n', ['--comment', '//', ...CSV], '{"a":"1","b":"\\n//2"}'],
    ['--comment among lines', 'a\n#b\nc\n', ['--comment', '#', '-pe', 'nr'], '1\n2\n'],
  ]);
});

describe('rows', () => {
  reads([
    ['short ones', 'a,b\n1,2\n3\n4\n', ['--csv', '-pe', 'row'], 'a,b\n1,2\n3,\n4,\n', /3: warning: 2 rows/],
    ['extra empty cells', 'a,b\n1,2,,\n3,4, \n', CSV, '{"a":"1","b":"2"}{"a":"3","b":"4"}'],
    ['a lone ""', 'v\nx\n""\n\n', CSV, '{"v":"x"}{"v":""}'],
    ['one that is all quotes is empty', 'a,b\n"",""\n1,2\n', CSV, '{"a":"1","b":"2"}'],
    ['a total', 'a,b\nx,1\nTotal,1\n', ['--csv', '-e', '(print nr)'], '12', /3: warning: .*--comment 'Total'/],
    ['a name that starts like one', 'a,b\nx,1\nTotal Recall,1\n', ['--csv', '-e', '(print nr)'], '12'],
    [
      'a header of two rows',
      'Who,,Sums\nname,city,n\na,b,1\nc,d,2\n',
      ['--csv', '-e', '(print nr)'],
      '123',
      /1: warning: .*--header 2/,
    ],
    ['an unnamed column of labels', ',city,n\na,b,n/a\nc,d,1\ne,f,2\n', ['--csv', '-e', '(print nr)'], '123'],
    ['quotes that swallow rows', 'a\tb\n1\t"x\n2\ty"\n', ['--csv', '-e', '(print nr)'], '1', /2: warning: .*--tsv/],
    [
      '--tsv',
      'a\tb\n"1\tx\\ty\nC:\\temp\t\\d\\n\n',
      ['--tsv', ...SHOW],
      String.raw`{"a":"\"1","b":"x\ty"}{"a":"C:\\temp","b":"\\d\\n"}`,
    ],
    ['--tsv with a Windows share', 'a\n\\\\nas\\reports\n', ['--tsv', '-pe', '(field 1)'], '\\\\nas\\reports\n'],
    ['--tsv keeps spellings', 'a\tb\nx\\\\y\t\\t\n\t\n', ['--tsv', '-pe', 'row'], 'a\tb\nx\\\\y\t\\t\n\t\n'],
    [
      'CR alone in paragraphs',
      'a\r\rb\r',
      ['--paragraphs', '-ne', '(print nr)'],
      '1',
      /1: warning: the lines end in CR alone/,
    ],
    ['CR alone under -n', 'a\rb\r', ['-ne', '(print nr)'], '1', /1: warning: the lines end in CR alone/],
  ]);
  refuses([
    ['an extra value', 'a,b\n1,2\n1,2,3\n', CSV, 'f:3: this row has 3 cells, but the header has 2; --skip-bad'],
    ['an open quote between tabs', 'a\tb\n1\t2\n3\t"x\n', CSV, 'f:3: a quote is not closed; with --tsv'],
  ]);
});

describe('numbers', () => {
  reads([
    ['--decimal .', 'a\tb\n1,5\t1.250\n', ['--decimal', '.', ...NUMBERS], '1.25 '],
    ['--decimal ,', 'a\tb\nx\t1.250\ny\t2,5\n', ['--decimal', ',', ...NUMBERS], '1250 2.5 '],
    ['--decimal among lines', '1,5\n', ['--decimal', ',', '-pe', '(number line)'], '1.5\n'],
    ['a real takes the mark', 'a;b\nx;0,5\n', ['--csv', '-pe', '(hash row "a" 1.5) row'], 'a;b\n1,5;0,5\n'],
    ['a list is no mark', 'a\tb\nx\t3,4\n', ['--csv', '-pe', '(hash row "a" 1.5) row'], 'a\tb\n1.5\t3,4\n'],
  ]);
  test('an error gives its place once', () => {
    expect(over('a,b\n1,2\n3,x\n', NUMBERS).stderr.match(/f:3/g)).toHaveLength(1);
  });
});

describe('encodings', () => {
  const encoded = (encoding, names, count) => {
    const rows = Array.from({ length: count }, (_, at) => `${at},${names[at % names.length]}\n`);
    return iconv.encode(`id,name\n${rows.join('')}`, encoding).toString('latin1');
  };
  const FIRST = ['--csv', '-e', '(when (eq nr 1) (print (field 2)))'];
  const SCRIPTS = [
    ['windows-1251', ['Иван Петров', 'Москва', 'Мария Иванова', 'продажи за месяц']],
    ['windows-1253', ['Γιώργος Παπάς', 'Αθήνα', 'Θεσσαλονίκη', 'πωλήσεις του μήνα']],
    ['gbk', ['北京市朝阳区', '上海', '销售部门', '中华人民共和国']],
    ['shift_jis', ['山田太郎', '東京都', 'ありがとう', 'サービス']],
    ['euc-kr', ['서울특별시', '김철수', '부산광역시', '대한민국']],
  ];
  reads(
    SCRIPTS.map(([name, words]) => [
      `much ${name}`,
      encoded(name, words, 40),
      FIRST,
      words[0],
      /2: warning: .*--encoding/,
    ]),
  );
  refuses(
    SCRIPTS.map(([name, words]) => [
      `a little ${name}`,
      encoded(name, words, 1),
      FIRST,
      'f:2: this is neither UTF-8 nor',
    ]),
  );
  reads([
    ['Portuguese', encoded('cp1252', ['Conceição', 'São Paulo', '€ 5', '“x”', '25°C', 'm³'], 9), FIRST, 'Conceição'],
    ['Icelandic', encoded('cp1252', ['Þórður', 'Ísafjörður', 'þú', 'á'], 9), FIRST, 'Þórður'],
    [
      'Polish',
      encoded('cp1250', ['x', 'Kraków', 'Rzeszów', 'Tarnów', 'Białystok'], 5),
      FIRST,
      'x',
      /3: warning: .*windows-1250/,
    ],
    ['Turkish', encoded('cp1254', ['x', 'Ayşe Yılmaz'], 3), FIRST, 'x', /3: warning: .*windows-1254/],
    [
      'a late stray',
      `${bytes('a,b\né,1\n')}${'x,2\n'.repeat(50_000)}\xe9,3\n`,
      FIRST,
      '1',
      /50003: warning: the byte 0xe9/,
    ],
    ['--encoding utf-8', 'a,b\n\xe9,1\n', ['--encoding', 'utf-8', '--csv', '-e', '(print (length (field 1)))'], '1'],
  ]);
  refuses([
    [
      'Cyrillic after a Western start',
      `a,b\ncaf\xe9,1\n${'x,2\n'.repeat(50_000)}${encoded(...SCRIPTS[0], 4)}`,
      FIRST,
      '--encoding',
    ],
  ]);
});

describe('--skip-bad', () => {
  const SKIP = ['--csv', '--skip-bad', '-e', '(print (number (field "b")) " ")'];

  test('reports ten, and then counts', () => {
    const { stdout, stderr, status } = over(`a,b\n1,1\n${'1,x\n1,2,3\n'.repeat(10)}2,"open\n3,2\n`, SKIP);
    expect({ stdout, status }).toEqual({ stdout: '1 2 ', status: 0 });
    expect(stderr.match(/f:\d+/g)).toEqual(Array.from({ length: 10 }, (_, at) => `f:${at + 3}`));
    expect(stderr).toContain('munger: 21 bad records were skipped in all');
  });

  test('does not hide an unbound name or a full disk', () => {
    expect(over('a\n1\n', ['--skip-bad', '-ne', '(prnt line)']).status).toBe(1);
    expect(shell('seq 99999 | munger --skip-bad -pe line >/dev/full').status).toBe(1);
  });
});

describe('foreach_row', () => {
  const run = (text, options, body = '(print (json_encode row))') =>
    evaluate(`(foreach_row (lambda (row) ${body}) '(${options}))`, {
      cwd: scratch({ f: text }),
      argv: ['f'],
    });

  test.each([
    ['x:y\n', '("header" 0) ("separator" ":")', '{"1":"x","2":"y"}'],
    ['a\tb\n%c\n"1\t2\n', '("tsv" 1) ("comment" "%")', '{"a":"\\"1","b":"2"}'],
    ['[0, "", {"a": 1}]', '("json" 1)', '0""{"a":1}'],
    ['a\n\xc8\n', '("encoding" "cp1251")', bytes('{"a":"И"}')],
  ])('%j with %s', (text, options, stdout) => expect(run(text, options)).toMatchObject({ stdout, stderr: '' }));

  test('skips what cannot be read, and what the function fails on', () => {
    const { stdout, stderr } = run(
      'a,b\n1,2\n1,2,3\n1,x\n1,4\n',
      '("skip_bad" 1)',
      '(print (number (lookup row "b")))',
    );
    expect([stdout, stderr.match(/f:\d/g)]).toEqual(['24', ['f:3', 'f:4']]);
  });

  errors({
    [`(foreach_row print '(("heder" 1)))`]: 'unknown option "heder"',
    [`(foreach_row print '(("decimal" ";")))`]: 'the option "decimal" must be "." or ","',
    [`(foreach_row print '(("json" 1) ("tsv" 1)))`]: 'cannot be used together',
  });
});
