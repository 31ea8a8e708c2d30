/** Reads what lies above a CSV file's header: comments, a line of `sep=`, and titles. */
import { Fault } from '../../os/fault';
import { excerpt } from '../../syntax/printer';
import type { Surroundings } from '../records';
import { hasSecondHeader, isSurelyHeader, looksLikeData } from './doubts';
import { findLayout, type Layout, type Rules } from './layout';
import type { CsvReader } from './reader';
import { checkSeparator, countLineBreaks } from './scanner';

const SEPARATOR_LINE = /^("?)sep=([^"\r\n])\1[,;\t]*(?:\r\n?|\n|$)/i;
const BARE_COMMENT = /^#[^ \r\n]/;

export class Preamble {
  text = '';
  readonly layout: Layout;
  private readonly rules: Rules;

  /** Afterwards the reader is at the header, or at the first row if there is none. */
  constructor(
    private readonly reader: CsvReader,
    private readonly around: Surroundings,
    isTsv: boolean,
  ) {
    const { header, comment, separator = isTsv ? '\t' : undefined } = around.choices;
    this.rules = {
      separator: separator && checkSeparator(separator),
      comment,
      isTsv,
      hasNoTitle: header !== undefined,
    };
    for (let line = 1; line < (header ?? 0); line++) this.pass(reader.takeLine());
    const isEmpty = (): boolean => !reader.startsWith('');
    if (header && header > 1 && isEmpty())
      throw new Fault(`${around.place(header)}: there is no such line for --header`);
    const lastComment = header ? undefined : this.passComments();
    const layout = (this.layout = this.settleLayout(this.rules));
    const above = this.pass(reader.input.take(layout.offset));
    if (layout.rival) {
      const both = [layout.separator, layout.rival].map((text) => JSON.stringify(text)).join(' or ');
      throw reader.fault(`the separator could be ${both}; name it with -F or a first line of sep=`, reader.line);
    }
    if (header === undefined) this.voiceDoubts(above, lastComment);
  }

  private pass(text: string): string {
    this.text += text;
    this.reader.countReturnsIn(text);
    return text;
  }

  /** Passes the leading lines that start with `#`, but not one that is the header. Returns the last that it passed. */
  private passComments(): string | undefined {
    const { reader, rules } = this;
    const comments: string[] = [];
    while (reader.startsWith('#') || (comments.length > 0 && (reader.startsWith('\n') || reader.startsWith('\r'))))
      comments.push(reader.takeLine());
    const last = comments.findLastIndex((line) => line[0] === '#');
    const mayBeHeader = last >= 0 && !rules.hasNoTitle && !(rules.comment && comments[last].startsWith(rules.comment));
    // A file such as a list of colours has nothing but lines that start so.
    const isData = last >= 0 && !rules.comment && BARE_COMMENT.test(comments[0]) && !reader.startsWith('');
    const kept = isData ? 0 : mayBeHeader && BARE_COMMENT.test(comments[last]) ? last : comments.length;
    this.pass(comments.slice(0, kept).join(''));
    const rest = comments.slice(kept).join('');
    if (rest === '') return mayBeHeader ? comments[last] : undefined;
    const below = isData ? undefined : this.settleLayout({ ...rules, hasNoTitle: true });
    reader.input.unread(rest);
    if (!below) return undefined;
    const { header, rows, separator } = this.settleLayout({ ...rules, hasNoTitle: true });
    const isHeader = header.length === rows[0]?.length && (header.length > 1 || below.header.length === 1);
    if (isHeader) Object.assign(rules, { separator, hasNoTitle: true });
    else this.pass(reader.input.take(rest.length));
    return undefined;
  }

  private settleLayout(rules: Rules): Layout {
    const { reader } = this;
    for (let isWhole = false; ; isWhole = !reader.readMore()) {
      const text = reader.input.text.slice(reader.input.position);
      if (/^(?:\0[^\0]\0|[^\0]\0[^\0]\0)/.test(text))
        throw reader.fault('this looks like UTF-16 without a byte-order mark; name the encoding with --encoding', 1);
      const [line = '', , declared] = SEPARATOR_LINE.exec(text) ?? [];
      const layout = findLayout(text.slice(line.length), isWhole, { ...rules, separator: rules.separator ?? declared });
      if (layout) return { ...layout, offset: layout.offset + line.length };
    }
  }

  private voiceDoubts(above: string, lastComment: string | undefined): void {
    const { header, rows, title, separator } = this.layout;
    const line = this.reader.line;
    const warn = (doubt: string, other: string): void =>
      this.around.warn(line, `${doubt}; --header ${line} confirms that, and ${other}`);
    const commentCells = lastComment?.split(separator) ?? [];
    const couldBeComment =
      commentCells.length === header.length && commentCells.slice(1).some((cell) => cell[0] !== ' ') && above === '';
    if (couldBeComment && !isSurelyHeader(header, rows))
      warn('this is read as the header, below a comment that could be one', `--header ${line - 1} takes the comment`);
    else if (looksLikeData(header, rows))
      warn('this row looks like data, but is read as the header', '--header 0 says that there is none');
    else if (hasSecondHeader(header, rows))
      warn('this is read as the header, above a row that could be one', `--header ${line + 1} takes that row`);
    else if (title !== undefined && !isSurelyHeader(header, rows)) {
      const titleLine = line - countLineBreaks(above.slice(above.lastIndexOf(title)));
      const doubt = `this is read as the header, and ${excerpt(title.trim())} as a title`;
      warn(doubt, `--header ${titleLine} makes that the header`);
    }
  }
}
