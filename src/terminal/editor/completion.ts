/** Completing the names of files and commands. */
import { expandTilde } from '../../io/file-names';
import { isExecutable, pathFolders } from '../../os/children';
import { isDirectory, listDirectory } from '../../os/filesystem';
import { printable } from '../../text/width';

/** Whole words that could replace the text from `start` to the cursor. One that ends in a slash is not finished. */
export interface Completions {
  readonly start: number;
  readonly candidates: readonly string[];
}

const MOST_LEVELS = 50;

export function commonPrefix(words: readonly string[]): string {
  let length = words[0].length;
  for (const word of words) while (!word.startsWith(words[0].slice(0, length))) length--;
  // It must not end inside a character.
  while (length > 0 && /[\x80-\xbf]/.test(words[0][length] ?? '')) length--;
  return words[0].slice(0, length);
}

function namesIn(folder: string, prefix: string): string[] {
  const names = listDirectory(folder);
  return typeof names === 'number'
    ? []
    : names.filter((name) => name.startsWith(prefix) && (prefix !== '' || name[0] !== '.'));
}

/** With `descend`, it goes on into a folder that is the only choice. */
export function completeFile(word: string, descend: boolean): string[] {
  const within = (path: string): string[] => {
    const folder = path.slice(0, path.lastIndexOf('/') + 1);
    const real = expandTilde(folder) || './';
    return namesIn(real, path.slice(folder.length)).map(
      (name) => folder + name + (isDirectory(real + name) ? '/' : ''),
    );
  };
  let candidates = within(word);
  for (
    let level = 0;
    descend && level < MOST_LEVELS && candidates.length === 1 && candidates[0].endsWith('/');
    level++
  ) {
    const deeper = within(candidates[0]);
    if (deeper.length === 0) break;
    candidates = deeper;
  }
  return candidates;
}

export function completeCommand(word: string): string[] {
  const found = pathFolders().flatMap((folder) =>
    namesIn(folder, word).filter((name) => isExecutable(`${folder}/${name}`)),
  );
  return [...new Set(found)].sort();
}

/** The last parts of the candidates, as the rows of a table. */
export function inColumns(candidates: readonly string[], width: number): string[] {
  const names = candidates.map((candidate) => printable(/[^/]*\/?$/.exec(candidate)![0]));
  const columnsOf = (name: string): number => name.replace(/[\x80-\xbf]/g, '').length;
  const cell = names.reduce((widest, name) => Math.max(widest, columnsOf(name)), 0) + 2;
  const rows = Math.ceil(names.length / Math.max(1, Math.floor(width / cell)));
  const table = Array.from({ length: rows }, () => '');
  names.forEach((name, index) => (table[index % rows] += name + ' '.repeat(cell - columnsOf(name))));
  return table.map((row) => row.replace(/ +$/, ''));
}
