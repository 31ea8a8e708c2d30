/** `eq` and its kin under the two sets of rules, inline and on spans. */
import { readSimple } from '../../../formats/numerals/number';
import { RecordContexts } from '../../../records/contexts';
import { originOf } from '../../../records/field-numbers';
import type { ModernForm, Written } from '../../../runtime/declare';
import type { Interpreter } from '../../../runtime/interpreter';
import { areAlike, isFieldAlike } from '../../../runtime/modern/comparing';
import { isMissingSpan, mayStartNumeral, numberIn } from '../../../runtime/modern/numerals';
import { spanForm } from '../../../runtime/span-form';
import type { Operand } from '../../../runtime/traits';
import { bytes } from '../../../text/spans/arena';
import { areSame, isText } from '../../../text/spans/reading';
import { isEqual } from '../../../values/lists';
import { compareNumbers, isNumeric } from '../../../values/numbers';
import { Opaque, Pair, Real, Sym, type Value } from '../../../values/values';

export function inlineEq([a, b]: readonly Operand[]): Operand {
  const isExact = [a, b].some(({ type, constant }) => type || (constant !== undefined && !(constant instanceof Real)));
  return {
    js: `${a.js} === ${b.js}${isExact ? '' : ` || (typeof ${a.js} === "object" && isEq(${a.js}, ${b.js}))`}`,
    type: 'bool',
  };
}

/** Whether a constant equals nothing but itself under modern rules too. */
function isPlain(constant: Value | undefined): boolean {
  if (typeof constant === 'string') return constant === '' || !mayStartNumeral(constant.charCodeAt(0));
  return constant !== undefined && !isNumeric(constant);
}

function inlineAlike([a, b]: readonly Operand[]): Operand {
  if (isPlain(a.constant) || isPlain(b.constant)) return inlineEq([a, b]);
  const mayBeAlike = `typeof ${a.js} !== typeof ${b.js} || typeof ${a.js} === "object"`;
  return { js: `${a.js} === ${b.js} || ((${mayBeAlike}) && areAlike(vm, ${a.js}, ${b.js}))`, type: 'bool' };
}

export function isSpanAlike(
  vm: Interpreter,
  start: number,
  end: number,
  other: Value | undefined,
): boolean | undefined {
  if (typeof other === 'string') return isText(start, end, other);
  if (!isNumeric(other!) || isMissingSpan(vm, start, end) || !mayStartNumeral(bytes[start])) return false;
  const number = readSimple(bytes, start, end);
  return number === undefined ? undefined : compareNumbers(number, other) === 0;
}

const BOTH_SPANS = spanForm('span span', (_, start, end, other, otherEnd) => areSame(start, end, other, otherEnd));
const CONTAINERS = [
  spanForm('pieces value', (_, _first, _end, other) => (other instanceof Pair ? undefined : false)),
  spanForm('record value', (_, _records, _node, other) => (other instanceof Opaque ? undefined : false)),
];

export const EQUAL_SPANS = [
  BOTH_SPANS,
  spanForm('span value', (_, start, end, other) => typeof other === 'string' && isText(start, end, other)),
  spanForm('value span', (_, other, start, end) => typeof other === 'string' && isText(start, end, other)),
  ...CONTAINERS,
];

const ALIKE_SPANS = [
  BOTH_SPANS,
  spanForm('span value', isSpanAlike),
  spanForm('value span', (vm, other, start, end) => isSpanAlike(vm, start, end, other)),
  ...CONTAINERS,
];

export function areEqualAlike(vm: Interpreter, a: Value, b: Value): boolean {
  return a instanceof Pair ? isEqual(a, b, (x, y) => areAlike(vm, x, y)) : areAlike(vm, a, b);
}

export function isFieldEqual(vm: Interpreter, field: Value, other: Value): boolean {
  return isFieldAlike(vm, field, other, !vm.state(RecordContexts).reader?.areCellsUntyped);
}

function isFieldSpanAlike(vm: Interpreter, start: number, end: number, other: Value | undefined): boolean | undefined {
  if (other === '') return isMissingSpan(vm, start, end);
  return other === null || other instanceof Sym ? undefined : isSpanAlike(vm, start, end, other);
}

const FIELD_SPANS = spanForm(
  'span span',
  (vm, start, end, other, otherEnd) =>
    areSame(start, end, other, otherEnd) || (vm.nullTexts.length > 0 ? undefined : false),
);

/** By the position of the field. */
const BESIDE_FIELD: readonly ModernForm[] = [
  {
    body: (vm, a: Value, b: Value) => areEqualAlike(vm, a, b) || isFieldEqual(vm, a, b),
    inline: undefined,
    spans: [FIELD_SPANS, spanForm('span value', isFieldSpanAlike), ...CONTAINERS],
  },
  {
    body: (vm, a: Value, b: Value) => areEqualAlike(vm, a, b) || isFieldEqual(vm, b, a),
    inline: undefined,
    spans: [FIELD_SPANS, spanForm('value span', (vm, other, start, end) => isFieldSpanAlike(vm, start, end, other))],
  },
];

/** Only beside these can a field be missing, or be one of JSON's words in another form. */
function mayBeWord({ constant, isNumber }: Written): boolean {
  if (constant === 0 || constant === 1) return true;
  return !isNumber && (typeof constant !== 'string' || /^(?:true|false|)$/.test(constant));
}

export function alikeVariant(args: readonly Written[]): ModernForm {
  const field = args.findIndex(({ isField }, at) => isField && mayBeWord(args[1 - at]));
  const form = BESIDE_FIELD[field] ?? {};
  if (args.some(({ constant }) => isPlain(constant)) || !args.some(({ column }) => column)) return form;
  // Beside a number, a cell goes by the decimal mark of its own column.
  const read = (vm: Interpreter, value: Value, at: number, other: Value): Value =>
    typeof value === 'string' && isNumeric(other)
      ? (numberIn(vm, value, originOf(vm, value, args[at].column)) ?? value)
      : value;
  const alike = (form.body ?? areEqualAlike) as typeof areEqualAlike;
  return {
    ...form,
    inline: undefined,
    body: (vm, a: Value, b: Value) => alike(vm, read(vm, a, 0, b), read(vm, b, 1, a)),
  };
}

export const MODERN_EQ = { body: areAlike, inline: inlineAlike, spans: ALIKE_SPANS, variant: alikeVariant };
