/** Turns whatever was thrown into a message, a place and a call trace. */
import { Fault } from '../os/fault';
import { toBytes } from '../os/process';
import { describePlace, type Place, positionOf } from '../syntax/place';
import { excerpt, visible } from '../syntax/printer';
import { SyntaxFault } from '../syntax/reader';
import { countCharacters } from '../text/utf8-strings';
import type { Activation } from './code-map';
import { DataFault, Interrupted, isError, Jump, ProgramFault, UnboundName } from './errors';
import { advice, hintsFor } from './hints';
import type { Interpreter } from './interpreter';

export interface Diagnosis {
  readonly message: string;
  readonly place: Place | undefined;
  readonly trace: readonly string[];
}

/** An error that happened in another process. */
export class Relayed extends ProgramFault {
  constructor(readonly diagnosis: Diagnosis) {
    super(diagnosis.message);
  }
}

const TRACE_LENGTH = 8;
const LINE_WIDTH = 160;
export const TOO_DEEP = 'calls are nested too deeply (out of stack)';

export function isTooDeep(thrown: unknown): boolean {
  return (
    isError(thrown) &&
    (thrown.message === TOO_DEEP || (thrown instanceof RangeError && thrown.message.includes('call stack')))
  );
}

/** The library function that the program called, then the built-in that failed. */
function culprits(activations: readonly Activation[]): string[] {
  const firstOwn = activations.findIndex(({ routine }) => routine.owner === 'program');
  const inLibrary = firstOwn < 0 ? activations : activations.slice(0, firstOwn);
  const called = inLibrary.findLast(({ routine }) => routine.owner === 'public');
  const innermost = inLibrary[0]?.routine.owner === 'public' ? inLibrary[0] : undefined;
  const names = new Set([called?.routine.name, innermost?.routine.name, activations[0]?.mark?.builtin]);
  return [...names].filter((name) => name !== undefined);
}

function messageOf(vm: Interpreter, error: Error, activations: readonly Activation[]): string {
  const { message } = error;
  const named = (cause: string): string => [...culprits(activations), cause].join(': ');
  if (error instanceof SyntaxFault) return `syntax error: ${message}`;
  if (error instanceof UnboundName) {
    const { name } = error.symbol;
    if (vm.loopNames?.isSet(error.symbol)) return advice().unsetMessage(name);
    return advice().unboundMessage(name, [...(activations[0]?.mark?.locals?.() ?? []), ...vm.boundNames()], vm.loop);
  }
  if (error instanceof Interrupted) return message;
  if (error instanceof Fault) return error instanceof ProgramFault ? message : named(message);
  if (!isError(error)) return toBytes(`internal error: ${message}`);
  if (isTooDeep(error)) return TOO_DEEP;
  return named(
    `the result is too large (${error instanceof RangeError ? message.toLowerCase() : 'invalid string length'})`,
  );
}

function traceOf(own: readonly Activation[]): string[] {
  const lines: string[] = [];
  for (let index = 0; index + 1 < own.length; index++) {
    const { name } = own[index].routine;
    if (name !== undefined) lines.push(`in ${name}, called at ${describePlace(own[index + 1].mark!.place!)}`);
  }
  const distinct = lines.filter((line, index) => line !== lines[index - 1]).slice(0, TRACE_LENGTH);
  return distinct.length < lines.length ? [...distinct, '...'] : distinct;
}

export function diagnose(vm: Interpreter, thrown: unknown): Diagnosis {
  if (thrown instanceof Relayed) return thrown.diagnosis;
  if (thrown instanceof Jump) {
    const message =
      thrown.kind === 'throw'
        ? `throw: no catch is waiting for ${excerpt(thrown.value)}`
        : `${thrown.kind}: not inside a loop`;
    return { message, place: thrown.place ?? vm.place, trace: [] };
  }
  const error = thrown instanceof Error ? thrown : new Error(String(thrown));
  if (error instanceof DataFault) return { message: error.message, place: undefined, trace: [] };
  const activations = vm.codeMap.activations(error);
  const own = activations.filter(({ routine, mark }) => routine.owner === 'program' && mark?.place);
  const stated = error instanceof SyntaxFault || error instanceof UnboundName ? error.place : undefined;
  const place = stated ?? own[0]?.mark?.place ?? vm.place;
  const message = messageOf(vm, error, activations);
  const lacksPosition = vm.inputPosition && !message.includes(`${vm.inputPosition}: `);
  const position = lacksPosition ? [`while reading ${vm.inputPosition}`] : [];
  return { message, place, trace: [...hintsFor(vm, error, culprits(activations)[0]), ...traceOf(own), ...position] };
}

function quoteLine(place: Place): string {
  const { line, lineText, before } = positionOf(place);
  const start = before.length > LINE_WIDTH - 40 ? before.length - 40 : 0;
  const shown = (text: string): string => visible(text.replaceAll('\t', ' '));
  const gutter = String(line).padStart(5);
  const caret = `${' '.repeat(countCharacters(shown(before.slice(start))))}^`;
  return `${gutter} | ${shown(lineText.slice(start, start + LINE_WIDTH))}\n${' '.repeat(gutter.length)} | ${caret}\n`;
}

/** The report that goes to stderr. */
export function formatDiagnosis({ message, place, trace }: Diagnosis): string {
  if (!place) return `munger: ${message}\n`;
  return `${describePlace(place)}: ${message}\n${quoteLine(place)}${trace.map((line) => `  ${line}\n`).join('')}`;
}
