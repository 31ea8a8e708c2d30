/**
 * A hash table that keeps insertion order. Entries live in dense arrays. A small table just searches them, and a larger
 * one has a `KeyIndex`. Unlike `Map`, it is not limited to 2^24 keys.
 */
import { Fault } from '../os/fault';
import { detach } from '../text/bytes';
import { bytes } from '../text/spans/arena';
import { ABSENT, KeyIndex, type Keys } from './key-index';
import { LONGEST_STORED } from './key-store';
import { isNumeric, parseNumeral } from './numbers';
import { OddNumerals, usualSpellings } from './numeral-keys';
import type { Shape } from './shape';
import { accumulate } from './sums';
import { type Atom, isEq, type Numeric, Opaque, type Value } from './values';

export const MAX_TABLE_SIZE = 60_000_000;
/** A table gets an index when it has more entries than this, or has been searched twice as many times. */
const MOST_UNINDEXED = 24;

/** The columns that all the rows of a file have. */
export interface Schema {
  /** The column that a name is another spelling of. */
  columnLike(name: string): string | undefined;
}

export class Table extends Opaque {
  size = 0;
  /** If it is a row of such a file, where a key that it lacks has been misspelt. */
  schema: Schema | undefined = undefined;
  /** It is a record of the input, or has been made of one by choosing among its keys. */
  isRow = false;
  /** Set for as long as its keys are just those of a shape. */
  shape: Shape | undefined = undefined;
  /** Whether it has ever had a key of each kind. */
  hasNumberKeys = false;
  private hasTextKeys = false;
  /** Kept from the first time that a number is looked for among text keys. */
  private oddNumerals: OddNumerals | undefined = undefined;
  /** A removed entry's key is undefined until the next compaction. */
  private entryKeys: Keys = [];
  /** Some keys are only in the index. */
  private hasUnspeltKeys = false;
  private entryValues: Value[] = [];
  private index: KeyIndex | undefined = undefined;
  private searches = 0;
  /** The keys and the index are another table's too, until one is added or removed here. */
  private sharesKeys = false;

  static from(entries: Iterable<readonly [Atom, Value]>): Table {
    const table = new Table();
    for (const [key, value] of entries) table.set(key, value);
    return table;
  }

  get kind(): string {
    return 'TABLE';
  }

  override contents(most: number): Value[] {
    this.spellKeys();
    const parts: Value[] = [];
    for (let entry = 0; entry < this.entryKeys.length && parts.length < most; entry++)
      if (this.entryKeys[entry] !== undefined) parts.push(this.entryKeys[entry]!, this.entryValues[entry]);
    return parts;
  }

  /** A table with the same keys, of which none has been removed, and these values in their order. Takes over the array. */
  withValues(values: Value[]): Table {
    const table = new Table();
    this.spellKeys();
    table.size = this.size;
    table.schema = this.schema;
    table.shape = this.shape;
    table.isRow = this.isRow;
    table.hasNumberKeys = this.hasNumberKeys;
    table.hasTextKeys = this.hasTextKeys;
    table.entryKeys = this.entryKeys;
    table.entryValues = values;
    table.index = this.index ??= new KeyIndex(this.entryKeys);
    table.sharesKeys = this.sharesKeys = true;
    return table;
  }

  get(key: Atom): Value | undefined {
    const entry = this.entryOf(key);
    return entry === ABSENT ? undefined : this.entryValues[entry];
  }

  set(key: Atom, value: Value): void {
    const entry = this.entryOf(key);
    const kept = typeof value === 'string' ? detach(value) : value;
    if (entry === ABSENT) this.add(key, kept);
    else this.entryValues[entry] = kept;
  }

  /** These two are for a table with a shape. */
  positionOf(key: string): number {
    return this.find(key);
  }

  valueAt(position: number): Value {
    return this.entryValues[position];
  }

  /** Adds to the number under a key, in one search. Returns the sum, or undefined if the key holds something else. */
  tally(key: Atom, amount: Numeric): Numeric | undefined {
    const entry = this.find(key);
    if (entry !== ABSENT) return this.addTo(entry, amount);
    this.add(key, amount);
    return amount;
  }

  /** Whether the methods that take a span as the key can be used. A small or rarely searched table needs a string. */
  takesSpan(start: number, end: number): boolean {
    return this.index !== undefined && this.schema === undefined && !this.sharesKeys && end - start <= LONGEST_STORED;
  }

  getBySpan(start: number, end: number): Value | undefined {
    const entry = this.index!.findSpan(start, end);
    return entry === ABSENT ? undefined : this.entryValues[entry];
  }

  setBySpan(start: number, end: number, value: Value): void {
    const entry = this.index!.findSpan(start, end);
    const kept = typeof value === 'string' ? detach(value) : value;
    if (entry === ABSENT) this.addSpan(start, end, kept);
    else this.entryValues[entry] = kept;
  }

  tallyBySpan(start: number, end: number, amount: Numeric): Numeric | undefined {
    const entry = this.index!.findSpan(start, end);
    if (entry !== ABSENT) return this.addTo(entry, amount);
    this.addSpan(start, end, amount);
    return amount;
  }

  delete(key: Atom): void {
    this.ownKeys();
    const entry = this.find(key);
    if (entry === ABSENT) return;
    this.index?.removeFound();
    this.entryKeys[entry] = undefined;
    this.entryValues[entry] = null;
    if (this.entryKeys.length <= 2 * --this.size + MOST_UNINDEXED) return;
    this.entryValues = this.values();
    this.entryKeys = this.keys();
    this.index = undefined;
  }

  keys(): Atom[] {
    this.spellKeys();
    return (this.hasGaps ? this.entryKeys.filter((key) => key !== undefined) : this.entryKeys.slice()) as Atom[];
  }

  values(): Value[] {
    if (!this.hasGaps) return this.entryValues.slice();
    return this.entryValues.filter((_, entry) => this.entryKeys[entry] !== undefined);
  }

  entries(): [Atom, Value][] {
    const values = this.values();
    return this.keys().map((key, index) => [key, values[index]]);
  }

  /** A key that it has, as it has it. */
  spellingOf(key: Atom): Atom {
    return this.findExactly(key) === ABSENT ? this.schema!.columnLike(key as string)! : key;
  }

  /** For a key that it lacks: one that stands for the same number, where at least one of the two is no text. */
  keyAlike(key: Atom): Atom | undefined {
    const isText = typeof key === 'string';
    const number = isText ? (this.hasNumberKeys ? parseNumeral(key) : undefined) : key;
    if (number === undefined || !isNumeric(number)) return undefined;
    const triesText = !isText && this.hasTextKeys;
    const odd = triesText ? (this.oddNumerals ??= new OddNumerals(this.keys())).of(number) : [];
    return [...usualSpellings(number, triesText), ...odd].find((each) => this.find(each) !== ABSENT);
  }

  private get hasGaps(): boolean {
    return this.size < this.entryKeys.length;
  }

  private entryOf(key: Atom): number {
    return this.shape !== undefined && typeof key === 'string' ? this.shape.positionOf(key) : this.find(key);
  }

  private find(key: Atom): number {
    const entry = this.findExactly(key);
    if (entry !== ABSENT || this.schema === undefined || typeof key !== 'string') return entry;
    const other = this.schema.columnLike(key);
    const respelled = other === undefined ? ABSENT : this.findExactly(other);
    // The index adds where it last looked, so a miss must end on the key itself.
    return respelled === ABSENT ? this.findExactly(key) : respelled;
  }

  private findExactly(key: Atom): number {
    return this.index === undefined ? this.search(key) : this.index.find(key);
  }

  private search(key: Atom): number {
    const keys = this.entryKeys;
    if (keys.length > MOST_UNINDEXED || ++this.searches > 2 * MOST_UNINDEXED)
      return (this.index = new KeyIndex(keys)).find(key);
    for (let entry = 0; entry < keys.length; entry++) if (isEq(keys[entry], key)) return entry;
    return ABSENT;
  }

  private add(key: Atom, value: Value): void {
    this.checkRoom();
    const longer = typeof key === 'string' && this.isRow ? this.shape?.extendedBy(key) : undefined;
    if (longer) return this.takeShape(longer, value);
    this.ownKeys();
    this.index?.addFound(this.entryKeys.length);
    this.append(typeof key === 'string' ? detach(key) : key, value);
    if (typeof key === 'string') this.hasTextKeys = true;
    else this.hasNumberKeys ||= isNumeric(key);
    this.oddNumerals?.add(key);
  }

  private takeShape({ template }: Shape, lastValue: Value): void {
    this.shape = template.shape;
    this.entryKeys = template.entryKeys;
    this.index = template.index;
    this.hasTextKeys = true;
    this.oddNumerals = undefined;
    this.size = this.entryValues.push(lastValue);
  }

  private addSpan(start: number, end: number, value: Value): void {
    this.checkRoom();
    this.hasUnspeltKeys = this.hasTextKeys = true;
    this.oddNumerals?.add(bytes.latin1Slice(start, end));
    this.append(this.index!.addFound(this.entryKeys.length) ? null : bytes.latin1Slice(start, end), value);
  }

  private append(key: Atom | null, value: Value): void {
    this.entryKeys.push(key);
    this.entryValues.push(value);
    this.size++;
  }

  private addTo(entry: number, amount: Numeric): Numeric | undefined {
    const count = this.entryValues[entry];
    return isNumeric(count) ? (this.entryValues[entry] = accumulate(count, amount)) : undefined;
  }

  private checkRoom(): void {
    if (this.size >= MAX_TABLE_SIZE) throw new Fault(`a table holds at most ${MAX_TABLE_SIZE} keys`);
  }

  private spellKeys(): void {
    if (this.hasUnspeltKeys) this.index!.spellKeys();
    this.hasUnspeltKeys = false;
  }

  private ownKeys(): void {
    if (!this.sharesKeys) return;
    this.entryKeys = this.entryKeys.slice();
    this.index = this.shape = undefined;
    this.sharesKeys = false;
  }
}
