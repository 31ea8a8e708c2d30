/** Tab-separated text has no quotes, so a tab or a line break in a cell is written with a backslash. */
import { Fault } from '../../os/fault';
import { excerpt } from '../../syntax/printer';

const MEANINGS: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', '\\': '\\' };
const SPELLINGS: Readonly<Record<string, string>> = { '\t': '\\t', '\n': '\\n', '\r': '\\r', '\\': '\\\\' };
const WINDOWS_PATH = /^(?:[C-H]:|\\\\[a-z][\w.-]+)\\[tnr][a-z]/;

/** Many programs write backslashes as they are. A cell that shows this, by one that is no escape, is left alone. */
export function unescapeCell(cell: string): string {
  if (!cell.includes('\\') || WINDOWS_PATH.test(cell)) return cell;
  let isEscaped = true;
  const text = cell.replace(/\\([^]?)/g, (_, letter: string) => {
    isEscaped &&= letter in MEANINGS;
    return MEANINGS[letter];
  });
  return isEscaped ? text : cell;
}

export function escapeCell(cell: string): string {
  if (!/[\t\n\r]/.test(cell) && unescapeCell(cell) === cell) return cell;
  const escaped = cell.replace(/[\t\n\r\\]/g, (byte) => SPELLINGS[byte]);
  if (WINDOWS_PATH.test(escaped))
    throw new Fault(`in TSV, ${excerpt(cell)} would be read back as a path; use --to csv`);
  return escaped;
}
