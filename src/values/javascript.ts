/** Values as JavaScript programs see them, for plug-ins and for hosts. docs/modules.md has the table. */
import { isUtf8 } from 'node:buffer';
import { Fault } from '../os/fault';
import { fromBytes, toBytes } from '../os/process';
import { isList, toArray, toList } from './lists';
import { MAX_FIXNUM, toFixnum } from './numbers';
import { RecordValue } from './record';
import { Stack } from './stack';
import { Table } from './table';
import {
  call,
  type Code,
  FALSE,
  intern,
  isJsonWord,
  NULL,
  Opaque,
  Procedure,
  Real,
  Sym,
  TRUE,
  type Value,
} from './values';

const MAX_DEPTH = 1000;
/** A byte that is not UTF-8 travels as the lone surrogate with this offset, so that it comes back unchanged. */
const ESCAPE_BASE = 0xdc00;
const ESCAPED = /([\udc80-\udcff])/u;
const CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

export function toText(bytes: string): string {
  if (!/[\x80-\xff]/.test(bytes) || isUtf8(Buffer.from(bytes, 'latin1'))) return fromBytes(bytes);
  const escape = (byte: string): string => String.fromCharCode(ESCAPE_BASE + byte.charCodeAt(0));
  return bytes.replace(CHARACTER, (run) =>
    isUtf8(Buffer.from(run, 'latin1')) ? fromBytes(run) : run.replace(/[^]/g, escape),
  );
}

export function fromText(text: string): string {
  const parts = text.split(ESCAPED);
  return parts
    .map((part, index) => (index % 2 ? String.fromCharCode(part.charCodeAt(0) - ESCAPE_BASE) : toBytes(part)))
    .join('');
}

/** A JavaScript object that Munger can only hold and hand back. */
class Foreign extends Opaque {
  constructor(readonly object: object) {
    super();
  }

  get kind(): string {
    return 'JAVASCRIPT';
  }
}

type HostFunction = (...args: unknown[]) => unknown;

/** How what is thrown crosses the border. */
export interface Border {
  /** Runs Munger code for JavaScript. */
  enter<Result>(action: () => Result): Result;
  /** What Munger is to see, when the JavaScript function with this name has thrown. */
  faultFor(thrown: unknown, name: string): unknown;
}

function deeper(depth: number): number {
  if (depth >= MAX_DEPTH) throw new Fault(`a value holds itself, or is nested more than ${MAX_DEPTH} deep`);
  return depth + 1;
}

export class Converter {
  /** Both ways, so that a function or object that crosses twice is itself again. */
  private readonly counterparts = new WeakMap<object, unknown>();

  constructor(private readonly border: Border) {}

  toJavaScript(value: Value, depth = 0): unknown {
    const convert = (part: Value): unknown => this.toJavaScript(part, deeper(depth));
    if (typeof value === 'string') return toText(value);
    if (isList(value)) return toArray(value).map(convert);
    if (value instanceof Real) return value.value;
    if (isJsonWord(value)) return value === NULL ? null : value === TRUE;
    if (value instanceof Sym) return Symbol.for(toText(value.name));
    if (value instanceof Stack) return value.toArray().map(convert);
    if (value instanceof RecordValue) return value.fields.map(convert);
    if (value instanceof Foreign) return value.object;
    if (value instanceof Table) {
      const entries = value.keys().map((key) => [convert(key), convert(value.get(key)!)] as const);
      return entries.every(([key]) => typeof key === 'string') ? Object.fromEntries(entries) : new Map(entries);
    }
    if (!(value instanceof Procedure)) return value;
    const wrapper: HostFunction = (...args) =>
      this.border.enter(() => this.toJavaScript(call(value, ...args.map((arg) => this.toMunger(arg)))));
    return this.paired(value, wrapper);
  }

  toMunger(value: unknown, depth = 0): Value {
    const convert = (part: unknown): Value => this.toMunger(part, deeper(depth));
    // By itself, a boolean is the answer of a test and null is no answer. Inside a container they are data.
    if (depth > 0 && (value === null || typeof value === 'boolean'))
      return value === null ? NULL : value ? TRUE : FALSE;
    if (value === null || value === undefined) return null;
    if (typeof value === 'string') return fromText(value);
    if (typeof value === 'boolean') return Number(value);
    if (typeof value === 'symbol') return intern(fromText(value.description ?? ''));
    if (typeof value === 'number' || typeof value === 'bigint') return fromNumber(value);
    if (typeof value === 'function')
      return this.paired(value, this.procedure(value as HostFunction, value.name || 'function'));
    if (value instanceof Opaque) return value;
    if (value instanceof Uint8Array) return Buffer.from(value).toString('latin1');
    if (value instanceof Promise) throw new Fault('a Promise cannot be used: Munger is synchronous');
    if (Array.isArray(value)) return toList(Array.from(value, convert));
    const isPlain = [Object.prototype, null].includes(Object.getPrototypeOf(value));
    if (!isPlain && !(value instanceof Map)) return this.paired(value as object, new Foreign(value as object));
    const table = new Table();
    for (const [name, part] of value instanceof Map ? value : Object.entries(value)) {
      const key = convert(name);
      if (isList(key)) throw new Fault('a key of a table must be an atom');
      table.set(key, convert(part));
    }
    return table;
  }

  /** A built-in that runs a JavaScript function. */
  procedure(body: HostFunction, name: string): Procedure {
    const run: Code['run'] = (_, ...args) => {
      try {
        return this.toMunger(body(...args.map((arg) => this.toJavaScript(arg))));
      } catch (thrown) {
        throw this.border.faultFor(thrown, name);
      }
    };
    return new Procedure({ name, intrinsic: true, run, step: run }, null);
  }

  private paired<Made extends object>(original: object, made: Made): Made {
    if (!this.counterparts.has(original)) this.counterparts.set(original, made).set(made, original);
    return this.counterparts.get(original) as Made;
  }
}

function fromNumber(value: number | bigint): Value {
  if (typeof value === 'bigint' && value <= MAX_FIXNUM && value >= -MAX_FIXNUM - 1n) return toFixnum(value);
  if (typeof value === 'bigint' || !Number.isFinite(value)) throw new Fault(`${value} is no Munger number`);
  return Number.isSafeInteger(value) ? value + 0 : new Real(value);
}
