/** The options that a built-in takes in a table or an alist. */
import { Fault } from '../os/fault';
import { excerpt } from '../syntax/printer';
import { isList, toArray } from '../values/lists';
import { isCount } from '../values/numbers';
import { Table } from '../values/table';
import { Pair, Procedure, Real, type Value } from '../values/values';
import { wrongArgument } from './errors';

export type Check<Result> = (value: Value, what: string) => Result;
export type Checks<Options> = { [Name in keyof Options]-?: Check<Options[Name]> };

export function mustBe(what: string, wanted: string, value: Value): never {
  throw new Fault(`${what} must be ${wanted}, got ${excerpt(value)}`);
}

export const elements = (value: Value): Value[] => (value instanceof Pair ? toArray(value) : []);

export function between(least: number, most: number): Check<number> {
  return (value, what) =>
    isCount(value) && value >= least && value <= most
      ? value
      : mustBe(what, `a fixnum from ${least} to ${most}`, value);
}

/** What is read or sent has to fit in a string. */
export const LARGEST_SIZE = 500_000_000;

export const isName = (value: Value): value is string => typeof value === 'string' && !value.includes('\0');

export const name: Check<string> = (value, what) =>
  isName(value) ? value : mustBe(what, 'a string without NUL', value);

export const seconds: Check<number> = (value, what) => {
  const number = value instanceof Real ? value.value : value;
  return typeof number === 'number' && number > 0 ? number : mustBe(what, 'a number of seconds above 0', value);
};

export const callback: Check<Procedure | undefined> = (value, what) =>
  value === null ? undefined : value instanceof Procedure ? value : mustBe(what, 'a function', value);

function entriesOf(given: Value, position: number): Value[][] {
  if (given instanceof Table) return given.entries();
  if (!isList(given)) throw wrongArgument(position, 'a table or an alist', given);
  // As with assoc, the first entry for a name wins.
  return toArray(given)
    .map((entry) => (elements(entry).length === 2 ? elements(entry) : mustBe('an option', '("name" value)', entry)))
    .reverse();
}

/** `position` is that of the argument. */
export function readOptions<Options>(given: Value, position: number, checks: Checks<Options>): Partial<Options> {
  const options = {};
  for (const [key, value] of entriesOf(given, position)) {
    if (typeof key !== 'string' || !Object.hasOwn(checks, key)) {
      const known = Object.keys(checks).map((option) => `"${option}"`);
      throw new Fault(`unknown option ${excerpt(key)}; the options are ${known.join(', ')}`);
    }
    Object.assign(options, { [key]: checks[key as keyof Options](value, `the option "${key}"`) });
  }
  return options;
}
