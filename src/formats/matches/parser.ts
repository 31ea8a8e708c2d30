/** A row of the named groups of a line's first match. A group that took no part is missing. */
import type { Input } from '../../io/input';
import { area } from '../../text/spans/arena';
import { FieldWriter } from '../lines/writer';
import type { LineParser } from '../parsed-lines/cells';
import { fixedColumns } from '../parsed-lines/fixed-columns';
import { ParsedLineSource } from '../parsed-lines/source';
import type { Rewriting } from '../parsed-lines/writer';
import type { SourceContext } from '../records';

const REWRITING: Rewriting = { writer: (destination) => new FieldWriter(destination, false) };

export function openMatches(input: Input, around: SourceContext): ParsedLineSource {
  const { groupNames, searcher } = around.choices.match!;
  const layout = fixedColumns([...groupNames.keys()]);
  const groups = [...groupNames.values()];
  const parse: LineParser['parse'] = (text, start, end, cells) => {
    if ((text === area && !searcher.testSpan(start, end)) || !searcher.searchWithGroups(text.bytes, start, end))
      return false;
    const { spans } = searcher;
    for (let at = 0; at < groups.length; at++)
      cells.put(at, Math.max(spans[2 * groups[at]], 0), spans[2 * groups[at]] < 0 ? 0 : spans[2 * groups[at] + 1]);
    cells.layout = layout;
    return true;
  };
  return new ParsedLineSource(input, around, { parse }, REWRITING);
}
