import { identityOf } from '../../../io/file-identity';
import { Input } from '../../../io/input';
import { Output } from '../../../io/output';
import type { Standard } from '../../../io/streams';
import { describeFailure } from '../../../os/addon';
import { ERRNO, FILE } from '../../../os/constants';
import { close, descriptorCalls, LOCK, open } from '../../../os/descriptors';
import { OutermostLoop } from '../../../records/input-files';
import type { RecordOutput } from '../../../records/record-output';
import { builtin, type ModernForm, primitive, type Topic, type Traits } from '../../../runtime/declare';
import type { Interpreter } from '../../../runtime/interpreter';
import { DENIED, failureIn, MISSING, OPENING_CODES } from '../../../runtime/system-results';
import { Effect } from '../../../runtime/traits';
import { RecordValue } from '../../../values/record';
import type { Value } from '../../../values/values';
import { InputsInUse } from './inputs-in-use';

const LOCKED = -3;

function recordOutput(vm: Interpreter): RecordOutput {
  return vm.state(
    (require('../../../records/record-output') as typeof import('../../../records/record-output')).RecordOutput,
  );
}

function redirect(vm: Interpreter, which: Standard, path: string, append: boolean, lock: boolean): Value {
  // A file that is locked must not be emptied, so then truncation waits for the lock.
  const writing = FILE.O_WRONLY | FILE.O_CREAT | (append ? FILE.O_APPEND : lock ? 0 : FILE.O_TRUNC);
  if (which !== 0 && !append) vm.state(InputsInUse).protect(path);
  vm.streams.flush();
  const fd = open(path, which === 0 ? FILE.O_RDONLY : writing);
  if (fd === -ERRNO.ENOENT && which === 0) return MISSING;
  if (fd < 0) return fd === -ERRNO.EACCES ? DENIED : describeFailure(fd);
  if (lock && descriptorCalls().flock(fd, (which === 0 ? LOCK.SHARED : LOCK.EXCLUSIVE) | LOCK.NO_WAIT) < 0) {
    close(fd);
    return LOCKED;
  }
  if (lock && which !== 0 && !append) descriptorCalls().ftruncate(fd, 0);
  vm.streams.redirect(which, fd, path);
  return 1;
}

/** In a loop over records, each record's text is added to that of the others which have named the same file. */
function redirectByRecord(vm: Interpreter, which: Standard, path: string): Value {
  const { files } = vm.state(OutermostLoop);
  if (!files?.current) return redirect(vm, which, path, false, false);
  const earlier = files.emptied.get(identityOf(path));
  const result = redirect(vm, which, path, !!earlier, false);
  if (result !== 1) return result;
  const file = earlier ?? {};
  if (!earlier) files.emptied.set(identityOf(path) ?? path, file);
  if (which === 1) recordOutput(vm).visits.set(vm.streams.stdout, file);
  return result;
}

const BY_RECORD: ModernForm = {
  body: (vm, which: Standard, path: string) => failureIn(redirectByRecord(vm, which, path)),
};

function merge({ streams }: Interpreter, which: 1 | 2, into: 1 | 2): Value {
  streams.merge(which, into);
  return 1;
}

const REDIRECTING: Traits = { fails: { codes: { ...OPENING_CODES, [LOCKED]: 'another process has locked it' } } };

export const redirectionTopic: Topic = {
  title: 'Redirection',
  traits: { effects: Effect.Waits },
  builtins: [
    builtin(
      'redirect descriptor:standard file:path [append:int] [lock:int]',
      'Connects descriptor 0, 1 or 2 to file until resume. Output replaces the file unless append is true, but it is an error to empty a file that the program is reading. Returns 1; ' +
        '-1 if an input file is missing, -2 if permission is denied, -3 if lock is true and the file is locked, or a ' +
        'string that describes another failure.',
      (vm, which, path, append, lock) => redirect(vm, which, path, !!append, !!lock),
      REDIRECTING,
    ),
    primitive(
      'redirect_or_fail descriptor:standard file:path [append:int]',
      'As redirect, but success is ().',
      (vm, which, path, append) => failureIn(redirect(vm, which, path, !!append, false)),
      {
        ...REDIRECTING,
        modern: {
          variant: ([which, file, append]) => which.constant !== 0 && file.isFromRecord && !append && BY_RECORD,
        },
      },
    ),
    primitive(
      'confine_redirection',
      'Says that the newest redirection is only for the body of a form.',
      (vm) => {
        vm.streams.confineNewest();
        return 1;
      },
      { effects: Effect.State },
    ),
    builtin(
      'resume descriptor:standard -> bool',
      'Undoes the newest redirection of descriptor, and returns 1, or 0 if there is none. For output to a process it ' +
        'waits for that process, unless zombies is in force.',
      (vm, which) => vm.streams.resume(which),
    ),
    builtin('stderr2stdout', 'Sends stderr where stdout goes, until (resume 2). Returns 1.', (vm) => merge(vm, 2, 1)),
    builtin('stdout2stderr', 'Sends stdout where stderr goes, until (resume 1). Returns 1.', (vm) => merge(vm, 1, 2)),

    primitive('redirect_from_string text:string', 'Makes text stdin, and returns ().', (vm, text) => {
      vm.streams.push(0, Input.ofText(text));
      return null;
    }),
    primitive('redirect_to_record', 'Returns a record whose one field collects stdout.', (vm) => {
      const capture = [''];
      const output = new Output(-1, 'string');
      output.sink = (text) => (capture[0] += text);
      vm.streams.push(1, output);
      vm.streams.confineNewest();
      return new RecordValue(capture);
    }),
  ],
};
