/** The way through a run's input, in shares. It is cut either within the file that is open, or between the files that follow. */
import { LineSource } from '../../formats/lines/source';
import type { Seeking } from '../../io/seeking';
import type { Interpreter } from '../../runtime/interpreter';
import type { InputFiles } from '../input-files';
import type { RecordReader } from '../record-reader';

/** Places are offsets in the file, or else the indexes of arguments, each of which stands for the start of its file. */
export interface Share {
  readonly from: number;
  readonly to: number;
}

/** What goes through the records, and can be put down at another place. */
export interface Walk {
  readonly vm: Interpreter;
  readonly reader: RecordReader;
  readonly inputs: InputFiles;
  /** Moves on to the next record of the open file. */
  nextInFile(holdsSpans: boolean): boolean;
}

export interface Course {
  readonly place: number;
  /** The number of the line that is to be read next, if it is within a file. */
  readonly line: number;
  /** Moves on to the next record, unless the place has been reached. The last may end beyond it. */
  nextBefore(place: number, holdsSpans: boolean): boolean;
  moveTo(place: number, line: number): void;
  /** Where a share of about so many bytes ends, and how many it has. Undefined if the rest is not to be shared out. */
  cut(from: number, size: number): [to: number, size: number] | undefined;
  sizeFrom(place: number): number;
  release(): void;
}

const GLANCES = [1024, 64 * 1024, 4 * 1024 * 1024];

export class WithinFile implements Course {
  /** Nothing is shared out after the first record that starts from `end` on. */
  constructor(
    private readonly walk: Walk,
    private readonly file: Seeking,
    private readonly end: number,
  ) {}

  get place(): number {
    return this.file.offset;
  }

  get line(): number {
    return this.file.input.lineNumber();
  }

  nextBefore(place: number, holdsSpans: boolean): boolean {
    if (this.place >= place) return false;
    this.file.pauseAt(place);
    return this.walk.nextInFile(holdsSpans);
  }

  moveTo(place: number, line: number): void {
    const { file } = this;
    if (place === this.place) return;
    file.moveTo(place);
    file.input.setLine(line);
    this.walk.reader.source.hasMoved?.(file.columnAt(place, place - 1) === 0, () => file.columnAt(place));
  }

  cut(from: number, size: number): [to: number, size: number] | undefined {
    if (from >= this.end) return undefined;
    const near = from + size < this.end - size / 8 ? from + Math.ceil(size) : this.end;
    for (const length of GLANCES) {
      const text = this.file.textAt(near, length);
      const start = this.walk.reader.source.guessStart!(text, text.length < length || length > GLANCES[0]);
      if (start >= 0) return [near + start, near + start - from];
    }
    return undefined;
  }

  sizeFrom(place: number): number {
    return this.end - place;
  }

  release(): void {
    this.file.release();
  }
}

export class BetweenFiles implements Course {
  readonly line = 1;
  private readonly first: number;
  /** From each place on. */
  private readonly sizesLeft: number[];

  /** `sizes` are those of the files from the open one on. */
  constructor(
    private readonly walk: Walk,
    sizes: readonly number[],
  ) {
    let left = sizes.reduce((sum, size) => sum + size, 0);
    this.first = walk.vm.argumentIndex;
    this.sizesLeft = [left, ...sizes.map((size) => (left -= size))];
  }

  get place(): number {
    return this.walk.vm.argumentIndex + Number(!this.walk.reader.isOpen);
  }

  nextBefore(place: number, holdsSpans: boolean): boolean {
    const { walk } = this;
    while (!walk.nextInFile(holdsSpans)) {
      walk.inputs.finishFile();
      if (this.place >= place || !walk.inputs.advance()) return false;
    }
    return true;
  }

  moveTo(place: number): void {
    const { vm, reader, inputs } = this.walk;
    // Only a worker leaves a file unfinished, and the parent will give its warnings.
    reader.isOpen = false;
    inputs.close();
    vm.argumentIndex = place - 1;
  }

  cut(from: number, size: number): [to: number, size: number] | undefined {
    const end = this.first + this.sizesLeft.length - 1;
    const left = this.sizeFrom(from);
    let to = from + 1;
    while (to < end && left - this.sizeFrom(to) < size) to++;
    return from < end ? [to, left - this.sizeFrom(to)] : undefined;
  }

  sizeFrom(place: number): number {
    return this.sizesLeft[place - this.first] ?? 0;
  }

  release(): void {}
}

/** Passes over the records of a share, and so counts them. */
export function passOver(course: Course, { reader }: Walk, place: number): void {
  while (course.nextBefore(place, true)) {
    const { source } = reader;
    if (source instanceof LineSource) reader.count += source.passBlock();
    while (reader.nextInBlock());
  }
}
