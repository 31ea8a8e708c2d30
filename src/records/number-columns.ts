/** Judges the columns of the input before any record is written in a format that tells numbers from text. */
import { ColumnSurvey } from '../formats/column-survey';
import { SAMPLE_RECORDS } from '../formats/records';
import { exactStatus } from '../io/file-identity';
import { Input } from '../io/input';
import { readAhead, twinOf } from '../io/rereading';
import { FILE } from '../os/constants';
import { close, open } from '../os/descriptors';
import { Fault } from '../os/fault';
import type { Preview, RecordReader } from './record-reader';

/** A record may have several. */
const LINES_AHEAD = 3 * SAMPLE_RECORDS;
/** Says that text has been decoded already. */
const UTF8_MARK = '\xef\xbb\xbf';

export class NumberColumns implements Preview {
  /** Of all the files together. A column that has had only missing cells, in a pipe, is left out. */
  readonly types = new Map<string, boolean>();
  private readonly empty = new Set<string>();

  private readonly judgedPaths = new Set<string>();

  /** The regular files among `paths` are all judged when the first stream is opened. */
  constructor(
    private readonly reader: RecordReader,
    private paths: readonly string[],
  ) {}

  look(input: Input, unpack: () => void): void {
    for (const path of this.paths) if (path !== '-' && !this.judgedPaths.has(path)) this.judgePath(path);
    this.paths = [];
    const twin = twinOf(input);
    if (twin && !this.judgedPaths.has(input.name)) this.judge(twin);
    unpack();
    if (!twin) this.judge(Input.ofText(UTF8_MARK + readAhead(input, LINES_AHEAD), input.name), SAMPLE_RECORDS);
  }

  private judgePath(path: string): void {
    const fd = exactStatus(path)?.isFile() ? open(path, FILE.O_RDONLY) : -1;
    if (fd < 0) return;
    this.judge(new Input(fd, path));
    this.judgedPaths.add(path);
    close(fd);
  }

  private judge(input: Input, most = Infinity): void {
    const reader = this.reader.rehearsal;
    const survey = new ColumnSurvey(reader.choices, { seeksNumbers: true });
    try {
      reader.open(input);
      const { source } = reader;
      while (source.table && reader.count < most && (reader.nextInBlock() || reader.next(true))) survey.see(source);
    } catch (error) {
      // It will be met again, after the records that come before it.
      if (!(error instanceof Fault)) throw error;
    } finally {
      input.finish();
    }
    const marks = reader.source.table?.header.marks;
    survey.columns.names.forEach((name, at) => {
      const profile = survey.profiles[at];
      if (!profile.hasOnlyNumbers || profile.numerals > 0) this.note(name, profile.isNumeric(marks));
      else if (most === Infinity && !this.types.has(name)) this.noteEmpty(name);
    });
  }

  private note(name: string, isNumeric: boolean): void {
    this.types.set(name, isNumeric && (this.empty.delete(name) || this.types.get(name) !== false));
    this.empty.delete(name);
  }

  private noteEmpty(name: string): void {
    this.types.set(name, false);
    this.empty.add(name);
  }
}
