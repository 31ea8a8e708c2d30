/** Notes what one column holds, and warns where SQL's rules for mixing text and numbers would mislead the query. */
import { utf8Bytes } from '../../sqlite/encoding';
import { excerpt } from '../../syntax/printer';
import { readNumeral } from '../csv/numerals';
import type { Surroundings } from '../records';
import type { QueryText } from './query-text';
import type { SqlValue } from './values';

function hasMarks(text: string): boolean {
  return /^-?(?:[1-9][\d ']*|0)[,.]/.test(text) && Object.values(readNumeral(text)).some(Boolean);
}

export class ColumnWatch {
  /** NULL counts as an integer here. */
  hasOnlyIntegers = true;
  private numbers = 0;
  private texts = 0;
  private firstNumberLine = 0;
  private firstText = { text: '', line: 0 };
  private hasWarned = false;
  /** Which text would be taken for the wrong number. */
  private readonly isMisread: ((text: string) => boolean) | undefined = undefined;

  constructor(
    private readonly name: string,
    private readonly query: QueryText,
    private readonly around: Surroundings,
  ) {
    if (query.computesWith(name)) this.isMisread = (text) => !/^\d+$/.test(text);
    else if (query.mentions(name) && around.areCellsUntyped) this.isMisread = hasMarks;
  }

  see(value: SqlValue): void {
    if (value === null) return;
    if (typeof value !== 'bigint') this.hasOnlyIntegers = false;
    if (typeof value === 'string') this.seeText(value);
    else if (typeof value !== 'object' && this.numbers++ === 0) this.firstNumberLine = this.around.source.lineNumber;
  }

  finish(): void {
    const { name, query, firstText } = this;
    if (this.hasOnlyIntegers || this.numbers === 0) return;
    const quoted = query.quotedNumberBeside(name);
    if (quoted)
      this.around.warn(
        this.firstNumberLine,
        `the column ${excerpt(name)} holds numbers, which never equal text such as ${quoted}; ` +
          'leave out the quotes, or cast the column as text',
      );
    // A stray number among names is no trap.
    if (!this.hasWarned && this.texts > 0 && this.numbers >= this.texts && query.ranksBy(name))
      this.warnOfText(firstText.text, firstText.line, 'sorts after every number');
  }

  private seeText(text: string): void {
    if (this.texts++ === 0) this.firstText = { text, line: this.around.source.lineNumber };
    if (!this.hasWarned && this.isMisread?.(text))
      this.warnOfText(text, this.around.source.lineNumber, 'would take for another number');
  }

  private warnOfText(text: string, line: number, effect: string): void {
    const cure =
      hasMarks(text) && this.around.areCellsUntyped ? '--decimal makes it a number' : 'nullif or cast can deal with it';
    const cell = `${excerpt(utf8Bytes(text))} in the column ${excerpt(this.name)}`;
    this.around.warn(line, `${cell} is text, which SQL ${effect}; ${cure}`);
    this.hasWarned = true;
  }
}
