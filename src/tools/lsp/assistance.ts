/** Completion, hover and signature help. */
import {
  type CompletionItem,
  CompletionItemKind,
  type Hover,
  type MarkupContent,
  type SignatureHelp,
} from 'vscode-languageserver/node';
import { type Entry, referenceEntries, unwrapped } from '../../builtins/language/inspection/entries';
import { fromBytes } from '../../os/process';
import { Interpreter } from '../../runtime/interpreter';
import { OwnName } from '../../syntax/own-names';
import { type Token, Tokenizer } from '../../syntax/tokens';
import { type Definition, Outline } from '../outline';
import { isInside, rangeIn, stretchOfList, stretchOfName } from './positions';
import { type Mention, Workspace } from './workspace';

type Described = Pick<Entry, 'name' | 'usage' | 'doc'> & { readonly kind: Entry['kind'] | 'variable' };

interface OpenCall {
  head?: Token;
  /** How many elements have begun before the offset. */
  count: number;
}

function described({ name, kind, parameters, doc = '' }: Definition): Described {
  return { name, kind, usage: parameters ? `(${[name, ...parameters].join(' ')})` : name, doc: unwrapped(doc) };
}

function markdownOf({ usage, kind, doc }: Described): MarkupContent {
  const prose = doc.replace(/[\\`*_<>[\]&]/g, '\\$&').replaceAll('\n', '\n\n');
  return {
    kind: 'markdown',
    value: fromBytes(`\`\`\`munger\n${usage}\n\`\`\`\n${kind === 'function' ? '' : `*${kind}*\n\n`}${prose}`),
  };
}

/** The lists that are open at an offset, outermost first, and the last token before it. */
function contextAt(text: string, offset: number): { calls: OpenCall[]; last: Token | undefined } {
  const calls: OpenCall[] = [];
  let last: Token | undefined;
  let isPrefixed = false;
  for (let tokenizer = new Tokenizer(text), token; (token = tokenizer.next()) && token.start < offset; last = token) {
    const { kind } = token;
    const call = calls.at(-1);
    if (kind === ')' || kind === '}') calls.pop();
    else if (kind === '{') calls.push({ count: 1 });
    else if (call && !['blank', 'comment', 'text', 'closing `'].includes(kind) && !isPrefixed && call.count++ === 0)
      call.head = token;
    if (kind === '(') calls.push({ count: 0 });
    if (kind !== 'blank') isPrefixed = kind === "'" || kind === ',' || kind === ',@';
  }
  return { calls, last };
}

export class Assistant {
  private readonly builtins: ReadonlyMap<string, Entry>;

  constructor(
    vm: Interpreter,
    private readonly workspace: Workspace,
  ) {
    this.builtins = new Map(referenceEntries(vm).map((entry) => [entry.name, entry]));
  }

  hover(file: Outline, offset: number): Hover | null {
    const mention = this.workspace.mentionAt(file, offset);
    const entry = mention && this.describe(mention);
    return entry
      ? { contents: markdownOf(entry), range: rangeIn(file, stretchOfName(file, mention.occurrence)!) }
      : null;
  }

  signature(file: Outline, offset: number): SignatureHelp | null {
    const { calls, last } = contextAt(file.source.text, offset);
    for (const call of calls.toReversed()) {
      const mention = call.head?.kind === 'word' ? this.workspace.mentionAt(file, call.head.start) : undefined;
      const entry = mention && this.describe(mention);
      if (!entry || entry.kind === 'variable') continue;
      const label = fromBytes(entry.usage);
      const words = [...label.slice(0, -1).matchAll(/(?<= )\S+/g)];
      const index = call.count - (call === calls.at(-1) && last?.kind === 'blank' ? 1 : 2);
      const parameters = words.map(({ 0: word, index: start }) => ({
        label: [start, start + word.length] as [number, number],
      }));
      const activeParameter = Math.max(0, label.endsWith('...)') ? Math.min(index, words.length - 1) : index);
      return {
        signatures: [{ label, parameters, documentation: fromBytes(entry.doc) }],
        activeSignature: 0,
        activeParameter,
      };
    }
    return null;
  }

  completions(file: Outline, offset: number): CompletionItem[] {
    const { last } = contextAt(file.source.text, offset);
    const isInText = last && ['string', 'pattern'].includes(last.kind) && (offset < last.end || !last.isClosed);
    if (isInText || ['comment', 'text', 'opening `', 'field'].includes(last?.kind ?? '')) return [];
    const locals = file.occurrences.filter(({ extent }) => extent && isInside(offset, stretchOfList(extent)));
    const globals = this.workspace.outlines
      .reachedFrom(file)
      .flatMap((each) =>
        each.definitions.filter(({ occurrence }) => each === file || !(occurrence.symbol instanceof OwnName)),
      );
    const ranks: Iterable<Described>[] = [
      locals.map(({ symbol: { name } }) => ({ name, kind: 'variable', usage: name, doc: '' })),
      globals.map(described),
      this.builtins.values(),
    ];
    const items = new Map<string, CompletionItem>();
    ranks.forEach((entries, rank) => {
      for (const { name, kind, usage, doc } of entries) {
        if (items.has(name)) continue;
        const label = fromBytes(name);
        const itemKind =
          kind === 'variable'
            ? CompletionItemKind.Variable
            : kind === 'function'
              ? CompletionItemKind.Function
              : CompletionItemKind.Keyword;
        const documentation = fromBytes(doc.split(/(?<=\.)\s/, 1)[0]);
        items.set(name, {
          label,
          kind: itemKind,
          detail: fromBytes(usage),
          documentation,
          sortText: `${rank}${label}`,
        });
      }
    });
    return [...items.values()];
  }

  private describe({ file, occurrence }: Mention): Described | undefined {
    const { name } = occurrence.symbol;
    if (occurrence.binding) return { name, kind: 'variable', usage: name, doc: 'A local.' };
    const definition = this.workspace.definitionsOf(file, file.globalAt(occurrence)).at(0);
    return definition ? described(definition) : this.builtins.get(name);
  }
}
