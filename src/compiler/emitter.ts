/**
 * Writes the JavaScript of one unit, an operation to a line. Intermediate values go in temporaries that are reused,
 * which keeps stack frames small. Values from the program are passed in as constants or written as JSON literals, so
 * none of its text is spliced in unescaped.
 */
import type { Mark } from '../runtime/code-map';
import type { Cell } from '../runtime/globals';
import { Sym, type Value } from '../values/values';
import { type Destination, type Fragment, type Node, type Target, variableDestination } from './node';
import { javascriptName, type Scope } from './scope';

const DEEPEST_INDENT = 30;
const LONGEST_LITERAL = 200;

/** The fragment as a Munger value. */
export function asValue(fragment: Fragment): Fragment {
  return fragment.type === 'bool' ? { js: `(${fragment.js}) ? 1 : 0`, type: 'int', mark: fragment.mark } : fragment;
}

export class Emitter {
  readonly lines: string[] = [];
  readonly marks: (Mark | undefined)[] = [];
  readonly constants = new Map<unknown, string>();
  /** The scopes of enclosing units that this one reaches into. */
  readonly outerScopes = new Set<Scope>();
  /** The globals that are in temporaries for now. */
  readonly cachedCells = new Map<Cell, string>();
  mostTemporaries = 0;
  private temporaries = 0;
  private labels = 0;
  private indent = 1;
  private readonly constantNames = new Map<string, number>();

  /** With `liftsLiterals`, forms that differ only in their numbers and strings give the same text. */
  constructor(
    private readonly unit: object,
    private readonly liftsLiterals: boolean,
  ) {}

  line(text: string, mark?: Mark): void {
    this.lines.push('  '.repeat(Math.min(this.indent, DEEPEST_INDENT)) + text);
    this.marks.push(mark);
  }

  /** Writes `head {`, the body, and `}`. */
  block(head: string, body: () => void, mark?: Mark): void {
    if (/^(else|catch|finally)\b/.test(head)) {
      this.dropLine();
      head = `} ${head}`;
    }
    this.line(`${head} {`.trimStart(), mark);
    this.indent++;
    body();
    this.indent--;
    this.line('}');
  }

  branch(test: Fragment, whenTrue: () => void, whenFalse: () => void): void {
    this.block(`if (${test.js})`, whenTrue, test.mark);
    const before = this.lines.length;
    this.block('else', whenFalse);
    if (this.lines.length > before + 1) return;
    this.dropLine();
    this.lines[before - 1] = this.lines[before - 1].replace(' else {', '');
  }

  temporary(): string {
    this.mostTemporaries = Math.max(this.mostTemporaries, ++this.temporaries);
    return `t${this.temporaries}`;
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
      return { js: this.constant(value, hint), type, simple: 'fixed' };
    }
    const js = JSON.stringify(value);
    return { js: js.startsWith('-') ? `(${js})` : js, type, simple: 'fixed' };
  }

  /** The variable that holds a scope's frame, or `null`. */
  frame(scope: Scope | null): string {
    if (scope && scope.owner !== this.unit) this.outerScopes.add(scope);
    return scope?.js ?? 'null';
  }

  /** Whether a scope's variables are in a frame. To later code, even a scope without one is lent a frame. */
  isFramed(scope: Scope): boolean {
    return scope.framed || scope.owner !== this.unit;
  }

  /** Writes a node so that its value goes to the destination. */
  emit(node: Node, destination: Destination): void {
    const held = this.temporaries;
    if ('expression' in node) this.deliver(node.expression(this), destination);
    else node.statement(this, destination);
    this.temporaries = held;
  }

  deliver(fragment: Fragment, { to, name }: Destination): void {
    if (to === 'return') this.line(`return ${asValue(fragment).js};`, fragment.mark);
    else if (to === 'discard') {
      if (!fragment.simple) this.line(`${fragment.js};`, fragment.mark);
    } else if (name !== fragment.js) this.line(`${name} = ${asValue(fragment).js};`, fragment.mark);
  }

  /** Writes what must come first, and returns the rest as an expression. */
  fragment(node: Node): Fragment {
    if ('expression' in node) return node.expression(this);
    const js = this.temporary();
    this.emit(node, variableDestination(js));
    return { js, simple: 'fixed' };
  }

  /** Puts a fragment's value in a temporary. */
  keep(fragment: Fragment): Fragment {
    const js = this.temporary();
    this.deliver(fragment, variableDestination(js));
    return { js, type: asValue(fragment).type, simple: 'fixed' };
  }

  /** A node's value as a name or literal. Unless `mayChange`, it keeps that value whatever runs next. */
  operand(node: Node, mayChange = true): Fragment {
    const held = this.temporaries;
    const fragment = this.fragment(node);
    if (fragment.simple === 'fixed' || (fragment.simple && mayChange)) return fragment;
    this.temporaries = held;
    return this.keep(fragment);
  }

  /** Evaluates nodes from left to right. */
  operands(nodes: readonly Node[]): Fragment[] {
    const lastChange = nodes.findLastIndex((node) => !node.quiet);
    return nodes.map((node, index) => this.operand(node, index >= lastChange));
  }

  /** A test whose value is wanted too: a name, or else a `bool`, whose value follows from the branch taken. */
  testAndKeep(node: Node): Fragment {
    const fragment = this.fragment(node);
    return fragment.simple || fragment.type === 'bool' ? fragment : this.keep(fragment);
  }

  /** Writes a body that jumps to the target can leave. */
  leavable(target: Target, prefix: string, destination: Destination, body: () => void): void {
    target.destination = destination;
    if (!target.used || destination.to === 'return') return body();
    target.label = this.label(prefix);
    this.block(`${target.label}:`, body);
  }

  jump(target: Target, fragment: Fragment): void {
    this.deliver(fragment, target.destination);
    if (target.destination.to !== 'return') this.line(`break ${target.label};`);
  }

  private dropLine(): void {
    this.lines.pop();
    this.marks.pop();
  }
}
