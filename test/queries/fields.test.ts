import { describe } from 'vitest';
import { fails, prints } from './support';

const FILES = {
  'f.jsonl': '{"items":[{"p":1,"x":{"p":4}},{"p":2},{}],"k":0,"p":9}\n',
  'f.csv': 'a.b,a.c,id\n1,x,007\n2,,8\n',
  l: '1 a b\n4 c d\n',
  times: 'at,n\n2026-01-02T03:04:05Z,1\n,3\n',
};

describe('wildcards', () => {
  prints(FILES, {
    "munger -pe '$items.*.p' f.jsonl": '[1,2]|',
    "munger -pe '$**.p' f.jsonl": '[9,1,4,2]|',
    "munger -pe '(length $items.**)' f.jsonl": '3|',
    "munger -pe '$*.0.p' f.jsonl": '[1]|',
    "munger --stats '(sum $**.p) (max $items.*.p)' f.jsonl": '{"**.p_sum":16,"items.*.p_max":2}|',
    'munger -ne \'(println (join "+" $a.*))\' f.csv': '1+x|2+|',
    'munger -e "(println (repr \'(\\$a.*.{*} \\$**.b \\$*)))"': '($a.*.{*} $**.b $*)|',
    "munger -ne '$**.q' f.jsonl 2>&1 | grep -c 'no record had'": '1|',
  });
  fails(FILES, { "munger -pe '(setq $items.*.p 0)' f.jsonl": 'stands for many values' });
});

describe('unset', () => {
  prints(FILES, {
    "munger -pe '(unset $items $p)' f.jsonl": '{"k":0}|',
    "munger -pe '(unset $items.0.x $items.1 $items.2)' f.jsonl": '{"items":[{"p":1}],"k":0,"p":9}|',
    "munger -pe '(unset $**.p)' f.jsonl": '{"items":[{"x":{}},{},{}],"k":0}|',
    "munger -pe '(unset $a.b $ID) (setq $n nr)' f.csv": 'a.c,n|x,1|,2|',
    "munger -pe '(unset $a.*)' f.csv": 'id|007|8|',
    "munger -pe '(when (= nr 2) (unset $1 $2))' l": '1 a b|d|',
    "munger -pe '(unset $-1 $9)' l": '1 a|4 c|',
    "munger -i -pe '(unset $1)' f.csv; cat f.csv": 'a.c,id|x,007|,8|',
    "munger -e '(next) (foreach_row (lambda (r) (unset $id) (emit (list r))))' f.csv": 'a.b,a.c|1,x|2,|',
  });
  fails(FILES, {
    "munger -pe '(unset $name)' f.csv": 'no column "name"',
    'munger -pe \'(unset "id")\' f.csv': 'it takes fields',
  });
});

describe('nest', () => {
  prints(FILES, {
    "munger --to jsonl -pe '(nest row)' f.csv": '{"a":{"b":1,"c":"x"},"id":"007"}|{"a":{"b":2,"c":""},"id":"8"}|',
    "printf 'a,a.b\\n,1\\n2,\\n' | munger --to jsonl -ne '(emit (nest row))'": '{"a":{"b":1}}|{"a":2}|',
  });
  fails(FILES, {
    "printf 'a,a.b\\n1,2\\n' | munger -pe '(nest row)'": 'the key "a" has a value',
    "munger -pe '(nest line)' l": 'must be a table',
  });
});

describe('lag', () => {
  prints(FILES, {
    "munger -pe '(- $1 (lag $1 0))' l": '1|3|',
    'munger -pe \'(list (lag $2) (lag $3 "-"))\' l': ' -|a b|',
    "munger -w '(> $1 (lag $1))' l": '4 c d|',
    "seq 400000 > n; munger -j 3 --stats '(sum (- $1 (lag $1 0)))' n": '400000|',
  });
  fails(FILES, { "munger -pe '(- $1 (lag $1))' l": 'a missing value' });
});

describe('in SQL', () => {
  const sql = (query) => `munger --sql "${query}" times`;
  prints(FILES, {
    [sql("select n from t where at regexp '^\\d{4}'")]: 'n|1|',
    [sql('select stddev(n) as s, stddev(null) as none from t')]: 's,none|1.4142135623730951,|',
    [sql("select parse_time(at) as p, format_time(parse_time(at), '%H', 'Asia/Tokyo') as h from t")]:
      'p,h|1767323045,12|,|',
  });
  fails(FILES, {
    [sql("select n regexp '(' from t")]: '--sql: regexp: bad pattern',
    [sql('select stddev(at) from t')]: 'not a number',
    [sql('select parse_time(n) from t')]: '--sql: parse_time: cannot read "1"',
  });
});

describe('-i', () => {
  prints(FILES, {
    "printf '# note\\na\\n' > c; munger -i --comment '#' -pe '(upcase line)' c; cat c": '# note|A|',
    "printf '# note\\n\\na\\n' > c; munger -i --paragraphs --comment '#' -pe '(upcase line)' c; cat c": '# note||A|',
  });
});
