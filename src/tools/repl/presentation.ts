/** Results for a person to read: strings as they would be typed, and the contents of tables, stacks and records. */
import { readable, visible } from '../../syntax/printer';
import { escapeText, Notation } from '../../syntax/shorthand';
import { toArray } from '../../values/lists';
import { isNumeric } from '../../values/numbers';
import { RecordValue } from '../../values/record';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import { Pair, type Value } from '../../values/values';

const MOST_ELEMENTS = 1000;
const LONGEST_STRING = 10_000;
const GREEN = 32;
const YELLOW = 33;

/** A plain string has no escapes for what cannot be seen. */
function typed(text: string): string {
  const plain = text.replace(/[\\{`]/g, '');
  return escapeText(plain) === plain ? readable(text) : `\`${escapeText(text)}\``;
}

export function present(result: Value, coloured: boolean): string {
  let elementsLeft = MOST_ELEMENTS;
  /** The containers being shown, since one can hold itself. */
  const open = new Set<Value>();
  const paint = (colour: number, text: string): string => (coloured ? `\x1b[${colour}m${text}\x1b[0m` : text);

  function each<Item>(items: readonly Item[], write: (item: Item) => string, separator = ' '): string {
    const shown: string[] = [];
    while (shown.length < items.length && elementsLeft-- > 0) shown.push(write(items[shown.length]));
    return [...shown, ...(shown.length < items.length ? [`... ${items.length - shown.length} more`] : [])].join(
      separator,
    );
  }

  function contents(value: Value): string {
    if (value instanceof Table) return each(value.keys(), (key) => `${write(key)} ${write(value.get(key)!)}`, ', ');
    return each(value instanceof Stack ? value.toArray() : value instanceof RecordValue ? value.fields : [], write);
  }

  function write(value: Value): string {
    if (typeof value === 'string') {
      const rest = value.length > LONGEST_STRING ? `... ${value.length - LONGEST_STRING} more bytes` : '';
      return paint(GREEN, typed(value.slice(0, LONGEST_STRING))) + rest;
    }
    if (isNumeric(value)) return paint(YELLOW, readable(value));
    if (value instanceof Pair && !(value.car instanceof Notation)) return `(${each(toArray(value), write)})`;
    const name = visible(readable(value));
    if (open.has(value)) return name;
    open.add(value);
    const inside = contents(value);
    open.delete(value);
    return inside === '' ? name : `${name.slice(0, -1)} ${inside}>`;
  }

  return write(result);
}
