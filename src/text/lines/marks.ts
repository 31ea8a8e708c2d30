/**
 * Names for lines, which follow them as others come and go. They are kept in a treap by line, and each knows only how far it is
 * from its parent, so moving all the marks after an edit takes logarithmic time.
 */

export const DELETED = -1;

class Mark {
  readonly priority = Math.random();
  parent: Mark | undefined = undefined;
  left: Mark | undefined = undefined;
  right: Mark | undefined = undefined;
  isDeleted = false;

  /** At a root, `offset` is the line itself. */
  constructor(public offset: number) {}
}

type Tree = Mark | undefined;

function takeChild(mark: Mark, side: 'left' | 'right'): Tree {
  const child = mark[side];
  if (child) Object.assign(child, { offset: child.offset + mark.offset, parent: undefined });
  return child;
}

function withChild(mark: Mark, side: 'left' | 'right', child: Tree): Mark {
  if (child) Object.assign(child, { offset: child.offset - mark.offset, parent: mark });
  mark[side] = child;
  return mark;
}

/** Into the marks up to a line, and those after it. */
function split(tree: Tree, line: number): [Tree, Tree] {
  if (!tree) return [undefined, undefined];
  const side = tree.offset <= line ? 'right' : 'left';
  const [low, high] = split(takeChild(tree, side), line);
  return side === 'right' ? [withChild(tree, side, low), high] : [low, withChild(tree, side, high)];
}

function join(low: Tree, high: Tree): Tree {
  if (!low || !high) return low ?? high;
  if (low.priority > high.priority) return withChild(low, 'right', join(takeChild(low, 'right'), high));
  return withChild(high, 'left', join(low, takeChild(high, 'left')));
}

function noteDeleted(tree: Tree): void {
  if (!tree) return;
  tree.isDeleted = true;
  noteDeleted(tree.left);
  noteDeleted(tree.right);
}

export class Marks {
  private readonly byName = new Map<unknown, Mark>();
  private root: Tree = undefined;

  /** Its line, DELETED, or undefined if there is no such mark. */
  get(name: unknown): number | undefined {
    let mark = this.byName.get(name);
    if (!mark || mark.isDeleted) return mark && DELETED;
    let line = 0;
    for (; mark; mark = mark.parent) line += mark.offset;
    return line;
  }

  set(name: unknown, line: number): void {
    const old = this.byName.get(name);
    if (old && !old.isDeleted) this.remove(old);
    const mark = new Mark(line);
    const [low, high] = split(this.root, line);
    this.root = join(join(low, mark), high);
    this.byName.set(name, mark);
  }

  inserted(after: number, count: number): void {
    for (let [mark, line] = [this.root, 0]; mark;) {
      const moves = line + mark.offset > after;
      if (moves) mark.offset += count;
      if (moves && mark.left) mark.left.offset -= count;
      line += mark.offset;
      mark = moves ? mark.left : mark.right;
    }
  }

  deleted(first: number, last: number): void {
    if (!this.root) return;
    const [low, rest] = split(this.root, first - 1);
    const [gone, high] = split(rest, last);
    noteDeleted(gone);
    if (high) high.offset -= last - first + 1;
    this.root = join(low, high);
  }

  private remove(mark: Mark): void {
    const { parent } = mark;
    const children = join(takeChild(mark, 'left'), takeChild(mark, 'right'));
    if (children) children.parent = parent;
    if (parent) parent[parent.left === mark ? 'left' : 'right'] = children;
    else this.root = children;
  }
}
