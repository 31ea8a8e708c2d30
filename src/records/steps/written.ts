/** The forms of `--by`, `--stats` and `--sort`, as the user has written them. */
import type { Part } from '../../compiler/analysis/parts';
import { formatDiagnostic } from '../../runtime/diagnostic';
import { Raised, USAGE_STATUS } from '../../runtime/errors';
import { type Place, places } from '../../syntax/place';
import { COMMA, isFieldForm, isWildcard, type Key } from '../../syntax/shorthand';
import { toArray } from '../../values/lists';
import { intern, type List, Pair, type Value } from '../../values/values';
import type { Written } from './step';

/** Nothing has run yet. */
export function misuse(place: Place, message: string, fix?: string): Raised {
  const text = formatDiagnostic({ rule: 'usage', severity: 'error', message, fix, place });
  return new Raised('usage', text.trimEnd(), USAGE_STATUS);
}

export const textOf = ({ place: { source, offset, end } }: Written): string => source.text.slice(offset, end);

/** The elements of a list, each with the best place that is known. */
export function elementsOf(forms: List, around: Place): Written[] {
  const elements: Written[] = [];
  for (let rest = forms; rest !== null; rest = rest.cdr) {
    const { car: form } = rest;
    elements.push({ form, place: (form instanceof Pair && places.get(form)) || places.get(rest) || around });
  }
  return elements;
}

/** If the form has that head: its arguments, of which there must be as many as `usage` shows. */
export function argumentsOf({ form, place }: Written, usage: string): Written[] | undefined {
  const [head, ...parameters] = usage.slice(1, -1).split(' ');
  if (!(form instanceof Pair) || form.car !== intern(head)) return undefined;
  if (toArray(form.cdr).length !== parameters.length) throw misuse(place, `${head} is written ${usage}`);
  return elementsOf(form.cdr, place);
}

export function formsIn({ forms, source }: Part): Written[] {
  const start = { source, offset: 0 };
  if (forms === null)
    throw misuse(start, 'there is no form', `put a field in single quotes, as in ${source.name} '$1'`);
  const elements = elementsOf(forms, start);
  const comma = elements.find(({ form }) => form === COMMA);
  if (comma) throw misuse(comma.place, 'blanks separate the forms, and not commas');
  return elements;
}

/** A key that is the same for every record is a field whose `$` has been left out. */
export function checkKey(key: Written, varies: (form: Value) => boolean): void {
  const { form, place } = key;
  if (form instanceof Pair || varies(form)) return;
  const name = typeof form === 'string' ? form : textOf(key);
  const fix = `for a field, write ${/^(?:-?\d+|[A-Za-z_]\w*)$/.test(name) ? `$${name}` : `\${${name}}`}`;
  throw misuse(place, `${textOf(key)} is the same for every record`, fix);
}

/** For a field that is just a name or a number. */
export function soleKeyOf(form: Value): Key | undefined {
  const [key, other] = isFieldForm(form) ? toArray(form.cdr) : [];
  return other === undefined && key !== undefined && !isWildcard(key) ? (key as Key) : undefined;
}
