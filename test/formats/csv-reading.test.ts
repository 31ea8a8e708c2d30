// CSV files as they come: what is read without a word, what gets a warning, and what is refused.
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { bytes, errors, evaluate, scratch, shell } from '../support';
import { over, reads, refuses } from './support';

const SHOW = ['-e', '(print (json_encode row))'];
const CSV = ['--csv', ...SHOW];
const ESCAPED = 'a\tb\n\\N\t\\t\\\\\\101\\x41\\q\n';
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
    ['--header 1 settles that', 'ant,3\nbee,5\n', ['--header', '1', ...CSV], '{"ant":"bee","3":"5"}'],
    ['--header 0', 'ant;3\nbee;5\n', ['--header', '0', ...CSV], '{"1":"ant","2":"3"}{"1":"bee","2":"5"}'],
    ['--header 0 writes none', 'ant;3\n', ['--header', '0', '--csv', '-pe', 'row'], 'ant;3\n'],
    ['--header 3', 'a "quote\nx,y,z\na,b\n1,2\n', ['--header', '3', ...CSV], '{"a":"1","b":"2"}'],
    ['a title above sure names', 'Report\nname,qty\nant,3\n', CSV, '{"name":"ant","qty":"3"}'],
    ['a padded title', 'Report,\nname,qty\nant,3\n', CSV, '{"name":"ant","qty":"3"}'],
    ['a name settles a row that looks like data', 'ant,3\nbee,5\n', ['-pe', '$ant'], 'bee\n'],
    ['and so does a key of row', 'ant,3\nbee,5\n', ['--csv', '-pe', '(lookup row "ant")'], 'bee\n'],
    ['a name below a title', 'Staff\nname,town\nAda,Oslo\n', ['-pe', '$town'], 'Oslo\n'],
    ['a name in what could be a title', 'name,\nann,x\nbob,y\n', ['-pe', '$name'], 'ann\nbob\n'],
    ['a title that is also a name below', 'Sales,\nshop,sales\na,1\n', ['-pe', '$sales'], '1\n'],
    [
      'data below what could be a title',
      'n,,\n1,2,3\n4,5,6\n',
      CSV,
      '{"n":"1","2":"2","3":"3"}{"n":"4","2":"5","3":"6"}',
    ],
    ['--header 0 skips no line', '#1,a\n2,b\n', ['--header', '0', ...CSV], '{"1":"#1","2":"a"}{"1":"2","2":"b"}'],
  ]);
  refuses([
    ['a header past the end', 'a\nb\n', ['--header', '5', ...CSV], 'f:5: there is no such line for --header'],
    [
      'a first row of data',
      'ant,3\nbee,5\n',
      CSV,
      'f:1: this line looks like data, but could be the header; --header 1',
    ],
    ['one that a constant matches', 'ant,3\nbee,5\n', ['--csv', '-w', '(eq $1 "ant")'], '--header 0'],
    ['a first row of dates', 'x,2024-01-05\ny,2024-02-06\n', CSV, '--header 0'],
    [
      'a title that could be the header',
      'kinds\nred|big\nblue|small\n',
      CSV,
      'f:2: this line could be the header, below',
    ],
    ['a header of two rows', 'Who,,Sums\nname,city,n\na,b,1\nc,d,2\n', CSV, '--header 2 takes the next'],
    ['a comment that could be the header', '# name,town\n\nAda,Oslo\nBo,Lima\n', CSV, '--header 1 takes the comment'],
  ]);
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
    ['one that the code names', '# x\n# name,town\nAda,Oslo\n', ['-pe', '(list $name $town)'], 'Ada,Oslo\n'],
    ['one above data', '# of items,name\n3,ann\n', CSV, '{"# of items":"3","name":"ann"}'],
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
    ['an unnamed column of labels', ',city,n\na,b,n/a\nc,d,1\ne,f,2\n', ['--csv', '-e', '(print nr)'], '123'],
    ['quotes between tabs that are meant', 'a\tb\n1\t"x\n2\ty"\n', ['--csv', '-F', '\\t', '-pe', 'nr'], '1\n'],
    ['--tsv', 'a\tb\n"1\tDOMAIN\\tom\n', ['--tsv', ...SHOW], String.raw`{"a":"\"1","b":"DOMAIN\\tom"}`],
    ['--tsv keeps backslashes', 'a\tb\nx\\\\y\t\\t\n\t\n', ['--tsv', '-pe', 'row'], 'a\tb\nx\\\\y\t\\t\n\t\n'],
    ['tsv_escaped', ESCAPED, ['--from', 'tsv_escaped', ...SHOW], String.raw`{"a":null,"b":"\t\\AAq"}`],
    ['tsv_escaped keeps spellings', ESCAPED, ['--from', 'tsv_escaped', '-pe', 'row'], ESCAPED],
  ]);
  refuses([
    [
      'an extra value',
      'a,b\n1,2\n1,2,3\n',
      CSV,
      'f:3: this row has 3 cells, but the header has 2; if it is the header, write --header 3; --skip-bad',
    ],
    [
      'quotes that swallow rows',
      'a\tb\n1\t"x\n2\ty"\n',
      CSV,
      'f:2: a quote here makes one cell of several rows; with --tsv',
    ],
    ['a file that is cut short', 'a,b,c\n1,2,3\n4,5', CSV, 'f:3: the last row has 2 of 3 cells and no line end'],
    ['an open quote between tabs', 'a\tb\n1\t2\n3\t"x\n', CSV, 'f:3: a quote is not closed; with --tsv'],
  ]);
});

describe('the last rows', () => {
  const TOTAL = 'a,b\nx,1\ny,2\nTotal,3\n';
  const SUM = ['-ne', '(inc s $b)', '-E', '(print s)'];
  const NOTES = `${TOTAL}\n"Notes:\nnone"\nSource: "the shop`;
  reads([
    ['a total passes through', TOTAL, ['--csv', '-pe', '(inc $b)'], 'a,b\nx,2\ny,3\nTotal,4\n'],
    ['also into a table of fields', TOTAL, ['-ne', '(hash t $a $b)', '-E', '(print (length t))'], '3'],
    ['and through a query', TOTAL, ['--sql', 'select * from t'], TOTAL],
    ['--footer 1', TOTAL, ['--footer', '1', ...SUM], '3'],
    ['--footer 0', TOTAL, ['--footer', '0', ...SUM], '6'],
    ['notes below it', NOTES, ['--footer', '3', ...SUM], '3'],
    ['more than there are', TOTAL, ['--footer', '9', ...SUM], '0'],
    ['many blocks', `a,b\n${'x,1\n\n'.repeat(100_000)}`, ['--footer', '1000', ...SUM], '99000'],
    ['a name that starts like a total', 'a,b\nx,1\nTotal Recall,1\n', SUM, '2'],
  ]);
  refuses(
    [
      SUM,
      ['-ne', '(tally s $a)'],
      ['-b', '(setq s 0)', '-ne', '(setq s (+ s $b))'],
      ['--sql', 'select sum(b) from t'],
      ['-e', '(next) (setq s 0) (defun add (r) (inc s (number (lookup r "b")))) (foreach_row add)'],
    ].map((args) => [args.join(' '), TOTAL, args, 'f:4: the last row is labelled "Total"']),
  );

  refuses([
    ['a total above the footer', NOTES, ['--footer', '2', ...SUM], 'f:4: the last row is labelled "Total"'],
    ['one above notes', `${TOTAL}Source: us,\n,\nNote\nSee also,\n`, SUM, 'f:4: the last row is labelled "Total"'],
    ['one with a remark', 'a,b\nx,1\nTotal (1 row),1\n', SUM, '--footer N drops the last N rows'],
  ]);

  test('-i writes a footer back', () => {
    const script = `munger --footer 3 -i -pe '(setq $b 0)' f; cat f`;
    expect(shell(script, { cwd: scratch({ f: NOTES }) }).stdout).toBe(NOTES.replace(/,[12]/g, ',0'));
  });
});

describe('numbers', () => {
  const MIXED = 'rate;count\n2,5;1,000,000\n1,234;1,234\n';
  const second = (code) => ['--csv', '-w', '(eq nr 2)', '-e', `(print ${code})`];
  reads(
    ['(+ $count 0)', '(+ $2 0)', '(number $count)', '(number (field "count"))', '(number (lookup row "count"))']
      .concat('(max $count $rate)', '(if (eq $count 1234) 1234 0)', '(* 1000 (or $rate 0))')
      .map((code) => [`its own column decides ${code}`, MIXED, second(`(round ${code})`), '1234']),
  );
  reads([
    ['a constant', 'a;b\n2,5;1\n1,5;2\n', second('(number "1.250") " " (+ "1.250" 0)'), '1.25 1.25'],
    ['a variable goes by all the tables', 'a;b\n2,5;1\n1.250;2\n', second('(let ((x $a)) (number x))'), '1250'],
  ]);
  refuses([
    [
      'a variable, where columns differ',
      MIXED,
      second('(let ((x $count)) (number x))'),
      'do not show one decimal mark',
    ],
    ['points among semicolons', 'a;b\nx;2.288\ny;912\n', NUMBERS, '"2.288" could be 2.288 or 2288'],
    [
      'the same in a variable',
      'a;b\nx;2.288\n',
      ['-pe', '(let ((x $b)) (number x))'],
      '"2.288" could be 2.288 or 2288',
    ],
    ['the same in SQL', 'a;b\nx;2.288\n', ['--sql', 'select sum(b) from t'], '--decimal'],
    [
      'a comma that comes late',
      `a\tb\n${'x\t1.250\n'.repeat(20_000)}y\t2,5\n`,
      NUMBERS,
      'earlier cells have been read',
    ],
  ]);
  test('a table that is read meanwhile changes neither the marks of a field nor the output', () => {
    const cwd = scratch({ 'de.csv': 'k;v\na;2,5\n', 'en.csv': 'k,v\na,1.250\nb,2.5\n' });
    const script = `munger -pe '(with_input_file "de.csv" (foreach_row (lambda (r) $v))) (setq $v (* $v 2))' < en.csv`;
    expect(shell(script, { cwd }).stdout).toBe('k,v\na,2.5\nb,5.0\n');
  });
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
  const FIRST = ['--csv', '-e', '(when (eq nr 1) (print (field 2)))'];
  const files = Object.entries({
    cp1250: 'Kočka',
    cp1252: 'São',
    cp1251: 'Иван',
    shift_jis: '東京都',
    gbk: '北京',
  }).map(([name, word]) => [name, iconv.encode(`id,name\n${`1,${word}\n`.repeat(40)}`, name).toString('latin1'), word]);
  reads(files.map(([name, text, word]) => [`${name} if it is named`, text, ['--encoding', name, ...FIRST], word]));
  refuses(files.map(([name, text]) => [name, text, FIRST, 'f:2: the byte 0x']));
  reads([
    ['--encoding utf-8', 'a,b\n\xe9,1\n', ['--encoding', 'utf-8', '--csv', '-e', '(print (length (field 1)))'], '1'],
    ['characters across blocks', bytes(`a,b\n${'日本語,😀\n'.repeat(50_000)}`), FIRST, '😀'],
  ]);
  refuses([
    ['a late byte', `a,b\n${'x,2\n'.repeat(50_000)}"\n\xe9",3\n`, FIRST, 'f:50003: the byte 0xe9 is not UTF-8; name'],
    ['one after a mark', '\xef\xbb\xbfa,b\n1,\xe9\n', FIRST, '--encoding'],
    ['half a character at the end', 'a,b\n1,\xc3', FIRST, 'f:2: the byte 0xc3'],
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
    ['a\n\\t\nTotal\n', '("from" "tsv_escaped") ("footer" 1)', '{"a":"\\t"}'],
    ['[0, "", {"a": 1}]', '("json" 1)', '0""{"a":1}'],
    ['a\n\xc8\n', '("encoding" "cp1251")', bytes('{"a":"И"}')],
  ])('%j with %s', (text, options, stdout) => expect(run(text, options)).toMatchObject({ stdout, stderr: '' }));

  test('a field is one of the innermost loop, also where another stream has taken the block', () => {
    const inner = `(with_input_string "n\n7\n" (foreach_row (lambda (r) (print $n))))`;
    const body = `(setq $a "x") (with_input_file "f" (while (getline) (print $n))) ${inner} (print $a $n " ")`;
    expect(run('a,n\nk,1\nk,2\n', '', body)).toMatchObject({ stdout: '1117x1 2227x2 ', stderr: '' });
  });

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
    [`(foreach_row print '(("from" "lines")))`]: 'the option "from" must be one of jsonl',
    [`(foreach_row print '(("decimal" ";")))`]: 'the option "decimal" must be "." or ","',
    [`(foreach_row print '(("json" 1) ("tsv" 1)))`]: 'cannot be used together',
  });
});
