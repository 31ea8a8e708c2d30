/** What the checker has found, and how it is shown. */
import type { Doubt } from '../../runtime/cautions';
import { formatDiagnosis } from '../../runtime/diagnosis';
import type { Interpreter } from '../../runtime/interpreter';
import type { Place } from '../../syntax/place';
import { USAGE_STATUS } from '../command-line';

export interface Finding {
  readonly place: Place;
  readonly message: string;
  /** The code can only be a mistake. Otherwise this is a warning. */
  readonly isCertain: boolean;
}

export type Report = (place: Place | undefined, doubt: Doubt | false | undefined) => void;

/** A mistake ends the command before anything has run. */
export function showFindings(vm: Interpreter, findings: readonly Finding[]): void {
  const mistakes = findings.filter(({ isCertain }) => isCertain);
  for (const { message, place } of mistakes) vm.streams.warn(formatDiagnosis({ message, place, trace: [] }));
  if (mistakes.length > 0) vm.exit(USAGE_STATUS);
  for (const { place, message } of findings) vm.warnAt(place, message);
}
