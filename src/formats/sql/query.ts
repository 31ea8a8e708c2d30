/** The text of a query, and copies of it in which some operands are wrapped. */
import { Fault } from '../../os/fault';
import { textOrBlob } from '../../sqlite/encoding';
import { type Token, tokensOf } from './tokens';
import { type Extent, type Reference, referencesIn } from './uses';

export interface Wrapping extends Extent {
  readonly before: string;
  readonly after: string;
}

export class Query {
  readonly tokens: readonly Token[];
  readonly references: readonly Reference[];

  constructor(private readonly text: string) {
    if (typeof textOrBlob(text) !== 'string') throw new Fault('--sql: the query is not UTF-8');
    this.tokens = tokensOf(text);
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

  /** Of two wrappings of one extent, the earlier is the inner. What follows the last token is left out. */
  wrapped(wrappings: readonly Wrapping[]): string {
    const { text, tokens } = this;
    const pieces = tokens.map(({ start, end }) => text.slice(start, end));
    for (const { first, last, before, after } of wrappings.toSorted((a, b) => a.last - a.first - (b.last - b.first))) {
      pieces[first] = before + pieces[first];
      pieces[last] += after;
    }
    return textOrBlob(
      pieces.map((piece, at) => text.slice(tokens[at - 1]?.end ?? 0, tokens[at].start) + piece).join(''),
    ) as string;
  }
}
