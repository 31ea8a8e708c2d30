/** Rows that are each made of one line. A row in the block is a draft, which is based on the cells that the parser has found. */
import type { Input } from '../../io/input';
import { type Area, borrowArea } from '../../text/bytes';
import { area, arena, found, lineEnds } from '../../text/spans/arena';
import { drafts, NO_DRAFT } from '../../values/drafts';
import type { Held } from '../../values/spans';
import type { Value } from '../../values/values';
import { openText } from '../lines/format';
import type { LineSource } from '../lines/source';
import {
  BadRecord,
  type RecordSource,
  type RecordWriter,
  type RowBatch,
  type SourceContext,
  type WriterTarget,
} from '../records';
import { BadLine, LineCells, type LineParser } from './cells';
import { LineIndex } from './line-index';
import { type Rewriting, RowLineWriter } from './writer';

export class ParsedLineSource implements RecordSource {
  readonly hasRows = true;
  readonly lines: LineSource;
  private readonly cells = new LineCells();
  private readonly cellsOfCopy = new LineCells();
  private readonly index: LineIndex | undefined;
  /** The current row is the index's current line. */
  private isIndexed = false;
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
    this.index = parser.kernel && lines.lines && new LineIndex(parser.kernel, parser);
    const { beforeLeavingBlock } = input;
    input.beforeLeavingBlock = () => {
      beforeLeavingBlock?.();
      if (this.draft !== NO_DRAFT) this.row = drafts.valueAt(this.draft);
      this.draft = NO_DRAFT;
      this.cells.node = 0;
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

  takeRows(most: number, take: (batch: RowBatch, count: number) => number): number {
    const { index, input } = this;
    if (!index || !this.isIndexed || this.draft === NO_DRAFT || input.position !== lineEnds[index.line] + 1) return 0;
    const count = index.countRegular(Math.min(most + 1, input.linesLeft)) - 1;
    const taken = count > 0 ? take(index, count) : 0;
    if (taken > 0) input.skipLinesBefore(lineEnds[(index.line += taken) + 1] + 1);
    return taken;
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
    cells.texts = undefined;
    try {
      return this.parser.parse(text, start, end, cells);
    } catch (thrown) {
      if (thrown instanceof BadLine) return thrown;
      throw thrown;
    }
  }

  private take(): boolean {
    const line = this.lines.heldLine();
    if (line !== true) return this.takeCopy(line);
    const { start, end } = found;
    const { index } = this;
    const layout = index?.lookUp(start);
    const draft = layout ? drafts.begin(layout, index, index!.node, 0) : NO_DRAFT;
    if ((this.isIndexed = draft !== NO_DRAFT)) this.draft = draft;
    return this.isIndexed || this.takeSpan(start, end);
  }

  private takeSpan(start: number, end: number): boolean {
    const { cells } = this;
    const result = this.parse(area, start, end, cells);
    if (result !== true) return this.pass(result);
    const { layout, texts } = cells;
    this.draft = texts ? NO_DRAFT : drafts.begin(layout, cells, cells.node, 0);
    if (this.draft === NO_DRAFT) this.row = layout.shape!.table(cells.textsIn(area), true);
    else cells.node += 2 * layout.origins.length;
    return true;
  }

  /** Earlier rows may still be held, so it leaves their cells alone. */
  private takeCopy(line: string): boolean {
    const { cellsOfCopy: cells } = this;
    const copy = borrowArea(line);
    const result = this.parse(copy, 0, line.length, cells);
    if (result !== true) return this.pass(result);
    this.draft = NO_DRAFT;
    this.row = cells.layout.shape!.table(cells.textsIn(copy), true);
    return true;
  }

  private pass(result: false | BadLine): false {
    const { around } = this;
    if (result) this.fault = new BadRecord(around.place(this.lineNumber), result.cause);
    else if (around.choices.inPlace) around.passOver(this.lines.withEnding(this.text));
    return false;
  }
}
