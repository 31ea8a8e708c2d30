import type { Output } from '../io/output';
import { display } from '../syntax/printer';
import { isSmallCount } from '../text/spans/scratch';
import type { Value } from '../values/values';

/** Prints a value in a line loop, among the spans that are waiting to be written. */
export function writeValue(output: Output, value: Value): void {
  if (typeof value === 'number' && isSmallCount(value)) output.writeCount(value);
  else output.writeAmongSpans(typeof value === 'string' ? value : display(value));
}
