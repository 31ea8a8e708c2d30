/** Whatever Munger has to say of a program or its input, and how that is printed. */
import type { Streams } from '../io/streams';
import { describePlace, type Place, positionOf } from '../syntax/place';
import { visible } from '../syntax/printer';
import { countCharacters } from '../text/utf8-strings';

export interface Diagnostic {
  /** The name of the rule that has found it, or for an error at run time its kind. */
  readonly rule: string;
  readonly severity: 'error' | 'warning';
  readonly message: string;
  /** What to write instead. */
  readonly fix?: string;
  readonly place?: Place;
  /** `FILE:LINE`, for one that is about the input and not the program. */
  readonly input?: string;
  /** Further lines, such as the calls that were under way. */
  readonly notes?: readonly string[];
}

/** The rules for warnings that come while a program runs. Those about code are in tools/lint/. */
export const RUN_TIME_RULES = {
  'absent-key': 'No record of JSON had a key that the code asks for. This comes at the end of the run.',
  'short-row': 'A row has fewer cells than the header.',
  'quotes-in-tsv': 'Cells that tabs separate have quotes around them, which are read as text.',
  'open-transaction': 'The handler of a server has left a transaction open.',
  'dropped-client': 'A client of `tcp_serve` has passed a limit.',
  'missed-lines': 'A file that `follow` should have read cannot be opened, or was removed or truncated too soon.',
  'not-bundled': 'A script that is given to `--bundle` calls `load`.',
  'lost-worker': 'A worker of a server has ended, and is replaced.',
};

export type RunTimeRule = keyof typeof RUN_TIME_RULES;

export function warning(rule: RunTimeRule, message: string, where?: Pick<Diagnostic, 'place' | 'input'>): Diagnostic {
  return { rule, severity: 'warning', message, ...where };
}

const LINE_WIDTH = 160;

function quoteLine(place: Place): string {
  const { line, lineText, before } = positionOf(place);
  const start = before.length > LINE_WIDTH - 40 ? before.length - 40 : 0;
  const shown = (text: string): string => visible(text.replaceAll('\t', ' '));
  const gutter = String(line).padStart(5);
  const caret = `${' '.repeat(countCharacters(shown(before.slice(start))))}^`;
  return `${gutter} | ${shown(lineText.slice(start, start + LINE_WIDTH))}\n${' '.repeat(gutter.length)} | ${caret}\n`;
}

/** Its first line. A warning ends with its name, by which it can be silenced. */
export function headline({ rule, severity, message, fix, place, input }: Diagnostic): string {
  const where = place ? describePlace(place) : input ? `munger: ${input}` : 'munger';
  const text = fix ? `${message}; ${fix}` : message;
  return severity === 'warning' ? `${where}: warning: ${text} [${rule}]` : `${where}: ${text}`;
}

export function formatDiagnostic(diagnostic: Diagnostic): string {
  const { severity, place, notes = [] } = diagnostic;
  const details = place && severity === 'error' ? quoteLine(place) + notes.map((note) => `  ${note}\n`).join('') : '';
  return `${headline(diagnostic)}\n${details}`;
}

export class Diagnostics {
  /** The rules whose warnings are not shown. */
  silenced: readonly string[] | 'all' = [];

  constructor(private readonly streams: Streams) {}

  report(diagnostic: Diagnostic): void {
    const isSilenced = this.silenced === 'all' || this.silenced.includes(diagnostic.rule);
    if (diagnostic.severity === 'error' || !isSilenced) this.streams.warn(formatDiagnostic(diagnostic));
  }
}
