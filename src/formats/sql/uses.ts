/** Finds the operands of a query that may be cells, and what is done with each, by the tokens around it. */
import type { SqlToken } from './tokens';

/** From its first token to its last. */
export interface Extent {
  readonly first: number;
  readonly last: number;
}

export interface Comparison {
  readonly isEquality: boolean;
  /** The other side is a constant of a kind, the rows of a query, or anything else. */
  readonly other: 'string' | 'number' | 'rows' | 'any';
  /** The tokens that may be its constants, or the first or last of the other side. */
  readonly beside: Extent;
}

/**
 * What a value is wanted for. It may be `kept` as it is: selected, sorted, grouped or passed on. A `term` is the argument of
 * a function on numbers, and an `operand` that of arithmetic. What is `tested` is a condition by itself.
 * What is `cast` may be any text. What is `typed` goes into JSON.
 */
export type Purpose = 'kept' | 'text' | 'term' | 'operand' | 'ranked' | 'tested' | 'cast' | 'typed' | Comparison;

export interface Use extends Extent {
  readonly purpose: Purpose;
  /** It is just a name, which has the type and the collation of its column. */
  readonly isBare: boolean;
  /** It is no cell any more, but a number that has been made of some, as by `sum`. */
  readonly isComputed: boolean;
}

/** A name, and the uses of its value: by itself, and as the result of each expression that passes it on. */
export interface Reference extends Extent {
  readonly name: string;
  readonly uses: readonly Use[];
}

const words = (text: string): Set<string> => new Set(text.split(/\s+/));

const ARITHMETIC = words('+ - * / % & | << >> ~');
const EQUALITY = words('= == != <> in');
const ORDER = words('< <= > >= between');
const JOINS_TEXT = words('|| -> ->>');
const MATCHES_TEXT = words('like glob regexp match escape');
/** A name after one of these is no operand. */
const BEFORE_OTHER_NAMES = words('. as collate from in join');
const CLAUSES = words('by from having limit on select where');
const BEFORE_CONDITIONS = words('where having on and or not');
const ON_NUMBERS =
  words(`sum total avg stddev median percentile percentile_cont percentile_disc abs round sign ceil ceiling floor
  trunc sqrt exp ln log log10 log2 pow power mod degrees radians sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh
  atanh min max`);
const KEEPING_INTEGERS = words('sum abs min max');
const PASSING_ANY = words('coalesce ifnull');
const PASSING_FIRST = words('first_value last_value nth_value lag lead likely unlikely');
const INTO_JSON = /^(?:typeof|jsonb?_(?:array|object|group_array|group_object|quote|set|insert|replace))$/;

class UseFinder {
  constructor(private readonly tokens: readonly SqlToken[]) {}

  references(): Reference[] {
    const { tokens } = this;
    return tokens.flatMap(({ kind, isFirst }, first) => {
      if (kind !== 'name' || !isFirst || BEFORE_OTHER_NAMES.has(this.at(first - 1))) return [];
      let last = first;
      while (this.at(last + 1) === '.') last += 2;
      if (tokens[last]?.kind !== 'name' || this.at(last + 1) === '(' || this.isAmongTables(first)) return [];
      return { first, last, name: tokens[last].text, uses: this.usesOf({ first, last }, true) };
    });
  }

  /** The calls of functions, whose results may be text too. */
  calls(): Use[] {
    return this.tokens.flatMap((_, at) => (this.functionAt(at) ? this.usesOf(this.callAt(at), false).slice(0, 1) : []));
  }

  /** The text of a keyword or a mark. */
  private at(index: number): string {
    return this.tokens[index]?.kind === 'keyword' ? this.tokens[index].text : '';
  }

  private functionAt(open: number): string | undefined {
    const name = this.tokens[open - 1];
    const isCall = this.at(open) === '(' && this.tokens[open].partner > 0 && name?.kind === 'name' && name.isFirst;
    return isCall ? name.text : undefined;
  }

  private callAt(open: number): Extent {
    const { tokens } = this;
    let last = tokens[open].partner;
    if (tokens[last + 1]?.text === 'filter' && this.at(last + 2) === '(') last = tokens[last + 2].partner;
    if (tokens[last + 1]?.text === 'over') last = Math.max(last + 2, tokens[last + 2]?.partner ?? 0);
    return { first: open - 1, last };
  }

  private isAmongTables(first: number): boolean {
    const { tokens } = this;
    const { parent } = tokens[first];
    let at = first - 1;
    if (this.at(at) !== ',') return false;
    while (at > parent && !(tokens[at].parent === parent && CLAUSES.has(this.at(at)))) at--;
    return this.at(at) === 'from';
  }

  private usesOf(extent: Extent, isBare: boolean, isComputed = false): Use[] {
    const { first, last } = extent;
    const isInBrackets = this.at(first - 1) === '(' && this.at(last + 1) === ')' && this.tokens[first - 1].isFirst;
    if (isInBrackets && !/^(?:as|exists|from|in|join|using|values)$/.test(this.at(first - 2)))
      return this.usesOf({ first: first - 1, last: last + 1 }, isBare, isComputed);
    const [purpose, outer] = this.byOperators(extent) ?? this.byParent(extent);
    return [
      { first, last, purpose, isBare, isComputed },
      ...(outer ? this.usesOf(outer, false, isComputed || purpose === 'term') : []),
    ];
  }

  /** In the order in which they bind. */
  private byOperators({ first, last }: Extent): [Purpose] | undefined {
    const next = this.at(last + 1) === 'not' ? last + 2 : last + 1;
    const [before, after] = [this.at(first - 1), this.at(next)];
    const isBeside = (operators: Set<string>): boolean => operators.has(before) || operators.has(after);
    if (after === 'collate' || isBeside(JOINS_TEXT)) return ['text'];
    if (isBeside(ARITHMETIC)) return ['operand'];
    if (isBeside(MATCHES_TEXT)) return ['text'];
    if (ORDER.has(after) || (EQUALITY.has(after) && !ORDER.has(before))) return [this.comparisonAfter(next)];
    const operator = before === 'and' ? this.tokens[first - 1].partner : first - 1;
    if (!ORDER.has(this.at(operator)) && !EQUALITY.has(this.at(operator)))
      return this.isCondition({ first, last }) ? ['tested'] : undefined;
    const other = operator - (this.at(operator - 1) === 'not' ? 2 : 1);
    return [{ isEquality: EQUALITY.has(before), other: this.sideAt(other), beside: { first: other, last: other } }];
  }

  /** For an operand of nothing that binds more tightly. */
  private isCondition({ first, last }: Extent): boolean {
    const [before, after] = [this.at(first - 1), this.at(last + 1)];
    if (after === 'is') return this.isTruth(last + (this.at(last + 2) === 'not' ? 3 : 2));
    if (after === 'not' || /^(?:is|not)null$/.test(this.tokens[last + 1]?.text)) return false;
    if (this.at(first - (before === 'not' || before === 'from' ? 2 : 1)) === 'is' || before === 'from') return false;
    return BEFORE_CONDITIONS.has(before) || after === 'and' || after === 'or';
  }

  private isTruth(index: number): boolean {
    const { kind, text, start, end } = this.tokens[index] ?? {};
    return kind === 'name' && /^(?:true|false)$/.test(text) && end - start === text.length;
  }

  private comparisonAfter(operator: number): Comparison {
    const isEquality = EQUALITY.has(this.at(operator));
    const first = operator + 1;
    if (this.at(operator) !== 'in') {
      const and = this.tokens.findIndex(({ text, partner }) => text === 'and' && partner === operator);
      const last = Math.max(operator, and) + 1;
      return { isEquality, other: this.sideAt(first), beside: { first, last: last + Number(this.at(last) === '-') } };
    }
    const isList = this.at(first) === '(' && !/^(?:select|with|values)$/.test(this.tokens[first + 1]?.text);
    const beside = { first, last: isList ? this.tokens[first].partner : first };
    const hasString = this.tokens.slice(first, beside.last).some(({ kind }) => kind === 'string');
    return { isEquality, other: !isList ? 'rows' : hasString ? 'string' : this.sideAt(first + 1), beside };
  }

  private sideAt(index: number): Comparison['other'] {
    const kind = this.tokens[index]?.kind;
    if (kind === 'string') return kind;
    return kind === 'number' || ARITHMETIC.has(this.at(index)) || this.isTruth(index) ? 'number' : 'any';
  }

  /** Also gives the expression around it, if that has its value. */
  private byParent({ first, last }: Extent): [Purpose, Extent?] {
    const { tokens } = this;
    const { parent } = tokens[first];
    const [before, after] = [this.at(first - 1), this.at(last + 1)];
    const around = { first: parent, last: tokens[parent]?.partner };
    if (!(around.last > 0)) return ['kept'];
    if (before === 'when' && this.at(parent + 1) === 'when') return ['tested'];
    if (this.at(parent) === 'case')
      return /^(?:then|else)$/.test(before) && /^(?:when|else|end)$/.test(after) ? ['kept', around] : ['kept'];
    // The bounds of such a frame are worked out from the value.
    if (before === 'by' && tokens.slice(last + 1, last + 3).some(({ text }) => text === 'range')) return ['term'];
    const name = this.functionAt(parent);
    if (name === 'cast') return [/char|clob|text|blob/.test(tokens[last + 2]?.text) ? 'text' : 'cast'];
    if (name)
      return /^(?:[(,]|distinct|all)$/.test(before) && /^[,)]$/.test(after)
        ? this.asArgument(name, parent, first)
        : ['kept'];
    if (this.at(parent - 1) === 'in' && this.at(parent + 1) !== 'select')
      return [tokens[parent - 2]?.kind === 'number' ? 'cast' : 'kept'];
    const isResult = /^(?:select|distinct)$/.test(before) && (after === 'from' || after === 'as' || after === ')');
    const isValue = tokens[parent].isFirst && !/^(?:as|exists|from|in|join|)$/.test(this.at(parent - 1));
    return isResult && isValue && !this.isAmongTables(parent) ? ['kept', around] : ['kept'];
  }

  private asArgument(name: string, open: number, first: number): [Purpose, Extent?] {
    const { tokens } = this;
    const commas = [];
    for (let at = open; at < tokens[open].partner; at++)
      if (tokens[at].parent === open && this.at(at) === ',') commas.push(at);
    const index = commas.filter((at) => at < first).length;
    const call = this.callAt(open);
    if ((name === 'min' || name === 'max') && commas.length === 0) return ['ranked', call];
    if (ON_NUMBERS.has(name)) return KEEPING_INTEGERS.has(name) ? ['term', call] : ['term'];
    if (name === 'nullif') return index === 0 && tokens[commas[0] + 1]?.kind === 'string' ? ['kept', call] : ['cast'];
    const isChoice = (name === 'iif' || name === 'if') && index > 0;
    if (PASSING_ANY.has(name) || isChoice || (PASSING_FIRST.has(name) && index !== 1)) return ['kept', call];
    if (name === 'iif' || name === 'if') return ['tested'];
    if (INTO_JSON.test(name)) return [name.endsWith('object') && index % 2 === 0 ? 'text' : 'typed'];
    const directives =
      name === 'printf' || name === 'format' ? tokens[open + 1].text.match(/%[^a-z%]*[a-z]|%%/g) : null;
    return [/[defgiux]$/.test(directives?.filter((each) => each !== '%%')[index - 1] ?? '') ? 'cast' : 'text'];
  }
}

export const referencesIn = (tokens: readonly SqlToken[]): Reference[] => new UseFinder(tokens).references();
export const callsIn = (tokens: readonly SqlToken[]): Use[] => new UseFinder(tokens).calls();
