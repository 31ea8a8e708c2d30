/** Encodings that carry any bytes as printable ASCII: base64, and that of HTML forms. */
import { replaceEach } from './replace';

export function encodeBase64(bytes: string): string {
  return Buffer.from(bytes, 'latin1').toString('base64');
}

/** Undefined unless the text is base64 in one of its two alphabets, line ends aside. Buffer alone skips what it cannot read. */
export function decodeBase64(text: string): string | undefined {
  const whole = text.replace(/[\r\n]/g, '');
  const digits = whole.replace(/==?$/, '');
  const hasWholeBytes = digits.length < whole.length ? whole.length % 4 === 0 : digits.length % 4 !== 1;
  if (!hasWholeBytes || (/[^A-Za-z\d+/]/.test(digits) && /[^\w-]/.test(digits))) return undefined;
  return Buffer.from(digits, 'base64').toString('latin1');
}

export function encodeForm(bytes: string): string {
  return replaceEach(bytes, /[^\w*.-]/g, (byte) =>
    byte === ' ' ? '+' : `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );
}

/** A percent sign without two hexadecimal digits stands for itself. */
export function decodeForm(text: string): string {
  return replaceEach(text, /\+|%[0-9a-f]{2}/gi, (escape) =>
    escape === '+' ? ' ' : String.fromCharCode(parseInt(escape.slice(1), 16)),
  );
}
