/** Writes CSV records, with quotes only where a reader needs them. */

const NEEDS_QUOTES = /["\r\n]/;
const FORMULA = /^(?:[\t\r]|[ \n]*[-+=@])/;
const SIGNED_NUMBER = /^[-+]\d+(?:[.,]\d+)?(?:e[-+]?\d+)?$/i;

/** A record without its line end. */
export function formatRecord(cells: readonly string[], separator: string): string {
  // Left bare, it would be an empty line, which many readers skip.
  if (cells.length === 1 && cells[0] === '') return '""';
  let record = '';
  for (let index = 0; index < cells.length; index++) {
    const cell = cells[index];
    if (index > 0) record += separator;
    record += NEEDS_QUOTES.test(cell) || cell.includes(separator) ? `"${cell.replaceAll('"', '""')}"` : cell;
  }
  return record;
}

/** The cell, with an apostrophe in front if a spreadsheet would run it. */
export function defuseFormula(cell: string): string {
  return FORMULA.test(cell) && !SIGNED_NUMBER.test(cell) ? `'${cell}` : cell;
}
