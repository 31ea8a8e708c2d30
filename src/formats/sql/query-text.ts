/** What the text of a query shows that it may use. A column that it cannot use need not be loaded. */
import { Fault } from '../../os/fault';
import { excerpt } from '../../syntax/printer';
import { textOrBlob } from '../../sqlite/encoding';
import { downcase } from '../../text/ascii';

/** A star that is neither `count(*)` nor a product, and other ways to reach columns without naming them. */
const REACHES_ALL = /(?:select|distinct|all|returning|[,.])\s*\*|\/\*|--|natural|pragma|sqlite_|\bin\s*[^\s(]/;

/** SQLite ignores the case of ASCII letters in names. */
export const foldName = (name: string): string => downcase(name);

const literal = (text: string): string => text.replace(/\W/g, '\\$&');

const spellingOf = (column: string): string =>
  String.raw`(?<![\w'])["[\x60]?${literal(foldName(column))}["\]\x60]?(?![\w'])`;

export function quoteName(name: string): string {
  const text = textOrBlob(name);
  if (typeof text !== 'string' || text.includes('\0')) throw new Fault(`${excerpt(name)} cannot be a name in SQL`);
  return `"${text.replaceAll('"', '""')}"`;
}

export class QueryText {
  private readonly folded: string;
  private readonly reachesAll: boolean;

  constructor(readonly text: string) {
    this.folded = foldName(text);
    this.reachesAll = REACHES_ALL.test(this.folded);
  }

  /** A quote in a name is doubled in some ways of writing it, so the parts around quotes are looked for. */
  mentions(name: string): boolean {
    return foldName(name)
      .split(/["'`]/)
      .every((part) => new RegExp(literal(part).replace(/^(?=\w)|(?<=\w)$/g, '\\b')).test(this.folded));
  }

  /** Whether it plainly adds up a column, does arithmetic on it, or compares it with a number. */
  computesWith(column: string): boolean {
    const name = spellingOf(column);
    const before = String.raw`(?:\b(?:sum|avg|total|median|round|abs)\s*\(|\w\s*[+*/])\s*(?:\w+\.)?`;
    const after = String.raw`\s*(?:[+*/]|(?:<=?|>=?|-|between)\s*-?\d)`;
    return /^\D/.test(column) && new RegExp(`${before}${name}|${name}${after}`).test(this.folded);
  }

  /** Whether it plainly sorts by a column, or asks for its least or greatest value. */
  ranksBy(column: string): boolean {
    const before = String.raw`(?:\b(?:min|max)\s*\(|\border\s+by\s(?:[^()]*,)?)\s*(?:\w+\.)?`;
    return /^\D/.test(column) && new RegExp(before + spellingOf(column)).test(this.folded);
  }

  /** A number in quotes that it plainly compares with a column. */
  quotedNumberBeside(column: string): string | undefined {
    const after = String.raw`\s*(?:[<=>!]{1,2}|(?:not\s+)?in\s*\((?:[^()]*,)?)\s*('-?(?:0|[1-9]\d*)(?:\.\d+)?')`;
    return new RegExp(spellingOf(column) + after).exec(this.folded)?.[1];
  }

  mayUse(column: string): boolean {
    return this.reachesAll || this.mentions(column);
  }
}
