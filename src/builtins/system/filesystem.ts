/** Files and directories by name. A call that the system refuses returns the C library's words for the cause. */
import { mkdirSync } from 'node:fs';
import { posix } from 'node:path';
import { expandPattern, expandTilde, resolvePath } from '../../io/file-names';
import { describeFailure, orFault } from '../../os/addon';
import { ERRNO, FILE } from '../../os/constants';
import { errnoOf, Fault } from '../../os/fault';
import { changeDirectory, currentUmask, fileCalls, fileStatus, isDirectory, listDirectory } from '../../os/filesystem';
import { groupById, groupByName, isId, userById, userByName } from '../../os/users';
import { builtin, type Topic } from '../../runtime/declare';
import { wrongArgument } from '../../runtime/errors';
import { BY_TEXT } from '../../runtime/failures';
import { harmlessIf, oneOrFailure } from '../../runtime/system-results';
import { Effect } from '../../runtime/traits';
import { changedMode } from '../../text/file-mode';
import { list, toList } from '../../values/lists';
import { toFixnum } from '../../values/numbers';
import { Table } from '../../values/table';
import { isTrue, Real, type Value } from '../../values/values';
import { copyWhole } from '../io/named-files/whole-files';

/** In the order of the numbers that `exists` returns, from 1. */
const FILE_TYPES = [FILE.S_IFREG, FILE.S_IFDIR, FILE.S_IFCHR, FILE.S_IFBLK, FILE.S_IFIFO, FILE.S_IFLNK, FILE.S_IFSOCK];
const TYPE_NAMES = ['file', 'directory', 'character device', 'block device', 'fifo', 'link', 'socket', 'other'];
const UNKNOWN_TYPE = 8;
const ACCESS_MODES = [FILE.R_OK, FILE.W_OK, FILE.X_OK];
const UNCHANGED = -1;

const typeNumber = (type: number): number => FILE_TYPES.indexOf(type) + 1 || UNKNOWN_TYPE;

function workingFolder(): string {
  const path = fileCalls().getcwd();
  if (typeof path === 'number') throw new Fault(describeFailure(path));
  return path;
}

function typeOfFile(path: string): number {
  const status = fileStatus(path);
  if (typeof status === 'number') return status === -ERRNO.EACCES ? -1 : 0;
  return typeNumber(status.type);
}

function describeFile(path: string): Value {
  const status = fileStatus(path);
  if (status === -ERRNO.ENOENT || status === -ERRNO.ENOTDIR || status === -ERRNO.EACCES) return null;
  if (typeof status === 'number') return describeFailure(status);
  const { uid, gid, accessed, modified, size } = status;
  return list(userById(uid)?.name ?? uid, groupById(gid)?.name ?? gid, String(accessed), String(modified), size);
}

function fileInfo(path: string): Value {
  const status = fileStatus(path);
  if (status === -ERRNO.ENOENT || status === -ERRNO.ENOTDIR) return null;
  if (typeof status === 'number') return orFault(status, path);
  return Table.from([
    ['type', TYPE_NAMES[typeNumber(status.type) - 1]],
    ['size', status.size],
    ['mode', status.permissions],
    ['inode', toFixnum(BigInt.asIntN(64, (BigInt(status.inodeHigh) << 32n) | BigInt(status.inodeLow)))],
    ['modified', new Real(status.modified + status.nanoseconds / 1e9)],
  ]);
}

function changeMode(change: string, path: string): Value {
  const status = fileStatus(path);
  if (typeof status === 'number') return describeFailure(status);
  const context = { isDirectory: status.type === FILE.S_IFDIR, umask: currentUmask() };
  const mode = changedMode(change, status.permissions, context);
  return mode === undefined ? `Invalid mode: ${change}` : oneOrFailure(fileCalls().chmod(path, mode));
}

/** As for chown(1), digits are an id unless they are somebody's name. */
function idOf(name: string, find: (name: string) => { id: number } | undefined): number | undefined {
  if (name === '') return UNCHANGED;
  return find(name)?.id ?? (/^\d+$/.test(name) && isId(Number(name)) ? Number(name) : undefined);
}

function changeOwner(user: string, group: string, path: string): Value {
  const uid = idOf(user, userByName);
  if (uid === undefined) return `No such user: ${user}`;
  const gid = idOf(group, groupByName);
  if (gid === undefined) return `No such group: ${group}`;
  return oneOrFailure(fileCalls().chown(path, uid, gid));
}

const OUTCOME = 'Returns 1, or a string that describes the failure.';

const CHANGING = { effects: Effect.Waits | Effect.Outside, fails: BY_TEXT };
const REMOVING = { ...CHANGING, fails: harmlessIf(ERRNO.ENOENT) };

export const filesystemTopic: Topic = {
  title: 'File system',
  traits: { effects: Effect.Waits },
  builtins: [
    builtin('pwd -> string', 'Returns the working directory. It is an error if that has been removed.', workingFolder),
    builtin(
      'chdir directory:path',
      `Makes directory the working directory. ${OUTCOME}`,
      (_, path) => oneOrFailure(changeDirectory(path)),
      CHANGING,
    ),
    builtin(
      'directory directory:path',
      'Returns the sorted list of names in directory, without . and .., or a string that describes the failure.',
      (_, path) => {
        const names = listDirectory(path);
        return typeof names === 'number' ? describeFailure(names) : toList(names);
      },
      { fails: BY_TEXT },
    ),
    builtin(
      'glob pattern:path',
      'Returns the sorted list of paths that pattern matches, with *, ?, [...], backslash and a leading tilde as in ' +
        'sh. Directories that cannot be read are passed over.',
      (_, pattern) => toList(expandPattern(pattern)),
    ),
    builtin(
      'realpath file:path -> string',
      'Returns the absolute path of file, free of symbolic links, . and .., or "" if its directory cannot be reached. ' +
        'The file itself need not exist. A leading ~ or ~user stands for that home directory, if it is readable.',
      (_, path) => {
        const resolved = resolvePath(expandTilde(path));
        return typeof resolved === 'number' ? '' : resolved;
      },
    ),
    builtin(
      'exists file:path -> int',
      'Returns the type of file, after following symbolic links: 1 regular, 2 directory, 3 character device, 4 block ' +
        'device, 5 FIFO, 7 socket, 8 another. Returns 0 if there is no such file, and -1 if a directory on the way ' +
        'may not be searched.',
      (_, path) => typeOfFile(path),
      { fails: { codes: { [-1]: () => describeFailure(-ERRNO.EACCES) } } },
    ),
    builtin(
      'stat file:path',
      'Returns (user group accessed modified size) for file. A user or group without a name is a fixnum, and the ' +
        'times are strings of seconds since 1970. Returns () if file is missing or out of reach, or a string that ' +
        'describes another failure.',
      (vm, path) => {
        // The file may be the one that stdout is writing.
        vm.streams.flush();
        return describeFile(path);
      },
      { fails: BY_TEXT },
    ),
    builtin(
      'file_status file:path [no_follow:any]',
      'Returns (type size mode modified) for file, all fixnums, or a string that describes the failure. The type is ' +
        'as for exists, the mode is the permission bits, and the time is in seconds since 1970. It is quicker than ' +
        'stat, which looks up names. If no_follow is true, a symbolic link is described itself, with type 6.',
      (vm, path, noFollow) => {
        vm.streams.flush();
        const status = fileStatus(path, !isTrue(noFollow));
        if (typeof status === 'number') return describeFailure(status);
        return list(typeNumber(status.type), status.size, status.permissions, status.modified);
      },
      { fails: BY_TEXT },
    ),
    builtin(
      'file_info file:path',
      'Returns a table that describes file, after following symbolic links, or () if there is no such file. Any other failure is an error.\n' +
        '"type" is "file", "directory", "fifo", "socket", "character device" or "block device". "size" is in bytes, "mode" is the permission bits, "inode" is a fixnum, and "modified" is a real, in seconds since 1970.',
      (vm, path) => {
        vm.streams.flush();
        return fileInfo(path);
      },
    ),
    builtin(
      'copy_file from:path to:path',
      'Makes the file to a copy of the regular file from, with the same permissions, all or nothing. A failure is an error. Returns 1.',
      (vm, from, to) => {
        copyWhole(vm, from, to);
        return 1;
      },
      { effects: CHANGING.effects },
    ),
    builtin(
      'access file:path how:int -> bool',
      'Returns 1 if the program may read file (how is 0), write it (1) or execute it (2), else 0.',
      (_, path, how) => {
        if (!(how in ACCESS_MODES)) throw wrongArgument(2, '0, 1 or 2', how);
        return fileCalls().access(path, ACCESS_MODES[how]) === 0;
      },
    ),
    builtin(
      'make_folders directory:path',
      'Makes directory and any above it that are missing, as mkdir -p does. A failure is an error. Returns 1.',
      (_, path) => {
        orFault(
          errnoOf(() => mkdirSync(Buffer.from(path, 'latin1'), { recursive: true })),
          `cannot make ${path}`,
        );
        return 1;
      },
      { effects: CHANGING.effects },
    ),
    builtin(
      'relative_path path:path folder:path -> string',
      'Returns the way to path from folder, or "." if they are the same. It goes by the names alone, and follows no link.',
      (_, path, folder) => {
        const absolute = (name: string): string => (name.startsWith('/') ? name : `${workingFolder()}/${name}`);
        return posix.relative(absolute(folder), absolute(path)) || '.';
      },
      { effects: Effect.Looks },
    ),
    builtin(
      'mkdir directory:path',
      `Makes directory, with mode 755 less the umask. ${OUTCOME}`,
      (_, path) => oneOrFailure(fileCalls().mkdir(path, 0o755)),
      { fails: { isHarmless: (_, path) => isDirectory(path as string) } },
    ),
    builtin(
      'rmdir directory:path',
      `Removes directory, which must be empty. ${OUTCOME}`,
      (_, path) => oneOrFailure(fileCalls().rmdir(path)),
      REMOVING,
    ),
    builtin(
      'unlink file:path',
      `Removes the name file. ${OUTCOME}`,
      (vm, path) => {
        vm.streams.others?.flush();
        return oneOrFailure(fileCalls().unlink(path));
      },
      REMOVING,
    ),
    builtin(
      'rename old:path new:path',
      `Moves old to new, replacing any file there. ${OUTCOME}`,
      (vm, from, to) => {
        // print_to may need the old name to write what it holds.
        vm.streams.others?.flush();
        return oneOrFailure(fileCalls().rename(from, to));
      },
      {
        ...CHANGING,
        forMore: 'it moves a file, and rename_key renames a column',
      },
    ),
    builtin(
      'symlink target:path link:path',
      `Makes link a symbolic link to target. ${OUTCOME}`,
      (_, target, link) => oneOrFailure(fileCalls().symlink(target, link)),
      CHANGING,
    ),
    builtin(
      'chmod mode:string file:path',
      `Changes the permissions of file. The mode is as for chmod(1): "644", or "u+x,go=u-w". ${OUTCOME}`,
      (_, mode, path) => changeMode(mode, path),
      CHANGING,
    ),
    builtin(
      'chown user:string group:string file:path',
      `Gives file to user and group. Each is a name, an id in digits, or "" for no change. ${OUTCOME}`,
      (_, user, group, path) => changeOwner(user, group, path),
      CHANGING,
    ),
  ],
};
