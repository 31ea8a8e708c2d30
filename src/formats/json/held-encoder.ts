/**
 * Writes the JSON for a record that a loop holds, as ranges of the arena. It must give just what `encodeJson` would for the
 * record's value, and otherwise declines with nothing written.
 */
import { addByte, addFound, addRange, MOST_CLAIMED, NO_RANGES, type Output } from '../../io/output';
import { Fault } from '../../os/fault';
import { copyText } from '../../text/bytes';
import { characterIn, isStrayByte, widthOf } from '../../text/characters';
import { arena, bytes, found, SCRATCH_END } from '../../text/spans/arena';
import { isKnownUtf8 } from '../../text/spans/characters';
import { FixedTexts } from '../../text/spans/fixed-texts';
import { isKnownPlain } from '../../text/spans/plain';
import { isText } from '../../text/spans/reading';
import { beginText, isSmallCount, keepText, putDigits } from '../../text/spans/scratch';
import { cellOf } from '../../values/drafts';
import type { Layout } from '../../values/layout';
import { type Held, opened, RecordIndex } from '../../values/spans';
import type { Value } from '../../values/values';
import { asJsonNumber, CellShape, shapeAt } from '../numerals/cell-shapes';
import type { Choices } from '../records';
import { encodeJson, quotedKeysOf, type Style } from './encode';
import { JsonTape } from './tape';
import type { Typing } from './typing';

const SPACE = 32;
const QUOTE = 34;
const BACKSLASH = 92;
/** The first byte of a surrogate, among other characters. */
const MAY_NEED_ESCAPE = 0xed;
const DEEPEST = 64;
/** How much of `ranges` a cell takes at most with what comes before it, unless it is a container. */
const ROOM_FOR_CELL = 8;

interface Plan {
  readonly writer: object;
  /** What comes before each cell, and after the last. Undefined if a key cannot be written. */
  readonly texts: FixedTexts | undefined;
  /** Whether each column's text is written as numbers, where that was known after so many judgements. */
  areNumeric: readonly (boolean | undefined)[];
  judgements: number;
}

function addText(at: number, text: string): number {
  const start = beginText();
  if (start + text.length > SCRATCH_END) return NO_RANGES;
  arena.mayWiden(start);
  keepText(copyText(text, bytes, start));
  return addFound(at);
}

/** With a backslash before each quote and backslash. Undefined if it takes more than that. */
function escaped(start: number, end: number): true | undefined {
  let at = beginText();
  if (at + 2 * (end - start) > SCRATCH_END) return undefined;
  for (let checked = start; start < end; start++) {
    const byte = bytes[start];
    if (byte === QUOTE || byte === BACKSLASH) bytes[at++] = BACKSLASH;
    else if (byte < SPACE || byte === MAY_NEED_ESCAPE) return undefined;
    else if (byte > 0x7f && start >= checked) {
      const character = characterIn(bytes, start, end);
      if (isStrayByte(character)) return undefined;
      checked = start + widthOf(character);
    }
    bytes[at++] = byte;
  }
  return keepText(at);
}

export class HeldEncoder {
  private readonly nullTexts: readonly string[];
  private readonly isCompact: boolean;
  /** By depth: what opens an array, lies between its elements and closes it, and an empty one. */
  private readonly arrayTexts: FixedTexts[] = [];
  private limit = 0;

  constructor(
    private readonly style: Style,
    private readonly choices: Choices,
  ) {
    this.nullTexts = choices.nullTexts?.filter(Boolean) ?? [];
    this.isCompact = style.indent === undefined;
  }

  /** `lead` goes before it. With `typing`, the text in a column of numbers is written as one. */
  write(output: Output, lead: FixedTexts | undefined, records: RecordIndex, node: number, typing?: Typing): boolean {
    let at = output.claimRanges(MOST_CLAIMED / 2);
    const leadStart = lead ? lead.place() : 0;
    if (at === NO_RANGES || leadStart < 0) return false;
    this.limit = at + MOST_CLAIMED - 2 * ROOM_FOR_CELL;
    if (lead) at = addRange(at, leadStart, leadStart + lead.ends[1]);
    try {
      at = this.addContainer(at, records, node, 0, typing);
    } catch (error) {
      // The value will raise it, with the keys that lead to it.
      if (error instanceof Fault) return false;
      throw error;
    }
    if (at !== NO_RANGES) output.takeRanges(at);
    return at !== NO_RANGES;
  }

  private addContainer(at: number, records: RecordIndex, node: number, depth: number, typing?: Typing): number {
    if (depth === DEEPEST) return NO_RANGES;
    if (records instanceof JsonTape) {
      if (typing && !records.isTable(node)) return NO_RANGES;
      if (this.isCompact && !typing && records.compact(node)) return addFound(at);
      if (!records.isTable(node)) return this.addArray(at, records, node, depth);
    }
    const layout = records.open(node);
    if (!layout) return NO_RANGES;
    const { base, node: baseNode, own } = opened;
    const { origins } = layout;
    const { texts, areNumeric } = this.planFor(layout, depth, typing);
    const start = texts ? texts.place() : -1;
    if (start < 0) return NO_RANGES;
    const { ends } = texts!;
    const tape = base instanceof JsonTape && !typing ? base : undefined;
    for (let index = 0; index < origins.length; index++) {
      const origin = origins[index];
      at = addRange(at, start + ends[index], start + ends[index + 1]);
      if (tape && origin >= 0) at = this.addPart(at, tape, tape.partAt(baseNode, origin), baseNode, depth + 1);
      else if (typing) at = this.addTyped(at, cellOf(origin, base, baseNode, own), areNumeric[index]);
      else at = this.addHeld(at, cellOf(origin, base, baseNode, own), depth + 1);
      if (at === NO_RANGES || at > this.limit) return NO_RANGES;
    }
    return addRange(at, start + ends[origins.length], start + ends[origins.length + 1]);
  }

  private addArray(at: number, tape: JsonTape, node: number, depth: number): number {
    const texts = (this.arrayTexts[depth] ??= this.textsForArray(depth));
    const start = texts.place();
    if (start < 0 || tape.size(node) === undefined) return NO_RANGES;
    const { ends } = texts;
    let text = 0;
    for (let part = node + 1, end = tape.after(node); part < end; part = tape.after(part), text = 1) {
      at = this.addPart(addRange(at, start + ends[text], start + ends[text + 1]), tape, part, node, depth + 1);
      if (at === NO_RANGES || at > this.limit) return NO_RANGES;
    }
    return addRange(at, start + ends[3 - text], start + ends[4 - text]);
  }

  private addPart(at: number, tape: JsonTape, part: number, container: number, depth: number): number {
    return tape.asWritten(part, container, this.isCompact) ? addFound(at) : this.addHeld(at, tape.held(part), depth);
  }

  private addHeld(at: number, held: Held, depth: number): number {
    if (held === true) return this.addString(at, found.start, found.end);
    if (typeof held === 'number' && isSmallCount(held))
      return keepText(putDigits(beginText(), held)) ? addFound(at) : NO_RANGES;
    return held instanceof RecordIndex
      ? this.addContainer(at, held, found.start, depth)
      : this.addValue(at, held as Value, depth);
  }

  private addString(at: number, start: number, end: number): number {
    if (isKnownPlain(start, end) && isKnownUtf8(start, end))
      return addByte(addRange(addByte(at, QUOTE), start, end), QUOTE);
    return escaped(start, end)
      ? addByte(addFound(addByte(at, QUOTE)), QUOTE)
      : this.addValue(at, arena.textOf(start, end), 0);
  }

  private addValue(at: number, value: Value, depth: number): number {
    const { style, isCompact } = this;
    const needsMargin = typeof value === 'object' && !isCompact;
    return addText(at, encodeJson(value, needsMargin ? { ...style, margin: this.newLine(depth).slice(1) } : style));
  }

  private addTyped(at: number, held: Held, isNumeric: boolean | undefined): number {
    if (held !== true && typeof held !== 'string') return this.addHeld(at, held, 1);
    if (isNumeric === undefined) return NO_RANGES;
    const { nullTexts, choices } = this;
    if (typeof held === 'string') {
      if (nullTexts.includes(held) || (isNumeric && held === '')) return addText(at, 'null');
      return isNumeric ? this.addNumeral(at, held) : this.addValue(at, held, 1);
    }
    const { start, end } = found;
    for (let index = 0; index < nullTexts.length; index++)
      if (isText(start, end, nullTexts[index])) return addText(at, 'null');
    if (!isNumeric) return this.addString(at, start, end);
    if (start === end) return addText(at, 'null');
    const shape = shapeAt(start, end);
    const isPlain = shape === CellShape.Integer || (shape <= CellShape.MaybeGrouped && choices.decimal !== ',');
    return isPlain ? addRange(at, start, end) : this.addNumeral(at, arena.textOf(start, end));
  }

  private addNumeral(at: number, text: string): number {
    const number = asJsonNumber(text, this.choices.decimal);
    return number === undefined ? NO_RANGES : addText(at, number);
  }

  private planFor(layout: Layout, depth: number, typing: Typing | undefined): Plan {
    let plan = layout.plans[depth] as Plan | undefined;
    if (plan?.writer !== this)
      layout.plans[depth] = plan = {
        writer: this,
        texts: this.textsFor(layout, depth),
        areNumeric: [],
        judgements: -1,
      } as Plan;
    if (!typing || plan.judgements === typing.judgements) return plan;
    plan.areNumeric = layout.origins.map((_, at) => typing.isNumeric(layout.shape?.keys[at] ?? at + 1));
    plan.judgements = typing.judgements;
    return plan;
  }

  private textsFor({ shape, origins }: Layout, depth: number): FixedTexts | undefined {
    const colon = this.isCompact ? ':' : ': ';
    const keys = shape ? quotedKeysOf(shape)?.map((key) => key + colon) : origins.map(() => '');
    const [opening, closing] = shape ? '{}' : '[]';
    const before = keys?.map((key, at) => (at === 0 ? opening : ',') + this.newLine(depth + 1) + key);
    return before && new FixedTexts([...before, (before.length === 0 ? opening : this.newLine(depth)) + closing]);
  }

  private textsForArray(depth: number): FixedTexts {
    return new FixedTexts([
      `[${this.newLine(depth + 1)}`,
      `,${this.newLine(depth + 1)}`,
      `${this.newLine(depth)}]`,
      '[]',
    ]);
  }

  private newLine(depth: number): string {
    const { indent, margin = '' } = this.style;
    return indent === undefined ? '' : `\n${margin}${indent.repeat(depth)}`;
  }
}
