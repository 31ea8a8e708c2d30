/** What `getline` does on a terminal: editing, with a history and completion. */
import type { Output } from '../../../io/output';
import { SIGNALS } from '../../../os/constants';
import { dispatchSignals, OWN_GROUP, sendSignal } from '../../../os/signals';
import { wrongArgument } from '../../../runtime/errors';
import type { Interpreter } from '../../../runtime/interpreter';
import { completeCommand, completeFile, type Completions } from '../../../terminal/editor/completion';
import { History } from '../../../terminal/editor/history';
import { editLine } from '../../../terminal/editor/line-editor';
import { terminal } from '../../../terminal/terminal';
import { WIDEST_TAB } from '../terminal/screen';

export const HISTORY_SIZE = 500;

export class LineHistory extends History {
  constructor() {
    super(HISTORY_SIZE);
  }
}

/** Where editing shows: stderr if stdout is going elsewhere. Undefined if neither is a terminal. */
export function screenOf({ streams }: Interpreter): Output | undefined {
  return [streams.stdout, streams.stderr].find((output) => output.isTerminal);
}

function completions(before: string, mode: number): Completions {
  const word = /[^ \t]*$/.exec(before)![0];
  const start = before.length - word.length;
  const isCommand = (mode === -1 || mode === -3) && before.slice(0, start).trim() === '' && !/^[.~]|\//.test(word);
  return { start, candidates: isCommand ? completeCommand(word) : completeFile(word, mode > -2) };
}

export function editedLine(vm: Interpreter, prompt = '', mode = 8): string | 0 {
  const { stdin } = vm.streams;
  const screen = screenOf(vm);
  if (mode < -3 || mode > WIDEST_TAB) throw wrongArgument(2, `a tab width up to ${WIDEST_TAB}, or 0 to -3`, mode);
  if (!screen) {
    terminal.leaveModes();
    return stdin.readLine() || 0;
  }
  vm.streams.flush();
  if (terminal.addressed) screen.write(`\x1b[${terminal.size().rows};1H\x1b[K`);
  const history = mode > 0 ? undefined : vm.state(LineHistory);
  const options = history ? { history, complete: (before: string) => completions(before, mode) } : { tabStop: mode };
  const edited = editLine(stdin, screen, { prompt, ...options });
  if (edited.kind === 'end') return 0;
  if (edited.kind === 'text') {
    history?.add(edited.text);
    return `${edited.text}\n`;
  }
  // As the terminal itself would have done. A program that survives it gets an empty line.
  sendSignal(OWN_GROUP, SIGNALS.SIGINT);
  dispatchSignals();
  return '\n';
}
