/**
 * The SQLite library, as better-sqlite3 has compiled it.
 *
 * SQLite keeps a record of the file locks that its process holds. A forked child inherits the record but not the locks,
 * so it would write unprotected, or wait for locks that nobody has. Nothing resets that record. So a child whose parent
 * had a file open loads a second copy of the library, and leaves the first alone.
 */
import type Driver from 'better-sqlite3';
import { closeSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { orFault } from '../os/addon';
import { descriptorCalls } from '../os/descriptors';
import { loading } from '../os/packages';
import { keepAlive } from './keep-alive';
import { allowPackedRows } from './packed-row';

const PACKAGE = 'better-sqlite3';
/** Enough for a daemon, its workers, and their children. */
const COPIES_FOR_A_JAIL = 3;

let Database: typeof Driver | undefined;
let current: object | undefined;
let isTainted = false;
const spares: object[] = [];
let copiesMade = 0;

function libraryPath(): string {
  return Object.keys(require.cache).find((path) => path.endsWith('/better_sqlite3.node'))!;
}

function openLibrary(path: string): object {
  const holder = { exports: {} };
  process.dlopen(holder, path);
  return holder.exports;
}

/** The system loads a file only once, so the bytes go into a new one, under a name that has not been used. */
function loadCopy(): object {
  const bytes = readFileSync(libraryPath());
  if (existsSync('/proc/self/fd')) {
    const fd = orFault(descriptorCalls().anonymous_file(), 'cannot load SQLite');
    try {
      writeFileSync(fd, bytes);
      return openLibrary(`/proc/self/fd/${'./'.repeat(++copiesMade)}${fd}`);
    } finally {
      closeSync(fd);
    }
  }
  const folder = mkdtempSync(`${process.env.TMPDIR ?? '/tmp'}/munger-`);
  try {
    writeFileSync(`${folder}/sqlite.node`, bytes);
    return openLibrary(`${folder}/sqlite.node`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function driver(): typeof Driver {
  return (Database ??= loading(PACKAGE, () => {
    const Loaded = require('better-sqlite3') as typeof Driver;
    // The package loads its compiled part for the first connection.
    keepAlive(new Loaded(':memory:')).close();
    return Loaded;
  }));
}

export function openDatabase(path: string, fileMustExist = false): Driver.Database {
  const Connect = driver();
  if (isTainted) current = spares.pop() ?? loading(PACKAGE, loadCopy);
  isTainted = false;
  // The package takes the loaded library as well as a path, though its types do not say so.
  const database = keepAlive(new Connect(path, { fileMustExist, nativeBinding: current as string | undefined }));
  allowPackedRows(database);
  if (database.memory) renewRandomness(database);
  // Back to SQLite's own rules: writing is allowed during a query, and foreign keys are enforced on request.
  return database.unsafeMode().exec('PRAGMA foreign_keys = OFF');
}

/** SQLite notices a fork, and renews its random numbers, only when it tries to open a file. It need not succeed. */
export function renewRandomness(database: Driver.Database): void {
  try {
    database.exec("ATTACH '/proc/none/none' AS nowhere");
  } catch {
    // That is what is expected.
  }
}

/** For a child whose parent had a database file open. */
export function abandonLibrary(): void {
  isTainted = true;
}

/** Loads all that later children may need, for before the package's files go out of reach. */
export function stockLibrary(): void {
  driver();
  while (spares.length < COPIES_FOR_A_JAIL) spares.push(loading(PACKAGE, loadCopy));
}
