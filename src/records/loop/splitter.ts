/** How lines that a pattern separates, and records that may hold line ends, are cut into fields. */
import { Fault } from '../../os/fault';
import { cachedPattern } from '../../regex/cache';
import { PatternFields } from '../../regex/fields';
import { UsageFault } from '../../runtime/errors';
import { Fields } from '../../text/fields';
import type { InputPlan } from '../record-reader';
import type { LoopOptions } from './options';

export function splitterFor(split: LoopOptions['split'], { separator, records }: InputPlan): Fields {
  try {
    if (split?.flag === '--split') return new PatternFields(cachedPattern(split.pattern, { perl: true }));
    if (split)
      return new PatternFields(
        cachedPattern(records === 'paragraphs' ? `\\r?\\n|${split.pattern}` : split.pattern, { modern: true }),
      );
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    throw new UsageFault(`${split!.flag}: ${error.message}`);
  }
  if (separator === undefined) return new PatternFields(cachedPattern('[ \\t\\r\\n]+'), ' ', true);
  if (records !== 'paragraphs') return new Fields(separator);
  // As in awk, each line of a paragraph starts a field.
  return new PatternFields(cachedPattern(`\\r?\\n|${separator.replace(/[$()*+.?[\\^{|]/g, '\\$&')}`), separator);
}
