/** What `getline` does on a terminal: editing, with a history and completion. */
import { expandTilde } from '../../../io/file-names';
import { builtin, type Topic } from '../../../runtime/declare';
import { BY_TEXT } from '../../../runtime/failures';
import { Effect } from '../../../runtime/traits';
import { commonPrefix, completeFile, inColumns } from '../../../terminal/editor/completion';
import { terminal } from '../../../terminal/terminal';
import { list } from '../../../values/lists';
import { HISTORY_SIZE, LineHistory } from './edited-line';

export const lineEditingTopic: Topic = {
  title: 'Line editing',
  traits: { effects: Effect.Waits },
  builtins: [
    builtin(
      'load_history file:path',
      `Makes the last ${HISTORY_SIZE} lines of file the history of getline. Returns how many there are, or a string that describes the failure.`,
      (vm, path) => vm.state(LineHistory).load(path),
      { fails: BY_TEXT },
    ),
    builtin(
      'save_history file:path',
      'Writes the history of getline to file. Returns as load_history does.',
      (vm, path) => vm.state(LineHistory).save(path),
      { fails: BY_TEXT },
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
