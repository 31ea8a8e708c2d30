import { createHmac } from 'node:crypto';
import { errors, munger, values } from '../support';

values({
  '(digest "sha1" "")': '"da39a3ee5e6b4b0d3255bfef95601890afd80709"',
  '(digest "SHA256" (hex_decode "ff00c3") (char 200))': `"${createHmac('sha256', Buffer.of(200))
    .update(Buffer.of(255, 0, 195))
    .digest('hex')}"`,
  '(eq (digest "md5" "a" "") (digest "md5" "a"))': '0',
  '(list (secure_equal "" "") (secure_equal "ab" "ac") (secure_equal "ab" "a") (secure_equal "" "a"))': '(1 0 0 0)',
  '(list (length (random_bytes 300)) (random_bytes 0) (eq (random_bytes 16) (random_bytes 16)))': '(300 "" 0)',
  '(list (hex_encode "é") (hex_decode "4A6b"))': '("c3a9" "Jk")',
  '(url_encode (concat "a b/?#%+*é-._~" (char 255)))': '"a%20b%2F%3F%23%25%2B%2A%C3%A9-._~%FF"',
  '(use modern) (list (url_encode "é") (url_encode 7))': '("%C3%A9" "7")',
  '(json_encode (parse_url "HTTPS://u:p@ss@Example.org:8443/a%20b+c?q=x+y&e&q=%26&&z=1=2#f%21"))':
    '"{\\"scheme\\":\\"https\\",\\"host\\":\\"example.org\\",\\"port\\":8443,\\"path\\":\\"/a b+c\\",\\"query\\":{\\"q\\":\\"&\\",\\"e\\":\\"\\",\\"z\\":\\"1=2\\"},\\"fragment\\":\\"f!\\"}"'.replaceAll(
      '\\"',
      '"',
    ),
  '(take 4 (values (parse_url "http://[::1]")))': '("http" "::1" () "")',
  '(take 4 (values (parse_url "/a?b")))': '("" "" () "/a")',
  '(take 4 (values (parse_url "mailto:a@example.org")))': '("mailto" "" () "a@example.org")',
  '(hex_encode (lookup (parse_url (concat "/%ff" (char 254))) "path"))': '"2ffffe"',
});

errors({
  '(digest "crc" "")': 'digest: argument 1 must be the name of a hash, such as "sha256"',
  '(hex_decode "abc")': 'hex_decode: argument 1 must be pairs of hexadecimal digits, got "abc"',
  '(hex_decode "zz")': 'must be pairs of hexadecimal digits',
  '(hex_encode 1)': 'hex_encode: argument 1 must be a string, got 1',
  '(secure_equal "a" ())': 'secure_equal: argument 2 must be a string, got ()',
  '(random_bytes 1000000000)': 'random_bytes: argument 1 must be at most 67108864',
  '(url_encode ())': 'url_encode: argument 1 must be a string or a number, got ()',
  '(use modern) (secure_equal "0" (getenv "UNSET"))': 'secure_equal: argument 2 must be a string, got 0',
  '(use modern) (digest "md5" "a" (getenv "UNSET"))': 'digest: argument 3 must be a string, got 0',
  '(parse_url "example.org/a")': 'parse_url: "example.org/a" is not a URL: it must start with a scheme',
  '(parse_url "localhost:80/a")': 'it must start with a scheme',
  '(parse_url "http://u:secret@h:65536")': '"http://h:65536" is not a URL: its host or port is malformed',
  '(parse_url "http://a\\\\@b/")': 'its host or port is malformed',
});

test('a fork has random bytes of its own', () => {
  const program = '(random_bytes 1) (setq pid (fork)) (println (hex_encode (random_bytes 8))) (when pid (wait pid))';
  expect(new Set(munger(['-e', program]).stdout.trim().split('\n')).size).toBe(2);
});
