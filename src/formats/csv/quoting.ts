/** Spells CSV cells, with quotes only where a reader needs them. */

const NEEDS_QUOTES = /["\r\n]/;
const FORMULA = /^(?:[\t\r]|[ \n]*[-+=@])/;
const SIGNED_NUMBER = /^[-+]\d+(?:[.,]\d+)?(?:e[-+]?\d+)?$/i;

export const quoteCell = (cell: string): string => `"${cell.replaceAll('"', '""')}"`;

export function quoteIfNeeded(cell: string, separator: string): string {
  return NEEDS_QUOTES.test(cell) || cell.includes(separator) ? quoteCell(cell) : cell;
}

/** A record without its line end. */
export function formatRecord(cells: readonly string[], separator: string): string {
  // Left bare, it would be an empty line, which many readers skip.
  if (cells.length === 1 && cells[0] === '') return '""';
  return cells.map((cell) => quoteIfNeeded(cell, separator)).join(separator);
}

/** The cell, with an apostrophe in front if a spreadsheet would run it. */
export function defuseFormula(cell: string): string {
  return FORMULA.test(cell) && !SIGNED_NUMBER.test(cell) ? `'${cell}` : cell;
}
