import { expect, test } from 'vitest';
import { bytes, munger, scratch } from '../support';
import { reads, refuses } from './support';

const sql = (query, ...args) => ['--sql', query, ...args];
const SALES = 'id,shop,qty\n007,a,9\n8,b,10\n9,a,\n';

reads([
  [
    'types',
    SALES,
    sql('select typeof(id) i, typeof(qty) q from t'),
    'i,q\ntext,integer\ninteger,integer\ninteger,null\n',
  ],
  ['an empty cell is left out', SALES, sql('select avg(qty) a, count(*) n from f'), 'a,n\n9.5,3\n'],
  ['a number in quotes', SALES, sql("select rowid r from t where qty = '10'"), 'r\n2\n'],
  ['both names', SALES, sql('select count(*) n from t join f using (id)'), 'n\n3\n'],
  ['no rows', SALES, sql('select shop, shop from t where 0'), 'shop,shop_2\n'],
  ['all columns', 'a;b\r\nx;1\r\n', sql('select t.* from t'), 'a;b\r\nx;1\r\n'],
  ['text stays text in JSON', SALES, sql("select '1' a, 1 b, null c", '--to', 'jsonl'), '{"a":"1","b":1,"c":null}\n'],
  ['one row is still an array', '{"a":1}', sql('select a from t', '--to', 'json'), '[\n  {\n    "a": 1\n  }\n]\n'],
  [
    'names that hold SQL',
    `"a""); drop table t; --",A,a\n'),é,3\n`,
    sql('select * from t'),
    `"a""); drop table t; --",A,a_2\n'),é,3\n`,
  ],
  ['a name beyond ASCII', bytes('größe,b\nü,2\n'), sql('select größe from t'), 'größe\nü\n'],
  [
    'large numbers',
    'a\n9223372036854775807\n99999999999999999999\n',
    sql('select a from t'),
    'a\n9223372036854775807\n99999999999999999999\n',
  ],
  [
    'JSON with a late key',
    `${'{"u":{"n":1}}\n'.repeat(3000)}{"ok":true}\n`,
    sql('select sum("u.n") s, sum(ok) k from t'),
    '{"s":3000,"k":1}\n',
  ],
  [
    'a sum over text',
    'a,n\nx,1\ny,n/a\n',
    sql('select sum(n) s from t'),
    's\n1.0\n',
    /3: warning: "n\/a" in the column "n"/,
  ],
  ['decimal commas', 'a;n\nx;1,5\n', sql('select max(n) m from t'), 'm\n1,5\n', /2: warning: .*--decimal/],
  [
    'a number in quotes, among codes',
    'zip\n02134\n10001\n',
    sql("select zip from t where zip in ('02134', '10001')"),
    'zip\n02134\n',
    /3: warning: the column "zip" holds numbers, which never equal text such as '10001'/,
  ],
  ['a code in quotes', 'zip\n02134\n10001\n', sql("select zip from t where zip = '02134'"), 'zip\n02134\n'],
  [
    'the greatest of numbers and text',
    'v\n.5\n200\n',
    sql('select max(v) m from t'),
    'm\n.5\n',
    /2: warning: ".5" .* sorts after/,
  ],
  ['sorting names, one of them a number', 'v\nb\n1984\na\n', sql('select v from t order by v'), 'v\n1984\na\nb\n'],
  ['with --decimal', 'a;n\nx;1,5\ny;1.000\n', sql('select sum(n) s from t', '--decimal', ','), 's\n1001,5\n'],
]);

refuses([
  ['an unknown column', SALES, sql('select price from t'), '--sql: no such column: price; t has id, shop, qty'],
  ['an unknown table', SALES, sql('select 1 from sales'), '--sql: no such table: sales; the names are t, f'],
  ['a syntax error', SALES, sql('selct 1'), '--sql: near "selct": syntax error'],
  ['a statement with no rows', SALES, sql('delete from t'), '--sql needs a statement that gives rows'],
  ['a bad row', 'a,b\n1,2\n1,2,3\n', sql('select 1'), 'f:3: this row has 3 cells'],
]);

test('files with one stem get different names, and a missing one stops the query', () => {
  const cwd = scratch({ 'a/x.csv': 'n\n1\n', 'b/x.csv': 'n\n2\n' });
  const run = (...files) => munger(sql('select x.n + x_2.n s from x, x_2', ...files), { cwd });
  expect(run('a/x.csv', 'b/x.csv').stdout).toBe('s\n3\n');
  expect(run('a/x.csv', 'c/x.csv')).toMatchObject({ stdout: '', status: 1 });
});
