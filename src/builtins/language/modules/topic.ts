import { builtin, type Topic } from '../../../runtime/declare';
import { wrongArgument } from '../../../runtime/errors';
import { Effect } from '../../../runtime/traits';
import { readSource } from '../../../syntax/source-file';
import { Sym } from '../../../values/values';
import { libraryFolder } from './library-folder';
import { Modules } from './modules';

export const moduleTopic: Topic = {
  title: 'Files of code',
  traits: { effects: Effect.RunsCode },
  builtins: [
    builtin(
      'require here:names name:any',
      'Loads name.munger, or the JavaScript plug-in name.cjs, unless it has been loaded already. It looks beside the ' +
        'file that the call is in, then in the folders of MUNGER_PATH, then in (libdir). Returns 1.',
      (vm, here, name) => {
        const text = name instanceof Sym ? name.name : name;
        if (typeof text !== 'string' || !/^[^\0]+$/.test(text)) throw wrongArgument(1, 'the name of a module', name);
        vm.state(Modules).require(text, (here.place ?? vm.place)?.source);
        return 1;
      },
    ),

    builtin(
      'load file:path',
      'Evaluates the forms in file, in the global scope, and returns the last value.',
      (vm, path) => vm.run(readSource(path)),
      { passesResult: true },
    ),
    builtin(
      'load_string text:string name:string [line:count]',
      'As load, for forms held in text. An error stops evaluation, and is reported as if text were in the file called ' +
        'name, starting at line.',
      (vm, text, name, firstLine) => vm.run({ name, text, firstLine }),
      { passesResult: true },
    ),
    builtin(
      'libdir -> string',
      'Returns the folder that holds library.munger, the modules and the example programs.',
      () => libraryFolder(),
      { effects: Effect.Pure },
    ),
  ],
};
