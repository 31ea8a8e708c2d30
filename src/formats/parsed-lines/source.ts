/** Rows that are each made of one line. A row in the block is a draft, whose cells are spans of the line. */
import type { Input } from '../../io/input';
import { type Area, borrowArea } from '../../text/bytes';
import { area, arena, found } from '../../text/spans/arena';
import { drafts, NO_DRAFT, putOwn } from '../../values/drafts';
import type { Held } from '../../values/spans';
import type { Value } from '../../values/values';
import { openText } from '../lines/format';
import type { LineSource } from '../lines/source';
import { BadRecord, type RecordSource, type RecordWriter, type SourceContext, type WriterTarget } from '../records';
import { BadLine, LineCells, type LineParser } from './cells';
import { type Rewriting, RowLineWriter } from './writer';

export class ParsedLineSource implements RecordSource {
  readonly hasRows = true;
  readonly lines: LineSource;
  private readonly cells = new LineCells();
  private draft = NO_DRAFT;
  private row: Value = null;
  /** For a line that has been taken. It waits for a call that may raise it. */
  private fault: BadRecord | undefined = undefined;

  constructor(
    readonly input: Input,
    private readonly around: SourceContext,
    readonly parser: LineParser,
    readonly rewriting: Rewriting,
    lines = openText(input, around),
  ) {
    this.lines = lines;
    const { beforeLeavingBlock } = input;
    input.beforeLeavingBlock = () => {
      beforeLeavingBlock?.();
      if (this.draft !== NO_DRAFT) this.row = drafts.valueAt(this.draft);
      this.draft = NO_DRAFT;
      if (lines.heldLine() === true) lines.text = arena.textOf(found.start, found.end);
    };
  }

  get lineNumber(): number {
    return this.lines.lineNumber;
  }

  get carried(): string {
    return `${!this.fault}`;
  }

  /** Just after a line that is a row, since the reading of a share ends there. */
  get guessStart(): RecordSource['guessStart'] {
    if (!this.lines.lines) return undefined;
    return (text) => {
      const [copy, cells] = [borrowArea(text), new LineCells()];
      for (
        let start = text.indexOf('\n') + 1, end;
        start > 0 && (end = text.indexOf('\n', start)) >= 0;
        start = end + 1
      )
        if (this.parse(copy, start, text[end - 1] === '\r' ? end - 1 : end, cells) !== false) return end + 1;
      return -1;
    };
  }

  next(): boolean {
    while (!this.fault && this.lines.next()) if (this.take()) return true;
    return this.raise();
  }

  nextInBlock(): boolean {
    while (!this.fault && this.lines.nextInBlock()) if (this.take()) return true;
    return false;
  }

  nextInAnyBlock(): boolean {
    while (!this.fault && this.lines.nextInAnyBlock()) if (this.take() || this.nextInBlock()) return true;
    return this.raise();
  }

  heldRow(): Held {
    return this.draft === NO_DRAFT ? this.row : drafts.held(this.draft);
  }

  heldLine(): true | string {
    return this.lines.heldLine();
  }

  get text(): string {
    const line = this.heldLine();
    return line === true ? arena.textOf(found.start, found.end) : line;
  }

  skipBad(): boolean {
    return true;
  }

  writer(destination: WriterTarget, mirrors: boolean): RecordWriter {
    return mirrors ? new RowLineWriter(destination, this.rewriting) : this.rewriting.writer(destination);
  }

  private raise(): false {
    const { fault } = this;
    this.fault = undefined;
    if (fault) throw fault;
    return false;
  }

  private parse(text: Area, start: number, end: number, cells: LineCells): boolean | BadLine {
    try {
      return this.parser.parse(text, start, end, cells);
    } catch (thrown) {
      if (thrown instanceof BadLine) return thrown;
      throw thrown;
    }
  }

  private take(): boolean {
    const { cells, around } = this;
    const line = this.lines.heldLine();
    const text = line === true ? area : borrowArea(line);
    const result =
      line === true ? this.parse(text, found.start, found.end, cells) : this.parse(text, 0, line.length, cells);
    if (result instanceof BadLine) this.fault = new BadRecord(around.place(this.lineNumber), result.cause);
    else if (!result && around.choices.inPlace) around.passOver(this.lines.withEnding(this.text));
    if (result !== true) return false;
    const { layout, starts, ends, texts } = cells;
    const draft = (this.draft = line === true ? drafts.begin(layout, undefined, 0) : NO_DRAFT);
    if (draft === NO_DRAFT) this.row = layout.shape!.table(cells.textsIn(text), true);
    else
      for (let at = 0, own = drafts.ownOf(draft); at < layout.ownCount; at++)
        putOwn(own, at, texts[at] ?? true, starts[at], ends[at]);
    return true;
  }
}
