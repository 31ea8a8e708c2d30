// --to and emit.
import { describe, expect, test } from 'vitest';
import { bytes, errors, munger, scratch, values } from '../support';
import { reads, refuses } from './support';

const to = (format, ...args) => ['--to', format, ...args];
const many = (line) => `${line}\n`.repeat(1000);

describe('--to', () => {
  reads([
    ['thousands stay text', 'a;b\n2,5;1.250\n', to('jsonl'), '{"a":"2,5","b":"1.250"}\n'],
    ['and so does what may be thousands', 'a;b\nx;1.250\n', to('jsonl'), '{"a":"x","b":"1.250"}\n'],
    ['unless the mark is named', 'a;b\n2,5;1.250\n', to('jsonl', '--decimal', ','), '{"a":2.5,"b":1250}\n'],
    ["JSON's strings stay strings", '{"a":"1"}\n{"a":2}\n', to('jsonl'), '{"a":"1"}\n{"a":2}\n'],
    [
      'nesting',
      '{"a":{"b":1,"c":null},"d":[1,"x"]}\n{"e":true,"a":{"b":{}}}\n',
      to('csv'),
      'a.b,a.c,d,e\n1,,"[1,""x""]",\n{},,,true\n',
    ],
    ['an array of rows', 'a\n1\n', to('json', '--csv'), '[\n  {\n    "a": 1\n  }\n]\n'],
    ['no rows', 'a\n', to('json', '--csv'), '[]\n'],
    ['no rows, but a header', 'a;b\n', to('csv'), 'a,b\n'],
    ['one document', '{"a":[1]}', to('json'), '{\n  "a": [\n    1\n  ]\n}\n'],
    ['one element', '[1]', to('json'), '[\n  1\n]\n'],
    ['tsv', 'a,b\n"x\ty\nz",c:\\d\n', to('tsv'), 'a\tb\nx\\ty\\nz\tc:\\d\n'],
    ['tsv_escaped', '{"a":"x\\ty\\\\","b":null,"c":""}\n', to('tsv_escaped'), 'a\tb\tc\nx\\ty\\\\\t\\N\t\n'],
    [
      'table',
      bytes('name,n,z\n日本,1,\ne\u0301,"\x1b[2J\n",x\n'),
      to('table'),
      'name  n          z\n日本  1\ne\u0301     \\x1b[2J\\n  x\n',
    ],
    [
      'markdown',
      'a_b,c\n"*x* | <b>\n_y_",[z](u)\n',
      to('markdown'),
      '| a_b | c |\n| --- | --- |\n| \\*x\\* \\| &lt;b&gt;<br>\\_y\\_ | \\[z\\](u) |\n',
    ],
    ['excel', `=a,b\n${many('x,1')}@x,-5\n`, to('excel'), `\ufeff'=a,b\r\n${many('x,1\r')}'@x,-5\r\n`],
    [
      'lines of a log',
      '[INFO] a 1\n[WARN] b 2\n',
      to('csv', '-pe', '(list (field 1) (field -1))'),
      '[INFO],1\n[WARN],2\n',
    ],
    ['-E comes after the rows', 'a\n1\n', to('table', '--csv', '-E', '(println nr)'), 'a\n1\n1\n'],
    ['exit ends the output', 'a,b\n1,2\n3,4\n', to('json', '-pe', '(if (eq nr 2) (exit 0) 1)'), '[\n  1\n]\n'],
  ]);
  refuses([
    ['a late key', `${many('{"a":1}')}{"b":2}\n`, to('csv'), 'this row has a column "b"'],
    ['keys that collide', '{"a.b":1,"a":{"b":2}}\n', to('csv'), 'two keys would both be the column "a.b"'],
  ]);
  refuses(
    [
      ['an unknown format', '', to('xml'), '--to needs one of jsonl, json, logfmt, csv'],
      ['-i', '', to('csv', '-ipe', 'row'), '-i and --to cannot be used together'],
      ['--header on lines', '', ['--header', '1', '-ne', '1'], '--header needs --csv or --tsv'],
      ['a bad mark', '', to('csv', '--decimal', ';'), '--decimal needs a point or a comma'],
    ],
    2,
  );

  test('each file has its own format', () => {
    const cwd = scratch({ 'a.csv': 'x\n1\n', 'b.TSV': 'y\tx\n"2\t3\n', 'c.json': '[{"x":4}]', d: '{"y":5}\n' });
    expect(munger(to('csv', 'a.csv', 'b.TSV', 'c.json', 'd'), { cwd }).stdout).toBe('x,y\n1,\n3,"""2"\n4,\n,5\n');
  });
});

describe('emit', () => {
  const TALLY = ['-b', '(setq c (table))', '-ne', '(tally c (field 1))', '-E', '(emit c)'];
  reads([
    ['lines', 'a\nb\na\n', TALLY, 'a 2\nb 1\n'],
    ['with -F', 'a:x\n', ['-F:', ...TALLY], 'a:1\n'],
    ['CSV', 'k;v\r\n"a;b";1\r\n', ['--csv', ...TALLY], '"a;b";1\r\n'],
    ['JSON Lines', '{"k":"a"}\n', ['--jsonl', ...TALLY], '["a",1]\n'],
    ['one header for many calls', 'k,v\na,1\nb,2\n', ['--csv', '-e', '(emit (list row))'], 'k,v\na,1\nb,2\n'],
    [
      'each stream has its own',
      'k,v\na,1\n',
      to('json', '--csv', '-e', '(print (length (with_output_string (emit ()))))'),
      '3',
    ],
    [
      'a child writes nothing twice',
      'k,v\na,1\n',
      to('csv', '-e', '(emit (list row)) (zombies) (wait (or (fork) (exit 0)))'),
      'k,v\na,1\n',
    ],
  ]);
  values({ '(with_output_string (emit (list "a" (list 1 2.5) (json_decode "{\\"k\\": [1]}"))))': '"a\n1 2.5\n[1]\n"' });
  errors({ '(emit "text")': 'emit: argument 1 must be a list, a stack or a table, got "text"' });
});
