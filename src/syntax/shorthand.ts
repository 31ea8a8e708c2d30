/**
 * The forms that the shorthand is read into, and how they are written back.
 *
 *     $user.name    (FIELD "user" "name")
 *     `n={n}`       (TEMPLATE "n=" n), or a plain string if nothing is inserted
 *     `n={"a b"}`   (TEMPLATE "n=" (INSERTION "a b")), which keeps a string apart from the text around it
 *     r`\d+`        (PATTERN "\d+")
 */
import { characterAt, isStrayByte, widthOf } from '../text/characters';
import { toArray } from '../values/lists';
import { intern, Pair, Sym, type Value } from '../values/values';

/** A head that no program can name or rebind. It means the library's special form of that name. */
export class Notation extends Sym {}

export const QUOTE = intern('quote');
export const COMMA = intern(',');
export const SPLICE = intern(',@');

export const FIELD = new Notation('field_notation');
export const TEMPLATE = new Notation('template_notation');
export const INSERTION = new Notation('insertion_notation');
export const PATTERN = new Notation('pattern_notation');

export type Key = string | number;

/** The keys for `*` and `**`. They have a character that is no byte, so they are in no record. */
export const EVERY = '\u0100*';
export const EVERY_DEPTH = '\u0100**';

export const isWildcard = (key: Value): boolean => key === EVERY || key === EVERY_DEPTH;

export const keyText = (key: Key): string => (isWildcard(key) ? (key as string).slice(1) : `${key}`);

export const KEY_NAME = String.raw`[A-Za-z_\x80-\xff][\w\x80-\xff]*`;
export const ESCAPES: Readonly<Record<string, string>> = {
  n: '\n',
  t: '\t',
  r: '\r',
  e: '\x1b',
  0: '\0',
  '\\': '\\',
  '{': '{',
  '`': '`',
};

/** The keys that mean something else after a `$` in awk or Perl, and what Munger has for each. */
export const FOREIGN_FIELDS: ReadonlyMap<Key, string> = new Map([
  ['NF', '$-1'],
  ['NR', 'nr'],
  ['_', 'line, or row for a record of CSV or JSON'],
  ['F', '(fields line)'],
]);

export function isFieldForm(form: Value): form is Pair {
  return form instanceof Pair && form.car === FIELD;
}

export function spellField(keys: readonly Key[]): string {
  const isBare = (key: Key): boolean =>
    typeof key === 'number' || isWildcard(key) || new RegExp(`^${KEY_NAME}$`).test(key);
  return `$${keys.map((key) => (isBare(key) ? keyText(key) : `{${key}}`)).join('.')}`;
}

/** Text as it is written between backquotes, with no control byte or stray byte left in it. */
export function escapeText(text: string): string {
  let escaped = '';
  for (let at = 0, width; at < text.length; at += width) {
    const character = characterAt(text, at);
    const letter = character === 0 ? undefined : Object.keys(ESCAPES).find((each) => ESCAPES[each] === text[at]);
    width = widthOf(character);
    if (letter) escaped += `\\${letter}`;
    else if (character >= 32 && character !== 127 && !isStrayByte(character)) escaped += text.slice(at, at + width);
    else escaped += `\\x${text.charCodeAt(at).toString(16).padStart(2, '0')}`;
  }
  return escaped;
}

function spellTemplate(parts: readonly Value[], write: (form: Value) => string): string {
  const isEscape = (part: Value): boolean => part === intern(',') || part === intern(',@');
  const spelt = parts.map((part, index) => {
    if (part instanceof Pair && part.car === INSERTION) return `{${toArray(part.cdr).map(write).join('')}}`;
    const isFormBefore = index > 0 && isEscape(parts[index - 1]);
    if (
      typeof part === 'string' &&
      part !== '' &&
      !isFormBefore &&
      typeof parts[index - 1] !== 'string' &&
      parts.length > 1
    )
      return escapeText(part);
    return `${isFormBefore ? '' : '{'}${write(part)}${isEscape(part) ? '' : '}'}`;
  });
  return `\`${spelt.join('')}\``;
}

/** Undefined unless the form is a well-made shorthand. `write` writes the forms inside it. */
export function spellShorthand({ car: head, cdr }: Pair, write: (form: Value) => string): string | undefined {
  if (!(head instanceof Notation) || cdr === null) return undefined;
  const parts = toArray(cdr);
  if (head === TEMPLATE) return spellTemplate(parts, write);
  if (head === PATTERN) return typeof cdr.car === 'string' ? `r\`${cdr.car.replaceAll('`', '\\`')}\`` : undefined;
  return parts.every((key) => typeof key === 'string' || typeof key === 'number') ? spellField(parts) : undefined;
}
