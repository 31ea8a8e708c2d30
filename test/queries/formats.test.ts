import { describe } from 'vitest';
import { fails, prints } from './support';

const WHO = '192.0.2.1 - - [12/Mar/2026:08:03:39 -0800]';
const FILES = {
  app: 'level=info  ms=12 msg="a b"\n\nlevel=warn msg="a \\"b\\"\\n\\u00e9" ms=340 retry k= ms=1\r\n',
  'access.log': [
    `${WHO} "GET /a?q=\\"x\\" HTTP/1.1" 200 - "-" "say \\x22h\\xc3\\xa9\\x22" 0.25`,
    '::1 - ann lee [12/Mar/2026:08:03:40 -0800] "POST /b c HTTP/2.0" 404 17',
    `${WHO} "\\x16\\x03\\xff" 400 0 "-" "-"\n`,
  ].join('\n'),
  ps: [
    'USER       PID %CPU    VSZ   RSS TTY      STAT COMMAND',
    'root         1  0.0  58244 11624 ?        Ss   /sbin/init splash',
    'root        20  0.0      0     0 ?        S     \\_ [worker]',
    'ann       3000 12.5 1186548216 225708 pts/0 Sl+ browser --new  window',
    'bo        3001  0.1   6208  5212 pts/1    Ss   -bash\n',
  ].join('\n'),
  df: 'Filesystem     1K-blocks  Used Use% Mounted on\nmap auto_home          0     0 100% /\n/dev/sda1       12331856   900   1% /mnt/my files\n',
  big: 'USER   VSZ   RSS TTY      STAT\nann 2098012 1212640 ?     Sl\n',
  free: '          total   used\nMem:      24102   1200\nSwap:         0      0\n',
  'tags.yaml':
    'a: !Ref x\nb: !Get [c, 1.50]\nmode: 0400\nok: yes\nword: "no"\nday: 2026-01-02\nn: !!str 1\nraw: !!binary aGk=\n',
  docker:
    'CONTAINER ID   STATUS       PORTS    NAMES\n------------   ------\n4c01db0b339c   Up 2 hours            東京\n東京db0b339c   Exited (0)   80/tcp   web\n',
  'k.yaml':
    'base: &b\n  n: 1.10\n  zip: 007\nuse:\n  <<: *b\n  n: no\n  at: 2026-01-02\n---\n---\nbig: 123456789012345678901\n1: ~\n',
  'p.toml': 'name = "é"\n[v]\nn = 1\nx = 1.0\nat = 2026-01-02T03:04:05Z\n[[list]]\nday = 2026-01-02\n',
  trace: 'lead\n2026 ok\n2026 fail\n  at f\r\n2026 end',
};

describe('logfmt', () => {
  prints(FILES, {
    'munger --to jsonl app':
      '{"level":"info","ms":12,"msg":"a b"}|{"level":"warn","msg":"a \\"b\\"\\né","ms":340,"retry":"true","k":"","ms_2":1}|',
    "munger -w '(< $ms 100)' app": 'level=info  ms=12 msg="a b"|',
    'munger --head 1 -pe \'(setq $msg "c") (setq $level "x y")\' app': 'level="x y"  ms=12 msg=c|',
    "munger --head 1 -pe '(setq $n 1)' app": 'level=info ms=12 msg="a b" n=1|',
    "munger --by '$level' app": 'level=info count=1|level=warn count=1|',
    "cp app old; munger -i -pe '(setq $level $level)' app; cmp app old": '',
    'echo \'{"a b":{"c":"x=\\u001b"},"d":null}\' | munger --to logfmt': 'a_b.c="x=\\u001b" d=|',
    "munger --sql 'select sum(ms) as s from t' app": 's=352|',
    "printf 'a=1\\noops\\na=2\\n' | munger --skip-bad --stats '(sum $a)' 2>/dev/null": 'a_sum=3|',
  });
  fails(FILES, {
    "printf 'a=1\\nno pair\\n' | munger -pe '$a'": 'stdin:2: this line has no key=value',
    "echo 'a=\"1' | munger --from logfmt -pe '$a'": 'stdin:1: a quote is not closed',
    "echo 'a=\"1\"2\"' | munger --from logfmt -pe '$a'": 'a blank must follow',
    "echo 'a=1 =2' | munger --from logfmt -pe '$a'": 'a key was expected at "=2"',
  });
});

describe('access logs', () => {
  prints(FILES, {
    'munger --to csv access.log | cut -d, -f1,2,4-':
      'host,user,method,target,protocol,status,bytes,referer,agent|192.0.2.1,,GET,"/a?q=""x""",HTTP/1.1,200,,,"say ""hé"""|' +
      '::1,ann lee,POST,/b c,HTTP/2.0,404,17,,|192.0.2.1,,,\\x16\\x03\\xff,,400,0,,|',
    "munger --stats '(sum $bytes) (max (parse_time $time))' access.log": '17 1773331420|',
    'munger -w \'(= $status 400)\' -pe \'(setq $host "x") (setq $agent "a \\"b")\' access.log':
      'x - - [12/Mar/2026:08:03:39 -0800] "\\x16\\x03\\xff" 400 0 "-" "a \\"b"|',
  });
  fails(FILES, {
    "munger --by '$path' access.log": 'the columns are "host", "user", "time"',
    'munger --from access --to csv trace': 'trace:1: this is no line of an access log',
    'sed "s/^/site:80 /" access.log | munger --from access --to csv': 'a virtual host',
    'head -c 60 access.log | munger --from access --to csv': 'the quote before its request is not closed',
    'munger -i -pe \'(setq $status "a b")\' access.log': 'a row that this format can hold',
  });
});

describe('columns', () => {
  prints(FILES, {
    'munger --from columns --to csv ps':
      'USER,PID,%CPU,VSZ,RSS,TTY,STAT,COMMAND|root,1,0.0,58244,11624,?,Ss,/sbin/init splash|root,20,0.0,0,0,?,S,\\_ [worker]|' +
      'ann,3000,12.5,1186548216,225708,pts/0,Sl+,browser --new  window|bo,3001,0.1,6208,5212,pts/1,Ss,-bash|',
    'munger --from columns --to csv df':
      'Filesystem,1K-blocks,Used,Use%,Mounted on|map auto_home,0,0,100%,/|/dev/sda1,12331856,900,1%,/mnt/my files|',
    'munger --from columns --to csv docker':
      'CONTAINER ID,STATUS,PORTS,NAMES|4c01db0b339c,Up 2 hours,,東京|東京db0b339c,Exited (0),80/tcp,web|',
    "munger --from columns --sort '(desc $used)' --head 1 df":
      'Filesystem     1K-blocks  Used Use% Mounted on|/dev/sda1       12331856   900   1% /mnt/my files|',
    "munger --from columns --by '$user' ps": 'user  count|root  2|ann   1|bo    1|',
    "printf 'full name,n,home town\\nAnn Lee,,Rio\\n,2,New York\\n' | munger --to table | munger --from columns --to csv":
      'full name,n,home town|Ann Lee,,Rio|,2,New York|',
    'munger --from columns --to csv big': 'USER,VSZ,RSS,TTY,STAT|ann,2098012,1212640,?,Sl|',
    "munger --from columns -ne '(emit $1 $used)' --to csv free": 'Mem:,1200|Swap:,0|',
    'munger --from columns --to csv /dev/null': '',
  });
  fails(FILES, {
    "printf 'A  B  C\\n1  2  3\\n1234567\\n' | munger --from columns --to csv":
      'stdin:3: the cells of this line are not under',
    "printf 'A  B\\n\\e[1m1\\e[m  2\\n' | munger --from columns --to csv":
      "stdin:2: this line has a terminal's colour codes",
    "printf 'A\\xc2\\xa0\\xc2\\xa0B\\n1  2\\n' | munger --from columns --to csv":
      'the header is aligned with no-break spaces',
    'munger --from columns -i -pe row df': '-i cannot keep the layout of columns',
  });
});

describe('YAML and TOML', () => {
  const laughs = [...'bcdefghijk'].map((name, at) => `${name}: &${name} [${`*${'abcdefghij'[at]}, `.repeat(9)}]`);
  const files = { ...FILES, 'laughs.yml': ['a: &a [x]', ...laughs].join('\n') };
  prints(files, {
    'munger --to jsonl k.yaml':
      '{"base":{"n":1.10,"zip":"007"},"use":{"n":"no","zip":"007","at":"2026-01-02"}}|{"big":123456789012345678901,"1":null}|',
    "echo 'a: .inf' | munger --from yaml -pe row": 'a: .inf|',
    "echo 'a: [1, {b: 2}]' | munger --from yaml -pe '$a'": '- 1|- b: 2|',
    'munger -pe \'(pick row "big" "base.n")\' k.yaml': 'base:|  "n": 1.10|---|big: 123456789012345678901|',
    "printf 'a,b\\n1,no\\n2,\"x\\ny\"\\n' | munger --to yaml | tr '|' /":
      '- a: 1|  b: "no"|- a: 2|  b: /-|    x|    y|',
    'echo \'{"a":[]}\' | munger --to yaml': 'a: []|',
    'printf \'{"a":1}\\n{"a":2}\\n\' | munger --to yaml | munger --from yaml --sort \'(desc $a)\'': '- a: 2|- a: 1|',
    'munger -w 0 --to yaml k.yaml': '[]|',
    'munger --to jsonl p.toml':
      '{"name":"é","v":{"n":1,"x":1.0,"at":"2026-01-02T03:04:05Z"},"list":[{"day":"2026-01-02"}]}|',
  });
  fails(files, {
    'munger --to jsonl laughs.yml': 'makes the file too large',
    "echo 'a: &a [*a]' | munger --from yaml --to jsonl": 'is inside what it stands for',
    "echo 'a: *b' | munger --from yaml --to jsonl": 'has no anchor',
    "printf 'a: 1\\na: 2\\n' | munger --from yaml --to jsonl": 'stdin:2: bad YAML at column 1: the key "a" is repeated',
    "printf 'a: 1\\nb: [\\n' | munger --from yaml --to jsonl": 'bad YAML',
    "printf '%020000d' 0 | tr 0 [ | munger --from yaml --to jsonl": 'bad YAML',
    "printf 'a: \\xe9' | munger --from yaml --to jsonl": 'stdin:1: the byte 0xe9 is not UTF-8',
    'yes | munger --from yaml --to jsonl': 'at most',
    "printf 'a = 1\\nb =\\n' | munger --from toml --to jsonl": 'stdin:2: bad TOML at column',
    'munger -i -pe row k.yaml': '-i cannot keep the layout of yaml',
  });
});

describe('--match and --start', () => {
  const ROWS = (options) => `munger -e '(next) (foreach_row (lambda (r) (print $2 ",")) (table ${options}))'`;
  prints(FILES, {
    "munger --match '(?<year>\\d+) (?<word>o)?' --to csv trace": 'year,word|2026,o|2026,|2026,|',
    "munger --match '\\d (?<word>\\w+)' --sort '$word' trace": '2026 end|2026 fail|2026 ok|',
    "munger --match '\\d (?<word>\\w+)' --sql 'select max(word) from t' trace": 'ok|',
    "munger --start '^\\d' -ne '(println nr \":\" $-1)' trace": '1:lead|2:ok|3:f|4:end|',
    "munger --start '^\\d' --sort '$2' trace": '2026 end|2026 fail|  at f\r|2026 ok|lead|',
    "munger --start '^\\d' --match '(?<what>\\w+)\\s+at (?<at>\\w+)' --to jsonl trace": '{"what":"fail","at":"f"}|',
    "cp trace old; munger -i --start '^\\d' -pe line trace; cmp trace old": '',
    [`${ROWS('"start" "^\\d"')} trace`]: ',ok,fail,end,',
    [`${ROWS('"match" r`(?<a>\\d) (?<b>\\w)`')} trace`]: 'o,f,e,',
    [`${ROWS('"from" "columns"')} df`]: '0,12331856,',
    [`${ROWS('"from" "logfmt"')} app | head -c 3`]: '12,',
  });
  fails(
    FILES,
    { "munger --match '(\\d)' trace": 'no named group', "munger --start '(' -pe line trace": '--start: bad pattern' },
    2,
  );
  fails(FILES, { [`${ROWS('"match" "(?<a>.)" "from" "csv"')} trace`]: 'cannot be used together' });
});

describe('--to bars', () => {
  prints(FILES, {
    "printf 'k,n\\na,148\\n東,3\\nc,0\\nd,\\n' | munger --to bars": `a   148  ${'█'.repeat(71)}|東    3  █▌|c     0|d|`,
    "printf 'a -1\\nb 1\\n' | munger --from lines --to bars": `a  -1   ${'█'.repeat(36)}|b   1  ${' '.repeat(37)}${'█'.repeat(36)}|`,
  });
  fails(FILES, { "printf 'a,b\\n1,x\\n' | munger --to bars": '--to bars needs a number in the last column, got "x"' });
});

describe('YAML that is written back means the same', () => {
  prints(FILES, {
    'munger -pe row tags.yaml':
      'a: !Ref x|b: !Get|  - c|  - 1.50|mode: 0400|ok: yes|word: "no"|day: 2026-01-02|"n": "1"|raw: !!binary aGk=|',
    "munger -pe '$a' --to jsonl tags.yaml": '{"!Ref":"x"}|',
    [`echo '{"!a": "yes"}' | munger --to yaml`]: '"!a": "yes"|',
  });
});

describe('--head and lists', () => {
  prints(FILES, {
    "printf 'a,b\\n1,x\\n2,y\\n' | munger --head 1 --to jsonl": '{"a":1,"b":"x"}|',
    [`echo '{"t":["x","y","x"]}' | munger --stats '(count $t.*) (distinct $t.*) (last $t.*) (count $t)' --to csv | tail -1`]:
      '3,2,x,1|',
  });
  fails(FILES, {
    "munger -pe '$a.b-c' big": 'as in $a.{b-c}',
    "munger -pe '$Use%' big": 'as in ${Use%}',
    "munger -pe '$a[].b' big": 'write $a.*.b',
  });
});
