import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { seeded } from '../random';
import { munger } from '../support';
import { lacks } from '../tools.mjs';
import { fails, prints } from './support';

const FILES = {
  l: 'a b c d\n',
  colons: 'a:1\nb:2\n',
  'a.csv': 'k,v\nNew York,2\n,3\n',
  'a.json': '[{"v": 1}, {"v": 2}]\n',
  'o.jsonl': '{"a":{"x":1.10,"y":[1]}}\n'.repeat(2),
};

describe('the fields of a line keep their numbers', () => {
  prints(FILES, {
    'munger -pe \'(setq $1 "") (setq $2 "")\' l': '  c d|',
    'munger -pe \'(setq $1 "x y") (list (nf) $2 $-1)\' l': '4 b d|',
    'munger -pe \'(setq $1 "x y") (unset $2) (setq $2 0)\' l': 'x y 0 d|',
    'munger -pe \'(setq $7 "g") (setq $5 "e") (setq $6 (nf))\' l': 'a b c d e 7 g|',
    'munger -F : -pe \'(setq $1 "x:y") (inc $2)\' colons': 'x:y:2|x:y:3|',
    "munger --split '[:;]' -pe '(setq $1 \";\") (inc $2)' colons": ';:2|;:3|',
    'munger -pe \'(setq $1 "x y") (setq $0 line) $2\' l': 'y|',
    'munger -F , -pe \'(setq $1 "") (nf)\' l': '1|',
    'munger -pe \'(setq $1 "") (eval (quote $1)) (setq $2 0) (setq $3 (nf))\' l': ' 0 4 d|',
    'munger -pe \'(setq $1 "x y") (setq line (upcase line)) $2\' l': 'Y|',
    'munger -pe \'(setq $1 "x y") (with_input_file "colons" (while (getline))) (setq $2 0) (list (nf) $3)\' l': '4 c|',
    "munger -b '(defun f () (eval (quote $2)))' -pe '(setq $1 \"\") (f)' l": 'b|',
    "printf 'a b\\n b\\n' | munger -ne '(println $1) (setq $1 \"\")'": 'a|b|',
  });

  test.skipIf(lacks('gawk')).each([' ', ':', '::'])('as in awk, with %j between them', (separator) => {
    const { below, pick } = seeded(separator.length);
    const input = `${['a', 'b', 'c', 'd'].join(separator)}\n`.repeat(5000);
    const options = separator === ' ' ? [] : ['-F', separator];
    for (let round = 0; round < 12; round++) {
      const sets = Array.from({ length: 3 }, () => [1 + below(6), pick(['""', '"x y"', '":"', '"p::q"', '$2', '$4'])]);
      const code = sets.map(([number, value]) => `(setq $${number} ${value})`).join(' ');
      const awk = `{ ${sets.map(([number, value]) => `$${number} = ${value};`).join(' ')} print }`;
      const { stdout } = spawnSync('gawk', [...options, '-v', `OFS=${separator}`, awk], { input, encoding: 'utf8' });
      const lines = new Set(munger([...options, '-pe', code], { input }).stdout.split('\n'));
      expect(lines, code).toEqual(new Set(stdout.split('\n')));
    }
  });
});

describe('a record whose field has been set', () => {
  prints(FILES, {
    "munger -F : -pe '(inc $2)' --to tsv colons": 'a\t2|b\t3|',
    "munger -F : -e '(inc $2)' --sort '(desc $2)' --to csv colons": 'b,3|a,2|',
    "munger -F : -pe '(inc $2)' --sort '(desc $2)' --to csv colons": 'b,3|a,2|',
    'munger -F : -pe line --to csv colons': 'a:1|b:2|',
    "munger -pe '(setq $b $a) (setq $b.x 2) (inc $a.y.0)' o.jsonl | uniq":
      '{"a":{"x":1.10,"y":[2]},"b":{"x":2,"y":[1]}}|',
    "munger -pe '(setq $b (or $c $a)) (unset $a.y)' o.jsonl 2>/dev/null | uniq":
      '{"a":{"x":1.10},"b":{"x":1.10,"y":[1]}}|',
  });
});

describe('code that would lose a change', () => {
  fails(FILES, { "munger -i -pe '(setq $K $k) (unset $k)' a.csv": '$K is no new column but $k itself' });
  fails(FILES, { "munger -pe '(if (= nr 1) `{line} e` (setq $5 1))' l": 'nothing uses this value' }, 2);
  prints(FILES, {
    "munger -pe '(inc $V)' a.csv": 'k,v|New York,3|,4|',
    "munger -pe '(if (= nr 1) line (setq $2 0))' l l": 'a b c d|a 0 c d|',
  });
});

describe('a row or an object as a key', () => {
  prints(FILES, {
    "munger -w '(= (tally seen row) 1)' a.csv a.csv": 'k,v|New York,2|,3|',
    "munger --jsonl -w '(not (haskey seen $0))' -b '(setq seen (table))' -ne '(println (hash seen $0 nr))' o.jsonl":
      '1|',
    "munger --jsonl -ne '(tally n (field \"a\"))' -E '(println (values n))' o.jsonl": '(2)|',
    "munger -pe '(setq $old row) (unset $a)' o.jsonl | uniq": '{"old":{"a":{"x":1.10,"y":[1]}}}|',
    'munger --by row a.csv a.csv': 'row.k,row.v,count|New York,2,2|,3,2|',
    "munger -ne '(tally n $a.y)' -E '(emit n)' o.jsonl": '["[1]",2]|',
  });
});

describe('what is around the records', () => {
  prints(FILES, {
    "munger -b '(emit \"title\")' -pe '(list $k $v)' a.csv": 'title|New York,2|,3|',
    "munger -i -ne '(when (> $v 5) (emit row))' a.csv; cat a.csv": 'k,v|',
    "munger -i -ne '(when (> $v 5) (emit row))' a.json; cat a.json": '[]|',
    "munger -i --header 0 -ne '(println $2)' a.csv; cat a.csv": 'v|2|3|',
  });
  fails(FILES, {
    "munger -i -ne '(when (> $v 2) (println line))' a.csv": 'a.csv is unchanged, since printing text',
    "munger -i -w '(> $v 1)' -pe '(println line)' a.json": 'would lose its brackets',
  });
});
