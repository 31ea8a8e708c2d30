/** The span forms of `format` and `printf`, for a constant template: it is taken apart when the call is compiled. */
import { formatValue } from '../../../formats/printf/format';
import { cachedTemplate, type Directive, type PrintfTemplate } from '../../../formats/printf/template';
import { Fault } from '../../../os/fault';
import type { Interpreter } from '../../../runtime/interpreter';
import { numberIn } from '../../../runtime/modern/numerals';
import { displayModern } from '../../../runtime/modern/showing';
import {
  type Argument,
  Holds,
  type Namer,
  type Operand,
  rangeOf,
  type SpanForm,
  valueIn,
} from '../../../runtime/traits';
import { arena, found } from '../../../text/spans/arena';
import { isAsciiSpan } from '../../../text/spans/reading';
import {
  beginText,
  countDigits,
  isSmallCount,
  keepText,
  NO_ROOM,
  putDigits,
  putRepeated,
  putSpan,
  putText,
} from '../../../text/spans/scratch';
import { Real, type Value } from '../../../values/values';
import { ifSpan } from '../strings/spans';

const SPACE = 32;
const ZERO = 48;

function templateIfGood(text: Value | undefined): PrintfTemplate | undefined {
  try {
    return typeof text === 'string' ? cachedTemplate(text) : undefined;
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}

/** Undefined unless the template is a good one that takes just these values, and no width or precision from them. */
function templateFor([template, ...values]: readonly Argument[]): PrintfTemplate | undefined {
  const parsed = templateIfGood(template.constant);
  return parsed?.valueCount === values.length && parsed.directives.length === values.length ? parsed : undefined;
}

/** The template is argument 0. */
export function numbersIn(template: Value): boolean[] {
  const uses = (templateIfGood(template)?.directives ?? []).flatMap((directive) => [
    ...[directive.takesWidth, directive.takesPrecision].filter(Boolean),
    takesNumber(directive),
  ]);
  return [false, ...uses];
}

function takesNumber({ conversion }: Directive): boolean {
  return conversion !== 's' && conversion !== 'c';
}

/** The values as modern rules give them to a template: a numeral where it takes a number, and JSON for a table. */
export function modernValues(vm: Interpreter, template: string, values: readonly Value[]): readonly Value[] {
  let numbers: boolean[] | undefined;
  return values.map((value, index) => {
    if (typeof value === 'number' || value instanceof Real) return value;
    if ((numbers ??= numbersIn(template))[index + 1])
      return typeof value === 'string' ? (numberIn(vm, value) ?? value) : value;
    return typeof value === 'object' ? displayModern(vm, value) : value;
  });
}

function putPadded(at: number, directive: Directive, start: number, end: number): number {
  const { width, precision, alignsLeft } = directive;
  const cut = precision >= 0 && end - start > precision ? start + precision : end;
  if ((width > 0 || cut < end) && !isAsciiSpan(start, cut)) return putValue(at, directive, arena.textOf(start, end));
  end = cut;
  const padding = width - (end - start);
  return alignsLeft
    ? putRepeated(putSpan(at, start, end), SPACE, padding)
    : putSpan(putRepeated(at, SPACE, padding), start, end);
}

/** It declines what the two sets of rules treat differently. */
function putValue(at: number, directive: Directive, value: Value): number {
  const isUsual =
    typeof value === 'string' ? !takesNumber(directive) : typeof value !== 'object' || value instanceof Real;
  if (!isUsual || at === NO_ROOM) return NO_ROOM;
  return putText(at, typeof value === 'string' && isBareText(directive) ? value : formatValue(directive, value));
}

function putCount(at: number, directive: Directive, value: Value): number {
  if (typeof value !== 'number' || !isSmallCount(value)) return putValue(at, directive, value);
  return putDigits(
    putRepeated(at, directive.padsWithZeros ? ZERO : SPACE, directive.width - countDigits(value)),
    value,
  );
}

function putDirective(directive: Directive, operand: Operand, name: Namer): string {
  const { conversion, alignsLeft, plus, precision, width } = directive;
  const { constant } = operand;
  if (conversion === 'c' && width === 0 && typeof constant === 'number' && constant >= 0 && constant < 0x80)
    return `${name(putRepeated, 'putRepeated')}(r, ${constant}, 1)`;
  const args = `r, ${name(directive, 'directive')}`;
  const isPlainCount = conversion === 'd' && !alignsLeft && plus === '' && precision < 0;
  const value = `${isPlainCount ? name(putCount, 'putCount') : name(putValue, 'putValue')}(${args}, ${valueIn(operand)})`;
  return conversion === 's'
    ? ifSpan(operand, `${name(putPadded, 'putPadded')}(${args}, ${rangeOf(operand)})`, value)
    : value;
}

function isBareText({ conversion, width, precision }: Directive): boolean {
  return conversion === 's' && width === 0 && precision < 0;
}

function putLiteral(text: string, name: Namer): string[] {
  return text ? [`${name(putText, 'putText')}(r, ${name(text, 'text')})`] : [];
}

/** The steps that build the text as far as the end of the last directive. */
function stepsOf(directives: readonly Directive[], operands: readonly Operand[], name: Namer): string[] {
  return directives.flatMap((directive, index) => [
    ...putLiteral(directive.before, name),
    putDirective(directive, operands[index + 1], name),
  ]);
}

function built(steps: readonly string[], name: Namer): string {
  const all = [`${name(beginText, 'beginText')}()`, ...steps];
  return `(${all.map((step) => `r = ${step}`).join(', ')}, ${name(keepText, 'keepText')}(r))`;
}

function formatted(operands: readonly Operand[], name: Namer): string {
  const { directives, tail } = templateFor(operands)!;
  return built([...stepsOf(directives, operands, name), ...putLiteral(tail, name)], name);
}

function printFound(vm: Interpreter): number {
  vm.streams.stdout.writeSpan(found.start, found.end);
  return 1;
}

function printFoundAndRest(vm: Interpreter, start: number, end: number, tail: string): number {
  const { stdout } = vm.streams;
  stdout.writeSpan(found.start, found.end);
  stdout.writeSpan(start, end);
  stdout.writeAmongSpans(tail);
  return 1;
}

/** A last `%s` is often the whole line, so a span there is written from where it is. */
function printed(operands: readonly Operand[], name: Namer): string {
  const { directives, tail } = templateFor(operands)!;
  const [last, operand] = [directives.at(-1), operands.at(-1)!];
  if (!last || !isBareText(last) || !((operand.holds ?? 0) & Holds.Span))
    return `${formatted(operands, name)} && ${name(printFound, 'printFound')}(vm)`;
  const steps = stepsOf(directives, operands, name);
  steps.push(ifSpan(operand, 'r', steps.pop()!));
  const rest = (range: string): string =>
    `${name(printFoundAndRest, 'printRest')}(vm, ${range}, ${name(tail, 'text')})`;
  return `${built(steps, name)} && (${ifSpan(operand, rest(rangeOf(operand)), rest('0, 0'))})`;
}

export const FORMATTING: SpanForm = {
  gives: Holds.Span,
  fits: (args) => templateFor(args) !== undefined,
  write: (operands, name) => ({ js: formatted(operands, name) }),
};

export const PRINTING_FORMATTED: SpanForm = {
  gives: Holds.Value,
  fits: FORMATTING.fits,
  write: (operands, name) => ({ js: printed(operands, name) }),
};
