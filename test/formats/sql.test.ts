import { describe, expect, test } from 'vitest';
import { bytes, munger, scratch, shell } from '../support';
import { over, reads, refuses } from './support';

const sql = (query, ...args) => ['--sql', query, ...args];
const SALES = 'id,shop,qty\n007,a,9\n8,b,10\n9,a,\n';
const MIXED = `k,zip,price,n,eu,note,big
a,02134,112.50,3,"1.234,50",x,12345678901234567891
b,10001,090,10,"2,5",7,12345678901234567892
c,00601,9.5,,1.250,n/a,3
d,94105,250,2,10,12,-4
`;
const JSONL = `{"a":1,"b":"1","c":true,"d":[1,2],"m":1,"e":"","n":1.10}
{"a":2.50,"b":"02","c":false,"d":{},"m":"1","e":"5","n":1e3}
{"a":null,"b":"10","c":null,"d":"[]","m":true,"e":"x","n":NaN}
`;

/** The rows of the result, without the header, with blanks between them. */
function answers(text, rows) {
  test.each(rows)('%s', (query, result) => {
    const { stdout, stderr } = over(text, sql(query, '--to', 'tsv'));
    expect(stderr + stdout.split('\n').slice(1, -1).join(' ').replaceAll('\t', '|')).toBe(result);
  });
}

reads([
  ['an empty cell is left out', SALES, sql('select avg(qty) a, count(*) n from f'), 'a,n\n9.5,3\n'],
  ['both names', SALES, sql('select count(*) n from t join f using (id)'), 'n\n3\n'],
  ['no rows', SALES, sql('select shop, shop from t where 0'), 'shop,shop_2\n'],
  ['all columns', 'a;b\r\nx;1\r\n', sql('select t.* from t'), 'a;b\r\nx;1\r\n'],
  ['a result keeps its name', SALES, sql('select sum(id), id * 2 from t where id = 7'), 'sum(id),id * 2\n7,14\n'],
  ['text stays text in JSON', SALES, sql("select '1' a, 1 b, null c", '--to', 'jsonl'), '{"a":"1","b":1,"c":null}\n'],
  ['one row is still an array', '{"a":1}', sql('select a from t', '--to', 'json'), '[\n  {\n    "a": 1\n  }\n]\n'],
  ...[`"a""); drop table t; --",A,a\n'),é,3\n`].map((text) => [
    'names that hold SQL',
    bytes(text),
    sql('select * from t'),
    text,
  ]),
  ['a name beyond ASCII', bytes('größe,b\nü,2\n'), sql('select größe from t'), 'größe\nü\n'],
  [
    'names that are words of SQL',
    'end,like\n1.50,2\n',
    sql('select case when end > 1 then like end - end x from t'),
    'x\n0.5\n',
  ],
  ['JSON as it came', JSONL, sql('select * from t'), JSONL],
  [
    'JSON with a late key',
    `${'{"u":{"n":1}}\n'.repeat(3000)}{"ok":true}\n`,
    sql('select sum("u.n") s, sum(ok) k from t'),
    '{"s":3000,"k":1}\n',
  ],
  [
    'a column has one type in JSON',
    'zip,p\n10001,1.50\n02134,2\n',
    sql('select max(zip) z, min(p) p from t', '--to', 'jsonl'),
    '{"z":"10001","p":1.50}\n',
  ],
  ['--text', 'v,w\n1.10,1\n1.1,1\n', sql("select v from t where v = '1.1'", '--text', 'v'), 'v\n1.1\n'],
  ['--null', MIXED, sql('select sum(note) s from t', '--null', 'x', '--null', 'n/a'), 's\n19\n'],
  ['--decimal', 'a;n\nx;1,500\ny;1.000\n', sql('select sum(n) s from t', '--decimal', ','), 's\n1001,5\n'],
  ['a mark in doubt matters only as a number', 'a,n\nx,"1,234"\n', sql('select * from t'), 'a,n\nx,"1,234"\n'],
]);

describe('numerals compare as numbers', () => {
  answers(MIXED, [
    ['select k from t where price > 100', 'a d'],
    ['select k from t where 100 < price and (price) > (100) -- both', 'a d'],
    ["select k from t where zip = 2134 or zip = '601' or zip between '9' and '10' or n = '10'", 'a b c'],
    ['select k from t where eu > 1.125 and eu < 1240;', 'a b d'],
    ["select k from t where eu in (1250, 10) or eu = '2,5'", 'b c d'],
    ['select k from t where 5 between n and price', 'a d'],
    ['select k from t where price > eu', 'b d'],
    ['select k from t where coalesce(price, 0) > 95', 'a d'],
    ['select k from t group by k having max(price) > 100', 'a d'],
    ['select k from (select k, max(price) m from t group by k) where m > 100', 'a d'],
    ['with a(k, p) as (select k, price from t) select k from a where p > (select avg(price) from t)', 'd'],
    ['select k from t where price * 1 >= (select max(price) from t)', 'd'],
    ['select k from t where big in (12345678901234567892, 3) or big < -3', 'b c d'],
    ['select k from t where substr(zip, 1, 2) > 9', 'b d'],
    ["select k from t where note not in ('x', 'n/a') and note > 8", 'd'],
    ['select k from t where rowid = 2', 'b'],
  ]);
});

describe('numerals sort as numbers', () => {
  answers(MIXED, [
    ['select price from t order by price', '9.5 090 112.50 250'],
    ['select eu from t order by 1 desc', '1.250 1.234,50 10 2,5'],
    ['select big from t order by big desc limit 2', '12345678901234567892 12345678901234567891'],
    ['select note from t order by note', '7 12 n/a x'],
    ['select coalesce(price, 100) p from t union all select 1 where 0 order by p', '9.5 090 112.50 250'],
    ['select case when n > 2 then price else 100 end v from t order by v', '090 100 100 112.50'],
    ['select price from t union select n from t where n > 0 order by 1', '2 3 9.5 10 090 112.50 250'],
    ['select rank() over (order by price) from t order by k', '3 2 1 4'],
    ['select count(*) over (order by price range 30 preceding) from t order by k', '2 1 1 1'],
    ['select min(zip), max(coalesce(price, 0)) from t', '00601|250'],
  ]);
});

describe('numerals add up as numbers', () => {
  answers(MIXED, [
    ['select sum(eu), avg(price), median(price), total(n), sum(n) from t', '2497.0|115.5|101.25|15.0|15'],
    ["select eu + 1, -price, price / n, abs(eu), cast(eu as real) from t where k = 'b'", '3.5|-90.0|9.0|2.5|2.5'],
    ['select sum(price) over (order by zip rows 1 preceding) from t', '9.5 122.0 202.5 340'],
    ["select sum(price) / 8, abs(price) / 8, sum(n) / 4 from t where k = 'd'", '31.25|31.25|0'],
    ["select s / 8, s from (select sum(price) s from t where k = 'd')", '31.25|250'],
    ['select sum(column1) from (values (0.1), (0.2), (-0.3))', '0.0'],
    ['select sum(column1) > 9e18 from (values (9223372036854775807), (9223372036854775807))', '1'],
    ["select sum(nullif(note, 'x')) from t where note <> 'n/a'", '19'],
    [
      "select printf('%s %.1f', eu, eu), json_object('n', n, 'z', zip) from t limit 1",
      '1.234,50 1234.5|{"n":3,"z":"02134"}',
    ],
  ]);
});

describe('what an arm of a compound computes goes among the numerals of another', () => {
  answers(MIXED, [
    ["select k, price from t union all select 'all', sum(price) from t order by price desc limit 2", 'all|462.0 d|250'],
    ['select max(v), min(v) from (select 50 v union all select price from t)', '250|9.5'],
    ['select price from t except select 90 except select price * 1 from t where n < 3 order by 1', '9.5 112.50'],
    ['with a as (select eu from t) values (1.125), (3) union select * from a order by 1 limit 3', '1,125 2,5 3'],
    ['select count(*) from t where price in (select 90 union select price from t where n = 2)', '2'],
    [
      'with recursive c(p) as (select price from t where n = 2 union all select p * 2 from c where p < 900) select * from c',
      '250 500.0 1000.0',
    ],
  ]);
});

describe('true and false', () => {
  const FLAGS = 'k,ok\na,TRUE\nb,FALSE\nc,\nd,TRUE\n';
  answers(FLAGS, [
    ['select k, ok from t where ok', 'a|TRUE d|TRUE'],
    ["select k from t where ok = 'false' or ok is null", 'b c'],
    ['select sum(ok), sum(ok = true), sum(case when coalesce(ok, 0) then 0 else 1 end), min(ok) from t', '2|2|2|FALSE'],
    ["select lower(ok) || '!' from t where ok like 'f%'", 'false!'],
  ]);
  answers(JSONL, [["select b from t where c = 'true'", '1']]);
  answers('k,ok\na,true\nb,maybe\n', [["select ok from t where ok = 'true'", 'true']]);
  answers('k,ok\na,true\nb,false\nc,TRUE\nd,\n', [
    ['select k, ok from t where ok', 'a|true c|TRUE'],
    ['select k from t where not ok', 'b'],
    ["select k from t where ok = true and ok = 'true' and ok is true", 'a c'],
    ['select sum(ok), sum(iif(coalesce(ok, 1), 1, 0)), count(distinct ok) from t', '2|3|2'],
  ]);
});

describe('a column as a condition', () => {
  answers('k;n;s\na;0,5;x\nb;0,0;\nc;2;y\n', [
    ['select k from t where n', 'a c'],
    ['select k from t where s is not null and n between n and 1 or s is k', 'a'],
  ]);
  const conditions = ['ok', 'not ok', 'k > 0 and (ok)', 'ok or 0', 'ok = true', 'ok is not false', 'iif(ok, 1, 0)'];
  refuses(
    [...conditions, 'case when ok then 1 end'].map((condition) => [
      condition,
      'k,ok\n1,true\n2,\n3,n/a\n',
      sql(`select k from t where ${condition}`),
      '4: "n/a" in the column "ok" is not a number',
    ]),
  );
});

describe('names that differ only in case', () => {
  answers('Name,name\nA,b\n', [['select Name, name_2 from t', 'A|b']]);
  refuses([['the later one', 'Name,name\nA,b\n', sql('select "name" from t'), 'write name_2 for it']]);
});

describe('text stays as it came', () => {
  answers(MIXED, [
    ["select zip || '-' || price, substr(zip, 1, 2), length(zip) from t where zip like '02%'", '02134-112.50|02|5'],
    ["select coalesce(zip, 'none'), lag(zip) over (order by zip) from t order by zip limit 2", '00601| 02134|00601'],
    ['select group_concat(price) from t', '112.50,090,9.5,250'],
    ["select name from pragma_table_info('f') limit 2", 'k zip'],
    ['update t set n = n + 1 where price > 200 returning n, zip', '3|94105'],
  ]);
  answers(JSONL, [
    ['select sum(c), sum(a), max(b) from t where c or m = 1', '1|3.5|10'],
    ["select m || 'x', json_array_length(d) from t limit 2", '1x|2 1x|0'],
  ]);
});

refuses([
  ['an unknown column', SALES, sql('select price from t'), '--sql: no such column: price; t has id, shop, qty'],
  ['an unknown table', SALES, sql('select 1 from sales'), '--sql: no such table: sales; the names are t, f'],
  [
    'an object that is sometimes null',
    '{"u":{"n":1}}\n{"u":null}\n',
    sql('select u from t'),
    'no such column: u; t has "u.n"',
  ],
  ['a field', SALES, sql('select $id from t'), 'a column has no $ in SQL'],
  ['a syntax error', SALES, sql('selct 1'), '--sql: near "selct": syntax error'],
  ['open brackets', SALES, sql('select max(case (id from t'), '--sql: near "from": syntax error'],
  ['a statement with no rows', SALES, sql('delete from t'), '--sql needs a statement that gives rows'],
  ['a bad row', 'a,b\n1,2\n1,2,3\n', sql('select 1'), 'f:3: this row has 3 cells'],
  ['--text for no column', SALES, sql('select 1', '--text', 'di'), '--text: no file has a column "di"'],
  ...['sum(note)', 'avg(trim(note))', 'note + 1', 'max(note)', 'note > 8', '8 = note', 'note < n', 'round(note)'].map(
    (value) => [
      `${value} of text`,
      MIXED,
      sql(`select ${value} from t where k <> 'a'`),
      'f:4: "n/a" in the column "note" is not a number, but the query takes it for one; --null',
    ],
  ),
  ...['select sum(n) from t', 'select * from t order by n', 'select * from t where n > 5'].map((query) => [
    `a mark in doubt in ${query}`,
    'a,n\nx,7\ny,"1,234"\n',
    sql(query),
    'f:3: "1,234" in the column "n" could have a decimal point or a decimal comma',
  ]),
]);

describe('several files', () => {
  const cwd = scratch({
    'a/x.csv': 'n\n1\n1000\n',
    'b/x.csv': 'n\n2\n',
    'marked.csv': 'n\n"1,000.0"\n0.5\n',
    'flawed.csv': 'n\n3\n?\n',
  });
  const run = (query, ...files) => munger(sql(query, ...files), { cwd });

  test('with one stem get different names, and a missing one stops the query', () => {
    expect(run('select min(x.n + x_2.n) s from x, x_2', 'a/x.csv', 'b/x.csv').stdout).toBe('s\n3\n');
    expect(run('select 1 from x', 'a/x.csv', 'c/x.csv')).toMatchObject({ stdout: '', status: 1 });
  });

  test.each([
    ['select n from t join marked using (n)', 'n\n1000\n'],
    ['select n from marked natural join t', 'n\n"1,000.0"\n'],
    ['select n from t where n in (select n from marked)', 'n\n1000\n'],
    ['select count(*) c from (select * from t union all select * from marked) where n < 5', 'c\n2\n'],
  ])('%s', (query, stdout) => expect(run(query, 'a/x.csv', 'marked.csv').stdout).toBe(stdout));

  test('text that comes through a union is found in its own file', () => {
    const query = 'select n from (select * from t union all select * from flawed) where n > 2';
    expect(run(query, 'a/x.csv', 'flawed.csv').stderr).toContain('flawed.csv:3: "?" in the column "n"');
  });

  test('may be pipes', () => {
    const script = `gzip < a/x.csv | munger --sql 'select sum(n) s from stdin' - <(cat b/x.csv)`;
    expect(shell(script, { cwd }).stdout).toBe('s\n1001\n');
  });

  test('may be thousands', () => {
    const files = Object.fromEntries(Array.from({ length: 3000 }, (_, at) => [`f${at}.csv`, `n\n${at}\n`]));
    expect(munger(sql('select n from f2999', ...Object.keys(files)), { cwd: scratch(files) }).stdout).toBe('n\n2999\n');
  });
});

describe('a file with more columns than SQLite takes', () => {
  const numbers = Array.from({ length: 2500 }, (_, at) => at);
  const WIDE = `${numbers.map((at) => `c${at}`)},income\n${numbers},7\n`;
  const KEYS = numbers.map((at) => `{"k${at}":1,"income":2}\n`).join('');
  reads([
    ['named columns', WIDE, sql('select income, c2499 from t where c5 in (5)'), 'income,c2499\n7,2499\n'],
    ['none', WIDE, sql('select count(*) n from t /* all */'), 'n\n1\n'],
    ['keys of JSON', KEYS, sql('select sum(income) i, sum(k2499) k from t'), '{"i":5000,"k":1}\n'],
  ]);
  refuses([WIDE, KEYS].map((text) => ['a star', text, sql('select * from t'), 'f: SQL takes at most 2000 columns']));
});
