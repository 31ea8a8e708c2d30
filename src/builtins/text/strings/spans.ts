/** The span forms of the built-ins that take any number of values and print them, or make one text of them. */
import type { Output } from '../../../io/output';
import type { Interpreter } from '../../../runtime/interpreter';
import { displayModern } from '../../../runtime/modern/showing';
import { writeValue } from '../../../runtime/span-output';
import { Holds, type Namer, type Operand, rangeOf, type SpanForm, valueIn } from '../../../runtime/traits';
import { display } from '../../../syntax/printer';
import { found } from '../../../text/spans/arena';
import { countInSpan } from '../../../text/spans/characters';
import { isList } from '../../../values/lists';
import type { RecordIndex } from '../../../values/spans';
import { Opaque, type Value } from '../../../values/values';
import * as scratch from '../../../text/spans/scratch';

const NEWLINE = 10;

/** An expression that does one thing if the operand is a span, and another if not. */
export function ifSpan(operand: Operand, withSpan: string, otherwise: string): string {
  return (operand.holds ?? 0) & Holds.Span ? `${operand.js} === true ? ${withSpan} : ${otherwise}` : otherwise;
}

const isOneByte = (value: Value | undefined): value is string => typeof value === 'string' && /^[\0-\x7f]$/.test(value);

export function writeModern(vm: Interpreter, output: Output, value: Value): void {
  writeValue(output, typeof value === 'object' ? displayModern(vm, value) : value);
}

function writeRecord(output: Output, records: RecordIndex, node: number): boolean {
  if (!records.compact(node)) return false;
  output.writeSpan(found.start, found.end);
  return true;
}

function writingValue(operand: Operand, name: Namer, isModern: boolean | undefined): string {
  if (!isModern || operand.type) return `${name(writeValue, 'writeValue')}(r, ${valueIn(operand)})`;
  const { js, holds = 0 } = operand;
  const ofValue = `${name(writeModern, 'writeModern')}(vm, r, ${valueIn(operand)})`;
  if (!(holds & Holds.Record)) return ofValue;
  return `${js} instanceof RecordIndex && ${name(writeRecord, 'writeRecord')}(r, ${js}, ${js}_start) || ${ofValue}`;
}

export function printing(endsLine: boolean): SpanForm {
  const step = (operand: Operand, name: Namer, isModern: boolean | undefined): string =>
    isOneByte(operand.constant)
      ? `r.writeByte(${operand.constant.charCodeAt(0)})`
      : ifSpan(operand, `r.writeSpan(${rangeOf(operand)})`, writingValue(operand, name, isModern));
  return {
    gives: Holds.Value,
    isCertain: true,
    fits: () => true,
    write(operands, name, _, isModern) {
      const steps = [
        ...operands.map((operand) => step(operand, name, isModern)),
        ...(endsLine ? [`r.writeByte(${NEWLINE})`] : []),
      ];
      return { js: `(${['r = vm.streams.stdout', ...steps, 1].join(', ')})` };
    },
  };
}

function putString(at: number, value: Value): number {
  return typeof value === 'string' ? scratch.putText(at, value) : scratch.NO_ROOM;
}

/** It declines for what is no number, symbol or string. */
export function putAtom(at: number, value: Value): number {
  if (typeof value === 'string') return scratch.putText(at, value);
  if (typeof value === 'number' && scratch.isSmallCount(value)) return scratch.putDigits(at, value);
  return isList(value) || value instanceof Opaque ? scratch.NO_ROOM : scratch.putText(at, display(value));
}

/** Builds the parts in the arena, with the text that `separator` is an expression for between them. */
function joined(parts: readonly Operand[], separator: string | undefined, takesAtoms: boolean, name: Namer): string {
  const call = (helper: keyof typeof scratch, args: string): string => `${name(scratch[helper], helper)}(${args})`;
  const steps = parts.map((part, index) => {
    const at = index === 0 ? call('beginText', '') : separator ? call('putText', `r, ${separator}`) : 'r';
    if (isOneByte(part.constant)) return `r = ${call('putByte', `${at}, ${part.constant.charCodeAt(0)}`)}`;
    const span = index === 0 ? call('beginWithSpan', rangeOf(part)) : call('putSpan', `${at}, ${rangeOf(part)}`);
    const value = takesAtoms
      ? `${name(putAtom, 'putAtom')}(${at}, ${valueIn(part)})`
      : `${name(putString, 'putString')}(${at}, ${part.js})`;
    const pieces = (): string =>
      `${part.js} === false ? ${call('putPieces', `${at}, ${rangeOf(part)}, ${separator ?? '""'}`)} : ${value}`;
    return `r = ${ifSpan(part, span, !takesAtoms && (part.holds ?? 0) & Holds.Pieces ? pieces() : value)}`;
  });
  return `(${steps.join(', ')}, ${call('keepText', 'r')})`;
}

/** The test for ASCII is written in place, since V8 inlines only so much into one loop. */
export const COUNTING_CHARACTERS: SpanForm = {
  gives: Holds.Value,
  fits: ([{ holds = 0 }]) => !!(holds & Holds.Span),
  write: ([text], name) => ({
    conditions: [`${text.js} === true`],
    js: `(${text.js}_end <= arena.asciiEnd ? ${text.js}_end - ${text.js}_start : ${name(countInSpan, 'countInSpan')}(${rangeOf(text)}))`,
  }),
};

export const CONCATENATING: SpanForm = {
  gives: Holds.Span,
  fits: (args) => args.some(({ holds }) => holds),
  write: (operands, name) => ({ js: joined(operands, undefined, false, name) }),
};

export const JOINING: SpanForm = {
  ...CONCATENATING,
  write: ([separator, ...parts], name) => ({
    conditions: [`typeof ${separator.js} === "string"`],
    js: joined(parts, separator.js, false, name),
  }),
};

export const STRINGIFYING: SpanForm = {
  gives: Holds.Span,
  fits: (args) => args.length > 0,
  write: (operands, name) => ({ js: joined(operands, undefined, true, name) }),
};
