/** Values as text. */
import { replaceEach } from '../text/replace';
import { realText } from '../values/numbers';
import { HugeInteger, Opaque, Pair, Real, serialOf, Sym, type Value } from '../values/values';
import { spellShorthand } from './shorthand';

const EXCERPT_LENGTH = 60;

/** Gives the text of a table or the like, or leaves it to be shown by its kind. */
export type Speller = (value: Opaque) => string | undefined;

/**
 * Writes a value, stopping soon after `limit` bytes. `quote` writes the strings in it. With a limit, it shows what
 * tables and the like hold.
 */
function write(value: Value, quote: (text: string) => string, limit: number, spell?: Speller): string {
  if (typeof value === 'string') return quote(value);
  if (value === null) return '()';
  if (value instanceof Sym) return value.name;
  if (value instanceof Real) return value instanceof HugeInteger ? value.text : realText(value.value);
  if (value instanceof Opaque) {
    const spelt = spell?.(value);
    if (spelt !== undefined) return spelt;
    let text = `<${value.kind}#${serialOf(value)}`;
    for (const part of limit === Infinity ? [] : value.contents(limit))
      if (text.length <= limit) text += ` ${write(part, quote, limit - text.length)}`;
    return `${text}>`;
  }
  if (!(value instanceof Pair)) return String(value);
  const short = spellShorthand(value, (form) => write(form, quote, limit - 2));
  if (short !== undefined) return short;
  let text = '(';
  for (let rest: Pair | null = value; rest !== null && text.length <= limit; rest = rest.cdr) {
    text += (rest === value ? '' : ' ') + write(rest.car, quote, limit - text.length, spell);
  }
  return `${text})`;
}

function quotePlainly(text: string): string {
  return `"${text}"`;
}

function quoteForReader(text: string): string {
  return `"${replaceEach(text, /["\\]/g, (mark) => `\\${mark}`)}"`;
}

/** As the top level shows a result: strings in quotes, with nothing escaped. */
export function show(value: Value, spell?: Speller): string {
  return write(value, quotePlainly, Infinity, spell);
}

let lastDigits: string[] | undefined;

/** V8 caches the text of every number, which keeps a counter's alive through collections. Its thousands repeat. */
function decimal(value: number): string {
  if (value < 10_000 || value > 2 ** 30) return `${value}`;
  lastDigits ??= Array.from({ length: 1000 }, (_, digits) => `${digits}`.padStart(3, '0'));
  return `${(value / 1000) | 0}` + lastDigits[value % 1000];
}

/** As `print` shows it: a string is itself, unless it is inside a list. */
export function display(value: Value): string {
  return typeof value === 'string' ? value : typeof value === 'number' ? decimal(value) : show(value);
}

/** Text that the reader turns back into the value, if the value has a written form. */
export function readable(value: Value): string {
  return write(value, quoteForReader, Infinity);
}

const CONTROL_NAMES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Text that is safe to send to a terminal as part of one line. */
export function visible(text: string): string {
  return replaceEach(
    text,
    /[\0-\x1f\x7f]/g,
    (control) => CONTROL_NAMES[control] ?? `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

/** A short, one-line form for messages. */
export function excerpt(value: Value, limit = EXCERPT_LENGTH): string {
  const text = write(value, (part) => quoteForReader(part.slice(0, limit)), limit);
  return visible(text.length > limit ? `${text.slice(0, limit).replace(/[\xc0-\xff][\x80-\xbf]*$/, '')}...` : text);
}
