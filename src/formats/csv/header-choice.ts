/** Which line is the header, where the layout of a file leaves two ways to read it. If nothing settles it, that is an error. */
import { excerpt } from '../../syntax/printer';
import type { Basis } from '../format';
import type { Demand } from '../records';
import { countNamed, hasSecondHeader, isSurelyHeader, looksLikeData } from './ambiguities';
import type { TableLayout } from './layout';

/** The last comment or title above the line that the layout takes for the header. */
export interface LineAbove {
  readonly kind: 'comment' | 'title';
  readonly cells: readonly string[];
  readonly line: number;
}

export interface Candidates {
  readonly layout: TableLayout;
  readonly line: number;
  readonly above: LineAbove | undefined;
}

/** Whether the line above is the header after all. */
export function prefersLineAbove({ layout: { header, rows }, above }: Candidates, demand?: Demand): boolean {
  if (above?.cells.length !== header.length) return false;
  const [namedAbove, namedBelow] = [above.cells, header].map((cells) => countNamed(cells, demand));
  if (namedAbove > namedBelow) return true;
  // A comment of one cell, or one that reads as a sentence, is as wide as the rows only by chance.
  return namedBelow === 0 && !isSentence(above) && looksLikeData(header, rows);
}

function isSentence({ kind, cells }: LineAbove): boolean {
  return kind === 'comment' && cells.slice(1).every((cell) => cell[0] === ' ');
}

/** Why the layout's header cannot be trusted, and what settles that. */
export function doubtAbout({ layout, line, above }: Candidates, basis: Basis, demand?: Demand): string | undefined {
  const { header, rows } = layout;
  if (header.length === 0 || countNamed(header, demand) > 0) return undefined;
  const settled = (doubt: string, other: string): string => `${doubt}; --header ${line} says that it is, and ${other}`;
  const none = '--header 0 that there is none';
  if (hasSecondHeader(header, rows))
    return settled('this line or the next could be the header', `--header ${line + 1} takes the next`);
  if (isSurelyHeader(header, rows)) return undefined;
  if (above?.kind === 'comment' && above.cells.length === header.length && !isSentence(above))
    return settled('this line or the comment above could be the header', `--header ${above.line} takes the comment`);
  if (looksLikeData(header, rows)) return settled('this line looks like data, but could be the header', none);
  if (above?.kind === 'title') {
    const doubt = `this line could be the header, below the title ${excerpt(above.cells[0].trim())}`;
    return settled(doubt, `--header ${above.line} takes the title`);
  }
  return basis === 'suffix' && demand?.isNumbered ? settled('this line could be data or the header', none) : undefined;
}
