/** The tokens of a query, with just enough of its structure to tell what stands around an operand. */
import { Fault } from '../../os/fault';
import { textOrBlob } from '../../sqlite/encoding';
import { excerpt } from '../../syntax/printer';
import { downcase } from '../../text/ascii';

export interface SqlToken {
  /** A `keyword` is one of those that an operand may follow, or a mark. Any other word is a `name`. */
  kind: 'keyword' | 'name' | 'number' | 'string' | 'other';
  /** In lower case, and a name without its quotes. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
  /** An operand may start here. */
  readonly isFirst: boolean;
  /** The index of the `(` or `case` that it lies in, or -1. For the token that closes one, that of the one around both. */
  parent: number;
  /** For `(` and `case`, the index of the token that closes it. For the `and` of a `between`, that of the `between`. */
  partner: number;
}

const TOKEN = new RegExp(
  [
    String.raw`(?<blank>[ \t-\r;]+|--.*|/\*[^]*?(?:\*/|$))`,
    String.raw`(?<string>'(?:[^']|'')*'?)`,
    String.raw`(?<other>x'[^']*'|[?:@$]\w*)`,
    String.raw`(?<number>0x[\da-f_]+|(?:\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(?:e[-+]?\d+)?)`,
    String.raw`(?<quoted>"(?:[^"]|"")*"|\x60(?:[^\x60]|\x60\x60)*\x60|\[[^\]]*\])`,
    String.raw`(?<word>[\w\x80-\xff][\w$\x80-\xff]*)`,
    String.raw`->>?|\|\||<[<=>]|>[>=]|[=!]=|[^]`,
  ].join('|'),
  'gi',
);

const RESERVED = new Set(
  `all and as between case collate distinct else escape except exists from group having in intersect is join limit not on or
   order returning select set then union using values when where`.split(/\s+/),
);
/** These may also be names. */
const AFTER_OPERANDS = new Set(['like', 'glob', 'regexp', 'match', 'offset']);

/** SQLite ignores the case of ASCII letters in names. */
export const foldName = (name: string): string => downcase(name);

export function quoteName(name: string): string {
  const text = textOrBlob(name);
  if (typeof text !== 'string' || text.includes('\0')) throw new Fault(`${excerpt(name)} cannot be a name in SQL`);
  return `"${text.replaceAll('"', '""')}"`;
}

function unquoted(name: string): string {
  return name[0] === '[' ? name.slice(1, -1) : name.slice(1, -1).replaceAll(name[0] + name[0], name[0]);
}

export function sqlTokensOf(query: string): SqlToken[] {
  const tokens: SqlToken[] = [];
  const open: number[] = [];
  const betweens: number[] = [];
  let isFirst = true;
  for (const { 0: whole, index: start, groups } of query.matchAll(TOKEN)) {
    const { blank, string, other, number, quoted, word } = groups!;
    if (blank) continue;
    const text = foldName(quoted ? unquoted(quoted) : whole);
    const [parent, before] = [open.at(-1) ?? -1, tokens.at(-1)?.text];
    const closes: boolean =
      !quoted && (text === ')' || (text === 'end' && !isFirst && tokens[parent]?.text === 'case'));
    const isBy = text === 'by' && (before === 'group' || before === 'order' || before === 'partition');
    const isKeyword: boolean = closes || isBy || RESERVED.has(text) || (!isFirst && AFTER_OPERANDS.has(text));
    const isName: boolean = !!quoted || (!!word && (before === '.' || !isKeyword));
    const isOther: boolean = !!other || (text === '*' && isFirst);
    const kind: SqlToken['kind'] = isName
      ? 'name'
      : string
        ? 'string'
        : number
          ? 'number'
          : isOther
            ? 'other'
            : 'keyword';
    const token: SqlToken = { kind, text, start, end: start + whole.length, isFirst, parent, partner: -1 };
    const at = tokens.push(token) - 1;
    isFirst = kind === 'keyword' && !closes && (text !== 'not' || isFirst);
    if (kind !== 'keyword') continue;
    if (text === '(' || text === 'case') open.push(at);
    else if (text === 'between') betweens.push(at);
    else if (text === 'and' && tokens[betweens.at(-1)!]?.parent === parent) token.partner = betweens.pop()!;
    else if (closes && parent >= 0) [tokens[parent].partner, token.parent] = [at, tokens[open.pop()!].parent];
  }
  return tokens;
}
