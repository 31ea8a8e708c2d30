/** Reads what lies above a CSV file's header: comments, a line of `sep=`, and titles. */
import { InputFault } from '../../os/fault';
import type { SourceContext } from '../records';
import type { Form } from './form';
import { type Candidates, doubtAbout, type LineAbove, prefersLineAbove } from './header-choice';
import { findLayout, type Rules, sampleRows, SEPARATOR_LINE, type TableLayout } from './layout';
import type { CsvReader } from './reader';
import { checkSeparator, countLineBreaks } from './scanner';

const BARE_COMMENT = /^#[^ \r\n]/;

export class Preamble {
  text = '';
  readonly layout: TableLayout;
  private readonly rules: Rules;

  /** Afterwards the reader is at the header, or at the first row if there is none. */
  constructor(
    private readonly reader: CsvReader,
    around: SourceContext,
    form: Form,
  ) {
    const isTsv = form.spelling !== 'csv';
    const { header, comment, demand, separator = isTsv ? '\t' : form.separator } = around.choices;
    this.rules = {
      separator: separator && checkSeparator(separator),
      comment,
      isTsv,
      hasNoTitle: header !== undefined,
    };
    for (let line = 1; line < (header ?? 0); line++) this.pass(reader.takeLine());
    const isEmpty = (): boolean => !reader.startsWith('');
    if (header && header > 1 && isEmpty())
      throw new InputFault(around.place(header), `there is no such line for --header`);
    const lastComment = header === undefined ? this.passComments() : undefined;
    let layout = this.settleLayout(this.rules);
    if (layout.rival) {
      const both = [layout.separator, layout.rival].map((text) => JSON.stringify(text)).join(' or ');
      throw reader.fault(
        `the separator could be ${both}; name it with -F or a first line of sep=`,
        this.lineAt(layout.offset),
      );
    }
    const candidates = header === undefined ? this.candidatesIn(layout, lastComment) : undefined;
    if (candidates && prefersLineAbove(candidates, demand)) {
      if (candidates.above!.kind === 'title') this.pass(reader.input.take(layout.title!.offset));
      else this.takeBack(lastComment!);
      layout = this.settleLayout({ ...this.rules, separator: layout.separator, hasNoTitle: true });
    } else if (candidates) {
      const doubt = doubtAbout(candidates, form.basis, demand);
      if (doubt) throw reader.fault(doubt, candidates.line);
    }
    this.pass(reader.input.take(layout.offset));
    this.layout = layout;
  }

  /** For an offset in what is unread. */
  private lineAt(offset: number): number {
    return this.reader.line + countLineBreaks(this.reader.input.peek(offset));
  }

  private candidatesIn(layout: TableLayout, lastComment: string | undefined): Candidates {
    const { title, separator, offset } = layout;
    let above: LineAbove | undefined;
    if (title) above = { kind: 'title', cells: title.cells, line: this.lineAt(title.offset) };
    else if (lastComment && offset === 0) {
      const cells = sampleRows(lastComment, separator, true, 1, this.rules).at(0)?.cells ?? [];
      above = { kind: 'comment', cells, line: this.reader.line - countLineBreaks(lastComment) };
    }
    return { layout, line: this.lineAt(offset), above };
  }

  /** For the text that was passed last. */
  private takeBack(text: string): void {
    const line = this.reader.line - countLineBreaks(text);
    this.text = this.text.slice(0, -text.length);
    this.reader.input.unread(text);
    this.reader.input.setLine(line);
  }

  private pass(text: string): string {
    this.text += text;
    this.reader.countReturnsIn(text);
    return text;
  }

  /** Passes the leading lines that start with `#`, but not one that is the header. Returns the last, with any empty lines below. */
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
    if (rest === '') return mayBeHeader ? comments.slice(last).join('') : undefined;
    const below = isData ? undefined : this.settleLayout({ ...rules, hasNoTitle: true });
    reader.input.unread(rest);
    if (!below) return undefined;
    const { header, rows, separator } = this.settleLayout({ ...rules, hasNoTitle: true });
    const isHeader = header.length === rows[0]?.length && (header.length > 1 || below.header.length === 1);
    if (isHeader) Object.assign(rules, { separator, hasNoTitle: true });
    else this.pass(reader.input.take(rest.length));
    return undefined;
  }

  private settleLayout(rules: Rules): TableLayout {
    const { reader } = this;
    for (let isWhole = false; ; isWhole = !reader.readMore()) {
      const text = reader.input.text.slice(reader.input.position);
      if (/^(?:\0[^\0]\0|[^\0]\0[^\0]\0)/.test(text))
        throw reader.fault('this looks like UTF-16 without a byte-order mark; name the encoding with --encoding', 1);
      const [line = '', , declared] = SEPARATOR_LINE.exec(text) ?? [];
      const layout = findLayout(text.slice(line.length), isWhole, { ...rules, separator: rules.separator ?? declared });
      if (!layout) continue;
      const title = layout.title && { cells: layout.title.cells, offset: layout.title.offset + line.length };
      return { ...layout, title, offset: layout.offset + line.length };
    }
  }
}
