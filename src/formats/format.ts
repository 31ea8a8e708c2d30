/** All that the rest of Munger knows of a format. A format's folder has its descriptors in `format.ts`. */
import type { Input } from '../io/input';
import type { Choices, RecordSource, RecordWriter, SourceContext, WriterTarget } from './records';

/** The first bytes of a file, in UTF-8. */
export interface Start {
  readonly text: string;
  /** No more will be given, since the file has ended or the text is long. */
  readonly isFinal: boolean;
}

/** What has shown that a file has the format. */
export type Basis = 'option' | 'suffix' | 'bytes';

export interface FormatReader {
  /** Lines have fields by number. Rows all have the same columns, whose cells are text. Values have types of their own. */
  readonly gives: 'lines' | 'rows' | 'values';
  readonly suffixes?: readonly string[];
  /** Of the flags that only some formats take. */
  readonly flags?: readonly string[];
  /** `-i` could not write back as it came what the code leaves alone. */
  readonly isReadOnly?: boolean;
  /** Undefined if it takes more of the text to tell. */
  recognises?(start: Start, choices: Choices): boolean | undefined;
  open(input: Input, around: SourceContext, basis: Basis): RecordSource;
}

export interface Format {
  /** For `--from` and `--to`. */
  readonly name: string;
  readonly reader?: FormatReader;
  readonly writer?: (destination: WriterTarget) => RecordWriter;
  /** What it writes tells numbers from text. */
  readonly isTyped?: boolean;
}

/** The first that is neither blank nor a comment, or '' if the user has spoken of a table. Undefined if it is still to come. */
export function firstLineOf(
  { text, isFinal }: Start,
  { comment, separator, header, footer }: Choices,
): string | undefined {
  if ((separator ?? header ?? footer) !== undefined) return '';
  for (const [, line, end] of text.matchAll(/([^\r\n]+)([\r\n]?)/g))
    if (/\S/.test(line) && !(comment && line.startsWith(comment))) return end || isFinal ? line : undefined;
  return isFinal ? '' : undefined;
}

const LONGEST_START = 8 * 1024 * 1024;

/** Reads, and consumes nothing, until `judge` can tell. It must when the start is final. */
export function judgeStart<Verdict>(input: Input, judge: (start: Start) => Verdict | undefined): Verdict {
  for (let isFinal = false; ;) {
    const had = input.buffered;
    const verdict = judge({ text: input.peek(had), isFinal });
    if (verdict !== undefined || isFinal) return verdict!;
    while (input.fill() && input.buffered < 2 * had && input.ready(0));
    isFinal = input.buffered === had || input.buffered > LONGEST_START;
  }
}
