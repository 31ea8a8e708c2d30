/** Sets the indentation and the blanks of source text. Its tokens and its line breaks stay as they are. */
import { type Token, Tokenizer, type TokenKind } from '../../syntax/tokens';
import { columnsOf } from '../../text/width';
import type { Shape, Shapes } from './shapes';

const STEP = 2;
/** Keeps the output in proportion to the input. */
const DEEPEST_INDENT = 200;
const LINE_END = /\r\n?|\n/g;
const BYTE_ORDER_MARK = '\xef\xbb\xbf';
const PREFIXES: readonly TokenKind[] = ["'", ',', ',@'];

interface OpenList {
  readonly column: number;
  readonly line: number;
  readonly isQuoted: boolean;
  readonly isClause: boolean;
  /** How many elements it has so far, and how many of those start on its first line. */
  count: number;
  onFirstLine: number;
  first?: TokenKind;
  /** Undefined if it does not start with a name. */
  shape?: Shape;
  second?: { readonly column: number; readonly kind: TokenKind };
}

/** Of the next element. editors/vim/indent/munger.vim has the same rules. */
function indentIn({ column, count, onFirstLine, first, shape, second, isQuoted, isClause }: OpenList): number {
  if (isClause) return first !== '(' && onFirstLine > 1 ? second!.column : column + 1;
  if (shape?.beforeBody !== undefined) return column + (count > shape.beforeBody ? STEP : 2 * STEP);
  if (!shape || (isQuoted && !shape.isUniform)) return column + 1;
  const aligns = onFirstLine > 1 && (shape.isUniform || (onFirstLine === 2 && second!.kind !== 'string'));
  return aligns ? second!.column : column + STEP;
}

/** A string between backquotes counts as one, with all that it inserts. */
function nextWhole(tokenizer: Tokenizer): Token | undefined {
  const first = tokenizer.next();
  if (first?.kind !== 'opening `') return first;
  let depth = 1;
  for (let token; depth > 0 && (token = tokenizer.next());)
    depth += Number(token.kind === 'opening `') - Number(token.kind === 'closing `');
  return { kind: 'string', start: first.start, end: tokenizer.offset, isClosed: depth === 0 };
}

class Layout {
  readonly pieces: string[] = [];
  isInString = false;
  private readonly open: OpenList[] = [];
  /** The comments at the ends of the last lines, each with the index of the blanks before it. */
  private remarks: { readonly line: number; readonly column: number; readonly gap: number }[] = [];
  private line = 0;
  private column = 0;
  /** The last token on this line. */
  private previous: TokenKind | undefined = undefined;
  /** The quote or comma that the next form belongs to. */
  private prefix: TokenKind | undefined = undefined;

  constructor(
    text: string,
    private readonly shapes: Shapes,
  ) {
    if (text.startsWith(BYTE_ORDER_MARK)) this.pieces.push(BYTE_ORDER_MARK);
    for (let tokenizer = new Tokenizer(text), token; (token = nextWhole(tokenizer));) {
      const { kind, start, end, isClosed } = token;
      const spelling = text.slice(start, end);
      if (spelling === ' ' && kind === 'blank') continue;
      if (kind === 'blank') for (const [lineEnd] of spelling.matchAll(LINE_END)) this.endLine(lineEnd);
      else this.add(kind, kind === 'comment' ? spelling.replace(/(?<![ \t])[ \t]+$/, '') : spelling);
      this.isInString = !isClosed;
    }
  }

  get indent(): number {
    return this.open.length > 0 ? Math.min(indentIn(this.open.at(-1)!), DEEPEST_INDENT) : 0;
  }

  private endLine(lineEnd: string): void {
    // A CR and an LF that had blanks between them must not become one line end.
    this.pieces.push(lineEnd === '\n' && this.pieces.at(-1) === '\r' ? '\r\n' : lineEnd);
    this.line++;
    this.column = 0;
    this.previous = undefined;
  }

  private add(kind: TokenKind, spelling: string): void {
    const { previous, prefix } = this;
    const touches = previous === '(' || kind === ')' || (!!prefix && !spelling.startsWith('@'));
    this.write(' '.repeat(previous ? Number(kind === 'comment' || !touches) : this.indent));
    if (kind === 'comment' && previous) this.alignComment();
    this.previous = kind;
    if (kind === ')') this.open.pop();
    else if (kind !== 'comment' && !prefix) this.count(kind, spelling);
    if (kind === '(') {
      const { column, line } = this;
      const { shape, count = 0 } = this.open.at(-1) ?? {};
      const isClause = !prefix && !!shape?.hasClauses && count > (shape.beforeBody ?? 0) + 1;
      this.open.push({ column, line, isQuoted: prefix === "'", isClause, count: 0, onFirstLine: 0 });
    }
    if (kind !== 'comment') this.prefix = PREFIXES.includes(kind) ? kind : undefined;
    this.write(spelling);
  }

  /** Comments that end neighbouring lines start in one column. */
  private alignComment(): void {
    const { line, column, pieces } = this;
    if (this.remarks.at(-1)?.line !== line - 1) this.remarks = [];
    this.remarks.push({ line, column, gap: pieces.length - 1 });
    const before = this.remarks[0].column + pieces[this.remarks[0].gap].length - 1;
    const widest = Math.max(Math.min(column, DEEPEST_INDENT), before);
    for (const each of widest > before ? this.remarks : this.remarks.slice(-1))
      pieces[each.gap] = ' '.repeat(Math.max(0, Math.min(widest, DEEPEST_INDENT) - each.column) + 1);
  }

  private count(kind: TokenKind, spelling: string): void {
    const list = this.open.at(-1);
    if (!list) return;
    if (list.count === 0 && kind === 'word' && !/^(?:[-+]?\.?\d|\?$)/.test(spelling))
      list.shape = this.shapes(spelling);
    list.first ??= kind;
    if (list.count++ === 1) list.second = { column: this.column, kind };
    if (list.line === this.line) list.onFirstLine++;
  }

  private write(text: string): void {
    const lastEnd =
      text.length > 1 && /[\r\n]/.test(text) ? Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) : -1;
    if (lastEnd >= 0) [this.line, this.column] = [this.line + 1, 0];
    this.column += columnsOf(text.slice(lastEnd + 1));
    this.pieces.push(text);
  }
}

/** The text must have no syntax error. */
export function formatted(text: string, shapes: Shapes): string {
  const { pieces } = new Layout(text, shapes);
  const isLineEnd = (piece: string | undefined): boolean => piece === '\n' || piece === '\r\n' || piece === '\r';
  const lineEnd = pieces.find(isLineEnd) ?? '\n';
  while (isLineEnd(pieces.at(-1))) pieces.pop();
  const laidOut = pieces.join('');
  return laidOut === '' || laidOut === BYTE_ORDER_MARK ? laidOut : laidOut + lineEnd;
}

/** For a line that is to follow the text. Inside a string, blanks would become part of it. */
export function indentAfter(text: string, shapes: Shapes): number {
  const { isInString, indent } = new Layout(text, shapes);
  return isInString ? 0 : indent;
}
