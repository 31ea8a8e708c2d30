/**
 * One column of a file, in SQL. Plain integers are stored as integers. Any other numeral is stored as the text that it
 * came as, with a collation that compares it as a number, and is converted where the query computes with it.
 */
import { textOrBlob, utf8Bytes } from '../../sqlite/encoding';
import { arena } from '../../text/spans/arena';
import { isAsciiSpan, isText } from '../../text/spans/reading';
import { toFixnum } from '../../values/numbers';
import { FALSE, intern, NULL, Real, TRUE, type Value } from '../../values/values';
import { CellKind } from '../cells';
import type { ColumnProfile } from '../column-profile';
import { decodeRecord, JsonFault, numberWritten } from '../json/decode';
import { integerAt } from '../json/tape';
import { asJsonNumber, CellShape, shapeAt } from '../numerals/cell-shapes';
import type { DecimalMark } from '../numerals/spelling';
import type { Choices } from '../records';

export type SqlValue = string | Buffer | number | null;

export const DOUBTFUL_COLLATION = 'numeral_doubtful';
/** Where a column of JSON has several kinds of value, these end a text whose kind would be lost. The hooks ignore them. */
const TAGS = { string: '\0s', true: '1\0t', false: '0\0f' };
const LOOKS_LIKE_JSON = /^(?:[-\d[{]|NaN$|Infinity$)|\0[^]$/;

export function plainValue(value: unknown): Value {
  if (typeof value === 'string') return utf8Bytes(value);
  if (typeof value === 'bigint') return toFixnum(value);
  if (typeof value === 'number') return Number.isFinite(value) ? new Real(value) : intern(`${value}`);
  return value === null ? NULL : (value as Buffer).toString('latin1');
}

export interface ColumnFacts {
  /** The name that the file has for it. */
  readonly key: string;
  readonly profile: ColumnProfile;
  /** Undefined if it has a numeral that could have either, and nothing shows which. */
  readonly mark: DecimalMark | undefined;
  /** In JSON, its cells are numbers. */
  readonly isNumeric: boolean;
  /** The user has said so. */
  readonly staysText: boolean;
}

export class SqlColumn {
  readonly hasNumerals: boolean;
  readonly hasTags: boolean;
  /** How a column of CSV that has only `false` and `true` spells them. They are stored as 0 and 1. */
  readonly truthWords: readonly string[] | undefined;
  /** It has only those, but in several spellings, and so they are stored as text. */
  readonly hasMixedTruths: boolean;
  storesIntegers: boolean;
  /** It stands for numbers that have been made of the cells, such as their sums. */
  isComputed = false;
  private readonly hasBooleans: boolean;
  private readonly nullTexts: readonly string[];

  /** `id` is its number among the columns of all the tables. */
  constructor(
    readonly id: number,
    readonly name: string,
    readonly facts: ColumnFacts,
    private readonly choices: Choices,
  ) {
    const { profile, staysText } = facts;
    this.hasBooleans = profile.has(CellKind.True) || profile.has(CellKind.False);
    const others = [CellKind.Text, CellKind.Number, CellKind.Nested].filter((kind) => profile.has(kind));
    this.hasTags = others.length + Number(this.hasBooleans) > 1 && !staysText;
    const truthWords = staysText || profile.numerals > 0 || profile.texts === 0 ? undefined : profile.truthWords;
    this.hasMixedTruths = !!truthWords && profile.hasMixedTruths;
    this.truthWords = this.hasMixedTruths ? undefined : truthWords;
    this.hasNumerals = !!this.truthWords || (profile.numerals > 0 && profile.texts === 0 && !staysText);
    this.storesIntegers = !!this.truthWords || (this.hasNumerals && profile.hasOnlyIntegers && !this.hasTags);
    this.nullTexts = choices.nullTexts?.filter(Boolean) ?? [];
  }

  get computed(): SqlColumn {
    const { id, name, facts, choices } = this;
    const changes = {
      isComputed: true,
      storesIntegers: true,
      hasNumerals: true,
      hasTags: false,
      truthWords: undefined,
      hasMixedTruths: false,
    };
    return Object.assign(new SqlColumn(id, name, facts, choices), changes);
  }

  get storesNumeralsAsText(): boolean {
    return this.hasNumerals && !this.storesIntegers;
  }

  get hasTruths(): boolean {
    return !!this.truthWords || (this.hasBooleans && !this.hasTags && !this.facts.staysText);
  }

  /** Whether its text is more likely a flaw among numbers than its numerals are names. */
  get isMostlyNumerals(): boolean {
    const { profile, staysText } = this.facts;
    return this.hasNumerals || (!staysText && profile.numerals > 0 && profile.numerals >= profile.texts);
  }

  get collation(): string {
    const { profile, mark, staysText } = this.facts;
    if (this.hasMixedTruths) return 'NOCASE';
    if (this.storesIntegers || staysText || (profile.numerals === 0 && !this.hasTags)) return 'BINARY';
    if (this.hasNumerals && !mark) return DOUBTFUL_COLLATION;
    return `${this.hasNumerals ? 'numeral' : 'mixed'}_${mark === ',' ? 'comma' : 'point'}`;
  }

  get definition(): string {
    return this.storesIntegers ? 'INTEGER' : `TEXT COLLATE ${this.collation}`;
  }

  fromSpan(kind: CellKind, start: number, end: number): SqlValue {
    const isPlain = kind === CellKind.Untyped || kind === CellKind.Text || kind === CellKind.Number;
    if (!isPlain || start === end || this.hasTags || this.truthWords)
      return this.fromText(kind, kind === CellKind.Absent ? '' : arena.textOf(start, end));
    const { nullTexts } = this;
    for (let at = 0; at < nullTexts.length; at++) if (isText(start, end, nullTexts[at])) return null;
    if (this.storesIntegers && shapeAt(start, end) === CellShape.Integer) return integerAt(start, end);
    return isAsciiSpan(start, end) ? arena.textOf(start, end) : textOrBlob(arena.textOf(start, end));
  }

  fromText(kind: CellKind, text: string): SqlValue {
    if (kind === CellKind.Absent || kind === CellKind.Null || this.nullTexts.includes(text)) return null;
    if (kind === CellKind.Untyped && text === '') return null;
    if (this.truthWords) return text === this.truthWords[1] ? '1' : '0';
    if ((kind === CellKind.True || kind === CellKind.False) && !this.facts.staysText)
      return TAGS[kind === CellKind.True ? 'true' : 'false'].slice(0, this.hasTags ? undefined : 1);
    return textOrBlob(this.hasTags && kind === CellKind.Text && LOOKS_LIKE_JSON.test(text) ? text + TAGS.string : text);
  }

  /** A cell of the result, as it came. `isTyped` says that the output tells numbers from text. */
  restored(stored: unknown, isTyped: boolean): Value {
    const value = plainValue(stored);
    const { profile, isNumeric, staysText } = this.facts;
    if (staysText || value === NULL) return value;
    if (this.hasTruths && /^[01]$/.test(`${value}`)) return (this.truthWords ?? [FALSE, TRUE])[Number(value)];
    const hasOnlyStrings = profile.has(CellKind.Text) && !this.hasTags;
    if (typeof value !== 'string') return hasOnlyStrings && typeof stored === 'bigint' ? `${stored}` : value;
    if (profile.has(CellKind.Untyped)) {
      const number = isTyped && isNumeric ? asJsonNumber(value, this.choices.decimal) : undefined;
      return number === undefined ? value : numberWritten(number);
    }
    if (hasOnlyStrings) return value;
    if (value === TAGS.true || value === TAGS.false) return value === TAGS.true ? TRUE : FALSE;
    return value.endsWith(TAGS.string) ? value.slice(0, -TAGS.string.length) : decodedIfJson(value);
  }
}

/** The query may have put other text among the cells, as `coalesce` does. */
function decodedIfJson(text: string): Value {
  try {
    return LOOKS_LIKE_JSON.test(text) ? decodeRecord(text) : text;
  } catch (error) {
    if (error instanceof JsonFault) return text;
    throw error;
  }
}
