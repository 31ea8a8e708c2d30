// Generated files, kept in bench/data between runs. Delete that folder after changing a generator.
import { appendFileSync, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const FOLDER = fileURLToPath(new URL('../data', import.meta.url));
const MB = 1_000_000;

export function dataPath(name) {
  mkdirSync(FOLDER, { recursive: true });
  return join(FOLDER, name);
}

/** The path of a file that `fill(append)` writes on first use. An interrupted run leaves no short file under it. */
export function cached(name, fill) {
  const path = dataPath(name);
  if (!existsSync(path)) {
    const unfinished = `${path}.${process.pid}.part`;
    writeFileSync(unfinished, '');
    fill((bytes) => appendFileSync(unfinished, bytes, 'latin1'));
    renameSync(unfinished, path);
  }
  return path;
}

/** Makes a function from a size in MB to the path of that much of the endless text that `generate(mb)` yields. */
export function dataset(name, generate) {
  return (mb) =>
    cached(`${mb}mb-${name}`, (append) => {
      const pieces = generate(mb);
      for (let size = 0; size < mb * MB;) {
        let block = '';
        while (block.length < MB / 10) block += pieces.next().value;
        append(block);
        size += block.length;
      }
    });
}

/** The path of a file that holds another several times over. */
export function repeated(path, times) {
  return cached(`${times}x-${basename(path)}`, (append) => {
    const bytes = readFileSync(path);
    for (let copy = 0; copy < times; copy++) append(bytes);
  });
}
