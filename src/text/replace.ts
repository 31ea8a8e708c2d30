/** Replacing in text of any size. V8 first gathers every match in one array, and aborts the process if that overflows. */

const LONGEST_GATHERED = 2 ** 22;
const PARTS_JOINED = 4096;

/** As `text.replace`, for a global pattern that has no groups and cannot match nothing. */
export function replaceEach(text: string, pattern: RegExp, replacer: (match: string, index: number) => string): string {
  if (text.length <= LONGEST_GATHERED) return text.replace(pattern, replacer);
  let result = '';
  let end = 0;
  const parts: string[] = [];
  for (const { 0: match, index } of text.matchAll(pattern)) {
    if (parts.push(text.slice(end, index), replacer(match, index)) >= PARTS_JOINED) result += parts.splice(0).join('');
    end = index + match.length;
  }
  return result + parts.join('') + text.slice(end);
}
