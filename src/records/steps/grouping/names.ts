/** What a column of `--by` or `--stats` is called. */
import { display } from '../../../syntax/printer';
import { isFieldForm, type Key, keyText } from '../../../syntax/shorthand';
import { toArray } from '../../../values/lists';
import { intern, Pair, Sym, type Value } from '../../../values/values';
import { STATISTICS } from '../statistics/statistics';
import type { Written } from '../step';
import { argumentsOf, elementsOf, misuse, textOf } from '../written';

export interface Column extends Written {
  /** A numbered field has the name that the header gives it, if there is one. */
  name(header: readonly string[]): string;
}

function keysOf(form: Value): Value[] | undefined {
  if (isFieldForm(form)) return toArray(form.cdr);
  const [head, key] = form instanceof Pair ? toArray(form) : [];
  return head === intern('field') && (typeof key === 'string' || typeof key === 'number') ? [key] : undefined;
}

export function fieldName(form: Value, header: readonly string[] = []): string | undefined {
  const keys = keysOf(form);
  const position = keys?.length === 1 && typeof keys[0] === 'number' ? keys[0] : undefined;
  if (position === 0) return 'line';
  return (
    (position && header.at(position > 0 ? position - 1 : position)) ||
    (keys as Key[] | undefined)?.map(keyText).join('.')
  );
}

function statisticName({ form, place }: Written, header: readonly string[]): string | undefined {
  if (!(form instanceof Pair && form.car instanceof Sym) || !STATISTICS.has(form.car.name)) return undefined;
  const { name } = form.car;
  const args = elementsOf(form.cdr, place);
  if (args.length === 0) return name;
  const field = fieldName(args.at(-1)!.form, header);
  if (field === undefined || args.length !== (name === 'percentile' ? 2 : 1)) return undefined;
  return `${field}_${name === 'percentile' ? `p${display(args[0].form)}` : name}`;
}

export function columnOf(written: Written): Column {
  const [label, named] = argumentsOf(written, '(as name form)') ?? [];
  if (!label)
    return {
      ...written,
      name: (header) => fieldName(written.form, header) ?? statisticName(written, header) ?? textOf(written),
    };
  if (!(label.form instanceof Sym) && typeof label.form !== 'string')
    throw misuse(written.place, 'the name comes first, as a word or in double quotes', 'write (as name form)');
  return { ...named, name: () => display(label.form) };
}
