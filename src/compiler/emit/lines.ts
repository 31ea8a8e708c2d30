/**
 * The text of one unit's JavaScript, an operation to a line. Values from the program are passed in as constants or
 * written as JSON literals, so none of its text is spliced in unescaped.
 */
import type { Mark } from '../../runtime/code-map';
import type { Cell } from '../../runtime/globals';
import { Operand } from '../../runtime/traits';
import { Sym, type Value } from '../../values/values';
import { javascriptName } from '../tree/scope';

const DEEPEST_INDENT = 30;
const LONGEST_LITERAL = 200;

/** A JavaScript expression. It must be written before any other code is. One that `holds` anything is a name. */
export interface Fragment extends Operand {
  readonly mark?: Mark;
  /** A `fixed` or `variable` fragment is a name or a literal, which can be repeated. The second can be assigned. */
  readonly simple?: 'fixed' | 'variable';
}

export class Lines {
  readonly lines: string[] = [];
  readonly marks: (Mark | undefined)[] = [];
  readonly constants = new Map<unknown, string>();
  private labels = 0;
  private indent = 1;
  private readonly constantNames = new Map<string, number>();

  /** With `liftsLiterals`, forms that differ only in their numbers and strings give the same text. */
  constructor(private readonly liftsLiterals = false) {}

  line(text: string, mark?: Mark): void {
    this.lines.push('  '.repeat(Math.min(this.indent, DEEPEST_INDENT)) + text);
    this.marks.push(mark);
  }

  /** Writes `head {`, the body, and `}`. */
  block(head: string, body: () => void, mark?: Mark): void {
    this.line(head ? `${head} {` : '{', mark);
    this.indent++;
    body();
    this.indent--;
    this.line('}');
  }

  /** As `block`, for an `else`, `catch` or `finally` of the block before. */
  nextBlock(head: string, body: () => void): void {
    this.dropLine();
    this.block(`} ${head}`, body);
  }

  branch(test: Pick<Fragment, 'js' | 'mark'>, whenTrue: () => void, whenFalse: () => void): void {
    this.block(`if (${test.js})`, whenTrue, test.mark);
    const before = this.lines.length;
    this.nextBlock('else', whenFalse);
    if (this.lines.length > before + 1) return;
    this.dropLine();
    this.dropLine();
    this.line('}');
  }

  label(prefix: string): string {
    return prefix + ++this.labels;
  }

  /** The name under which the code can reach an object. */
  constant(value: unknown, hint: string): string {
    let name = this.constants.get(value);
    if (name === undefined) {
      const base = javascriptName(hint);
      const earlier = this.constantNames.get(base) ?? 0;
      this.constantNames.set(base, earlier + 1);
      this.constants.set(value, (name = earlier === 0 ? `$${base}` : `$${base}$${earlier}`));
    }
    return name;
  }

  cell(cell: Cell): string {
    return this.constant(cell, cell.symbol.name);
  }

  literal(value: Value): Fragment {
    const type = typeof value === 'number' ? 'int' : typeof value === 'string' ? 'string' : undefined;
    const inline = value === null || (type && !this.liftsLiterals && String(value).length <= LONGEST_LITERAL);
    if (!inline) {
      const hint = value instanceof Sym && !this.liftsLiterals ? `sym_${value.name}` : 'datum';
      return { js: this.constant(value, hint), type, simple: 'fixed', constant: value };
    }
    const js = JSON.stringify(value);
    return { js: (value as number) < 0 && type === 'int' ? `(${js})` : js, type, simple: 'fixed', constant: value };
  }

  private dropLine(): void {
    this.lines.pop();
    this.marks.pop();
  }
}

/** For a fragment that a dot is to follow, which JavaScript would take for a decimal point after digits. */
export function receiver({ js, constant }: Operand): string {
  return typeof constant === 'number' ? `(${js})` : js;
}
