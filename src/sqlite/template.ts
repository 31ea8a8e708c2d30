/**
 * Puts values into SQL text, so that each stays one value. They are written as literals, since those are also good among
 * several statements and beside the parameters that the program binds by position.
 */
import { Fault } from '../os/fault';
import { type SqlValue, textOrBlob } from './encoding';

/** A value in each of the ways that its place may ask for. */
export interface Insertion {
  text(): string;
  one(): SqlValue;
  /** For the list of an IN. */
  many(): SqlValue[];
}

/** Stands for an insertion while the text is cut into tokens. No byte has its code. */
const HOLE = '\u0100';
const TOKEN =
  /\s+|--.*|\/\*[^]*?(?:\*\/|$)|[xX]?'(?:[^']|'')*'?|"[^"]*"?|`[^`]*`?|\[[^\]]*\]?|[\w$.?:@\x80-\u0100]+|<<|>>|->>?|[<>=!]=|<>|\|\||[^]/g;
const STARTS_VALUES = /^(?:[<>=]|[<>=!]=|<>|like|glob|regexp|match|is|between|in|values|limit|offset)$/;
const ENDS_VALUES =
  /^(?:;|,|and|or|select|from|where|group|order|having|window|join|on|using|union|except|intersect|returning|set|as|over|filter)$/;
const COMES_BEFORE_VALUE = /^(?:[-+*/%&|(,~]|\|\||<<|>>|->>?|and|or|not|from|escape|case|when|then|else)$/;

function literalOf(cell: SqlValue): string {
  if (cell === null) return 'NULL';
  if (typeof cell === 'object') return `x'${cell.toString('hex')}'`;
  if (typeof cell !== 'string') {
    const numeral = typeof cell === 'number' && Number.isInteger(cell) ? cell.toExponential() : `${cell}`;
    return cell < 0 ? `(${numeral})` : numeral;
  }
  const bytes = Buffer.from(cell);
  return bytes.includes(0)
    ? `CAST(${literalOf(bytes)} AS TEXT)`
    : `'${bytes.toString('latin1').replaceAll("'", "''")}'`;
}

/** What is known of the place inside one pair of parentheses. */
interface Level {
  /** The word that has made it a place for values, if any. */
  opener: string | undefined;
  /** The parentheses themselves are in such a place, so a comma does not end it. */
  isEnclosed: boolean;
  isList: boolean;
  openCases: number;
}

class Places {
  private readonly levels: Level[] = [{ opener: undefined, isEnclosed: false, isList: false, openCases: 0 }];
  private previous = '';

  private get level(): Level {
    return this.levels[this.levels.length - 1];
  }

  get takesValue(): boolean {
    const { previous, level } = this;
    const followsOperator = STARTS_VALUES.test(previous) || COMES_BEFORE_VALUE.test(previous);
    // After IN, with no parenthesis, comes the name of a table.
    return level.opener !== undefined && followsOperator && previous !== 'in';
  }

  get takesList(): boolean {
    return this.level.isList && (this.previous === '(' || this.previous === ',');
  }

  pass(word: string): void {
    const { level, levels, previous } = this;
    const { opener } = level;
    this.previous = word;
    if (word === '(') {
      levels.push({ opener: opener && '(', isEnclosed: opener !== undefined, isList: previous === 'in', openCases: 0 });
    } else if (word === ')' && levels.length > 1) levels.pop();
    else if (word === 'case' || word === 'end') level.openCases += word === 'case' ? 1 : -1;
    else if (STARTS_VALUES.test(word)) level.opener = word;
    else if (word === 'and' && opener === 'between') level.opener = word;
    else if (ENDS_VALUES.test(word) && !this.goesOn(word, previous)) {
      Object.assign(level, { opener: undefined, isEnclosed: false, isList: false });
    }
  }

  private goesOn(word: string, previous: string): boolean {
    const { opener, isEnclosed, openCases } = this.level;
    if (word === ',') return isEnclosed || opener === 'values' || opener === 'limit';
    if (word === 'and' || word === 'or') return isEnclosed || openCases > 0;
    return word === 'from' && previous === 'distinct' && opener === 'is';
  }
}

/** The insertions go between the pieces, of which there is one more. */
export function fillSql(pieces: readonly string[], insertions: readonly Insertion[]): string {
  const places = new Places();
  let next = 0;
  const fill = (token: string): string => {
    if (/^'(?:[^']|'')*'$/.test(token)) {
      const text = token.slice(1, -1).replaceAll("''", "'");
      return literalOf(textOrBlob(text.replaceAll(HOLE, () => insertions[next++].text())));
    }
    if (token === HOLE && places.takesValue) {
      const insertion = insertions[next++];
      return ` ${(places.takesList ? insertion.many() : [insertion.one()]).map(literalOf).join(', ')} `;
    }
    throw new Fault(
      `insertion ${next + 1} of this SQL may be a name, so it is not made a value; to insert a name or other SQL, use concat, ` +
        'and for a value, write ? and give it to sqlite_query',
    );
  };
  return pieces.join(HOLE).replace(TOKEN, (token) => {
    const filled = token.includes(HOLE) ? fill(token) : token;
    if (!/^(?:\s|--|\/\*)/.test(token)) places.pass(token.toLowerCase());
    return filled;
  });
}
