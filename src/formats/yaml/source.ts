/** YAML 1.2, with merge keys. Each alias becomes a copy, so that changing one place changes no other. */
import type * as Yaml from 'yaml';
import type { Input } from '../../io/input';
import { InputFault } from '../../os/fault';
import { toBytes } from '../../os/process';
import { display, excerpt, visible } from '../../syntax/printer';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import type { Value } from '../../values/values';
import { valueOfScalar } from '../documents/scalars';
import { type Document, DocumentSource, wholeText } from '../documents/source';
import { numberWritten } from '../json/decode';
import { MAX_DEPTH } from '../json/model';
import { asJsonNumber } from '../numerals/cell-shapes';
import type { SourceContext } from '../records';
import { yaml } from './library';
import { Spellings, spellingsOf, STANDARD_TAGS } from './spellings';
import { YamlWriter } from './writer';

/** With its aliases written out, a file may have this size, or ten times its own. A value counts for a few bytes more than its text. */
const LARGEST_EXPANDED = 32 * 1024 * 1024;
const WEIGHT_OF_VALUE = 16;

const TYPE_TAGS = /^!(?:!(?:str|int|float|bool|null|map|seq))?$/;

type Node = Yaml.ParsedNode | null;

class Conversion {
  private readonly lines = new yaml.LineCounter();
  private readonly anchors = new Map<string, Node>();
  private readonly targets = new Map<Node, Node>();
  private readonly weights = new Map<Node, number>();
  readonly spellings = new Spellings();
  private room: number;

  constructor(
    private readonly text: string,
    private readonly around: SourceContext,
  ) {
    this.room = Math.max(LARGEST_EXPANDED, 10 * text.length);
  }

  *documents(): Iterable<Document> {
    const composer = new yaml.Composer({ intAsBigInt: true, uniqueKeys: false, resolveKnownTags: false });
    for (const { contents, errors } of composer.compose(new yaml.Parser(this.lines.addNewLine).parse(this.text))) {
      if (errors.length > 0) throw this.fault(errors[0].pos[0], visible(toBytes(errors[0].message)));
      if (!contents || contents.range[0] === contents.range[1]) continue;
      for (const known of [this.anchors, this.targets, this.weights]) known.clear();
      this.weigh(contents, 0);
      const starts = yaml.isSeq(contents) ? contents.items : [contents];
      yield { value: this.valueOf(contents, 0), lines: starts.map(({ range }) => this.lines.linePos(range[0]).line) };
    }
  }

  /** Finds what the aliases stand for, and what they would add, before any is copied. */
  private weigh(node: Node, depth: number): number {
    if (!node) return WEIGHT_OF_VALUE;
    this.checkDepth(node, depth);
    if (yaml.isAlias(node)) return this.weighAlias(node);
    if (node.anchor) this.anchors.set(node.anchor, node);
    let weight = WEIGHT_OF_VALUE;
    if (yaml.isScalar(node)) weight += node.source.length;
    else if (yaml.isSeq(node)) for (const item of node.items) weight += this.weigh(item, depth + 1);
    else for (const { key, value } of node.items) weight += this.weigh(key, depth + 1) + this.weigh(value, depth + 1);
    if (node.anchor) this.weights.set(node, weight);
    return weight;
  }

  private weighAlias(alias: Yaml.Alias.Parsed): number {
    const target = this.anchors.get(alias.source);
    const weight = target && this.weights.get(target);
    const refusal = (cause: string): InputFault =>
      this.fault(alias.range[0], `the alias *${visible(toBytes(alias.source))} ${cause}`);
    if (!weight) throw refusal(target ? 'is inside what it stands for' : 'has no anchor before it');
    if ((this.room -= weight) < 0) throw refusal('makes the file too large, once its aliases are written out');
    this.targets.set(alias, target);
    return weight;
  }

  private valueOf(node: Node, depth: number): Value {
    const value = this.untagged(node, depth);
    const tag = node?.tag?.replace(STANDARD_TAGS, '!!');
    if (tag === undefined || TYPE_TAGS.test(tag)) return value;
    const tagged = new Table();
    tagged.set(toBytes(tag.startsWith('!') ? tag : `!<${tag}>`), value);
    return tagged;
  }

  private untagged(node: Node, depth: number): Value {
    if (!node) return valueOfScalar(null);
    this.checkDepth(node, depth);
    if (yaml.isAlias(node)) return this.valueOf(this.targets.get(node)!, depth);
    if (yaml.isSeq(node)) return new Stack(node.items.map((item) => this.valueOf(item, depth + 1)));
    if (yaml.isMap(node)) return this.tableOf(node, depth);
    const { value, source } = node;
    if (typeof value === 'number' && asJsonNumber(source, undefined)) return numberWritten(source);
    // As in CSV, 007 is a code. The versions of YAML do not even agree on its number.
    const isText =
      (typeof value === 'bigint' && /^[-+]?0\d/.test(source)) || (typeof value === 'object' && value !== null);
    if (isText || typeof value === 'string') this.spellings.note(source, node.type === 'PLAIN' && !node.tag);
    return valueOfScalar(isText ? source : value);
  }

  private tableOf({ items }: Yaml.YAMLMap.Parsed, depth: number): Table {
    const table = new Table();
    const own = new Set<string>();
    for (const { key, value } of items) {
      const [name, item] = [
        yaml.isScalar(key) ? toBytes(key.source) : this.valueOf(key, depth + 1),
        this.valueOf(value, depth + 1),
      ];
      const refusal = (cause: string): InputFault => this.fault(key.range[0], cause);
      if (name instanceof Table || name instanceof Stack)
        throw refusal('a key is a mapping or a sequence, and only text can be one');
      if (yaml.isScalar(key) && key.type === 'PLAIN' && name === '<<') {
        for (const merged of item instanceof Stack ? item.toArray() : [item]) {
          if (!(merged instanceof Table)) throw refusal('<< can merge only mappings');
          for (const [each, part] of merged.entries()) if (table.get(each) === undefined) table.set(each, part);
        }
      } else if (own.size === own.add(display(name)).size) throw refusal(`the key ${excerpt(name)} is repeated`);
      else table.set(display(name), item);
    }
    return table;
  }

  private checkDepth({ range }: Yaml.ParsedNode, depth: number): void {
    if (depth > MAX_DEPTH) throw this.fault(range[0], `it is nested more than ${MAX_DEPTH} deep`);
  }

  private fault(offset: number, cause: string): InputFault {
    const { line, col } = this.lines.linePos(offset);
    return new InputFault(this.around.place(line), `bad YAML at column ${col}: ${cause}`);
  }
}

export function openYaml(input: Input, around: SourceContext): DocumentSource {
  const text = wholeText(input, around, 'YAML').replace(/\r(?!\n)/g, '\n');
  const conversion = new Conversion(text, around);
  const source = new DocumentSource(input, around, conversion.documents(), (target) => new YamlWriter(target));
  spellingsOf.set(source, conversion.spellings);
  return source;
}
