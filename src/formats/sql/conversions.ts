/** Puts a conversion around each operand of a query that is wanted as a number, and keeps the collation of any that is not. */
import type { SqlColumn } from './column';
import type { Outline } from './outline';
import { type Query, type Wrapping, wrappingResults } from './query';
import { callsIn, type Comparison, type Extent, type Use } from './uses';

type Around = readonly [before: string, after: string];

/** SQLite would make a real of it. */
const LONG_NUMERAL = /^\d*(?:\d{16}|\.\d{15})[\d.]*$/;

/** The code of the decimal mark. Text that is no cell has a point. */
const markOf = (column: SqlColumn | undefined): number => (column ? (column.facts.mark?.charCodeAt(0) ?? 0) : 46);

/** A number that the query has put among such cells, as `coalesce` does, stays that number. */
const TRUTH_AS_NUMBER: Around = ['as_number(replace(replace(lower(', "), 'true', 1), 'false', 0), 46, -1)"];

const strictly = (column: SqlColumn | undefined): Around =>
  column?.hasMixedTruths ? TRUTH_AS_NUMBER : ['as_number(', `, ${markOf(column)}, ${column?.id ?? -1})`];
const leniently = (column: SqlColumn | undefined): Around =>
  column?.hasMixedTruths ? TRUTH_AS_NUMBER : ['as_number(', `, ${markOf(column)})`];
const castAs = (type: string, [before, after]: Around): Around => [`CAST(${before}`, `${after} AS ${type})`];

/** Such numerals are compared as text, by their collation, which loses no digit. */
const isLong = (column: SqlColumn | undefined): boolean =>
  !!column && column.facts.profile.isLong && column.facts.profile.texts === 0 && !column.storesIntegers;

/** SQLite sorts every number before any text, so one that comes among numerals must be a numeral too. */
function asCellOf({ collation, facts }: SqlColumn, value: string): string {
  const spelt = facts.mark === ',' ? `iif(typeof(${value}) = 'real', replace(${value}, '.', ','), ${value})` : value;
  return `CAST(${spelt} AS TEXT) COLLATE ${collation}`;
}

/** Gives the text that a cell came as, where that is not just what is stored. */
function asItCame({ hasTags, truthWords }: SqlColumn): Around | undefined {
  if (!truthWords) return hasTags ? ['substr(', ', 1)'] : undefined;
  return ['CASE CAST(', ` AS INTEGER) WHEN 0 THEN '${truthWords[0]}' WHEN 1 THEN '${truthWords[1]}' END`];
}

class QueryRewriter {
  /** By the first and the last token of each name. */
  private readonly named = new Map<number, SqlColumn | undefined>();
  private readonly wrappings = new Map<string, Wrapping>();

  constructor(
    private readonly query: Query,
    private readonly outline: Outline,
  ) {
    for (const [{ first, last }, column] of outline.columns) this.named.set(first, column).set(last, column);
  }

  all(): Wrapping[] {
    const operands = new Map<string, [Use, SqlColumn | undefined]>();
    const add = (use: Use, column: SqlColumn | undefined): void => {
      const known = operands.get(keyOf(use))?.[1];
      // An expression may have the cells of several columns, and then has text if one has.
      if (!known || (column && rankOf(column) > rankOf(known))) operands.set(keyOf(use), [use, column]);
    };
    for (const use of callsIn(this.query.tokens)) add(use, undefined);
    for (const [{ uses }, column] of this.outline.columns)
      for (const use of uses) add(use, use.isComputed ? column?.computed : column);
    for (const [use, column] of operands.values()) this.wrap(use, this.conversionFor(use, column));
    const arms = [...this.outline.computingArms.values()].map((arm) =>
      wrappingResults(
        arm,
        arm.names,
        arm.beside.map((column) => column && ((value) => asCellOf(column, value))),
      ),
    );
    return [...this.wrappings.values(), ...arms];
  }

  private wrap({ first, last }: Extent, around: Around | undefined): void {
    if (around) this.wrappings.set(keyOf({ first, last }), { first, last, before: around[0], after: around[1] });
  }

  private conversionFor({ purpose, isBare }: Use, column: SqlColumn | undefined): Around | undefined {
    const isText = !!column?.storesNumeralsAsText;
    // Only a bare name has the type and the collation of its column.
    const kept: Around | undefined = isText && !isBare ? ['CAST(', ` AS TEXT) COLLATE ${column.collation}`] : undefined;
    switch (purpose) {
      case 'kept':
        return kept;
      case 'text':
        return column && (isBare || !column.truthWords) ? asItCame(column) : undefined;
      case 'term':
        return strictly(column);
      case 'operand':
        // A whole number among fractions is not to be divided as an integer.
        return column?.facts.profile.hasFractions ? castAs('REAL', strictly(column)) : strictly(column);
      case 'ranked':
        return column?.isMostlyNumerals && !column.hasNumerals ? strictly(column) : kept;
      case 'tested':
        return column && strictly(column);
      case 'cast':
        return column && leniently(column);
      case 'typed':
        return column?.facts.isNumeric && isText ? leniently(column) : undefined;
      default:
        if (column?.hasTruths) this.readTruths(purpose.beside);
        if (isLong(column)) this.quoteLongNumerals(purpose.beside);
        return !isLong(column) && this.isAmongNumbers(purpose, column) ? castAs('NUMERIC', strictly(column)) : kept;
    }
  }

  /** Equal columns are left to their collation, so that a join can make an index. */
  private isAmongNumbers({ other, isEquality, beside }: Comparison, column: SqlColumn | undefined): boolean {
    if (other !== 'any' || isEquality) return other === 'number';
    return !!column?.isMostlyNumerals || !!this.named.get(beside.first)?.hasNumerals;
  }

  private readTruths({ first, last }: Extent): void {
    for (let at = first; at <= last; at++)
      if (/^'(?:true|false)'$/.test(this.query.tokens[at]?.text))
        this.wrap({ first: at, last: at }, ['(lower(', ") = 'true')"]);
  }

  private quoteLongNumerals({ first, last }: Extent): void {
    const { tokens } = this.query;
    for (let at = first; at <= last; at++) {
      const isSigned =
        tokens[at - 1]?.text === '-' && tokens[at - 1].isFirst && tokens[at - 1].end === tokens[at]?.start;
      if (tokens[at]?.kind === 'number' && LONG_NUMERAL.test(tokens[at].text))
        this.wrap({ first: isSigned ? at - 1 : at, last: at }, ["'", "'"]);
    }
  }
}

const keyOf = ({ first, last }: Extent): string => `${first} ${last}`;
const rankOf = ({ storesIntegers, hasNumerals }: SqlColumn): number => (storesIntegers ? 0 : hasNumerals ? 1 : 2);

export function withConversions(query: Query, outline: Outline): string {
  return query.wrapped(new QueryRewriter(query, outline).all());
}
