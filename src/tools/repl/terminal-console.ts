/** The REPL on a terminal: the line editor, history between runs, completion, and Ctrl-C. */
import { version } from '../../../package.json';
import type { Output } from '../../io/output';
import { SIGNALS } from '../../os/constants';
import { processCalls } from '../../os/process';
import { handleSignal, pendingSignals, signalHandling } from '../../os/signals';
import { Interrupted } from '../../runtime/errors';
import type { Interpreter } from '../../runtime/interpreter';
import type { Here } from '../../runtime/parameter-types';
import { isModern, type Place } from '../../syntax/place';
import { Reader, SyntaxFault } from '../../syntax/reader';
import { History } from '../../terminal/editor/history';
import { type Edited, editLine } from '../../terminal/editor/line-editor';
import { terminal } from '../../terminal/terminal';
import { intern, type Value } from '../../values/values';
import { indentAfter } from '../format/layout';
import { shapesIn } from '../format/shapes';
import { present } from './presentation';
import type { Console } from './session';

const HISTORY_SIZE = 1000;

/** False if more text could complete a form. Any other mistake is for the evaluation to report. */
function isFinished(text: string): boolean {
  try {
    for (
      const reader = new Reader({ name: '', text: `${text}\n` }, 0, { withPlaces: false });
      reader.read() !== undefined;
    );
    return true;
  } catch (error) {
    return !(error instanceof SyntaxFault && error.incomplete);
  }
}

export class TerminalConsole implements Console {
  private readonly history = new History(HISTORY_SIZE);
  private readonly historyFile: string | undefined;
  private readonly coloured: boolean;
  private readonly wasInterruptible: boolean;
  private reader: Reader;
  private line = 1;
  /** What `it` was last given here. If it holds anything else, it is the program's own. */
  private lastValue: Value | undefined = undefined;

  constructor(
    private readonly vm: Interpreter,
    private readonly screen: Output,
    private readonly run: (form: Value, place: Place) => Value,
    here: Here | undefined,
  ) {
    this.reader = new Reader({ name: 'repl', text: '', modern: here && isModern(here) });
    const { getenv } = processCalls();
    this.coloured = screen === vm.streams.stdout && !getenv('NO_COLOR') && getenv('TERM') !== 'dumb';
    this.historyFile = getenv('HOME') && `${getenv('HOME')}/.munger_history`;
    if (this.historyFile) this.history.loadAndTrim(this.historyFile);
    this.wasInterruptible = vm.interruptible;
    vm.setInterruptible(true);
    if (!here) this.screen.write(`Munger ${version}. Tab completes, (help 'name) explains, Ctrl-D leaves.\n`);
  }

  get place(): Place {
    return this.reader.place;
  }

  read(): Value | undefined {
    for (;;) {
      const form = this.reader.read();
      if (form !== undefined) return form;
      const edited = this.edit();
      if (edited.kind === 'end') return undefined;
      if (edited.kind === 'text' && edited.text.trim() !== '') this.accept(edited.text);
    }
  }

  evaluate(form: Value): Value {
    const handling = signalHandling(SIGNALS.SIGINT);
    if (handling !== 'default') return this.run(form, this.place);
    const interrupt = (): never => {
      throw new Interrupted('interrupted');
    };
    handleSignal(SIGNALS.SIGINT, interrupt);
    try {
      return this.run(form, this.place);
    } finally {
      if (signalHandling(SIGNALS.SIGINT) === interrupt) handleSignal(SIGNALS.SIGINT, handling);
      pendingSignals[SIGNALS.SIGINT] = 0;
    }
  }

  remember(result: Value | undefined): void {
    const cell = this.vm.globals.cell(intern('it'));
    if (cell.value === this.lastValue) cell.set((this.lastValue = result));
  }

  print(result: Value): void {
    this.startLine();
    this.vm.streams.stdout.write(`${present(result, this.coloured)}\n`);
  }

  /** The rest of the entry is dropped. */
  failed(): void {
    this.reader = new Reader({ ...this.reader.source, text: '' });
    this.startLine();
  }

  close(): void {
    this.remember(undefined);
    this.vm.setInterruptible(this.wasInterruptible);
  }

  private edit(): Edited {
    const prompt = (text: string): string => (this.coloured ? `\x1b[1;34m${text}\x1b[0m ` : `${text} `);
    return editLine(this.vm.streams.stdin, this.screen, {
      prompt: prompt('>'),
      continuationPrompt: prompt('.'),
      history: this.history,
      complete: (before) => this.completions(before),
      isFinished,
      indent: (before) => indentAfter(before, shapesIn(this.vm, [])),
    });
  }

  private accept(text: string): void {
    this.history.add(text);
    if (this.historyFile) History.append(this.historyFile, text);
    this.reader = new Reader({ name: 'repl', text, firstLine: this.line, modern: this.reader.source.modern });
    this.line += text.split('\n').length;
  }

  private completions(before: string): { start: number; candidates: string[] } {
    const start = before.search(/\w*$/);
    const prefix = before.slice(start);
    const names = prefix === '' ? [] : this.vm.boundNames().filter((name) => name.startsWith(prefix));
    return { start, candidates: names.sort() };
  }

  /** Moves to a new line only if something is on this one: a row of blanks wraps just in that case. */
  private startLine(): void {
    this.screen.write(`${' '.repeat(terminal.size().columns)}\r\x1b[K`);
    this.screen.flush();
  }
}
