import { walk } from '../../../io/walk';
import { builtin, type Topic } from '../../../runtime/declare';
import type { Interpreter } from '../../../runtime/interpreter';
import { type Display, displayAll, displayByManual, displayModern } from '../../../runtime/modern/showing';
import { Effect } from '../../../runtime/traits';
import { toList } from '../../../values/lists';
import type { Value } from '../../../values/values';
import { PrintedFiles } from './printed-files';
import { PRINTING_TO } from './spans';
import { readWhole, writeWhole } from './whole-files';

function printingTo(show: Display): (vm: Interpreter, path: string, values: readonly Value[]) => number {
  return (vm, path, values) => {
    vm.state(PrintedFiles).print(path, displayAll(vm, values, show));
    return 1;
  };
}

export const namedFileTopic: Topic = {
  title: 'Files by name',
  traits: { effects: Effect.Waits | Effect.Writes | Effect.Outside },
  builtins: [
    builtin(
      'read_file path:path -> string',
      'Returns all the bytes of the file at path. "/dev/stdin" gives what is left of stdin. Failure is an error.',
      (vm, path) => readWhole(vm, path),
      { effects: Effect.Waits },
    ),
    builtin(
      'write_file path:path text:string -> int',
      'Makes text the contents of the file at path, all or nothing. Returns 1. Failure is an error, and leaves the old ' +
        'file as it was.\n' +
        'A file that exists keeps its permissions, owner and links. A FIFO or a device is simply written to, and ' +
        '"/dev/stdout" and "/dev/stderr" are the current streams.',
      (vm, path, text) => {
        writeWhole(vm, path, text);
        return 1;
      },
    ),
    builtin(
      'walk folder:path',
      'Returns the paths of the files at any depth below folder, hidden ones too, sorted by their bytes. Each starts ' +
        'with folder.\n' +
        'A symbolic link to a folder is neither entered nor listed, unless it is folder itself. Any other link is listed ' +
        'under its own name, as are FIFOs and devices. A folder that cannot be read is an error.',
      (_, folder) => toList(walk(folder)),
      { effects: Effect.Waits | Effect.Outside },
    ),
    builtin(
      'print_to path:path values:any... -> int',
      'As println, but into the file at path, which is emptied at its first use and then kept open. Any number of files ' +
        'may be. Returns 1. Failure is an error.\n' +
        'A path goes on meaning the same file after chdir, rename or unlink, and two paths to one file share it. "/dev/stdout" and ' +
        '"/dev/stderr" are the current streams. A file that is being read as input, or is still to be, is refused.\n' +
        'Lines are buffered. They are written before the program waits, forks, runs another or reads a file, and at ' +
        'exit, so a failed write may be reported there.\n' +
        'The workers of parallel_fold cannot print to files. After fork, each process adds whole lines, and only the first to use a file empties it.',
      printingTo(displayByManual),
      { prints: 'elsewhere', spans: [PRINTING_TO], modern: { body: printingTo(displayModern) } },
    ),
  ],
};
