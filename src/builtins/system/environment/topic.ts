/** What surrounds the process: environment variables, the host's name and the root folder. */
import { describeFailure, orFault } from '../../../os/addon';
import { environmentCalls, environmentVariables } from '../../../os/environment';
import { processCalls } from '../../../os/process';
import { builtin, type Topic } from '../../../runtime/declare';
import { wrongArgument } from '../../../runtime/errors';
import { BY_TEXT } from '../../../runtime/failures';
import { oneOrFailure } from '../../../runtime/system-results';
import { Effect } from '../../../runtime/traits';
import { Table } from '../../../values/table';

const isVariableName = (name: string): boolean => name !== '' && !name.includes('=');

export const environmentTopic: Topic = {
  title: 'The environment',
  traits: { effects: Effect.State },
  builtins: [
    builtin('environment', 'Returns a new table of all the environment variables.', () =>
      Table.from(environmentVariables()),
    ),
    builtin(
      'getenv name:path',
      'Returns the value of the environment variable name, or 0 if it is not set.',
      (_, name) => (isVariableName(name) ? (processCalls().getenv(name) ?? 0) : 0),
      { effects: Effect.Looks },
    ),
    builtin(
      'setenv name:path value:path -> int',
      'Sets the environment variable name to value, for this process and those that it starts from now on. Returns 1.',
      (_, name, value) => {
        if (!isVariableName(name)) throw wrongArgument(1, 'a name that is not empty and has no "="', name);
        orFault(environmentCalls().setenv(name, value), name);
        return 1;
      },
    ),
    builtin(
      'unsetenv name:path -> int',
      'Removes the environment variable name, if it is set. Returns 1.',
      (_, name) => {
        environmentCalls().unsetenv(name);
        return 1;
      },
    ),
    builtin('hostname -> string', "Returns this machine's name, or a description of the failure.", () => {
      const name = environmentCalls().gethostname();
      return typeof name === 'string' ? name : describeFailure(name);
    }),
    builtin(
      'chroot folder:path',
      'Makes folder the root of every absolute path, which only root may do. The working directory stays where it is, so follow with (chdir "/"). SQLite, the encodings and crypt are loaded first, but a module or plug-in must have been required before. Returns 1, or a description of the failure.',
      (_, folder) => {
        (require('./preload') as typeof import('./preload')).preloadPackages();
        return oneOrFailure(environmentCalls().chroot(folder));
      },
      { effects: Effect.State | Effect.Outside, fails: BY_TEXT },
    ),
  ],
};
