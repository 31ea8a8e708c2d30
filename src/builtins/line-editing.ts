/** `getline`, which edits when it is on a terminal, with its history and completion. */
import { commonPrefix, completeCommand, completeFile, type Completions, inColumns } from '../io/editor/completion';
import { History } from '../io/editor/history';
import { editLine } from '../io/editor/line-editor';
import { expandTilde } from '../io/file-names';
import type { Output } from '../io/output';
import { terminal } from '../io/terminal';
import { SIGNALS } from '../os/constants';
import { dispatchSignals, OWN_GROUP, sendSignal } from '../os/signals';
import { builtin, type Topic } from '../runtime/declare';
import { wrongArgument } from '../runtime/errors';
import type { Interpreter } from '../runtime/interpreter';
import { list } from '../values/lists';
import { isOwnTerminal, WIDEST_TAB } from './terminal';

const HISTORY_SIZE = 500;

class LineHistory extends History {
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

function editedLine(vm: Interpreter, prompt = '', mode = 8): string | 0 {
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

export const lineEditingTopic: Topic = {
  title: 'Input',
  builtins: [
    builtin(
      'getline [prompt:string] [tabs:int]',
      'Returns the next line of stdin with its line end, however long it is, or 0 at the end of input. On a terminal it ' +
        'shows prompt and lets the line be edited, with a tab stop every tabs columns. A tabs of 0 or less keeps a ' +
        'history, and has Tab complete: 0 file names, -1 commands too; -2 and -3 the same, one folder at a time.',
      (vm, prompt, tabs) => {
        const { stdin } = vm.streams;
        return isOwnTerminal(vm, stdin) ? editedLine(vm, prompt, tabs) : stdin.readLine() || 0;
      },
    ),
    builtin(
      'load_history file:path',
      `Makes the last ${HISTORY_SIZE} lines of file the history of getline. Returns how many there are, or a string that describes the failure.`,
      (vm, path) => vm.state(LineHistory).load(path),
    ),
    builtin(
      'save_history file:path',
      'Writes the history of getline to file. Returns as load_history does.',
      (vm, path) => vm.state(LineHistory).save(path),
    ),
    builtin('reset_history', 'Empties the history of getline. Returns 1.', (vm) => {
      vm.state(LineHistory).entries = [];
      return 1;
    }),
    builtin(
      'complete name:path',
      'Returns a list that starts with the file name, with ~ expanded, made as long as is certain. If several files fit, ' +
        'lines follow that show them in columns.',
      (_, written) => {
        const name = written.includes('/') || written === '~' ? expandTilde(written) : written;
        const candidates = completeFile(name, true);
        const table = candidates.length > 1 ? inColumns(candidates, terminal.size().columns) : [];
        return list(candidates.length > 0 ? commonPrefix(candidates) : name, ...table.map((row) => `${row}\n`));
      },
    ),
  ],
};
