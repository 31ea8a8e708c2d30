/** Turns whatever was thrown into a diagnostic, with its place and the calls that were under way. */
import { Fault, InputFault } from '../os/fault';
import { toBytes } from '../os/process';
import { describePlace } from '../syntax/place';
import { excerpt } from '../syntax/printer';
import { SyntaxFault } from '../syntax/reader';
import type { Activation } from './code-map';
import { type Diagnostic, formatDiagnostic } from './diagnostic';
import { DataFault, Interrupted, isError, isTooDeep, Jump, ProgramFault, TooDeep, UnboundName } from './errors';
import type { Interpreter } from './interpreter';
import { advice, notesFor } from './notes';

/** An error that happened in another process. */
export class Relayed extends ProgramFault {
  constructor(readonly diagnostic: Diagnostic) {
    super(diagnostic.message);
  }
}

const TRACE_LENGTH = 8;

/** The library function that the program called, then the built-in that failed. */
function culprits(activations: readonly Activation[]): string[] {
  const firstOwn = activations.findIndex(({ routine }) => routine.owner === 'program');
  const inLibrary = firstOwn < 0 ? activations : activations.slice(0, firstOwn);
  const called = inLibrary.findLast(({ routine }) => routine.owner === 'public');
  const innermost = inLibrary[0]?.routine.owner === 'public' ? inLibrary[0] : undefined;
  const names = new Set([called?.routine.name, innermost?.routine.name, activations[0]?.mark?.builtin]);
  return [...names].filter((name) => name !== undefined);
}

function messageOf(vm: Interpreter, error: Error, message: string, activations: readonly Activation[]): string {
  const named = (cause: string): string => [...culprits(activations), cause].join(': ');
  if (error instanceof SyntaxFault) return `syntax error: ${message}`;
  if (error instanceof UnboundName) {
    const { name } = error.symbol;
    if (vm.loopNames?.assigned.has(error.symbol)) return advice().unsetMessage(name);
    return advice().unboundMessage(
      name,
      [...(activations[0]?.mark?.locals?.() ?? []), ...vm.boundNames()],
      vm.globals.loop,
    );
  }
  if (error instanceof Interrupted) return message;
  if (error instanceof Fault) return error instanceof ProgramFault ? message : named(message);
  if (!isError(error)) return toBytes(`internal error: ${message}`);
  if (isTooDeep(error)) return new TooDeep().message;
  return named(
    `the result is too large (${error instanceof RangeError ? message.toLowerCase() : 'invalid string length'})`,
  );
}

function traceOf(own: readonly Activation[], most = TRACE_LENGTH): string[] {
  const lines: string[] = [];
  for (let index = 0; index + 1 < own.length; index++) {
    const { name } = own[index].routine;
    if (name !== undefined) lines.push(`in ${name}, called at ${describePlace(own[index + 1].mark!.place!)}`);
  }
  const distinct = lines.filter((line, index) => line !== lines[index - 1]).slice(0, most);
  return distinct.length < lines.length ? [...distinct, '...'] : distinct;
}

/** For SIGQUIT. */
export function describeCalls(vm: Interpreter): string {
  const own = vm.codeMap
    .activations(new Fault(''), true)
    .filter(({ routine, mark }) => routine.owner === 'program' && mark?.place);
  const notes = [...traceOf(own, Infinity), ...(vm.inputPosition ? [`while reading ${vm.inputPosition}`] : [])];
  const place = own[0]?.mark?.place ?? vm.place;
  return formatDiagnostic({ rule: 'quit', severity: 'error', message: 'SIGQUIT came here', place, notes });
}

/** `knownInput` is a place in the input that the caller will give, so that the message need not. */
export function diagnose(vm: Interpreter, thrown: unknown, knownInput?: string): Diagnostic {
  const severity = 'error';
  if (thrown instanceof Relayed) return thrown.diagnostic;
  if (thrown instanceof Jump) {
    const message =
      thrown.kind === 'throw'
        ? `throw: no catch is waiting for ${excerpt(thrown.value)}`
        : `${thrown.kind}: not inside a loop`;
    return { rule: 'stray-jump', severity, message, place: thrown.place ?? vm.place };
  }
  const error = thrown instanceof Error ? thrown : new Error(String(thrown));
  if (error instanceof DataFault) return { rule: 'bad-input', severity, message: error.message };
  const activations = vm.codeMap.activations(error);
  const own = activations.filter(({ routine, mark }) => routine.owner === 'program' && mark?.place);
  const stated = error instanceof SyntaxFault || error instanceof UnboundName ? error.place : undefined;
  const input = error instanceof InputFault ? error : undefined;
  const position = vm.inputPosition && vm.inputPosition !== input?.input ? [`while reading ${vm.inputPosition}`] : [];
  return {
    rule: error instanceof SyntaxFault ? 'syntax' : error instanceof UnboundName ? 'unbound-name' : 'run-time-error',
    severity,
    message: messageOf(vm, error, input && input.input === knownInput ? input.reason : error.message, activations),
    place: stated ?? own[0]?.mark?.place ?? vm.place,
    notes: [...notesFor(vm, error, culprits(activations)[0]), ...traceOf(own), ...position],
  };
}
