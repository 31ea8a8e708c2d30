/** Values as JSON. A value that has no JSON form is refused, with the keys and indices that lead to it. */
import { Fault } from '../../os/fault';
import { excerpt } from '../../syntax/printer';
import { isValidUtf8 } from '../../text/bytes';
import { firstInvalidIn } from '../../text/characters';
import { replaceEach } from '../../text/replace';
import { toArray } from '../../values/lists';
import { NestedColumns } from '../../values/nesting';
import { realText } from '../../values/numbers';
import { RecordValue } from '../../values/record';
import type { Shape } from '../../values/shape';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import { type Atom, FALSE, NULL, Opaque, Real, Sym, TRUE, type Value, WrittenReal } from '../../values/values';
import { MAX_DEPTH, NOT_FINITE, surfaced } from './model';

/** From this length, checking a text is worth a call into Node. */
const LONG_TEXT = 64;
const NEEDS_LOOK = /[^ !#-[\]-~]/;
const MAY_NEED_ESCAPE = /[^ !#-[\]-\xec\xee-\xff]/;
/** The bytes of a high and a low surrogate together, those of one surrogate, or a byte that JSON reserves. */
const SPECIAL = /\xed[\xa0-\xaf][\x80-\xbf]\xed[\xb0-\xbf][\x80-\xbf]|\xed[\xa0-\xbf][\x80-\xbf]|[^ !#-[\]-\xff]/g;

function escape(bytes: string): string {
  if (bytes.length === 1) return JSON.stringify(bytes).slice(1, -1);
  // Escaped, two surrogates would be read back as one character, which has other bytes.
  if (bytes.length > 3) return bytes;
  return `\\u${(0xd000 | ((bytes.charCodeAt(1) & 0x3f) << 6) | (bytes.charCodeAt(2) & 0x3f)).toString(16)}`;
}

function quote(text: string): string {
  return `"${MAY_NEED_ESCAPE.test(text) ? replaceEach(text, SPECIAL, escape) : text}"`;
}

export function quotedKeysOf(shape: Shape): readonly string[] | null {
  if (shape.quoted !== undefined) return shape.quoted;
  const keys = shape.keys.map(quote);
  return (shape.quoted = isValidUtf8(keys.join('')) ? keys : null);
}

export interface Style {
  /** What each level is indented by, after the `margin`. Without it, the text is compact. */
  readonly indent?: string;
  readonly margin?: string;
  /** For a string that is the value or lies directly in it, under a key or a position from 1: what to write in its place. */
  readonly typing?: { cell(name: string | number, text: string): string | undefined };
  /** NaN and Infinity are refused, since the text is for programs that may not read them. */
  readonly isStrict?: boolean;
  /** Text that is not UTF-8 is refused. */
  readonly needsUtf8?: boolean;
}

/** The style of JSON that leaves the program, where `encoding` is that of `--encoding`. */
export function styleForOutput(encoding: string | undefined): Style {
  return { needsUtf8: encoding === undefined || !/^utf-?8$/i.test(encoding) };
}

class Encoder {
  /** The key or index being written at each depth. */
  private readonly path: (string | number)[] = [];

  constructor(private readonly style: Style) {}

  value(value: Value, depth: number): string {
    if (typeof value === 'string') return this.text(value, depth);
    if (typeof value !== 'object') return String(value);
    if (value instanceof Real) return value instanceof WrittenReal ? value.text : realText(value.value);
    if (value instanceof Sym) {
      if (value === TRUE || value === FALSE || value === NULL) return value.name;
      if (NOT_FINITE.includes(value) && !this.style.isStrict) return value.name;
      throw this.fault(`the symbol ${value.name} has no JSON form (only true, false and null do)`, depth);
    }
    if (depth === MAX_DEPTH) throw new Fault(`the value is nested more than ${MAX_DEPTH} deep, or contains itself`);
    if (value instanceof Table) return this.object(value, depth);
    if (value instanceof Stack) return this.array(value.toArray(), depth);
    if (value instanceof RecordValue) return this.array(value.fields, depth);
    if (value instanceof Opaque) throw this.fault(`<${value.kind}> has no JSON form`, depth);
    return this.array(toArray(value), depth);
  }

  /** As `value`, for one that has a name. */
  member(name: string | number, value: Value, depth: number, isColumn = false): string {
    const { typing } = this.style;
    if (!typing || (depth > 1 && !isColumn) || typeof value !== 'string') return this.value(value, depth);
    return typing.cell(name, value) ?? this.text(value, depth);
  }

  private text(text: string, depth: number): string {
    if (!NEEDS_LOOK.test(text)) return `"${text}"`;
    const quoted = quote(text);
    if (!this.style.needsUtf8 || (quoted.length < LONG_TEXT ? firstInvalidIn(quoted) < 0 : isValidUtf8(quoted)))
      return quoted;
    const fix = 'recode converts it, and --encoding names the encoding of input, or with utf-8 lets bytes pass';
    throw this.fault(`${excerpt(text)} is not UTF-8, as JSON must be; ${fix}`, depth);
  }

  private array(items: readonly Value[], depth: number): string {
    const line = this.newLine(depth + 1);
    let text = '[';
    for (let index = 0; index < items.length; index++) {
      this.path[depth] = index;
      text += (index === 0 ? '' : ',') + line + this.member(index + 1, items[index], depth + 1);
    }
    return items.length === 0 ? '[]' : `${text}${this.newLine(depth)}]`;
  }

  private object(table: Table, depth: number): string {
    const quoted = table.shape && quotedKeysOf(table.shape);
    const keys = table.shape?.keys ?? table.keys();
    const names =
      quoted || keys.every((key) => typeof key === 'string') ? (keys as readonly string[]) : this.names(keys, depth);
    const values = table.values();
    const line = this.newLine(depth + 1);
    const prefix = table instanceof NestedColumns ? table.prefix : undefined;
    const colon = line === '' ? ':' : ': ';
    let text = '{';
    for (let index = 0; index < names.length; index++) {
      const name = (this.path[depth] = quoted ? quoted[index] : this.text(names[index], depth));
      text += `${index === 0 ? '' : ','}${line}${name}${colon}${this.member(prefix ? prefix + names[index] : names[index], values[index], depth + 1, !!prefix)}`;
    }
    return names.length === 0 ? '{}' : `${text}${this.newLine(depth)}}`;
  }

  private newLine(depth: number): string {
    const { indent, margin = '' } = this.style;
    return indent === undefined ? '' : `\n${margin}${indent.repeat(depth)}`;
  }

  /** JSON has only strings for keys, so numbers and symbols become their text, if that keeps them apart. */
  private names(keys: readonly Atom[], depth: number): string[] {
    const names = new Set<string>();
    for (const key of keys) {
      if (key instanceof Opaque) throw this.fault(`<${key.kind}> cannot be a JSON key`, depth);
      const name = key instanceof Sym ? key.name : key instanceof Real ? this.value(key, depth) : String(key);
      if (names.has(name)) throw this.fault(`two keys would both be written as ${quote(name)}`, depth);
      names.add(name);
    }
    return [...names];
  }

  private fault(cause: string, depth: number): Fault {
    return new Fault(depth === 0 ? cause : `at ${this.path.slice(0, depth).join(' ')}: ${cause}`);
  }
}

export function encodeJson(value: Value, style: Style = {}): string {
  try {
    return new Encoder(style).member(1, value, 0);
  } catch (error) {
    throw surfaced(error);
  }
}
