/**
 * The ends of the long strings that were joined last. V8 joins without copying, but copies the whole at the first look inside.
 * So a loop that adds to a string, and each time asks how it ends, would take quadratic time.
 */

const LONG_TEXT = 2048;
const END_LENGTH = 256;
const MOST_KEPT = 4;

const recent: { readonly whole: string; readonly end: string }[] = [];

/** Strings of one length are compared by their bytes, so this is quick only because few are as long. */
const placeOf = (text: string): number => recent.findIndex(({ whole }) => whole === text);

export function joinTwo(first: string, second: string): string {
  const whole = first + second;
  if (first.length < LONG_TEXT || second === '' || second.length >= LONG_TEXT) return whole;
  const place = placeOf(first);
  const before = place < 0 ? '' : recent.splice(place, 1)[0].end;
  if (recent.push({ whole, end: (before + second).slice(-END_LENGTH) }) > MOST_KEPT) recent.shift();
  return whole;
}

export function endsWith(text: string, suffix: string): boolean {
  const end = text.length < LONG_TEXT ? undefined : recent[placeOf(text)]?.end;
  return (end !== undefined && end.length >= suffix.length ? end : text).endsWith(suffix);
}
