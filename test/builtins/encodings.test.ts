import { errors, values } from '../support';

const text = (...codes) => `(concat (mapcar char '(${codes.join(' ')})))`;
const codes = (form) => `(mapcar code (explode ${form}))`;

values({
  [`(recode "windows-1252" "utf-8" ${text(128, 233)})`]: '"€é"',
  [`(recode "UTF-16" "utf8" ${text(255, 254, 233, 0)})`]: '"é"',
  [`(recode "UTF-16" "utf8" ${text(0, 233)})`]: '"é"',
  [codes('(recode "utf-8" "shift_jis" "あ")')]: '(130 160)',
  [codes('(recode "utf-8" "utf-16be" "😀")')]: '(216 61 222 0)',
  '(recode "gb18030" "utf-8" (recode "utf-8" "gb18030" "\ufffd"))': '"\ufffd"',
  '(recode "utf-8" "ascii" "a\né" (lambda (cause line) (list line cause)))': '(2 "ascii has no character U+00E9")',
});

errors({
  '(recode "klingon" "utf-8" "")': 'recode: unknown encoding "klingon"',
  '(recode "utf-8" "base64" "")': 'unknown encoding "base64"',
  '(recode "utf-8" "latin1" "€")': 'line 1: latin1 has no character U+20AC',
  '(recode "utf-8" "windows-1252" "\ufffd")': 'has no character U+FFFD',
  [`(recode "utf-8" "utf-8" ${text(97, 10, 255)})`]: 'line 2: bytes that are not valid utf-8',
  [`(recode "utf-16le" "utf-8" ${text(97, 0, 98)})`]: 'not valid utf-16le',
  [`(recode "utf-16be" "utf-8" ${text(216, 0, 0, 97)})`]: 'not valid utf-16be',
  [`(recode "shift_jis" "utf-8" ${text(130)})`]: 'not valid shift_jis',
});
