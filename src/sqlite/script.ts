/**
 * Cuts SQL into statements that the driver accepts. It takes one at a time, in Unicode, and binds only a plain `?` by
 * position. So every parameter becomes a `?` whose number is kept aside, and a literal that is not text becomes a blob.
 */
import { textOrBlob } from './encoding';

export interface SqlText {
  /** In Unicode, without the final semicolon. */
  readonly source: string;
  /** For each `?` in the source, the number that SQLite would have given the parameter, from 1. */
  readonly parameters: readonly number[];
  readonly parameterCount: number;
  /** The first few tokens, in lower case and without quotes. */
  readonly opening: readonly string[];
  /** Whether it may change the connection itself. */
  readonly configures: boolean;
  /** Where the columns of a RETURNING clause start in the source, if only they follow. */
  readonly returningAt: number | undefined;
}

const MOST_PARAMETERS = 32766;

const TOKEN =
  /(?<blank>[ \t\n\f\r]+|\xef\xbb\xbf|--[^\n]*|\/\*[^]*?(?:\*\/|$))|(?<literal>(?:'[^']*')+)|(?<parameter>\?\d*|[:@$#][\w$\x80-\xff]+)|"[^"]*"|`[^`]*`|\[[^\]]*\]|['"`[][^]*|[\w$\x80-\xff]+|[^]/g;

const TRIGGER_START = /^(explain (query plan )?)?create (temp |temporary )?trigger /i;
const LONGEST_TRIGGER_START = 6;

/** The tokens of one statement, as they arrive. */
class PendingStatement {
  private source = '';
  private readonly parameters: number[] = [];
  private parameterCount = 0;
  private returningAt: number | undefined;
  private readonly numbersByName = new Map<string, number>();
  /** The tokens other than blanks and comments. */
  readonly words: string[] = [];

  /** A trigger's body has semicolons of its own, and ends at `; END`. */
  get endsAtSemicolon(): boolean {
    if (!TRIGGER_START.test(`${this.words.slice(0, LONGEST_TRIGGER_START).join(' ')} `)) return true;
    return /^; end$/i.test(this.words.slice(-2).join(' '));
  }

  add({ 0: token, groups }: RegExpMatchArray): void {
    const { blank, literal, parameter } = groups!;
    if (!blank) this.words.push(token);
    if (/^returning$/i.test(token)) this.returningAt = this.source.length + token.length;
    else if (parameter || /^(\(|order|limit)$/i.test(token)) this.returningAt = undefined;
    if (parameter) {
      this.parameters.push(this.numberOf(token));
      this.source += '?';
      return;
    }
    const text = textOrBlob(token);
    // An open comment would swallow the SQL that is put around the statement.
    if (token.startsWith('/*') && !token.slice(2).endsWith('*/')) this.source += ' ';
    else if (typeof text === 'string' && !text.includes('\0')) this.source += text;
    else if (blank) this.source += ' ';
    else if (literal)
      this.source += ` x'${Buffer.from(token.slice(1, -1).replaceAll("''", "'"), 'latin1').toString('hex')}'`;
    else throw new Error('outside its string literals, SQL must be UTF-8 without NUL');
  }

  finish(): SqlText {
    const { source, parameters, parameterCount, returningAt } = this;
    const opening = this.words
      .slice(0, LONGEST_TRIGGER_START)
      .map((word) => word.replace(/["'`[\]]/g, '').toLowerCase());
    const configures = ['pragma', 'attach', 'detach'].includes(opening[0]);
    return { source, parameters, parameterCount, opening, configures, returningAt };
  }

  private numberOf(parameter: string): number {
    if (parameter === '?') return ++this.parameterCount;
    if (parameter[0] !== '?') {
      if (!this.numbersByName.has(parameter)) this.numbersByName.set(parameter, ++this.parameterCount);
      return this.numbersByName.get(parameter)!;
    }
    const number = Number(parameter.slice(1));
    if (number < 1 || number > MOST_PARAMETERS) {
      throw new Error(`variable number must be between ?1 and ?${MOST_PARAMETERS}`);
    }
    this.parameterCount = Math.max(this.parameterCount, number);
    return number;
  }
}

/** The statements that are not empty. Each is read only when asked for, so that those before a bad one can run. */
export function* statementsOf(script: string): Generator<SqlText, void> {
  let draft = new PendingStatement();
  for (const token of script.matchAll(TOKEN)) {
    if (token[0] === ';' && draft.endsAtSemicolon) {
      if (draft.words.length > 0) yield draft.finish();
      draft = new PendingStatement();
    } else {
      draft.add(token);
    }
  }
  if (draft.words.length > 0) yield draft.finish();
}
