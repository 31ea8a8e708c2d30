/** What the cells of one column have been. JSON and SQL give a column one type by it. */
import { arena } from '../text/spans/arena';
import { isText } from '../text/spans/reading';
import { CellKind } from './cells';
import { trimCell } from './csv/scanner';
import { asJsonNumber, CellShape, shapeAt } from './numerals/cell-shapes';
import type { TableMarks } from './numerals/marks';
import { type DecimalMark, markShownBy, readNumeral } from './numerals/spelling';
import type { Choices } from './records';

const INTEGER = /^(?:0|-?[1-9]\d{0,18})$/;
export const TRUTH = /^(?:true|false)$/i;
const DIGITS_OF_A_DOUBLE = 15;

const fitsInteger = (text: string): boolean => INTEGER.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text);

export class ColumnProfile {
  /** How many cells are numerals, and how many are other text. A missing one is neither. */
  numerals = 0;
  texts = 0;
  /** A bit for each `CellKind` that has been seen. */
  kinds = 0;
  /** Every cell is a number as JSON writes one, or as SQL prints an integer. */
  hasOnlyNumbers = true;
  hasOnlyIntegers = true;
  /** Some numeral has a fraction, marks that a program would not write, or more digits than a double keeps. */
  hasFractions = false;
  hasMarks = false;
  isLong = false;
  /** Some numeral shows that the decimal mark is a point, or a comma. */
  showsPoint = false;
  showsComma = false;
  /** Some numeral is like `1.250`, or like `1,250`. */
  hasDoubtfulPoint = false;
  hasDoubtfulComma = false;
  /** How `false` and `true` were first spelt, as long as there is no other text. */
  truthWords: [string, string] | undefined = ['false', 'true'];
  /** One of them has also been spelt in another way. */
  hasMixedTruths = false;
  private readonly hasSeenTruth = [false, false];
  private readonly nullTexts: readonly string[];
  private readonly named: DecimalMark | undefined;

  constructor({ nullTexts = [], decimal }: Choices) {
    this.nullTexts = nullTexts;
    this.named = decimal;
  }

  has(kind: CellKind): boolean {
    return (this.kinds & (1 << kind)) !== 0;
  }

  /** Whether JSON has it as numbers. `1.250` is text if it may be thousands. */
  isNumeric(marks: TableMarks | undefined): boolean {
    const mayBeGrouped = this.hasDoubtfulPoint && !this.showsPoint && !this.named && !!marks?.mayGroupByPoints;
    return this.hasOnlyNumbers && this.numerals > 0 && !mayBeGrouped;
  }

  seeSpan(kind: CellKind, start: number, end: number): void {
    const isPlain = kind === CellKind.Untyped || kind === CellKind.Text || kind === CellKind.Number;
    if (!isPlain || start === end) return this.see(kind, '');
    const { nullTexts } = this;
    for (let at = 0; at < nullTexts.length; at++) if (isText(start, end, nullTexts[at])) return;
    const shape = shapeAt(start, end);
    if (shape === CellShape.Unsure || (this.named === ',' && shape !== CellShape.Integer && shape !== CellShape.Text))
      return this.see(kind, arena.textOf(start, end));
    this.kinds |= 1 << kind;
    if (shape === CellShape.Text)
      return this.seeText(this.truthWords && kind === CellKind.Untyped ? arena.textOf(start, end) : '');
    this.numerals++;
    if (shape === CellShape.Integer) return;
    this.hasOnlyIntegers = false;
    if (shape === CellShape.Padded) this.hasOnlyNumbers = false;
    else if (shape === CellShape.Decimal) this.hasFractions = this.showsPoint = true;
    else this.hasFractions = this.hasDoubtfulPoint = true;
  }

  see(kind: CellKind, cell: string): void {
    if (kind === CellKind.Absent || kind === CellKind.Null || (kind === CellKind.Untyped && cell === '')) return;
    if (cell !== '' && this.nullTexts.includes(cell)) return;
    this.kinds |= 1 << kind;
    if (kind === CellKind.True || kind === CellKind.False) return void this.numerals++;
    if (kind === CellKind.Nested) return this.seeText('');
    if (kind === CellKind.Untyped && TRUTH.test(cell)) return this.seeText(cell);
    this.truthWords = undefined;
    const named = kind === CellKind.Number ? undefined : this.named;
    this.hasOnlyNumbers &&= asJsonNumber(cell, named) !== undefined;
    const isInteger = fitsInteger(cell);
    this.hasOnlyIntegers &&= isInteger;
    const trimmed = trimCell(cell);
    if (isInteger) this.numerals++;
    else if (trimmed !== '') this.seeOther(trimmed, named);
  }

  private seeText(text: string): void {
    const { truthWords, hasSeenTruth } = this;
    const at = Number(text.length === 'true'.length);
    if (!truthWords || !TRUTH.test(text)) this.truthWords = undefined;
    else if (hasSeenTruth[at]) this.hasMixedTruths ||= truthWords[at] !== text;
    else [truthWords[at], hasSeenTruth[at]] = [text, true];
    this.texts++;
    this.hasOnlyNumbers = this.hasOnlyIntegers = false;
  }

  private seeOther(trimmed: string, named: DecimalMark | undefined): void {
    const interpretations = readNumeral(trimmed);
    const plain = named ? interpretations[named] : (interpretations['.'] ?? interpretations[',']);
    if (plain === undefined) return this.seeText('');
    this.numerals++;
    const mark = markShownBy(interpretations);
    const isDoubtful = !mark && interpretations['.'] !== interpretations[','];
    this.showsPoint ||= mark === '.';
    this.showsComma ||= mark === ',';
    this.hasDoubtfulComma ||= isDoubtful && trimmed.includes(',');
    this.hasDoubtfulPoint ||= isDoubtful && !trimmed.includes(',');
    this.hasFractions ||= /[.e]/i.test(plain);
    this.hasMarks ||= plain !== trimmed;
    this.isLong ||= /^\D*\d{19}/.test(plain) || plain.replace(/e.*|\D/gi, '').length > DIGITS_OF_A_DOUBLE;
  }
}
