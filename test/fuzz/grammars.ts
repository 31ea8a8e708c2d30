// What the parsers are fuzzed with. A grammar lists the choices for each rule; «name» in a choice stands for a rule.
// The first choice of a rule must lead toward an end, since it is the one taken when the text has grown deep.

const DEEPEST = 9;
const ODD_BYTES = ['\0', '\r', '\n', '\x7f', '\x80', '\xc3', '\xff', '\xc3\xa9', '\xed\xa0\x80', '\xf0\x9f\x98\x80'];
const NUMBERS = ['0', '1', '2', '17', '300', '1000', '1001', '4294967296', '9223372036854775808', '9'.repeat(400)];
const COMMON = { odd: ODD_BYTES, number: NUMBERS, mark: ['', '', '', '', '', '\xef\xbb\xbf', '\xff\xfe', '\xfe\xff'] };

const words = (text: string) => text.trim().split(/\s+/);

function expand(grammar, random, rule, depth = 0) {
  const choices = grammar[rule] ?? COMMON[rule];
  const choice = depth > DEEPEST ? choices[0] : random.pick(choices);
  return choice.replace(/«(\w+)»/g, (_, name) => expand(grammar, random, name, depth + 1));
}

function damage(text, grammar, random) {
  const start = random.below(text.length + 1);
  const end = start + random.below(8);
  const [before, piece, after] = [text.slice(0, start), text.slice(start, end), text.slice(end)];
  return random.pick([
    () => before,
    () => before + after,
    () => before + piece.repeat(random.pick([2, 3, 250])) + after,
    () => before + String.fromCharCode(random.below(256)) + text.slice(start + 1),
    () => before + random.pick(ODD_BYTES) + piece + after,
    () => before + expand(grammar, random, random.pick(Object.keys(grammar))) + piece + after,
  ])();
}

/** A text of the grammar, damaged more often than not. */
export function sample(grammar, random): string {
  let text = expand(grammar, random, 'start');
  for (let times = random.pick([0, 0, 1, 1, 2, 4]); times > 0; times--) text = damage(text, grammar, random);
  return text;
}

/** A pattern, a newline and a subject. */
export const regex = {
  start: ['«pattern»\n«subject»'],
  pattern: words('«piece» «piece»«pattern» «piece»«pattern» «pattern»|«pattern» «pattern»|'),
  piece: words('«atom» «atom» «atom»«repeat» («pattern») («pattern»)«repeat» ^ $ \\< \\> ()'),
  atom: words('a b A . «odd» [«set»] [^«set»] \\. \\t \\b \\n \\1 \\U \\& \\\\ \\w'),
  set: words('a a-z ]- «odd»-«odd» [:alpha:] [:upper:] [:x:] [.a.] [=a=] \\t «set»«set»'),
  repeat: words('* + ? * + ? {2} {0,3} {«number»} {«number»,} {,«number»} {«number»,«number»} «repeat»«repeat»'),
  subject: ['', 'ab', 'A b.', 'a'.repeat(70), '«odd»', '«subject»«subject»', '«subject»«subject»«subject»'],
};

export const perl = {
  ...regex,
  piece: words('«atom» «atom» «atom»«repeat» «open»«pattern») «open»«pattern»)«repeat» ^ $ \\b \\B \\Z (?«flags»)'),
  open: words('( ( (?: (?«flags»: (?<n«number»> (?= (?#'),
  flags: words('i m s x -i im-sx'),
  atom: words('a b A . «odd» [«set»] [^«set»] \\. \\n \\d \\w \\W \\s \\pL \\P{Greek} \\x{«number»} \\Q«atom»\\E'),
  set: words('a a-z ]- «odd»-«odd» [:alpha:] [:^upper:] \\w \\S \\p{Lu} \\Q]\\E «set»«set»'),
  repeat: words('* + ? *? +? ?? {2} {0,3}? {«number»} {«number»,} {,«number»}'),
};

export const csv = {
  start: ['«mark»«rows»', '«mark»«rows»«rows»«row»', 'sep=;\n«rows»', 'A title\n\n«rows»'],
  rows: ['«row»«end»', '«row»«end»«rows»'],
  end: ['\n', '\r\n', '\r', '\n\n'],
  row: ['«cell»', '«cell»,«row»', '«cell»,«row»', '«cell»;«row»', '«cell»\t«row»'],
  cell: ['a', '', ' ', '«number»', '2,50', '1.000,5', '«odd»', '"«quoted»"', '"«quoted»"', 'a"b', '=1'],
  quoted: ['a', '', '""', ',', '«end»', '«odd»', '«quoted»«quoted»'],
};

export const json = {
  start: ['«value»', '«mark» «value»\n', '[«values»]', '{«members»}'],
  value: words('«numeral» «numeral» "«text»" true false null [] {} [«values»] {«members»}'),
  values: ['«value»', '«value», «values»'],
  members: ['"«text»":«value»', '"«text»" : «value»,«members»'],
  numeral: words('«number» -«number» «number».«number» «number»e«number» -«number».0E-«number»'),
  text: words('a b 1 __proto__ «odd» \\n \\" \\\\ \\u0000 \\u00e9 \\ud83d \\ude00 «text»«text» «text»«text»'),
};

export const format = {
  start: ['«directive»', 'a «directive»«odd»', '«directive»«start»'],
  directive: ['%«flags»«size»«letter»', '%«flags»«size».«size»«letter»'],
  flags: ['', '', '-', '+', ' ', '0', '#', '«flags»«flags»'],
  size: ['', '', '1', '8', '«number»', '*'],
  letter: words('s s s s s s d i u x X o f e E g G c % ld'),
};

export const xml = {
  start: ['«element»', '«mark»«declaration»«misc»«element»«misc»', '«doctype»«element»', '«doctype»«element»'],
  declaration: ['', '<?xml version="1.0" encoding="«encoding»"?>', "<?xml version='1.0' standalone='yes'?>"],
  encoding: words('UTF-8 ISO-8859-1 US-ASCII UTF-16 windows-1252 x'),
  misc: ['', '\r\n', '<!-- a -->', '<?p a?>'],
  doctype: ['<!DOCTYPE a [<!ENTITY e "«value»">«subset»]>', '<!DOCTYPE a «external» [«subset»]>'],
  external: ['SYSTEM "s"', 'PUBLIC "p" \'s\''],
  subset: [
    '«misc»',
    '«subset»«subset»',
    '«subset»«subset»',
    '<!ENTITY f "«value»">',
    "<!ENTITY f '«element»'>",
    '<!ENTITY f «external» NDATA n>',
    "<!ENTITY % p '«subset»'>%p;",
    '%p;',
    '<!ELEMENT a «model»>',
    '<!ATTLIST a x «type» «default»>',
    '<!NOTATION n «external»>',
  ],
  model: ['EMPTY', 'ANY', '(#PCDATA|a)*', '(«particle»)'],
  particle: words('a b? («particle»|«particle»)* («particle»,«particle»)+'),
  type: ['CDATA', 'ID', 'NMTOKENS', '(a|b)', 'NOTATION (n)'],
  default: ['#IMPLIED', '#REQUIRED', '"«value»"', '#FIXED "«value»"'],
  element: ['<a«attributes»/>', '<a«attributes»>«content»</a>', '<n:\xc3\xa9>«content»</n:\xc3\xa9 >'],
  attributes: ['', ' x="«value»"', ' x = "«value»" y="«value»"'],
  value: ['a', '', ' a\t b ', '&lt;', '&e;', '&f;', '&#38;', '&#«number»;', '&#x«number»;', '«value»«value»'],
  content: ['«value»', '«element»', '«misc»', '«odd»', '<![CDATA[<]]]>', '«content»«content»', '«content»«content»'],
};

export const mush = {
  start: ['«command»', '«command» «operator» «start»', '«command» # a\n«start»'],
  operator: ['|', '&&', '||', ';', '&', '\n', '\\\n', '|\n'],
  command: ['«word»', '«word» «command»', 'A=«word» «command»', '«command» «redirection»«word»'],
  redirection: words('< > >> 2> 2>& <& << «number»>'),
  word: words('a if * ~ «variable» \'«word»\' "«word»" \\«odd» «odd» «word»«word» \\" a b («word») `'),
  variable: words('$A ${A} $? $$ $1 ${«number»} $ ${ $('),
};

export const http = {
  start: ['«request»', '«request»«request»'],
  request: [
    '«method» «target» «version»\r\nHost: h\r\n«fields»\r\n',
    'POST «target» HTTP/1.1\r\nHost: h\r\n«fields»Content-Length: «number»\r\n\r\nab',
    'POST «target» HTTP/1.1\r\nHost: h\r\nTransfer-Encoding: chunked\r\n\r\n«chunks»0\r\n«fields»\r\n',
  ],
  method: words('GET GET GET HEAD PUT OPTIONS CONNECT PRI'),
  target: words('/«text» /«text»?«text»=«text»&«text» /«text»#«text» http://h/«text» *'),
  text: words('a .. / + %20 %00 %ff % %2 __proto__ «odd» «text»«text»'),
  version: words('HTTP/1.1 HTTP/1.1 HTTP/1.0 HTTP/2.0'),
  fields: ['', '«field»\r\n«fields»'],
  field: [
    'A: «text»',
    '«text»: a',
    ' folded',
    'Connection: close',
    'Connection: upgrade\r\nUpgrade: a',
    'Expect: 100-continue',
    'Expect: a',
    'Content-Length: «number»',
    'Transfer-Encoding: gzip',
  ],
  chunks: ['', '2\r\nab\r\n«chunks»', '1;a=b\r\na\r\n«chunks»', '«number»\r\na\r\n'],
};
