/** The formats of records. Each is loaded when it is first used. */
import type { Input } from '../io/input';
import { openLines } from './lines/source';
import type { Destination, RecordSource, RecordWriter, Surroundings } from './records';

const stretches = (): typeof import('./lines/stretches') => require('./lines/stretches');
const csvSource = (): typeof import('./csv/source') => require('./csv/source');
const csvWriter = (): typeof import('./csv/writer') => require('./csv/writer');
const jsonSource = (): typeof import('./json/source') => require('./json/source');
const jsonWriter = (): typeof import('./json/writer') => require('./json/writer');
const aligned = (): typeof import('./aligned/writer') => require('./aligned/writer');
const markdown = (): typeof import('./markdown/writer') => require('./markdown/writer');

export const SOURCES = {
  lines: (input, around) => (around.choices.records ? stretches().openStretches : openLines)(input, around),
  csv: (input, around) => new (csvSource().CsvSource)(input, around, 'csv'),
  tsv: (input, around) => new (csvSource().CsvSource)(input, around, 'tsv'),
  json: (input, around) => new (jsonSource().JsonSource)(input, around, 'json'),
  jsonl: (input, around) => new (jsonSource().JsonSource)(input, around, 'jsonl'),
} satisfies Record<string, (input: Input, around: Surroundings) => RecordSource>;

export const WRITERS = {
  csv: (destination) => csvWriter().convertingWriter(destination, 'csv'),
  tsv: (destination) => csvWriter().convertingWriter(destination, 'tsv'),
  json: (destination) => new (jsonWriter().JsonWriter)(destination),
  jsonl: (destination) => new (jsonWriter().JsonLinesWriter)(destination),
  table: (destination) => new (aligned().AlignedWriter)(destination),
  markdown: (destination) => new (markdown().MarkdownWriter)(destination),
  excel: (destination) => csvWriter().convertingWriter(destination, 'excel'),
} satisfies Record<string, (destination: Destination) => RecordWriter>;

export type InputFormat = keyof typeof SOURCES;
export type OutputFormat = keyof typeof WRITERS;
