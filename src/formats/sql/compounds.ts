/** The SELECTs that `union`, `except` and `intersect` join, which are called arms. */
import type { SqlToken } from './tokens';
import type { Extent } from './uses';

const OPERATORS = new Set(['union', 'except', 'intersect']);

const isKeyword = (token: SqlToken | undefined, ...texts: string[]): boolean =>
  token?.kind === 'keyword' && texts.includes(token.text);

/** The index of the first SELECT or VALUES directly inside a bracket, which is after any WITH. */
function startInside(tokens: readonly SqlToken[], parent: number): number {
  return tokens.findIndex((token) => token.parent === parent && isKeyword(token, 'select', 'values'));
}

function armsInside(tokens: readonly SqlToken[], parent: number): Extent[] {
  const arms: Extent[] = [];
  const end = tokens[parent]?.partner ?? tokens.length;
  for (let first = startInside(tokens, parent), at = first; at <= end; at++) {
    const isHere = at < end && tokens[at].parent === parent && tokens[at].kind === 'keyword';
    const isLast = at === end || (isHere && isKeyword(tokens[at], 'order', 'limit'));
    if (!isLast && !(isHere && OPERATORS.has(tokens[at].text))) continue;
    arms.push({ first, last: at - 1 });
    if (isLast) break;
    first = at + (isKeyword(tokens[at + 1], 'all') ? 2 : 1);
  }
  return arms;
}

/** The arms of each compound, in a query that SQLite has accepted. */
export function compoundsIn(tokens: readonly SqlToken[]): Extent[][] {
  const parents = tokens.flatMap(({ kind, text, parent }) => (kind === 'keyword' && OPERATORS.has(text) ? parent : []));
  return [...new Set(parents)].map((parent) => armsInside(tokens, parent));
}

/** The WITH clauses whose tables an arm can name, innermost first. */
export function withClausesOf(tokens: readonly SqlToken[], { first }: Extent): Extent[] {
  const clauses: Extent[] = [];
  for (let { parent } = tokens[first]; ; { parent } = tokens[parent]) {
    if (tokens[parent + 1].text === 'with') clauses.push({ first: parent + 1, last: startInside(tokens, parent) - 1 });
    if (parent < 0) return clauses;
  }
}
