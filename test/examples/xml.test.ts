import { bytes, LIB, munger, scratch, shell } from '../support';

const convert = (input: string, ...args: string[]) => munger([`${LIB}/xml2alist.munger`, ...args], { input });
const source = (root: string) => bytes(`(setq document '(("document" () ${root})))\n`);
const withDtd = (subset: string, root = '<a/>') => `<!DOCTYPE a [${subset}]>${root}`;
const declaring = (encoding: string) => `<?xml version="1.0" encoding="${encoding}"?>`;
const nested = (depth: number) => '<a>'.repeat(depth) + '</a>'.repeat(depth);
const doubling = Array.from({ length: 40 }, (_, n) => `<!ENTITY e${n + 1} "&e${n};&e${n};">`).join('');

test.each([
  ['<a>x<!--c-->&lt;<?p d?><![CDATA[&]]]>&#x1F600;\r\n\r</a >', '("a" () "x<&]😀\n\n")'],
  [`<a b = '"\t\r\n&#10;' c="">\\</a>`, '("a" (("b" "\\"  \n") ("c" "")) "\\\\")'],
  [bytes('\ufeff<é·𐀀/>'), '("é·𐀀" ())'],
  [`${declaring('ISO-8859-1')}<a>\xe9</a>`, '("a" () "é")'],
  [Buffer.from(`\ufeff${declaring('utf-16')}<a>é</a>`, 'utf16le').toString('latin1'), '("a" () "é")'],
  [withDtd('<!ENTITY e "1<b/>&f;"><!ENTITY f ""><!ENTITY e "x">', '<a>0&e;2</a>'), '("a" () "01" ("b" ()) "2")'],
  [withDtd(`<!ENTITY % p '<!ENTITY e "&#38;#13;&#39;">'>%p;`, "<a b='&e;'/>"), `("a" (("b" " '")))`],
  [withDtd('<!ATTLIST a b ID #IMPLIED c (1|y) #FIXED " y">', '<a b=" p  q "/>'), '("a" (("b" "p q") ("c" "y")))'],
  [withDtd('<!ENTITY % p SYSTEM "p">%p;<!ATTLIST a b CDATA "&c;">'), '("a" ())'],
  [withDtd('<!ELEMENT a (#PCDATA|b)*><!ELEMENT b (a,(b|c)+)?><!NOTATION n PUBLIC "n" >'), '("a" ())'],
])('reads %j', (input, root) => {
  expect(convert(input)).toEqual({ stdout: source(root), stderr: '', status: 0 });
});

test.each([
  ['1: expected the root element', ''],
  ['3: end tag </a> does not match <b>', '<a>\n<b>\r\n</a>'],
  ['1: expected nothing after the root', '<a/><a/>'],
  ['1: attribute b is given twice', '<a b="" b=""/>'],
  ['1: < is not allowed', withDtd('<!ENTITY e "&#60;">', '<a b="&e;"/>')],
  ['1: ]]> is not allowed', '<a>]]>\n</a>'],
  ['1: -- is not allowed', '<!-- a ---><a/>'],
  ['1: <?xml is reserved', ' <?xml version="1.0"?><a/>'],
  ['1: "1a" is not a valid name', '<1a/>'],
  ['2: a character that XML does not allow', '<a>\n\0</a>'],
  ['1: &#x10000000000000041; is a character', '<a>&#x10000000000000041;</a>'],
  ['2: bytes that are not valid UTF-8', '<a>\n\xe9</a>'],
  ['1: unknown encoding', `${declaring('none')}<a/>`],
  ['1: the document declares UTF-16', `${declaring('UTF-16')}<a/>`],
  ['1: entity &e; is not declared', '<a>&e;</a>'],
  ['1: entity &e; is external', withDtd('<!ENTITY e SYSTEM "other.xml">', '<a>&e;</a>')],
  ['2: entity &e; is recursive', withDtd('<!ENTITY e "&e;">', '<a>\n&e;</a>')],
  ['1: element <b> is not closed (in &e;)', withDtd('<!ENTITY e "<b>">', '<a>&e;</b></a>')],
  ['1: % is not allowed', withDtd('<!ENTITY % p ""><!ENTITY e "%p;">')],
  ['1: expected ")"', withDtd('<!ELEMENT a (b,c|d)>')],
  ['1: entity and default expansion passes', withDtd(`<!ENTITY e0 "${'x'.repeat(99)}">${doubling}`, '<a>&e40;</a>')],
  ['1: elements are nested more than 5000', nested(5001)],
])('reports %s', (message, input) => {
  expect(convert(input)).toEqual({ stdout: '', stderr: expect.stringContaining(`-:${message}`), status: 1 });
});

test('names a file that cannot be read', () => {
  expect(convert('', 'absent')).toMatchObject({ stderr: 'absent: No such file or directory\n', status: 1 });
  expect(convert('', '.')).toMatchObject({ stderr: '.: Is a directory\n', status: 1 });
});

test('its output reads back, at the greatest depth too, for xmlquery to search', () => {
  const cwd = scratch({
    'in.xml': `<r><i>one</i>${nested(4999)}<i>\\"<b>two</b>&#13;\n\\</i></r>`,
    'query.munger': `(load "out") (load (join "/" (libdir) "xmlquery.munger"))
      (print (get_elements "i" "document" 2) (get_cdata "none" 1))
      (dynamic_let (document (get_elements "i" "document" 1 "r" 1))
        (print (length document) (get_cdata "i" 2)))`,
  });
  const result = shell('"$LIB/xml2alist.munger" in.xml > out && munger query.munger', { cwd });
  expect(result).toEqual({ stdout: '()2\\"two\r\n\\', stderr: '', status: 0 });
});

test('xml2buffer fills the buffer of a script that loads it, and prints it as a command', () => {
  const cwd = scratch({
    'in.xml': '<a>x\n\ny</a>',
    'use.munger': '(load (join "/" (libdir) "xml2buffer.munger")) (eval_buffer) (print (lastline) (caar document))',
  });
  const result = shell('"$LIB/xml2buffer.munger" in.xml && munger use.munger in.xml', { cwd });
  expect(result).toEqual({ stdout: `${source('("a" () "x\n\ny")')}3document`, stderr: '', status: 0 });
});
