/** The modern forms of `=`, `<` and their kin. */
import type { ModernForm, Written } from '../../../runtime/declare';
import type { Interpreter } from '../../../runtime/interpreter';
import { areLevel, compareAsText, compareValues } from '../../../runtime/modern/comparing';
import { spanForm } from '../../../runtime/span-form';
import { compareWithText } from '../../../text/spans/reading';
import type { Value } from '../../../values/values';
import { alikeVariant, MODERN_EQ } from '../../language/predicates/equality';
import { byModern, comparing, sameNumbers } from './inline';

export type Order = '<' | '<=' | '>' | '>=';
type Comparison = ModernForm<(vm: Interpreter, a: Value, b: Value) => boolean>;

const TESTS: Readonly<Record<Order, (order: number) => boolean>> = {
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

/** By now a constant that is a numeral has become its number. */
const hasText = (args: readonly Written[]): boolean => args.some(({ constant }) => typeof constant === 'string');

export function modernOrdering(operator: Order): Comparison {
  const test = TESTS[operator];
  const byText: Comparison = {
    body: (_, a, b) => test(compareAsText(a, b)),
    inline: undefined,
    spans: [
      spanForm('span value', (_, start, end, text) => test(compareWithText(start, end, text as string))),
      spanForm('value span', (_, text, start, end) => test(-compareWithText(start, end, text as string))),
    ],
  };
  return {
    signature: `${operator} a:comparable b:comparable -> bool`,
    doc:
      operator === '<'
        ? 'two numbers or numerals compare as numbers. Text compares by its bytes if neither is a numeral, or if one is a constant that is none. A missing value gives 0, and any other mixture is an error.'
        : 'it compares as < does.',
    body: (vm, a, b) => test(compareValues(vm, a, b)),
    inline: comparing(operator, byModern('compareValues')),
    variant: (args) => hasText(args) && byText,
  };
}

export const MODERN_EQUALS: Comparison = {
  signature: '= a:comparable b:comparable -> bool',
  doc: 'it compares as < does, so it takes text too. A missing value equals "" and no number. Beside true, false or null, it is eq.',
  body: areLevel,
  inline: sameNumbers(byModern('areLevel')),
  variant: (args) =>
    (hasText(args) || args.some(({ isWord }) => isWord)) && {
      signature: '= a:any b:any -> bool',
      ...MODERN_EQ,
      ...alikeVariant(args),
    },
};
