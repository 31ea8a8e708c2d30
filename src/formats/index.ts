/** The formats of records. Those that recognise a file by its first bytes are asked in this order. */
import { ACCESS } from './access/format';
import { TABLE } from './aligned/format';
import { BARS } from './bars/format';
import { COLUMNS } from './columns/format';
import { CSV, EXCEL, TSV, TSV_ESCAPED } from './csv/format';
import type { Format } from './format';
import { JSON_DOCUMENTS, JSON_LINES } from './json/format';
import { LINES } from './lines/format';
import { LOGFMT } from './logfmt/format';
import { MARKDOWN } from './markdown/format';
import { TOML } from './toml/format';
import { YAML } from './yaml/format';

export const FORMATS: readonly Format[] = [
  LINES,
  JSON_LINES,
  JSON_DOCUMENTS,
  LOGFMT,
  ACCESS,
  CSV,
  TSV,
  TSV_ESCAPED,
  COLUMNS,
  YAML,
  TOML,
  EXCEL,
  TABLE,
  MARKDOWN,
  BARS,
];

export function formatNamed(name: string | undefined, role: 'reader' | 'writer'): Format | undefined {
  return FORMATS.find((format) => format.name === name && format[role]);
}

export function formatNames(role: 'reader' | 'writer'): string {
  return FORMATS.flatMap((format) => (format[role] ? format.name : [])).join(', ');
}

export function formatBySuffix(path: string): Format | undefined {
  const suffix = /\.(\w+)(?:\.gz)?$/.exec(path.toLowerCase())?.[1];
  return suffix === undefined ? undefined : FORMATS.find(({ reader }) => reader?.suffixes?.includes(suffix));
}
