/** The text of a query, and copies of it in which some operands are wrapped. */
import { Fault } from '../../os/fault';
import { textOrBlob } from '../../sqlite/encoding';
import { asJsonNumber } from '../numerals/cell-shapes';
import { type SqlToken, sqlTokensOf } from './tokens';
import { type Extent, type Reference, referencesIn } from './uses';

export interface Wrapping extends Extent {
  readonly before: string;
  readonly after: string;
}

/** Puts something around those columns of an arm's result that have an entry in `around`. */
export function wrappingResults(
  arm: Extent,
  names: readonly string[],
  around: readonly (((cell: string) => string) | undefined)[],
): Wrapping {
  const cells = names.map((_, at) => `c${at}`);
  const results = names.map((name, at) => `${around[at]?.(cells[at]) ?? cells[at]} AS "${name.replaceAll('"', '""')}"`);
  return {
    ...arm,
    before: `SELECT ${results} FROM (WITH "the arm" (${cells}) AS (`,
    after: ') SELECT * FROM "the arm")',
  };
}

/** Beside these, a value is wanted as it was written. */
const ON_TEXT = /^(?:\|\||like|glob|regexp)$/;
const EQUALITY = /^(?:==?|!=|<>)$/;

/** Puts a constant in place of each `:name`, since what is done with the cells goes by the query's text. */
function withVariables(text: string, variables: ReadonlyMap<string, string>): string {
  const tokens = sqlTokensOf(text);
  return tokens.reduceRight((query, { kind, start, end }, at) => {
    if (kind !== 'other' || text[start] !== ':') return query;
    const name = text.slice(start + 1, end);
    const value = variables.get(name);
    if (value === undefined) throw new Fault(`--sql: :${name} has no value; give it one with -v ${name}=TEXT`);
    const isBeside = (pattern: RegExp): boolean => [at - 1, at + 1].some((each) => pattern.test(tokens[each]?.text));
    const quoted = `'${value.replaceAll("'", "''")}'`;
    const isNumber = asJsonNumber(value, undefined) !== undefined && !isBeside(ON_TEXT) && value.length < 19;
    // A column of text may well have a cell that equals a numeral, and its other cells are then no error.
    const constant = !isNumber ? quoted : isBeside(EQUALITY) ? `CAST(${quoted} AS NUMERIC)` : value;
    return `${query.slice(0, start)} ${constant} ${query.slice(end)}`;
  }, text);
}

export class Query {
  readonly tokens: readonly SqlToken[];
  readonly references: readonly Reference[];

  private readonly text: string;

  constructor(written: string, variables: ReadonlyMap<string, string>) {
    const text = (this.text = withVariables(written, variables));
    if (typeof textOrBlob(text) !== 'string') throw new Fault('--sql: the query is not UTF-8');
    this.tokens = sqlTokensOf(text);
    this.references = referencesIn(this.tokens);
  }

  /** As the driver takes it. */
  get original(): string {
    return textOrBlob(this.text) as string;
  }

  /** Whether it may look at the list of tables, and not only into them. */
  get seesSchema(): boolean {
    return this.tokens.some(({ kind, text }) => kind === 'name' && /^(?:pragma|sqlite_)/.test(text));
  }

  /** Whether it has a name in just this spelling. */
  spells(name: string): boolean {
    return this.tokens.some(
      ({ kind, start, end }) => kind === 'name' && this.text.slice(start, end).replace(/^["`[]|["`\]]$/g, '') === name,
    );
  }

  /** All its tokens. */
  get whole(): Extent {
    return { first: 0, last: this.tokens.length - 1 };
  }

  /** The text of an extent, with the wrappings that lie in it. Of two with one extent, the earlier is the inner. */
  wrapped(wrappings: readonly Wrapping[], { first: from, last: to } = this.whole): string {
    const { text } = this;
    const tokens = this.tokens.slice(from, to + 1);
    const pieces = tokens.map(({ start, end }) => text.slice(start, end));
    const inside = wrappings.filter(({ first, last }) => first >= from && last <= to);
    for (const { first, last, before, after } of inside.sort((a, b) => a.last - a.first - (b.last - b.first))) {
      pieces[first - from] = before + pieces[first - from];
      pieces[last - from] += after;
    }
    const gapBefore = (at: number): string => (at === 0 ? '' : text.slice(tokens[at - 1].end, tokens[at].start));
    return textOrBlob(pieces.map((piece, at) => gapBefore(at) + piece).join('')) as string;
  }
}
