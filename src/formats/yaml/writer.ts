/** `--to yaml`: a sequence, unless the records were documents. They go by way of JSON, which settles their types. */
import type * as Yaml from 'yaml';
import { fromBytes, toBytes } from '../../os/process';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import { NULL, Real, Sym, TRUE, type Value } from '../../values/values';
import { cellText } from '../cells';
import { DocumentSource } from '../documents/source';
import { decodeRecord } from '../json/decode';
import { NOT_FINITE } from '../json/model';
import { JsonLinesWriter } from '../json/writer';
import type { RecordWriter, WriterTarget } from '../records';
import { yaml } from './library';
import { Spellings, spellingsOf, STANDARD_TAGS, TAG } from './spellings';

/** A real keeps its digits, and text that came with no quotes gets none. */
class Verbatim {
  constructor(readonly text: string) {}
}

const VERBATIM: Yaml.ScalarTag = {
  tag: '!verbatim',
  default: true,
  identify: (value) => value instanceof Verbatim,
  resolve: String,
  stringify: ({ value }) => (value as Verbatim).text,
};

/** Other text that the older YAML would take for something else, such as `no`, is quoted. */
const STYLE = { customTags: [VERBATIM], compat: 'yaml-1.1', lineWidth: 0, aliasDuplicateObjects: false };

function tagged(tag: string, value: unknown): Yaml.Node {
  const node = new yaml.Document(null, STYLE).createNode(value, STYLE);
  node.tag = tag.replace(/^!!/, STANDARD_TAGS).replace(/^!<(.*)>$/, '$1');
  return node;
}

function forLibrary(value: Value, spellings: Spellings | undefined): unknown {
  if (typeof value === 'string')
    return spellings?.isBare(fromBytes(value)) ? new Verbatim(fromBytes(value)) : fromBytes(value);
  if (value instanceof Real) return new Verbatim(cellText(value));
  if (value instanceof Table) {
    const entries = value
      .entries()
      .map(([key, item]): [string, unknown] => [fromBytes(key as string), forLibrary(item, spellings)]);
    return spellings && entries.length === 1 && TAG.test(entries[0][0]) ? tagged(...entries[0]) : new Map(entries);
  }
  if (value instanceof Stack) return value.toArray().map((item) => forLibrary(item, spellings));
  if (!(value instanceof Sym)) return value;
  return NOT_FINITE.includes(value) ? Number(value.name) : value === NULL ? null : value === TRUE;
}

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
      destination.output.write(this.spelt(destination.around.documents.count === 1 ? first : new Stack([first])));
    else if (this.count === 0) destination.output.write('[]\n');
  }

  private spelt(value: Value): string {
    return toBytes(yaml.stringify(forLibrary(value, spellingsOf.get(this.destination.around.source)), STYLE));
  }

  private converted(text: string): string {
    const lines = text.split('\n');
    lines[0] = this.unfinishedLine + lines[0];
    this.unfinishedLine = lines.pop()!;
    return lines.map((line) => this.recordText(decodeRecord(line))).join('');
  }

  private recordText(value: Value): string {
    const { documents, areCellsUntyped, source } = this.destination.around;
    const isFirst = this.count++ === 0;
    const wasDocument = documents.count > 0 && documents.arrays === 0 && !areCellsUntyped;
    if (isFirst && wasDocument && source instanceof DocumentSource) this.form ??= 'documents';
    if (this.form === 'documents') return (isFirst ? '' : '---\n') + this.spelt(value);
    const { first } = this;
    this.first = isFirst && wasDocument && !this.form && !(value instanceof Stack) ? value : undefined;
    return this.first === undefined ? this.spelt(new Stack(first === undefined ? [value] : [first, value])) : '';
  }
}
