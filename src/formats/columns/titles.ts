/** Tells from the first rows where the titles of a header are. One blank may lie between two, or inside one, as in `Mounted on`. */
import { areClose, isUnder, merged, type Stretch, wordsOf } from './words';

/** A number that is too wide for its column pushes the next cell aside, as in the output of `ps`. */
function pushesOn(line: string, row: readonly Stretch[], at: number): boolean {
  return (
    at + 1 < row.length &&
    areClose(line, row[at], row[at + 1]) &&
    /^[\d.:]+$/.test(line.slice(row[at].start, row[at].end))
  );
}

export function titlesOf(header: string, lines: readonly string[], rows: readonly (readonly Stretch[])[]): Stretch[] {
  const words = wordsOf(header);
  // As in the output of `free`, the rows may have labels with no title above them.
  const isLabelled = (row: readonly Stretch[]): boolean =>
    row.length > 1 &&
    row[0].right < words[0].left &&
    row[1].right === words[0].right &&
    !isUnder(row[0], words[0]) &&
    row[1].left > row[0].right + 1;
  const unnamed =
    words.length > 0 && rows.length > 0 && rows.every(isLabelled) ? [{ start: 0, end: 0, left: 0, right: 1 }] : [];
  const isInCapitals = ({ start, end }: Stretch): boolean => !/[a-z\x80-\xff]/.test(header.slice(start, end));
  const titles = merged(words, (before, word) => {
    if (!areClose(header, before, word)) return false;
    const crossesGap = ({ left, right }: Stretch): boolean => left <= before.right && right > before.right;
    const at = words.indexOf(before);
    const isPushed = (row: readonly Stretch[], number: number): boolean =>
      pushesOn(lines[number], row, at) && crossesGap(row[at]);
    const crossing = rows.filter((row, number) => row.some(crossesGap) && !isPushed(row, number)).length;
    const apart = rows.filter((row, number) =>
      row.some(crossesGap) ? isPushed(row, number) : row.some((each) => isUnder(each, word)),
    ).length;
    const readsAsPhrase = /[A-Z]/.test(header[before.start]!) && /[a-z]/.test(header[word.start]!);
    if (readsAsPhrase && apart < rows.length) return true;
    if (apart + crossing > 0) return crossing >= apart;
    return (
      !isInCapitals(before) ||
      !isInCapitals(word) ||
      rows.some((row) => row.some(({ left, right }) => left < word.right && right > word.left))
    );
  });
  return [...unnamed, ...titles];
}
