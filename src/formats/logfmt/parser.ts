/** Lines of `key=value` pairs. A key with no `=` is a flag, whose value is `true`. */
import type { Input } from '../../io/input';
import { toBytes } from '../../os/process';
import { excerpt } from '../../syntax/printer';
import type { Area } from '../../text/bytes';
import type { Layout } from '../../values/layout';
import { Shape } from '../../values/shape';
import { distinctNames } from '../cells';
import { BadLine, type LineCells, type LineParser, rowLayout } from '../parsed-lines/cells';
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

/** The keys of a line up to some point. Line after line has the same, so the one that came next last time is tried first. */
class Keys {
  /** The last, with its `=` if it has one. */
  private readonly written: Buffer;
  private usual: Keys | undefined = undefined;
  private readonly longer = new Map<string, Keys>();
  private knownLayout: Layout | undefined = undefined;

  constructor(
    private readonly before?: Keys,
    private readonly key = '',
  ) {
    this.written = Buffer.from(key, 'latin1');
  }

  get length(): number {
    return this.written.length;
  }

  /** A key that is repeated gets a number, as a column of CSV does. */
  get layout(): Layout {
    if (this.knownLayout) return this.knownLayout;
    const names = [];
    for (let { key, before } = this as Keys; before; { key, before } = before) names.push(key.replace(/=$/, ''));
    return (this.knownLayout = rowLayout(Shape.rootedIn(distinctNames(names.reverse()))));
  }

  usualAt(bytes: Uint8Array, at: number, end: number): Keys | undefined {
    const { usual } = this;
    if (!usual || at + usual.length > end) return undefined;
    const { written } = usual;
    for (let index = 0; index < written.length; index++) if (bytes[at + index] !== written[index]) return undefined;
    return usual;
  }

  with(key: string, onNew: () => void): Keys {
    let keys = this.longer.get(key);
    if (!keys) onNew();
    if (!keys) this.longer.set(key, (keys = new Keys(this, key)));
    if (key.endsWith('=')) this.usual = keys;
    return keys;
  }
}

/** Keys that are data would grow the tree without end. */
const MOST_KEYS = 10_000;

class LogfmtParser implements LineParser {
  private root = new Keys();
  private size = 0;

  parse(text: Area, start: number, end: number, cells: LineCells): boolean {
    const { bytes } = text;
    if (this.size > MOST_KEYS) [this.root, this.size] = [new Keys(), 0];
    let keys = this.root;
    let count = 0;
    let flags = 0;
    for (let at = start; ; count++) {
      while (at < end && bytes[at] <= SPACE) at++;
      if (at === end) break;
      keys = keys.usualAt(bytes, at, end) ?? this.readKey(keys, text, at, end);
      const first = (at += keys.length);
      if (bytes[at - 1] !== EQUALS) {
        cells.put(count, at, at, 'true');
        flags++;
      } else if (at < end && bytes[at] === QUOTE) at = readQuoted(text, at + 1, end, cells, count);
      else {
        while (at < end && bytes[at] > SPACE) at++;
        cells.put(count, first, at);
      }
    }
    if (count > 0 && flags === count) throw new BadLine('this line has no key=value');
    if (count > 0) cells.layout = keys.layout;
    return count > 0;
  }

  private readKey(keys: Keys, { bytes }: Area, start: number, end: number): Keys {
    let at = start;
    while (at < end && bytes[at] > SPACE && bytes[at] !== EQUALS && bytes[at] !== QUOTE) at++;
    if (at === start || (at < end && bytes[at] === QUOTE))
      throw new BadLine(`a key was expected at ${excerpt(bytes.latin1Slice(start, end))}`);
    return keys.with(bytes.latin1Slice(start, at < end && bytes[at] === EQUALS ? at + 1 : at), () => this.size++);
  }
}

/** Returns the offset after the closing quote. */
function readQuoted({ bytes }: Area, start: number, end: number, cells: LineCells, cell: number): number {
  let at = start;
  let hasEscapes = false;
  for (; at < end && bytes[at] !== QUOTE; at++) if (bytes[at] === BACKSLASH) hasEscapes = ++at > 0;
  if (at >= end) throw new BadLine('a quote is not closed');
  if (at + 1 < end && bytes[at + 1] > SPACE)
    throw new BadLine(
      `a blank must follow the quoted ${excerpt(bytes.latin1Slice(start, at))}; a quote inside it is written \\"`,
    );
  cells.put(cell, start, at, hasEscapes ? unescaped(bytes.latin1Slice(start, at)) : undefined);
  return at + 1;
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
