/** The words of a line, and where they stand on a screen. */
import { glyphAt } from '../../text/width';

const TAB_STOP = 8;

/** A word or several. `start` and `end` are offsets in the line, and `left` and `right` are screen columns. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
  readonly left: number;
  readonly right: number;
}

export function wordsOf(line: string): Stretch[] {
  const isPlain = !/[^ -~]/.test(line);
  let [offset, column] = [0, 0];
  const columnAt = (wanted: number): number => {
    while (!isPlain && offset < wanted) {
      const { length, width } = glyphAt(line, offset, column, TAB_STOP);
      [offset, column] = [offset + length, column + width];
    }
    return isPlain ? wanted : column;
  };
  const words: Stretch[] = [];
  for (const { index: start, 0: word } of line.matchAll(/[^ \t]+/g))
    words.push({ start, end: start + word.length, left: columnAt(start), right: columnAt(start + word.length) });
  return words;
}

export const joined = ({ start, left }: Stretch, { end, right }: Stretch): Stretch => ({ start, end, left, right });

export const areClose = (line: string, one: Stretch, next: Stretch): boolean =>
  next.start === one.end + 1 && line[one.end] === ' ';

/** Whether it starts or ends where a title does. */
export const isUnder = (cell: Stretch, title: Stretch): boolean =>
  cell.left === title.left || cell.right === title.right;

/** Joins each word to the one before it, where `belong` says so. */
export function merged(words: readonly Stretch[], belong: (before: Stretch, word: Stretch) => boolean): Stretch[] {
  const stretches: Stretch[] = [];
  words.forEach((word, at) =>
    stretches.push(at > 0 && belong(words[at - 1], word) ? joined(stretches.pop()!, word) : word),
  );
  return stretches;
}
