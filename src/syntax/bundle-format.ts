/**
 * A script with its modules, as one file of text. All but its refusal is a comment, so that a release which knows no bundles
 * says so. Each file has its name, what it requires, and then its lines. The first is the script.
 *
 *     ;munger bundle 1
 *     ;file "tool.munger"
 *     ;require "lib" "lib.munger"
 *     ;|(require "lib")
 */
import { Fault } from '../os/fault';
import type { Source } from './place';

export interface BundledFile {
  readonly name: string;
  readonly text: string;
  /** From the name that it gives a module to that file's name. */
  readonly requires: ReadonlyMap<string, string>;
}

const VERSION = 1;
const END = ';end';

export function packBundle(interpreterLine: string, files: readonly BundledFile[]): string {
  const lines = files.flatMap(({ name, text, requires }) => [
    `;file ${JSON.stringify(name)}`,
    ...[...requires].map((names) => `;require ${names.map((each) => JSON.stringify(each)).join(' ')}`),
    ...text.split('\n').map((line) => `;|${line}`),
  ]);
  const refusal = '(die "this script is a bundle, which needs Munger 2.0 or later")';
  return [interpreterLine, `;munger bundle ${VERSION}`, refusal, ...lines, END, ''].join('\n');
}

/** Gives the script, through which the other files are reached. */
export function unpackBundle(path: string, text: string): Source {
  // Where the header has CRLF, every line end has been converted on the way.
  const [, header, , ...lines] = text.split(/^.*\r\n/.test(text) ? '\r\n' : '\n');
  if (header !== `;munger bundle ${VERSION}`) throw new Fault(`${path} is a bundle from a later release of Munger`);
  const damaged = new Fault(`${path} is a bundle that is damaged or cut short`);
  const files = new Map<string, { lines: string[]; requires: string[][]; bundled: Map<string, Source> }>();
  let file;
  for (const line of lines.slice(0, Math.max(0, lines.indexOf(END)))) {
    const names = line.startsWith(';|')
      ? []
      : (line.match(/"(?:[^"\\\0-\x1f]|\\["\\bfnrt]|\\u00[\da-f]{2})*"/g) ?? []).map(
          (each) => JSON.parse(each) as string,
        );
    if (line.startsWith(';file ') && names.length === 1)
      files.set(names[0], (file = { lines: [] as string[], requires: [] as string[][], bundled: new Map() }));
    else if (file && line.startsWith(';require ') && names.length === 2) file.requires.push(names);
    else if (file && line.startsWith(';|')) file.lines.push(line.slice(2));
    else throw damaged;
  }
  const sources = new Map(
    [...files].map(([name, { lines, bundled }]) => [name, { name, text: lines.join('\n'), bundled }]),
  );
  for (const { requires, bundled } of files.values())
    for (const [given, name] of requires) {
      if (!sources.has(name)) throw damaged;
      bundled.set(given, sources.get(name)!);
    }
  if (sources.size === 0) throw damaged;
  return [...sources.values()][0];
}
