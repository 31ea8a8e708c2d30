// The table of options in docs/one-liners.md. The rest of that page is written by hand.
import { readFileSync } from 'node:fs';
import { explanationOf } from './entries.mjs';

const TABLE = /(?<=^\| Option \| Meaning \|\n\|---\|---\|\n)(?:\|.*\n)+/m;

const valueOf = ({ value, optionalValue }) => (value ? ` ${value}` : optionalValue ? `[=${optionalValue}]` : '');

export function withOptionsTable({ flags }) {
  const rows = flags.map((each) => `| \`${each.flag}${valueOf(each).toUpperCase()}\` | ${explanationOf(each)} |\n`);
  return readFileSync('docs/one-liners.md', 'utf8').replace(TABLE, () => rows.join(''));
}
