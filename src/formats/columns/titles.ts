/** Tells from the first rows where the titles of a header are. One blank may lie between two, or inside one, as in `Mounted on`. */
import { areClose, isUnder, merged, type Stretch, wordsOf } from './words';

export function titlesOf(header: string, rows: readonly (readonly Stretch[])[]): Stretch[] {
  const isInCapitals = ({ start, end }: Stretch): boolean => !/[a-z\x80-\xff]/.test(header.slice(start, end));
  return merged(wordsOf(header), (before, word) => {
    if (!areClose(header, before, word)) return false;
    const crossesGap = ({ left, right }: Stretch): boolean => left <= before.right && right > before.right;
    const crossing = rows.filter((row) => row.some(crossesGap)).length;
    const apart = rows.filter((row) => !row.some(crossesGap) && row.some((each) => isUnder(each, word))).length;
    const readsAsPhrase = /[A-Z]/.test(header[before.start]!) && /[a-z]/.test(header[word.start]!);
    if (readsAsPhrase && apart < rows.length) return true;
    if (apart + crossing > 0) return crossing >= apart;
    return (
      !isInCapitals(before) ||
      !isInCapitals(word) ||
      rows.some((row) => row.some(({ left, right }) => left < word.right && right > word.left))
    );
  });
}
