/** Lines of `key=value` pairs. A key with no `=` is a flag, whose value is `true`. */
import type { Input } from '../../io/input';
import { toBytes } from '../../os/process';
import { excerpt } from '../../syntax/printer';
import type { Area } from '../../text/bytes';
import { Layout } from '../../values/layout';
import { Shape } from '../../values/shape';
import { distinctNames } from '../cells';
import { BadLine, type LineCells, type LineParser } from '../parsed-lines/cells';
import { Marks } from '../parsed-lines/marks';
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
  /** The last, with its `=` if it has one, four bytes to an element. */
  private readonly words: Int32Array;
  private readonly lastMask: number;
  readonly length: number;
  readonly isFlag: boolean;
  private usual: Keys | undefined = undefined;
  private readonly longer = new Map<string, Keys>();
  private knownLayout: Layout | undefined = undefined;

  constructor(
    private readonly before?: Keys,
    private readonly key = '',
  ) {
    this.length = key.length;
    this.isFlag = !key.endsWith('=');
    this.words = new Int32Array((key.length >> 2) + 1);
    this.lastMask = (1 << (8 * (key.length & 3))) - 1;
    Buffer.from(this.words.buffer).write(key, 'latin1');
  }

  /** A key that is repeated gets a number, as a column of CSV does. */
  get layout(): Layout {
    if (this.knownLayout) return this.knownLayout;
    const names = [];
    for (let { key, before } = this as Keys; before; { key, before } = before) names.push(key.replace(/=$/, ''));
    return (this.knownLayout = Layout.of(Shape.rootedIn(distinctNames(names.reverse())), true));
  }

  usualAt(view: DataView, at: number, end: number): Keys | undefined {
    const { usual } = this;
    if (!usual || at + usual.length > end) return undefined;
    const { words } = usual;
    const last = usual.length >> 2;
    for (let word = 0; word < last; word++) if (view.getInt32(at + 4 * word, true) !== words[word]) return undefined;
    return (view.getInt32(at + 4 * last, true) & usual.lastMask) === words[last] ? usual : undefined;
  }

  with(key: string, onNew: () => void): Keys {
    let keys = this.longer.get(key);
    if (!keys) onNew();
    if (!keys) this.longer.set(key, (keys = new Keys(this, key)));
    if (!keys.isFlag) this.usual = keys;
    return keys;
  }
}

/** Keys that are data would grow the tree without end. */
const MOST_KEYS = 10_000;

class LogfmtParser implements LineParser {
  private root = new Keys();
  private size = 0;
  private readonly spaces = Marks.ofSpaces();
  private readonly specials = Marks.ofSpecials();

  parse(text: Area, start: number, end: number, cells: LineCells): boolean {
    const { bytes, view } = text;
    if (this.size > MOST_KEYS) [this.root, this.size] = [new Keys(), 0];
    this.spaces.beginLine(text, start, end);
    this.specials.beginLine(text, start, end);
    let keys = this.root;
    let count = 0;
    let flags = 0;
    for (let at = start; ; count++) {
      while (at < end && bytes[at] <= SPACE) at++;
      if (at === end) break;
      keys = keys.usualAt(view, at, end) ?? this.readKey(keys, text, at, end);
      at += keys.length;
      if (keys.isFlag) {
        cells.put(count, at, at);
        cells.putText(count, 'true');
        flags++;
      } else if (at < end && bytes[at] === QUOTE) at = this.readQuoted(text, at + 1, end, cells, count);
      else cells.put(count, at, (at = this.endOfBare(bytes, at, end)));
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

  private endOfBare(bytes: Uint8Array, at: number, end: number): number {
    const last = Math.min(this.spaces.next(at), end);
    while ((at = this.specials.next(at)) < last && bytes[at] > SPACE) at++;
    return Math.min(at, last);
  }

  /** Returns the offset after the closing quote. */
  private readQuoted({ bytes }: Area, start: number, end: number, cells: LineCells, cell: number): number {
    let at = start;
    let hasEscapes = false;
    for (; (at = this.specials.next(at)) < end && bytes[at] !== QUOTE; at++)
      if (bytes[at] === BACKSLASH) hasEscapes = ++at > 0;
    if (at >= end) throw new BadLine('a quote is not closed');
    if (at + 1 < end && bytes[at + 1] > SPACE)
      throw new BadLine(
        `a blank must follow the quoted ${excerpt(bytes.latin1Slice(start, at))}; a quote inside it is written \\"`,
      );
    cells.put(cell, start, at);
    if (hasEscapes) cells.putText(cell, unescaped(bytes.latin1Slice(start, at)));
    return at + 1;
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
