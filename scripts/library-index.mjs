// Bundles the text of library/, with the place of each definition, for src/compiler/library.ts.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';

// A topic's heading, or the start of a definition with the quote of its doc string, if it has one.
const LANDMARK =
  /^;;; (.*)|^\((defun|defmac|setq) (\S+)(?: \((?:[^()]|\([^()]*\))*\)\s*("(?:[^"\\]|\\.)*"\s*[^\s)])?)?/gm;

export function bundleLibrary(folder) {
  const names = readdirSync(folder).filter((name) => name.endsWith('.munger'));
  const files = names.map((name) => ({ name, text: readFileSync(join(folder, name), 'latin1') }));
  const topics = [];
  const index = {};
  files.forEach(({ name: file, text }, number) => {
    let topic;
    for (const { 1: heading, 2: definer, 3: name, 4: doc, index: offset } of text.matchAll(LANDMARK)) {
      if (heading) {
        if (!topics.includes(heading)) topics.push(heading);
        topic = topics.indexOf(heading);
        continue;
      }
      const isPublic = doc !== undefined && definer !== 'setq';
      if (Object.hasOwn(index, name)) throw new Error(`${file}: ${name} is defined twice`);
      if (isPublic && topic === undefined) throw new Error(`${file}: ${name} needs a ;;; heading above it`);
      index[name] = [number, offset, isPublic ? topic : -1];
    }
  });
  return { files, topics, index: JSON.stringify(index) };
}

/** The names of the modules that have a function with a doc string. */
export function documentedModules(folder) {
  const isDocumented = (path) =>
    [...readFileSync(join(folder, path), 'latin1').matchAll(LANDMARK)].some((match) => match[4]);
  const paths = readdirSync(folder, { recursive: true }).filter((path) => path.endsWith('.munger'));
  return paths
    .filter(isDocumented)
    .map((path) => basename(path, '.munger'))
    .sort();
}
