/** The line editor of `getline` and the REPL, with the keys of Emacs. */
import type { Input } from '../../io/input';
import type { Output } from '../../io/output';
import { SIGNALS } from '../../os/constants';
import { OWN_GROUP, sendSignal, signalHandling } from '../../os/signals';
import { terminal } from '../terminal';
import { commonPrefix, type Completions, inColumns } from './completion';
import { EditorView, type Picture } from './display';
import { EditedText } from './edited-text';
import type { History } from './history';
import { type Keystroke, readKey } from './keys';
import { Recall } from './recall';

export interface EditorOptions {
  readonly prompt: string;
  readonly continuationPrompt?: string;
  readonly history?: History;
  readonly tabStop?: number;
  readonly complete?: (beforeCursor: string) => Completions;
  /** With this, the text may have several lines: until it is finished, Enter starts another, indented by `indent`. */
  readonly isFinished?: (text: string) => boolean;
  readonly indent?: (beforeCursor: string) => number;
}

export type Edited = { readonly kind: 'text'; readonly text: string } | { readonly kind: 'end' | 'interrupted' };

const WORD_PART = /[\w\x80-\xff]/;
const MOST_LISTED_ROWS = 40;

/** The last deletion, which outlives a line. */
let killed = '';

const EDITS: Record<string, ((line: EditedText) => unknown) | undefined> = {
  'C-a': (line) => (line.cursor = line.lineStart),
  'C-e': (line) => (line.cursor = line.lineEnd),
  'C-b': (line) => (line.cursor = line.previous),
  'C-f': (line) => (line.cursor = line.next),
  'M-b': (line) => (line.cursor = line.wordStart(WORD_PART)),
  'M-f': (line) => (line.cursor = line.past(/^[\w\x80-\xff]*[^\w\x80-\xff]*/)),
  'C-h': (line) => line.cut(line.previous),
  delete: (line) => line.cut(line.next),
  'C-k': (line) => (killed = line.cut(line.lineEnd > line.cursor ? line.lineEnd : line.next) || killed),
  'C-u': (line) => (killed = line.cut(line.lineStart) || killed),
  'C-w': (line) => (killed = line.cut(line.wordStart(/[^ \t\n]/)) || killed),
  'M-backspace': (line) => (killed = line.cut(line.wordStart(WORD_PART)) || killed),
  'M-d': (line) => (killed = line.cut(line.past(/^[^\w\x80-\xff]*[\w\x80-\xff]*/)) || killed),
  'C-y': (line) => line.insert(killed),
};

const SYNONYMS: Record<string, string | undefined> = {
  home: 'C-a',
  end: 'C-e',
  left: 'C-b',
  right: 'C-f',
  up: 'C-p',
  down: 'C-n',
  'C-j': 'C-m',
};

class Editor {
  private readonly line = new EditedText();
  private readonly recall: Recall;
  private readonly display: EditorView;
  private readonly prompt: string;

  constructor(
    private readonly input: Input,
    private readonly output: Output,
    private readonly options: EditorOptions,
  ) {
    this.recall = new Recall(options.history?.entries ?? [], this.line);
    this.display = new EditorView(output);
    // What the program has printed on this row is drawn again with the prompt.
    this.prompt = output.unfinishedLine + options.prompt;
  }

  run(): Edited {
    for (;;) {
      if (terminal.waitForKey(this.input, 0) !== 'ready') this.display.draw(this.picture());
      this.output.flush();
      const key = readKey(this.input);
      const result = this.search(key) ? undefined : this.obey(key);
      if (!result) continue;
      this.display.finish(this.picture(), result.kind === 'interrupted' ? '^C' : '');
      return result;
    }
  }

  private picture(): Picture {
    const { search } = this.recall;
    const searching =
      search && `(${search.failed ? 'failed ' : ''}search ${search.step < 0 ? 'back' : 'on'}) '${search.term}': `;
    const { continuationPrompt = '', tabStop = 8 } = this.options;
    return {
      prompt: searching ?? this.prompt,
      continuationPrompt,
      tabStop,
      text: this.line.text,
      cursor: this.line.cursor,
    };
  }

  /** Whether the key belonged to a search. Any other key ends one, and keeps what it found. */
  private search({ name, text }: Keystroke): boolean {
    const { recall } = this;
    const { search } = recall;
    if (name === 'C-r' || name === 'C-s') recall.find(search?.term ?? this.line.text, name === 'C-r' ? -1 : 1, true);
    else if (!search || name === 'resize') return false;
    else if (text !== undefined) recall.find(search.term + text, search.step, false);
    else if (name === 'C-h') recall.find(search.term.replace(/[^\x80-\xbf]?[\x80-\xbf]*$/, ''), search.step, false);
    else {
      recall.search = undefined;
      return false;
    }
    return true;
  }

  private obey({ name: given, text }: Keystroke): Edited | undefined {
    const { line, recall, display, options } = this;
    const name = SYNONYMS[given] ?? given;
    if (text !== undefined) this.insert(text);
    else if (name === 'C-m') return this.enter();
    else if (name === 'C-c') return { kind: 'interrupted' };
    else if (name === 'eof' || (name === 'C-d' && line.text === '')) return { kind: 'end' };
    else if (name === 'C-d') line.cut(line.next);
    else if (name === 'C-i' && options.complete) this.complete(options.complete(line.before));
    else if (name === 'C-i') line.insert('\t');
    else if (name === 'C-p' && !line.moveLine(-1)) recall.step(-1);
    else if (name === 'C-n' && !line.moveLine(1)) recall.step(1);
    else if (name === 'C-x' || name === 'C-g') recall.backToOriginal();
    else if (name === 'resize') display.resized();
    else if (name === 'C-l') {
      this.output.writeControl('\x1b[H\x1b[2J');
      display.forget();
    } else if (name === 'C-z' && signalHandling(SIGNALS.SIGTSTP) === 'default') {
      display.finish(this.picture(), '^Z');
      this.output.flush();
      sendSignal(OWN_GROUP, SIGNALS.SIGTSTP);
    } else EDITS[name]?.(line);
    return undefined;
  }

  /** When only one line is wanted, the rest of a paste waits for the next. */
  private insert(text: string): void {
    const end = this.options.isFinished ? -1 : text.indexOf('\n');
    if (end >= 0) this.input.unread(`\r${end + 1 < text.length ? `\x1b[200~${text.slice(end + 1)}\x1b[201~` : ''}`);
    this.line.insert(end < 0 ? text : text.slice(0, end));
  }

  private enter(): Edited | undefined {
    const { line, options } = this;
    if (options.isFinished?.(line.text) ?? true) return { kind: 'text', text: line.text };
    line.insert(`\n${' '.repeat(options.indent?.(line.before) ?? 0)}`);
    return undefined;
  }

  private complete({ start, candidates }: Completions): void {
    const { line } = this;
    if (candidates.length === 0) return this.output.writeControl('\x07');
    const finished = candidates.length === 1 && !candidates[0].endsWith('/');
    const word = commonPrefix(candidates) + (finished ? ' ' : '');
    if (word.length > line.cursor - start) {
      line.cut(start);
      return line.insert(word);
    }
    const rows = inColumns(candidates, terminal.size().columns);
    this.display.finish(this.picture());
    for (const row of rows.slice(0, MOST_LISTED_ROWS)) this.output.write(`${row}\n`);
    if (rows.length > MOST_LISTED_ROWS) this.output.write(`... (${candidates.length} in all)\n`);
  }
}

/** Leaves the terminal in its normal mode, with the cursor at the start of the next row. */
export function editLine(input: Input, output: Output, options: EditorOptions): Edited {
  terminal.setMode(input.fd, 'raw');
  terminal.setFeature(output, 'bracketedPaste', true);
  try {
    return new Editor(input, output, options).run();
  } finally {
    terminal.leaveModes();
    terminal.setFeature(output, 'bracketedPaste', false);
  }
}
