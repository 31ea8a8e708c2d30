/** Lines of `key=value` pairs. A key with no `=` is a flag, whose value is `true`. */
import type { Input } from '../../io/input';
import { kernels } from '../../os/kernels';
import { toBytes } from '../../os/process';
import { excerpt } from '../../syntax/printer';
import { allocateArea, type Area, copyBytes, sizeOf } from '../../text/bytes';
import { Layout } from '../../values/layout';
import { Shape } from '../../values/shape';
import { distinctNames } from '../cells';
import { BadLine, type LineCells, type LineParser } from '../parsed-lines/cells';
import { ParsedLineSource } from '../parsed-lines/source';
import type { Rewriting } from '../parsed-lines/writer';
import type { SourceContext } from '../records';
import { LogfmtWriter, spellValue } from './writer';

const SPACE = 32;
const QUOTE = 34;
const EQUALS = 61;
const BACKSLASH = 92;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', '"': '"', '\\': '\\' };

function unescaped(text: string): string {
  return text.replace(/(?:\\u[\da-fA-F]{4}){1,2}|\\([nrt"\\])/g, (escape, letter?: string) =>
    letter ? ESCAPES[letter] : toBytes(JSON.parse(`"${escape}"`) as string),
  );
}

/** Keys that are data would grow the list without end. */
const MOST_LAYOUTS = 1000;

function endOfKey({ bytes }: Area, start: number, end: number): number {
  let at = start;
  while (at < end && bytes[at] > SPACE && bytes[at] !== EQUALS && bytes[at] !== QUOTE) at++;
  if (at > start && (at === end || bytes[at] !== QUOTE)) return at;
  throw new BadLine(`a key was expected at ${excerpt(bytes.latin1Slice(start, end))}`);
}

/** Returns the offset after it. */
function readValue({ bytes }: Area, start: number, end: number, cells: LineCells, cell: number): number {
  let at = start;
  if (at === end || bytes[at] !== QUOTE) {
    while (at < end && bytes[at] > SPACE) at++;
    cells.put(cell, start, at);
    return at;
  }
  let hasEscapes = false;
  for (at = ++start; at < end && bytes[at] !== QUOTE; at++) if (bytes[at] === BACKSLASH) hasEscapes = ++at > 0;
  if (at >= end) throw new BadLine('a quote is not closed');
  if (at + 1 < end && bytes[at + 1] > SPACE)
    throw new BadLine(
      `a blank must follow the quoted ${excerpt(bytes.latin1Slice(start, at))}; a quote inside it is written \\"`,
    );
  cells.put(cell, start, at);
  if (hasEscapes) cells.putText(cell, unescaped(bytes.latin1Slice(start, at)));
  return at + 1;
}

class LogfmtParser implements LineParser {
  readonly kernel = kernels().index_logfmt;
  /** By their keys, each with a blank after it. */
  private readonly layouts = new Map<string, Layout>();
  private keys = allocateArea(0);

  parse(text: Area, start: number, end: number, cells: LineCells): boolean {
    const { bytes } = text;
    if (end - start >= sizeOf(this.keys)) this.keys = allocateArea(2 * (end - start + 1));
    let [count, pairs, length] = [0, 0, 0];
    for (let at = start; ; count++) {
      while (at < end && bytes[at] <= SPACE) at++;
      if (at === end) break;
      length = copyBytes(text, at, (at = endOfKey(text, at, end)), this.keys, length);
      this.keys.bytes[length++] = SPACE;
      if (at < end && bytes[at] === EQUALS) {
        at = readValue(text, at + 1, end, cells, count);
        pairs++;
      } else {
        cells.put(count, at, at);
        cells.putText(count, 'true');
      }
    }
    if (count > 0 && pairs === 0) throw new BadLine('this line has no key=value');
    if (count > 0) cells.layout = this.layoutFor(this.keys.bytes.latin1Slice(0, length - 1));
    return count > 0;
  }

  /** A key that is repeated gets a number, as a column of CSV does. */
  private layoutFor(keys: string): Layout {
    const { layouts } = this;
    let layout = layouts.get(keys);
    if (layout) return layout;
    if (layouts.size === MOST_LAYOUTS) layouts.clear();
    layouts.set(keys, (layout = Layout.of(Shape.rootedIn(distinctNames(keys.split(' '))), true)));
    return layout;
  }
}

const REWRITING: Rewriting = {
  writer: (destination) => new LogfmtWriter(destination),
  keepsFormat: true,
  replaced(line, start, end, text) {
    const quotes = Number(line[start - 1] === '"');
    const sign = quotes || line[start - 1] === '=' ? '' : '=';
    return line.slice(0, start - quotes) + sign + spellValue(text) + line.slice(end + quotes);
  },
};

export function openLogfmt(input: Input, around: SourceContext): ParsedLineSource {
  return new ParsedLineSource(input, around, new LogfmtParser(), REWRITING);
}
