/** Makes a JSON text say a new value, by changing only the text of the parts that differ. The text is known to be good. */
import { display } from '../../syntax/printer';
import { isList, toArray } from '../../values/lists';
import { RecordValue } from '../../values/record';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import { isEq, type Value } from '../../values/values';
import { decodeRecord } from './decode';
import { encodeJson, type Style } from './encode';
import { INDENT } from './model';

/** A member or an element, as it is written. */
interface WrittenMember {
  /** The blanks before it. */
  readonly lead: string;
  /** Its key, and what lies between that and the value. */
  readonly head: string;
  readonly text: string;
  /** The blanks after it. */
  readonly tail: string;
}

const QUOTE = 34;
const BACKSLASH = 92;

function endOfString(text: string, at: number): number {
  for (at++; text.charCodeAt(at) !== QUOTE;) at += text.charCodeAt(at) === BACKSLASH ? 2 : 1;
  return at + 1;
}

function entryOf(whole: string, colon: number): WrittenMember {
  const start = whole.search(/\S/);
  const valueStart = colon < 0 ? start : colon + 1 + whole.slice(colon + 1).search(/\S/);
  const end = whole.trimEnd().length;
  return {
    lead: whole.slice(0, start),
    head: whole.slice(start, valueStart),
    text: whole.slice(valueStart, end),
    tail: whole.slice(end),
  };
}

function entriesOf(container: string): WrittenMember[] {
  const entries: WrittenMember[] = [];
  for (let at = 1, start = 1, colon = -1, depth = 0; at < container.length;) {
    const mark = container[at];
    if (depth === 0 && (mark === ',' || at === container.length - 1)) {
      const whole = container.slice(start, at);
      if (/\S/.test(whole)) entries.push(entryOf(whole, colon));
      [start, colon] = [at + 1, -1];
    } else if (mark === ':' && depth === 0) colon = at - start;
    else if (mark === '[' || mark === '{') depth++;
    else if (mark === ']' || mark === '}') depth--;
    at = mark === '"' ? endOfString(container, at) : at + 1;
  }
  return entries;
}

const keyOf = ({ head }: WrittenMember): string => decodeRecord(head.slice(0, endOfString(head, 0))) as string;

function elementsOf(value: Value): Value[] | undefined {
  if (value instanceof RecordValue) return value.fields;
  return value instanceof Stack ? value.toArray() : isList(value) ? toArray(value) : undefined;
}

/** A part of the new value, and the entry that it takes the place of, if any. */
interface Successor {
  readonly value: Value;
  readonly key?: string;
  readonly entry: WrittenMember | undefined;
}

function matchMembers(entries: readonly WrittenMember[], table: Table): Successor[] {
  const byKey = new Map(entries.map((entry) => [keyOf(entry), entry]));
  return table.entries().map(([key, value]) => ({ value, key: display(key), entry: byKey.get(display(key)) }));
}

/** An element that is unchanged finds its text wherever it has moved to. Another takes the next text that is left over. */
function matchElements(entries: readonly WrittenMember[], values: readonly Value[]): Successor[] {
  const byText = new Map<string, WrittenMember[]>();
  for (const entry of entries.toReversed()) {
    const compact = encodeJson(decodeRecord(entry.text));
    if (byText.has(compact)) byText.get(compact)!.push(entry);
    else byText.set(compact, [entry]);
  }
  const same = values.map((value) => byText.get(encodeJson(value))?.pop());
  const taken = new Set(same);
  const left = entries.filter((entry) => !taken.has(entry)).reverse();
  return values.map((value, index) => ({ value, entry: same[index] ?? left.pop() }));
}

class Patcher {
  private readonly lineEnd: string;
  private readonly indent: string;
  private readonly isSpaced: boolean;

  constructor(
    whole: string,
    margin: string,
    private readonly style: Style,
  ) {
    this.isSpaced = /^[^:]*": /.test(whole);
    this.lineEnd = whole.includes('\r\n') ? '\r\n' : '\n';
    this.indent = /\n([ \t]*)\S/.exec(whole)?.[1].slice(margin.length) || INDENT;
  }

  /** `margin` is that of the line that the text starts on, or undefined if new containers are to be on one line. */
  patch(text: string, value: Value, margin: string | undefined): string {
    const old = decodeRecord(text);
    const elements = elementsOf(value);
    const isSameKind = old instanceof Table ? value instanceof Table : old instanceof Stack && elements !== undefined;
    if (!isSameKind) return isEq(old, value) ? text : this.spell(value, margin);
    if (encodeJson(old) === encodeJson(value)) return text;
    const entries = entriesOf(text);
    const successors = elements ? matchElements(entries, elements) : matchMembers(entries, value as Table);
    if (entries.length === 0 || successors.length === 0) return this.spell(value, margin);
    const spelt = successors.map((each, index) => {
      const isLast = index === successors.length - 1;
      const tail = isLast ? entries.at(-1)!.tail : index < entries.length - 1 ? entries[index].tail : '';
      return this.spellEntry(each, index, entries) + tail;
    });
    return text[0] + spelt.join(',') + text.at(-1);
  }

  /** The blanks stay in their places, whichever entry now stands there. */
  private spellEntry({ value, key, entry }: Successor, index: number, entries: readonly WrittenMember[]): string {
    const model = entries[Math.min(index, entries.length - 1)];
    const colon = model.head && model.head.slice(endOfString(model.head, 0));
    const follows = index > 0 && entries.length === 1 && model.lead === '' && this.isSpaced;
    const lead = follows ? ' ' : model.lead;
    const margin = lead.includes('\n') ? lead.slice(lead.lastIndexOf('\n') + 1) : undefined;
    const head = entry?.head ?? (key === undefined ? '' : encodeJson(key, this.style) + colon);
    return lead + head + (entry ? this.patch(entry.text, value, margin) : this.spell(value, margin));
  }

  private spell(value: Value, margin: string | undefined): string {
    const style = margin === undefined ? this.style : { ...this.style, indent: this.indent, margin };
    return encodeJson(value, style).replaceAll('\n', this.lineEnd);
  }
}

/** `text` has no blanks around it, and `margin` is that of the line that it starts on. */
export function patchJson(text: string, value: Value, margin: string, style: Style): string {
  return new Patcher(text, margin, style).patch(text, value, text.includes('\n') ? margin : undefined);
}
