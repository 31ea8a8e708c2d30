/** Writes the cells of a row that a loop holds as the fields of a line, without its end. */
import { addByte, addFound, NO_RANGES, type Output } from '../../io/output';
import { beginText, keepText, putText } from '../../text/spans/scratch';
import { cellOf } from '../../values/drafts';
import { opened, type RecordIndex } from '../../values/spans';
import { Real, type Value } from '../../values/values';
import { cellAsSpan } from '../spreading';

/** False, with nothing written, if a cell is more than text or a number. */
export function writeHeldFields(
  output: Output,
  records: RecordIndex,
  node: number,
  separator: string,
  textOf: (value: Value) => string,
): boolean {
  const origins = records.open(node)?.origins;
  const { base, node: baseNode, own } = opened;
  let at = origins ? output.claimRanges(2 * origins.length) : NO_RANGES;
  if (at === NO_RANGES) return false;
  for (let index = 0; index < origins!.length; index++) {
    if (index > 0 && separator.length === 1) at = addByte(at, separator.charCodeAt(0));
    else if (index > 0 && !keepText(putText(beginText(), separator))) return false;
    else if (index > 0) at = addFound(at);
    const held = cellOf(origins![index], base, baseNode, own);
    if ((typeof held === 'object' && !(held instanceof Real)) || !cellAsSpan(held, textOf)) return false;
    at = addFound(at);
  }
  output.takeRanges(at);
  return true;
}
