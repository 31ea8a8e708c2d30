/** How wide the columns of a table can be on a terminal. A number is never cut, so text is, or else columns are left out. */

export interface Needs {
  /** The widths of its widest cell, of its widest number, and of its title. */
  whole: number;
  number: number;
  title: number;
  hasText: boolean;
}

export interface Fit {
  /** Of the columns that are shown, which are the first. */
  readonly widths: readonly number[];
  readonly gap: number;
}

export const GAP = 2;
const NARROWEST_TEXT = 6;
const LONGEST_KEPT_TITLE = 10;

const leastFor = ({ whole, number, title, hasText }: Needs): number =>
  Math.min(whole, Math.max(number, Math.min(title, LONGEST_KEPT_TITLE), hasText ? NARROWEST_TEXT : 1));

const roomFor = (widths: readonly number[], gap: number): number =>
  widths.reduce((sum, width) => sum + width + gap, -gap);

export function fitTo(columns: readonly Needs[], screen: number): Fit {
  const widths = columns.slice(0, screen).map(leastFor);
  const gap = roomFor(widths, GAP) > screen && roomFor(widths, 1) <= screen ? 1 : GAP;
  while (widths.length > 1 && roomFor(widths, gap) > screen) widths.pop();
  // The narrowest of those that are cut gets the next column of the screen.
  for (let left = screen - roomFor(widths, gap); left > 0; left--) {
    const cut = [...widths.keys()].filter((at) => widths[at] < columns[at].whole);
    if (cut.length === 0) break;
    widths[cut.reduce((best, at) => (widths[at] < widths[best] ? at : best))]++;
  }
  return { widths, gap };
}
