/** What the first bytes of a file show of it as a table. */
import type { Input } from '../../io/input';
import { judgeStart, type Start } from '../format';
import type { Choices, SourceContext } from '../records';
import { countNamed } from './ambiguities';
import type { Form } from './form';
import { findLayout, SEPARATOR_LINE } from './layout';

const WHOLLY_QUOTED = /(?:^|\t)"[^\t\n]*"(?:[\t\r\n]|$)/m;
/** UTF-16 with no byte-order mark. The reader says so. */
const HAS_NULS = /^[^]?\0/;

/** The text from the first line that is neither empty nor starts with `#`, or from the last that does. */
function belowComments({ text, isFinal }: Start): string | undefined {
  const lines = /[\r\n]*#[^\r\n]*|[\r\n]+/y;
  let end = 0;
  while (lines.test(text)) end = lines.lastIndex;
  return end < text.length ? text.slice(end) : isFinal ? text : undefined;
}

/** Whether it has a separator, or is the one column that the code names. */
export function showsTable(start: Start, { separator, header, comment, demand }: Choices): boolean | undefined {
  const { isFinal } = start;
  if (separator !== undefined || header !== undefined || HAS_NULS.test(start.text)) return true;
  const text = belowComments(start);
  if (text === undefined || (!isFinal && !/[\r\n]/.test(text))) return undefined;
  if (text.trim() === '' || SEPARATOR_LINE.test(text)) return true;
  const firstLines = [start.text, text].map((each) => /[^\r\n]+/.exec(each)![0].replace(/^"(.*)"$/, '$1'));
  if (countNamed(firstLines, demand) > 0) return true;
  const layout = findLayout(text, isFinal, { comment });
  if (!layout) return undefined;
  const { rows, offset } = layout;
  const split = rows.filter(({ length }) => length > 1).length;
  return layout.header.length > 1 && (rows.length === 0 ? offset === 0 : 2 * split >= rows.length);
}

/** Files are called `.tsv` that have quoted cells, or even commas. */
export function formOfTsv(input: Input, around: SourceContext): Omit<Form, 'basis'> {
  const text = judgeStart(input, (start) => {
    const below = belowComments(start);
    return start.isFinal || /[\r\n]/.test(below ?? '') ? below : undefined;
  });
  const [first] = /[^\r\n]*/.exec(text)!;
  if (/[,;]/.test(first) && !text.includes('\t')) return { spelling: 'csv' };
  if (WHOLLY_QUOTED.test(first)) return { spelling: 'csv', separator: '\t' };
  if (WHOLLY_QUOTED.test(text))
    around.warn('quotes-in-tsv', 1, 'the quotes around cells are read as text, as with --tsv; --csv removes them');
  return { spelling: 'tsv' };
}
