/** The keys that stand for one number, as 7, 7.0, "7" and "007" do. Under modern rules a table finds one by another. */
import { parseNumeral, unboxed } from './numbers';
import { type Atom, type Numeric, Real } from './values';

export function usualSpellings(number: Numeric, withText: boolean): Atom[] {
  const value = unboxed(number);
  const twin = number instanceof Real ? value : new Real(Number(value));
  const numbers = typeof value === 'number' && Number.isSafeInteger(value) ? [number, twin] : [number];
  return withText ? [...numbers, `${value}`] : numbers;
}

/** The text keys of a table that are numerals in some other spelling than the usual. Some may have been removed. */
export class OddNumerals {
  private readonly byValue = new Map<number | bigint, Set<string>>();

  constructor(keys: readonly Atom[]) {
    for (const key of keys) this.add(key);
  }

  add(key: Atom): void {
    const number = typeof key === 'string' ? parseNumeral(key) : undefined;
    const value = number === undefined ? undefined : unboxed(number);
    if (value !== undefined && `${value}` !== key)
      this.byValue.set(value, (this.byValue.get(value) ?? new Set<string>()).add(key as string));
  }

  of(number: Numeric): Iterable<string> {
    return this.byValue.get(unboxed(number)) ?? [];
  }
}
