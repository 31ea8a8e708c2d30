/**
 * A table or stack for an outline. It gives a key or an element, and is written, a batch at a time. At any other use it is
 * filled in, and is an ordinary one from then on.
 */
import type { ByteBuffer } from '../../text/bytes';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import type { Atom, Value } from '../../values/values';
import { JsonFault } from './decode';
import { encodeJson, type Style } from './encode';
import { decodeBatch, Irregular, type Outline, outlineOf, type Piece } from './outline';

/** After so many searches of the text, an index is worth its memory. */
const MOST_SEARCHES = 16;

type Container = Table | Stack;

class Unfilled {
  /** The pieces that the program has had values from, each as a container of its members. */
  readonly given = new Map<Piece, Container>();
  searches = 0;

  constructor(readonly outline: Outline) {}

  contentOf(piece: Piece): Container {
    const given = this.given.get(piece);
    if (given) return given;
    if (!('inner' in piece)) return decodeBatch(this.outline, piece.start, piece.end);
    const inner = valueFor(piece.inner);
    return this.outline.isObject ? Table.from([[piece.key, inner]]) : new Stack([inner]);
  }

  member(key: string): Value | undefined {
    const { bytes, pieces } = this.outline;
    for (const piece of pieces) {
      const text = 'inner' in piece ? undefined : bytes.subarray(piece.start, piece.end);
      if (text && !text.includes(`"${key}"`, 0, 'latin1') && !text.includes('\\')) continue;
      const content = this.contentOf(piece) as Table;
      if (content.get(key) === undefined) continue;
      this.given.set(piece, content);
      return content.get(key);
    }
    return undefined;
  }

  element(index: number): Value {
    for (const piece of this.outline.pieces) {
      if (index >= piece.size) {
        index -= piece.size;
        continue;
      }
      const content = this.contentOf(piece) as Stack;
      this.given.set(piece, content);
      return content.get(index);
    }
    return null;
  }
}

const unfilled = new WeakMap<object, Unfilled>();

function fill(container: Container): void {
  const state = unfilled.get(container)!;
  unfilled.delete(container);
  Object.setPrototypeOf(container, state.outline.isObject ? Table.prototype : Stack.prototype);
  if (container instanceof Table) container.size = 0;
  for (const piece of state.outline.pieces) {
    const content = state.contentOf(piece);
    if (content instanceof Table) for (const [key, value] of content.entries()) (container as Table).set(key, value);
    else for (const value of content.toArray()) (container as Stack).push(value);
  }
}

/** A prototype on which every method and getter of a class fills the container first, but for some of its own. */
function fillingFirst(ordinary: object, own: object): object {
  const prototype = Object.create(ordinary);
  for (const [name, { value, get }] of Object.entries(Object.getOwnPropertyDescriptors(ordinary))) {
    const call = function (this: Container, ...args: unknown[]): unknown {
      fill(this);
      return (get ?? value).apply(this, args);
    };
    if (name !== 'constructor')
      Object.defineProperty(prototype, name, { [get ? 'get' : 'value']: call, configurable: true });
  }
  return Object.defineProperties(prototype, Object.getOwnPropertyDescriptors(own));
}

const LARGE_TABLE = fillingFirst(Table.prototype, {
  takesSpan: (): boolean => false,
  get(this: Table, key: Atom): Value | undefined {
    const state = unfilled.get(this)!;
    if (++state.searches <= MOST_SEARCHES) return typeof key === 'string' ? state.member(key) : undefined;
    fill(this);
    return this.get(key);
  },
});

const LARGE_STACK = fillingFirst(Stack.prototype, {
  get size(): number {
    return unfilled.get(this)!.outline.size;
  },
  get(this: Stack, index: number): Value {
    if (index >= 0 && index < this.size) return unfilled.get(this)!.element(index);
    fill(this);
    return this.get(index);
  },
});

function valueFor(outline: Outline): Container {
  const container = outline.isObject ? Object.assign(new Table(), { size: outline.size }) : new Stack();
  unfilled.set(container, new Unfilled(outline));
  return Object.setPrototypeOf(container, outline.isObject ? LARGE_TABLE : LARGE_STACK);
}

/** The bytes must stay as they are. Undefined leaves the text to the plain decoder. */
export function decodeLarge(bytes: ByteBuffer, start: number, end: number): Container | undefined {
  try {
    return valueFor(outlineOf(bytes, start, end));
  } catch (error) {
    if (error instanceof Irregular || error instanceof JsonFault) return undefined;
    throw error;
  }
}

/** If the program has had nothing out of a large value: what writes it as it is now, as `encodeJson` would. */
export function largeWriting(value: Value): ((style: Style, write: (text: string) => void) => void) | undefined {
  const state = typeof value === 'object' && value !== null ? unfilled.get(value) : undefined;
  return state?.given.size === 0 ? (style, write) => writeOutline(state.outline, style, write) : undefined;
}

function writeOutline(outline: Outline, style: Style, write: (text: string) => void): void {
  const { indent, margin = '' } = style;
  const [line, innerLine] = indent === undefined ? ['', ''] : [`\n${margin}`, `\n${margin}${indent}`];
  const [opening, closing] = outline.isObject ? '{}' : '[]';
  outline.pieces.forEach((piece, index) => {
    write(index === 0 ? opening : ',');
    if (!('inner' in piece))
      return write(encodeJson(decodeBatch(outline, piece.start, piece.end), style).slice(1, -1 - line.length));
    write(innerLine + (outline.isObject ? encodeJson(piece.key, style) + (line ? ': ' : ':') : ''));
    writeOutline(piece.inner, { ...style, margin: innerLine.slice(1) }, write);
  });
  write(line + closing);
}
