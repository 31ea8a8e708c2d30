import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { munger, scratch, shell } from '../support';
import { fails, prints } from './support';

const FILES = {
  'o.csv': 'city,kind,amount\nOslo,a,20.50\nLima,a,100\n"Oslo",b,4.25\nOslo,a,\nLima,a,9',
  'de.csv': 'Ort;Preis\r\nKöln;1.200,50\r\nBonn;3,25\r\nKöln;2,5\r\n',
  'total.csv': 'item,n\na,1\nb,2\nTotal,3\n',
  'odd.csv': 'k,v\na,1\na,N/A\nb,3\n',
  'j.jsonl': '{"a":2,"u":{"n":"x"},"t":[1,2]}\n{"a": 1,"u":{"n":"y"},"t":[]}\n{"a":2.0}\n{"b":1}\n',
  'a.json': '[\n  {"a": 3},\n  {"a": 1.0},\n  {"a": 2}\n]\n',
  l: 'x 1\ny 20\ny 3\nz 2',
};

describe('--by and --stats', () => {
  prints(FILES, {
    "munger --by '$city' o.csv": 'city,count|Oslo,3|Lima,2|',
    "munger --by '$1 $-2' o.csv": 'city,kind,count|Oslo,a,2|Lima,a,2|Oslo,b,1|',
    "munger --by '$1' l": 'x 1|y 2|z 1|',
    "munger -F ' ' --by '$1' --stats '(sum $2)' --to csv l": '1,2_sum|x,1|y,23|z,2|',
    "munger --stats '(count) (count $amount) (sum $amount) (mean $amount) (median $amount)' o.csv":
      'count,amount_count,amount_sum,amount_mean,amount_median|5,4,133.75,33.4375,14.75|',
    "munger --stats '(min $amount) (max $amount) (min $city) (first $amount) (last $kind) (distinct $amount)' o.csv":
      'amount_min,amount_max,city_min,amount_first,kind_last,amount_distinct|4.25,100,Lima,20.50,a,4|',
    "munger --stats '(percentile 25 $2) (stddev (/ $2 10))' -w '(< $2 4)' --to csv l":
      '2_p25,(stddev (/ $2 10))|1.5,0.1|',
    "munger --by '$city' --stats '(as share (/ (sum $amount) (count))) (upcase $city)' o.csv":
      'city,share,(upcase $city)|Oslo,8.25,OSLO|Lima,54.5,LIMA|',
    "munger --stats '(as span (- (last $2) (first $2))) (as most (max (count) (max $2)))' l": '1 20|',
    "munger --by '(as big (> $amount 10))' --stats '(as n (count (eq $kind \"a\")))' --to jsonl o.csv":
      '{"big":true,"n":2}|{"big":false,"n":2}|',
    "munger -w '(eq $city \"x\")' --stats '(count) (sum $amount) (as m (round (mean $amount))) (as z (or (max $amount) 0))' --to jsonl o.csv":
      '{"count":0,"amount_sum":null,"m":null,"z":0}|',
    "munger -w '(eq $city \"x\")' --by '$city' o.csv": 'city,count|',
    "munger --by '$ort' --stats '(sum $preis)' de.csv": 'ort;preis_sum\r|Köln;1203,0\r|Bonn;3,25\r|',
    "munger --by '$a' --stats '(sum $t)' j.jsonl": '{"a":2,"t_sum":3}|{"a":1,"t_sum":null}|{"a":null,"t_sum":null}|',
    "munger --by '$t' --to csv j.jsonl": 't,count|"[1,2]",1|[],1|,2|',
    "munger --null N/A --by '$v' --stats '(max $v)' odd.csv": 'v,v_max|1,1|,|3,3|',
    "munger --skip-bad --by '$k' --stats '(count) (sum $v)' odd.csv 2>/dev/null": 'k,count,v_sum|a,1,1|b,1,3|',
    "munger -e '(setq $city (downcase $city))' --by '$city' o.csv": 'city,count|oslo,3|lima,2|',
    "munger -pe '(when (> $2 1) (upcase $1))' --by line l": 'Y 2|Z 1|',
    "munger -pe '(table \"k\" $1)' --by '$k' -E '(println nr)' l": 'x 1|y 2|z 1|4|',
    "munger --footer 1 --stats '(sum $n)' total.csv": 'n_sum|3|',
    'munger --by filename o.csv l': 'o.csv 5|l 4|',
  });

  fails(FILES, {
    "munger --by '$town' o.csv": 'no column "town"; the columns are "city", "kind", "amount"',
    "munger --by '$city' --sort '$n' o.csv": 'no column "n"; the columns are "city", "count"',
    "munger --stats '(sum $v)' odd.csv": '$v is "N/A", which is not a number',
    "munger --stats '(max $v)' --skip-bad odd.csv": 'cannot compare it with 1; --null',
    "munger --stats '(sum $n)' total.csv": 'total.csv:4: the last row is labelled',
    "munger --stats '(/ (sum $amount) 0)' o.csv": 'division by zero',
    "munger -v p=101 --stats '(percentile p $amount)' o.csv": 'from 0 to 100',
  });

  fails(
    FILES,
    {
      "munger --by '$city' --stats '(+ (count) $amount)' o.csv": '$amount is neither a key nor inside a statistic',
      'munger --stats line l': 'line is neither a key',
      'munger --by city o.csv': 'for a field, write $city',
      'munger --sort 2 l': 'for a field, write $2',
      "munger --by '' l": 'there is no form',
      "munger --by '$1, $2' l": 'blanks separate the forms',
      'munger --stats count l': 'write (count)',
      "munger --stats '(sum)' l": 'sum is written (sum form)',
      "munger --stats '(percentile 200 $1)' l": 'from 0 to 100',
      "munger --by '(as $1)' l": 'as is written (as name form)',
      "munger --sort '(desc $1 $2)' l": 'desc is written (desc form)',
      'munger --head -1 l': '--head needs a count',
      "munger --describe --by '$1' l": 'cannot be used together',
      "munger --sql 'select 1' --head 1 o.csv": 'cannot be used together',
      ...Object.fromEntries(
        ['-q', '--head 1', '--by line', "--stats '(count)'", '--describe', "--match '(?<a>.)'"].map((option) => [
          `munger -i -p ${option} l`,
          'cannot be used together',
        ]),
      ),
    },
    2,
  );
});

describe('--sort and --head', () => {
  prints(FILES, {
    "munger --sort '$amount' o.csv": 'city,kind,amount|"Oslo",b,4.25|Lima,a,9|Oslo,a,20.50|Lima,a,100|Oslo,a,|',
    "munger --sort '(desc $amount)' --to tsv o.csv | cut -f3": 'amount|100|20.50|9|4.25||',
    "munger --sort '$city (desc $amount)' --head 3 --to jsonl o.csv | munger -pe '$amount'": '100|9|20.50|',
    "munger --sort '$amount' --to json o.csv | munger --json -ne '(println $amount)'": '4.25|9|20.5|100|null|',
    "munger --sort '(desc $2)' l": 'y 20|y 3|z 2|x 1|',
    "printf 'b\\n\\n10\\nA\\n9e0\\n' | munger --sort '(desc line)'": '10|9e0|b|A||',
    "printf '18446744073709551617\\n18446744073709551616\\n9007199254740993\\n9007199254740992.0\\n' | munger --sort line | cut -c15-":
      '92.0|93|551616|551617|',
    "munger --sort '$preis' de.csv": 'Ort;Preis\r|Köln;2,5\r|Bonn;3,25\r|Köln;1.200,50\r|',
    "munger --sort '$a' j.jsonl | head -1": '{"a": 1,"u":{"n":"y"},"t":[]}|',
    "munger --sort '$a' a.json | tr -d ' \\n'": '[{"a":1.0},{"a":2},{"a":3}]',
    "munger --sort '(list $1 (- $2))' l": 'x 1|y 20|y 3|z 2|',
    "printf 'b\\r\\na' | munger --sort line": 'a\r|b\r|',
    "printf 'b\\0a' | munger -z --sort line | tr '\\0' ,": 'a,b,',
    "printf '\\nb\\nc\\n\\na\\n' | munger --paragraphs --sort line": 'a||b|c||',
    'munger -pe \'(table "k" $1 "n" $2)\' --sort \'(desc $n)\' --head 1 --to jsonl l': '{"k":"y","n":20}|',
    "munger -pe '(list $2 $1)' --sort '$1' --head 2 l": '1 x|2 z|',
    "munger -e '(setq $d (- (or $amount 0)))' --sort '$d' --head 1 o.csv": 'city,kind,amount,d|Lima,a,100,-100|',
    "munger -ne '(when (> $2 1) (println $1))' --sort '$2' --head 2 l": 'z|y|',
    "munger -ne '(emit $city $kind)' --sort '$amount' --head 2 o.csv": 'Oslo,b|Lima,a|',
    "munger -ne '(when (eq $1 \"x\") (println 0) (continue)) (println $2)' --sort '$2' l": '2|3|20|0|',
    "munger --by '$city' --sort '(desc (sum $amount))' o.csv": 'city,count|Lima,2|Oslo,3|',
    "munger --by '$1' --sort '(desc $2) (desc $1)' --head 2 l": 'y 2|z 1|',
    "munger --from lines -b '(defun size () $count)' --by '$1' --sort '(desc (size))' --head 1 l": 'y 2|',
    'munger --head 1 o.csv': 'city,kind,amount|Oslo,a,20.50|',
    'munger --head 0 o.csv': 'city,kind,amount|',
    "munger --sort '$city' --head 0 o.csv": 'city,kind,amount|',
    'yes | munger --head 2': 'y|y|',
    "munger -ne '(when (> $2 1) (println $2))' --head 2 l": '20|3|',
    "munger -ne '(inc n $2)' -E '(println n)' --head 2 l": '21|',
    "munger -i --sort '$a' a.json; cat a.json": '[|  {"a": 1.0},|  {"a": 2},|  {"a": 3}|]|',
    "munger -i --footer 1 --sort '(desc $n)' total.csv; cat total.csv": 'item,n|b,2|a,1|Total,3|',
    "cp l m; munger -i --sort '(desc $1)' l m; cat l m | cut -c1": 'z|y|y|x|z|y|y|x|',
  });

  const spilling = (script) => {
    const cwd = scratch({ 'temporary/.keep': '' });
    const result = shell(script, { cwd, env: { TMPDIR: `${cwd}/temporary`, MUNGER_SORT_MEMORY: '10000' } });
    expect(readdirSync(`${cwd}/temporary`)).toEqual(['.keep']);
    return result;
  };

  test('a full disk is an error, and leaves nothing behind', () => {
    const { stderr, stdout, status } = spilling(
      "trap '' XFSZ; ulimit -f 20; seq 50000 | munger --skip-bad --sort line",
    );
    expect([stdout, status]).toEqual(['', 1]);
    expect(stderr).toContain('cannot write the temporary file of a sort: File too large; TMPDIR');
  });

  test('nor does a kill', () => {
    const code = '(when (= nr 40000) (kill (getpid) 9))';
    expect(spilling(`seq 50000 | munger -j 1 -e '${code} line' -p --sort line`).status).toBe(137);
  });

  test('a record may be larger than the memory for the sort', () => {
    const { stdout } = spilling(
      "(echo c; head -c 3000000 /dev/zero | tr '\\0' b; echo; echo a) | munger --sort line | cut -c1-2",
    );
    expect(stdout).toBe('a\nbb\nc\n');
  });
});

describe('--describe', () => {
  const HEADER = 'column,type,missing,distinct,min,max,mean,commonest,odd|';
  prints(FILES, {
    'munger --describe o.csv': `${HEADER}city,text,0,2,Lima,Oslo,,Oslo,|kind,text,0,2,a,b,,a,|amount,number,1,4,4.25,100,33.4375,9,|`,
    'munger --describe < odd.csv | tail -1': 'v,text,0,3,1,3,2.0,1,N/A|',
    'munger --describe --null N/A odd.csv | tail -1': 'v,integer,1,2,1,3,2.0,1,|',
    'munger --describe --to csv de.csv | tail -1': 'Preis,number,0,3,2.5,1200.5,402.0833333333333,1200.5,|',
    'printf \'zip,n,ok,none\\n02134,"1,234",true,\\n90210,7,FALSE,\\n\' | munger --describe | cut -d, -f1,2,9-':
      'column,type,odd|zip,text,02134|n,text,"1,234"|ok,boolean,|none,empty,|',
    'munger --describe --to csv j.jsonl | cut -d, -f1-4':
      'column,type,missing,distinct|a,number,1,3|u.n,text,2,2|t,array,2,2|b,integer,3,1|',
    "munger --describe --sort '(desc $missing)' --head 1 o.csv | cut -d, -f1": 'column|amount|',
    "munger -w '(> $2 1)' --describe --to csv l | cut -d, -f1-5":
      'column,type,missing,distinct,min|1,text,0,2,y|2,integer,0,3,2|',
    "echo 'a,b' | munger --describe | cut -d, -f1,2": 'column,type|a,empty|b,empty|',
  });
  fails(FILES, { 'munger --describe l': 'this text shows no JSON, log format or separator' });
});

describe('a step after emit', () => {
  const formats = ['csv', 'tsv', 'excel', 'json', 'jsonl', 'yaml', 'logfmt', 'table', 'markdown', 'bars'];
  const cases = formats.flatMap((to) => ['n.csv', 'a.json'].map((file) => `--to ${to} ${file}`));
  test.each(cases)('does what it does after -p, with %s', (rest) => {
    const cwd = scratch({ ...FILES, 'n.csv': 'k,a\nx,3\ny,1\nz,2\n' });
    for (const step of ["--sort '$a'", '--head 2', "--sort '$a' --head 1"])
      expect(shell(`munger -ne '(emit row)' ${step} ${rest}`, { cwd })).toEqual(
        shell(`munger -pe row ${step} ${rest}`, { cwd }),
      );
  });
  prints(FILES, { "munger -ne '(inc n $2)' -E '(emit \"sum\" n)' --head 2 l": 'sum 21|' });
  prints(FILES, { "munger -ne '(emit (if (< $a 3) (list row) ()))' --head 1 --to csv a.json": 'a|1.0|' });
  fails(
    FILES,
    {
      "munger -ne '(tally s $1 $2)' -E '(emit s)' --sort '$2' l": '--sort takes the records of the input',
      "munger -ne '(tally s $1 $2)' -E '(emit s)' --head 2 l": '--head takes the records of the input',
    },
    2,
  );
});

describe('a file with no last line end, before another', () => {
  prints(
    { ...FILES, x: 'a=1 b=2', crlf: 'a\r\nb', cr: 'a\rb' },
    {
      "munger -pe '$1' x x": 'a=1|a=1',
      "munger -w 'r`b`' x l x": 'a=1 b=2|a=1 b=2',
      "munger -w '$a' x x": 'a=1 b=2|a=1 b=2',
      "munger --match '(?<k>a)' x x": 'a=1 b=2|a=1 b=2',
      'munger --start a -pe line x x': 'a=1 b=2|a=1 b=2',
      'munger --paragraphs -pe line x x': 'a=1 b=2||a=1 b=2',
      "munger -z -pe line x x | tr '\\0' ,": 'a=1 b=2,a=1 b=2',
      'munger --slurp -pe line x x': 'a=1 b=2a=1 b=2',
      'munger -pe line crlf cr x': 'a\r|b\r|a\rb\ra=1 b=2',
      'munger -i -pe line x l; cat x x': 'a=1 b=2a=1 b=2',
    },
  );
});

describe('-i with --footer', () => {
  prints(FILES, {
    'munger -i --footer 1 -pe \'(rename_key row "n" "m")\' total.csv; cat total.csv': 'item,m|a,1|b,2|Total,3|',
  });
  fails(FILES, {
    "munger -i --footer 1 -pe '(unset $item)' total.csv": 'may not move or remove a column',
    'munger -i --footer 1 -pe \'(pick row "n" "item")\' total.csv': 'may not move or remove a column',
  });
});

describe('a step after -p', () => {
  prints(FILES, {
    'munger -pe \'(gsub "Oslo" "X" line)\' --head 2 o.csv': 'city,kind,amount|X,a,20.50|',
    "munger -pe '$1' --sort '$2' l 2>&1 >/dev/null | grep -c 'none had $2'": '1|',
    "munger -pe '(list $1 $3)' --sort '$3' o.csv 2>&1 >/dev/null | grep -c 'none had $3'": '1|',
    "munger -pe '(if (= nr 1) $1 line)' --sort '$2' l": 'z 2|y 3|y 20|x|',
    "munger -pe '$kind' --by '$1' o.csv": '1,count|a,4|b,1|',
    "munger -e '(unset $city)' --by '$1' o.csv": '1,count|a,4|b,1|',
    "munger -pe '$u' --by '$n' j.jsonl 2>/dev/null": '{"n":"x","count":1}|{"n":"y","count":1}|{"n":null,"count":2}|',
    "munger -pe '(list $u)' --by '$1.n' --head 1 j.jsonl": '{"1.n":"x","count":1}|',
    "munger -pe '$kind' --describe o.csv | cut -d, -f1": 'column|1|',
    "munger -pe '(unset $kind)' --describe o.csv | cut -d, -f1": 'column|city|amount|',
    "munger -pe '(table \"k\" $kind)' --sort '$kind' o.csv 2>&1 >/dev/null | grep -c 'no record had $kind'": '1|',
  });
  fails(FILES, {
    "munger -pe '$city' --sort '$city' o.csv": 'the record is the code\'s value, and "Oslo" has no $city',
    "munger -pe '(list $kind $city)' --by '$city' o.csv": '("a" "Oslo") has no $city',
    "munger -pe '$a' --stats '(sum $a)' j.jsonl": '2 has no $a',
    "munger -pe '$t' --sort '$a' j.jsonl": 'has no $a',
    "munger -pe '$1' --sort '$a' l": '"x" has no $a',
  });
});

describe('-v and -q', () => {
  prints(FILES, {
    "munger -v least=4 -w '(>= $2 least)' l": 'y 20|',
    "munger -v n=02 -v s='a b=c' -e '(println (* n 3) n s)'": '602a b=c|',
    "munger -v off=0 -v none= -ne '(println (if off 1 2) (or none 5))' --head 1 l": '25|',
    "munger -v min=3 -w '(< $2 min)' --stats '(min $2)' l": '1|',
    "munger -v n=9 -v c=\"O's\" --sql 'select count(*) as k from t where amount > :n and city != :c limit :n' o.csv":
      'k|2|',
    'munger -v v=1 --sql "select k || :v as s from t where v = :v" odd.csv': 's|a1|',
    "yes | munger -q -w '(= nr 3)' -E '(println 1)' && echo found": 'found|',
    "munger -q -w '(> $2 99)' l || echo $?": '1|',
    "munger -q -pe '(when (> $2 99) line)' l || echo $?": '1|',
    "munger -q --match '(?<n>\\d\\d)' l; echo $?": '0|',
  });
  fails(FILES, {
    "munger -v n=x -pe '(* n 2)' l": 'n is "x", which is not a number',
    "munger --sql 'select :n' o.csv": ':n has no value',
  });
  fails(FILES, { 'munger -v n l': '-v needs a name', 'munger -v line=1 l': '-v cannot bind line' }, 2);
});

describe('--diff', () => {
  test.each([
    ['one change', 'seq 30', `-pe '(gsub "^15$" "x" line)'`],
    ['no last line end', "printf 'a\\nb'", "-pe '(upcase line)'"],
    ['CRLF and other bytes', "printf 'a\\r\\n\\xff\\r\\nb\\r\\n'", "-w '(> nr 1)'"],
    ['every line dropped', 'seq 3', '-w 0'],
    ['many changes among repeated lines', "seq 20000 | munger -pe '(% $1 7)'", "-pe '(% (* $1 3) 7)'"],
    ['a sort', 'seq 20000', "--sort '(% (* $1 7919) 20011)'"],
  ])('patch makes the edit of it: %s', (_, make, edit) => {
    const script = `${make} > 'a "file"'; cp a* old; cp old new; munger -i ${edit} new
      munger -i --diff ${edit} a* > diff; cmp a* old && patch -s --binary -p0 < diff && cmp a* new && echo same`;
    expect(shell(script)).toEqual({ stdout: 'same\n', stderr: '', status: 0 });
  });

  test('it is what diff -u writes', () => {
    const edit = `-pe '(if (member $1 (list 2 9 20)) "x" line)' -w '(not (eq $1 30))'`;
    const script = `seq 30 > f; munger ${edit} f | diff -u --label f --label f f - > d; munger -i --diff ${edit} f | cmp - d`;
    expect(shell(script)).toEqual({ stdout: '', stderr: '', status: 0 });
  });

  test('no change gives no diff', () => {
    expect(munger(['-i', '--diff', '-pe', 'line', 'f'], { cwd: scratch({ f: 'a\n' }) }).stdout).toBe('');
  });

  fails(FILES, { 'gzip l; munger -i --diff -pe line l.gz': 'compressed' });
  fails(FILES, { 'munger --diff -pe line l': '--diff needs -i' }, 2);
});
