/** Between byte strings and the driver, which takes and gives Unicode. Bytes that are not UTF-8 travel as blobs. */

/** A number is a real, and a bigint an integer. */
export type SqlValue = string | number | bigint | Buffer | null;

const NOT_ASCII = /[^\0-\x7f]/;

/** The bytes as text if they are UTF-8, and otherwise as a blob. */
export function textOrBlob(bytes: string): string | Buffer {
  if (!NOT_ASCII.test(bytes)) return bytes;
  const blob = Buffer.from(bytes, 'latin1');
  const text = blob.toString();
  return text.includes('\ufffd') && !blob.equals(Buffer.from(text)) ? blob : text;
}

export function utf8Bytes(text: string): string {
  return NOT_ASCII.test(text) ? Buffer.from(text).toString('latin1') : text;
}
