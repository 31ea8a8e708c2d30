/** `--to yaml`: a sequence, unless the records were documents. They go by way of JSON, which settles their types. */
import type * as Yaml from 'yaml';
import { fromBytes, toBytes } from '../../os/process';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import { NULL, Real, Sym, TRUE, type Value } from '../../values/values';
import { cellText } from '../cells';
import { DocumentSource } from '../documents/source';
import { decodeJson } from '../json/decode';
import { NOT_FINITE } from '../json/model';
import { JsonLinesWriter } from '../json/writer';
import type { RecordWriter, WriterTarget } from '../records';
import { yaml } from './library';

/** A real keeps its digits. */
const REAL: Yaml.ScalarTag = {
  tag: 'tag:yaml.org,2002:float',
  default: true,
  identify: (value) => value instanceof Real,
  resolve: Number,
  stringify: ({ value }) => cellText(value as Real),
};

/** Text that the older YAML would take for something else, such as `no`, is quoted too. */
const STYLE = { customTags: [REAL], compat: 'yaml-1.1', lineWidth: 0, aliasDuplicateObjects: false };

function forLibrary(value: Value): unknown {
  if (typeof value === 'string') return fromBytes(value);
  if (value instanceof Table)
    return new Map(value.entries().map((entry) => entry.map(forLibrary) as [unknown, unknown]));
  if (value instanceof Stack) return value.toArray().map(forLibrary);
  if (!(value instanceof Sym)) return value;
  return NOT_FINITE.includes(value) ? Number(value.name) : value === NULL ? null : value === TRUE;
}

const spelt = (value: Value): string => toBytes(yaml.stringify(forLibrary(value), STYLE));

export class YamlWriter implements RecordWriter {
  readonly carried = undefined;
  private json: JsonLinesWriter | undefined = undefined;
  private unfinishedLine = '';
  private form: 'sequence' | 'documents' | undefined = undefined;
  /** The first record, while it could still be the only one of the only document. */
  private first: Value | undefined = undefined;
  private count = 0;

  constructor(private readonly destination: WriterTarget) {}

  declare(): void {
    this.form ??= 'sequence';
  }

  write(value: Value): void {
    const { output, around } = this.destination;
    this.json ??= new JsonLinesWriter({ around, output: output.through((text) => this.converted(text)) });
    this.json.write(value);
  }

  finish(): void {
    this.json?.finish();
    const { first, destination } = this;
    if (first !== undefined)
      destination.output.write(spelt(destination.around.documents.count === 1 ? first : new Stack([first])));
    else if (this.count === 0) destination.output.write('[]\n');
  }

  private converted(text: string): string {
    const lines = text.split('\n');
    lines[0] = this.unfinishedLine + lines[0];
    this.unfinishedLine = lines.pop()!;
    return lines.map((line) => this.recordText(decodeJson(line))).join('');
  }

  private recordText(value: Value): string {
    const { documents, areCellsUntyped, source } = this.destination.around;
    const isFirst = this.count++ === 0;
    const wasDocument = documents.count > 0 && documents.arrays === 0 && !areCellsUntyped && !(value instanceof Stack);
    if (isFirst && wasDocument && source instanceof DocumentSource) this.form ??= 'documents';
    if (this.form === 'documents') return (isFirst ? '' : '---\n') + spelt(value);
    const { first } = this;
    this.first = isFirst && wasDocument && !this.form ? value : undefined;
    return this.first === undefined ? spelt(new Stack(first === undefined ? [value] : [first, value])) : '';
  }
}
