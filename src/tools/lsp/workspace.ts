/** The files that an editor has open, those on the disk around them, and which of their names mean the same. */
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Location } from 'vscode-languageserver';
import { realFile } from '../../builtins/language/modules/modules';
import { resolvePath } from '../../io/file-names';
import { listDirectory } from '../../os/filesystem';
import { fromBytes, toBytes } from '../../os/process';
import type { Occurrence } from '../../syntax/occurrences';
import { OwnName } from '../../syntax/own-names';
import { dirname } from '../../text/paths';
import { toArray } from '../../values/lists';
import { Sym } from '../../values/values';
import { type Definition, Outline, Outlines } from '../outline';
import { sourcesIn } from '../source-files';
import { rangeIn, stretchOfName } from './positions';

const MOST_FILES = 2000;

export interface Mention {
  readonly file: Outline;
  readonly occurrence: Occurrence;
}

/** A document that is no file goes by its URI. */
function pathOf(uri: string): string {
  if (!uri.startsWith('file:///')) return toBytes(uri);
  const path = toBytes(fileURLToPath(uri));
  const real = resolvePath(path);
  return typeof real === 'string' ? real : path;
}

export class Workspace {
  private readonly open = new Map<string, { readonly uri: string; readonly text: string }>();
  private readonly folders: string[] = [];
  readonly outlines = new Outlines((path) => this.open.get(path)?.text);

  addFolder(uri: string): void {
    this.folders.push(pathOf(uri));
  }

  /** Without a text, it has been closed. */
  update(uri: string, text?: string): void {
    if (text === undefined) this.open.delete(pathOf(uri));
    else this.open.set(pathOf(uri), { uri, text: toBytes(text) });
  }

  closeAll(): void {
    this.open.clear();
  }

  fileAt(uri: string): Outline | undefined {
    return this.outlines.at(pathOf(uri));
  }

  uriOf(path: string): string {
    return this.open.get(path)?.uri ?? pathToFileURL(fromBytes(path)).href;
  }

  locationOf({ file, occurrence }: Mention): Location[] {
    const stretch = stretchOfName(file, occurrence);
    return stretch ? [{ uri: this.uriOf(file.source.name), range: rangeIn(file, stretch) }] : [];
  }

  /** The name that an offset is in, or just after. */
  mentionAt(file: Outline, offset: number): Mention | undefined {
    const { text } = file.source;
    const occurrence = file.occurrences.find((each) => {
      const { name } = each.symbol;
      if (!text.slice(Math.max(0, offset - name.length), offset + name.length).includes(name)) return false;
      const stretch = stretchOfName(file, each);
      return stretch && stretch.start <= offset && offset <= stretch.end;
    });
    return occurrence && { file, occurrence };
  }

  /** Those at the top level, or else wherever the global is assigned. */
  definitionsOf(file: Outline, global: Sym): (Definition & Mention)[] {
    const all = this.outlines
      .reachedFrom(file)
      .flatMap((each) =>
        each.definitions.flatMap((definition) =>
          definition.occurrence.symbol === global ? { ...definition, file: each } : [],
        ),
      );
    const outermost = all.filter(({ file, occurrence }) => toArray(file.forms).includes(occurrence.assignment!));
    return outermost.length > 0 ? outermost : all.slice(0, 1);
  }

  mentionsLike({ file, occurrence }: Mention, files = this.filesSharing({ file, occurrence })): Mention[] {
    const { binding } = occurrence;
    const global = file.globalAt(occurrence);
    return files.flatMap((each) =>
      each.occurrences
        .filter((other) => other.binding === binding && (binding || each.globalAt(other) === global))
        .map((other) => ({ file: each, occurrence: other })),
    );
  }

  /** For a global, those are all the files of each program that has its definition. */
  filesSharing({ file, occurrence }: Mention): Outline[] {
    const global = file.globalAt(occurrence);
    if (occurrence.binding || global instanceof OwnName) return [file];
    const homes = this.definitionsOf(file, global).map((each) => each.file);
    const programs = [file, ...this.neighboursOf(file)].map((each) => this.outlines.reachedFrom(each));
    return [...new Set(programs.filter((files) => [file, ...homes].some((home) => files.includes(home))).flat())];
  }

  private neighboursOf({ source: { name } }: Outline): Outline[] {
    const paths = new Set(this.open.keys());
    const isInWorkspace = this.folders.some((folder) => name.startsWith(`${folder}/`));
    const beside = name.startsWith('/') ? listDirectory(dirname(name)) : [];
    for (const each of typeof beside === 'number' ? [] : beside)
      if (each.endsWith('.munger')) paths.add(realFile(`${dirname(name)}/${each}`) ?? name);
    for (const folder of isInWorkspace ? this.folders : [])
      for (const path of sourcesIn(folder)) if (paths.add(path).size > MOST_FILES) break;
    return [...paths].flatMap((path) => this.outlines.at(path) ?? []);
  }
}
