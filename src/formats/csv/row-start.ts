/** Guesses where a row starts in a text from the middle of a CSV file, in which a line break may lie inside a cell. */

const END_OF_TEXT = /[^\r\n]\r?\n/g;

/** Whether the text starts inside quotes, by the first run of them that has a separator on just one side. */
function startsInQuotes(text: string, separator: string): boolean | undefined {
  const isEdge = (at: number): boolean => `${separator}\r\n`.includes(text[at]);
  let count = 0;
  for (const { index, 0: run } of text.matchAll(/"+/g)) {
    const end = index + run.length;
    const isClear = run.length % 2 === 1 && index > 0 && end < text.length && isEdge(index - 1) !== isEdge(end);
    if (isClear) return isEdge(end) === (count % 2 === 0);
    count += run.length;
  }
  return undefined;
}

/** -1 if there is no telling. `separator` is undefined if a quote is just text. */
export function guessRowStart(text: string, separator: string | undefined, isLong: boolean): number {
  let isInside = separator === undefined ? false : startsInQuotes(text, separator);
  if (isInside === undefined && !isLong) return -1;
  let counted = 0;
  for (const { index, 0: ending } of text.matchAll(END_OF_TEXT)) {
    for (; separator !== undefined && counted <= index; counted++) if (text[counted] === '"') isInside = !isInside;
    if (!isInside) return index + ending.length;
  }
  return -1;
}
