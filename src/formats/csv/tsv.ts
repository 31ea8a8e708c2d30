/** Tab-separated text has no quotes. In PostgreSQL's form, a backslash starts an escape, and `\N` is a missing value. */

export const ESCAPED_NULL = '\\N';

const MEANINGS: Readonly<Partial<Record<string, string>>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };
const SPELLINGS: Readonly<Record<string, string>> = { '\t': '\\t', '\n': '\\n', '\r': '\\r', '\\': '\\\\' };

export function unescapeCell(cell: string): string {
  if (cell === ESCAPED_NULL) return '';
  return cell.replace(/\\(?:([0-7]{1,3})|x([\da-fA-F]{1,2})|([^]))/g, (_, octal, hex, other?: string) =>
    other === undefined
      ? String.fromCharCode((octal ? parseInt(octal, 8) : parseInt(hex, 16)) & 0xff)
      : (MEANINGS[other] ?? other),
  );
}

export function escapeCell(cell: string): string {
  return cell.replace(/[\t\n\r\\]/g, (byte) => SPELLINGS[byte]);
}

/** Plain TSV has no way to hold a tab or a line break, so it shows one as an escape. Other backslashes are text. */
export function plainCell(cell: string): string {
  return cell.replace(/[\t\n\r]/g, (byte) => SPELLINGS[byte]);
}
