/** A warning about code, and when it is shown. */
import type { InputFormat } from '../../formats';
import type { Doubt } from '../../runtime/cautions';
import type { Interpreter } from '../../runtime/interpreter';
import type { Place } from '../../syntax/place';

export interface Warning extends Doubt {
  readonly place: Place;
  /** It explains why nothing was printed, so it is given at the end, unless an error has explained that. */
  readonly isLast?: boolean;
}

export type Report = (place: Place | undefined, doubt: Omit<Warning, 'place'> | string | false | undefined) => void;

/** Returns those that depend on the format of the input, if that is not known yet. */
export function showWarnings(vm: Interpreter, warnings: readonly Warning[], format?: InputFormat): Warning[] {
  const isJson = format && format.startsWith('json');
  for (const { place, message, ifJson } of warnings)
    if (ifJson === undefined || ifJson === isJson) vm.warnAt(place, message);
  return format ? [] : warnings.filter(({ ifJson }) => ifJson !== undefined);
}
