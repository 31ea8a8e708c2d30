/** The warnings about one call of a built-in, which go by its declaration. */
import type { Node } from '../../compiler/tree/node';
import type { CallFacts } from '../../runtime/cautions';
import type { TypeName } from '../../runtime/parameter-types';
import type { Place } from '../../syntax/place';
import { toArray } from '../../values/lists';
import { isNumeric } from '../../values/numbers';
import { Regex } from '../../values/regex';
import { Pair, type Value } from '../../values/values';
import { globalIn } from './accumulators';
import { declarationOf, type Knowledge, spellingOf } from './knowledge';
import type { Survey } from './survey';
import { delimitersTrap, escapeTrap, patternTrap, replacementTrap } from './text-traps';
import type { Report } from './warning';

type Call = Node<'builtin'>;

const TEXT_TYPES: readonly (TypeName | undefined)[] = ['string', 'atom', 'delimiters'];

function typeAt({ intrinsic: { signature } }: Call, index: number): TypeName | undefined {
  return (signature.parameters[index] ?? signature.rest)?.type;
}

export class CallTraps {
  constructor(
    private readonly survey: Survey,
    private readonly knowledge: Knowledge,
    private readonly report: Report,
  ) {}

  inspect(call: Call, facts: Omit<CallFacts, 'args'>): void {
    const { doubt, syntax, prints, compares, joins, seeksPart, takesKey, accumulates } = call.intrinsic.declaration;
    const args = (): CallFacts['args'] => call.parts.map((part) => this.knowledge.known(part));
    this.report(call.at.place, doubt?.({ ...facts, args: args() }));
    if (compares) this.inspectComparison(call);
    if (takesKey === 'reads') this.inspectKey(call);
    if (accumulates) this.inspectAccumulator(call, accumulates);
    // A field may well be looked for in a constant, but hardly a whole line.
    if (seeksPart && this.knowledge.isLine(call.parts[1])) this.inspectOrder(call, call.parts[1]);
    call.parts.forEach((part, index) => {
      const type = typeAt(call, index);
      const reading = syntax && index === 0 ? syntax(args()) : type === 'pattern' ? 'bytes' : undefined;
      if (reading) this.inspectPattern(part, reading === 'bytes');
      if (type === 'pattern' || type === 'delimiters') this.inspectOrder(call, part);
      if (type === 'delimiters') this.inspectDelimiters(call, part);
      if (type === 'replacement') this.inspectReplacement(part, call.parts[0]);
      if (type === 'command' || type === 'sql') this.inspectInsertions(part, type);
      if (prints) this.inspectPrinted(part);
      if (!joins && !(syntax && index === 0) && (prints || compares || TEXT_TYPES.includes(type)))
        this.inspectText(part);
    });
  }

  /** For a value that is used as it stands, and not as a pattern or a command. */
  inspectText(node: Node): void {
    for (const piece of this.knowledge.piecesOf(node)) {
      if (piece.kind !== 'constant' || typeof piece.value !== 'string') continue;
      const { place } = piece.at;
      const isWithin = ({ source, offset }: Place): boolean =>
        source.text === place?.source.text && offset >= place.offset;
      const written = this.survey.looseStrings.get(piece.value)?.find(isWithin);
      if (written) this.report(written, escapeTrap(piece.value));
    }
  }

  inspectPrinted(node: Node): void {
    if (!this.knowledge.isContainer(node) || declarationOf(node)?.givesField) return;
    const { spelling: name, isRow } = this.knowledge.known(node);
    const records = isRow || name === 'row' ? `(list ${name})` : name;
    this.report(
      node.at.place,
      `a table or stack prints as <TABLE#1> or <STACK#1>; write (emit ${records}), or \`{${name}}\` for JSON`,
    );
  }

  private inspectPattern(node: Node, worksOnBytes: boolean): void {
    for (const origin of this.knowledge.origins(node)) {
      const texts = this.knowledge
        .piecesOf(origin)
        .map((piece) => (piece.kind === 'constant' && typeof piece.value === 'string' ? piece.value : 'word'));
      this.report(
        origin.at.place,
        patternTrap(texts.join(''), worksOnBytes, origin.kind === 'constant' ? texts[0] : undefined),
      );
    }
  }

  private inspectDelimiters(call: Call, node: Node): void {
    const delimiters = this.knowledge.constantOf(node);
    if (typeof delimiters === 'string')
      this.report(node.at.place, delimitersTrap(delimiters, spellingOf(call.parts[1])));
  }

  private inspectReplacement(node: Node, patternNode: Node): void {
    const [text, pattern] = [node, patternNode].map((each) => this.knowledge.constantOf(each));
    if (typeof text === 'string') this.report(node.at.place, replacementTrap(text, pattern));
  }

  private inspectOrder(call: Call, sought: Node): void {
    const { parameters } = call.intrinsic.signature;
    const subject = call.parts[parameters.findIndex(({ name }) => name === 'text')];
    const isLine = (node: Node): boolean => this.knowledge.isLine(node);
    if (subject?.kind !== 'constant' || !(this.knowledge.isFromRecord(sought) || call.parts.some(isLine))) return;
    const record = call.parts.find((part) => this.knowledge.isFromRecord(part))!;
    const others = call.parts
      .filter((part) => part !== record)
      .map((part) => spellingOf(part).replace(/^\(\)$/, '...'));
    const args = others.toSpliced(call.parts.indexOf(subject), 0, spellingOf(record));
    this.report(call.at.place, `the text is in the wrong place; write (${call.name} ${args.join(' ')})`);
  }

  private inspectComparison(call: Call): void {
    const { knowledge } = this;
    for (const [text, other] of [call.parts, call.parts.toReversed()]) {
      const constant = knowledge.constantOf(other);
      if (constant instanceof Regex && knowledge.isFromRecord(text))
        this.report(
          call.at.place,
          `text is never the same as a pattern; write (~ ${spellingOf(text)} ${spellingOf(other)})`,
        );
      const members = typeAt(call, 1) === 'list' ? this.membersOf(other) : [];
      if (!(members.length > 0 ? members.every(isNumeric) : knowledge.isNumber(other))) continue;
      const isLine = knowledge.isLoopVariable(text, 'line');
      const isText = isLine || knowledge.isText(text);
      if (!isText && !knowledge.isFromRecord(text)) continue;
      const name = knowledge.origins(text).map(spellingOf)[0];
      const number = name.startsWith('$') && members.length === 0 ? name : `(number ${name})`;
      const message = `text is never the same as a number; write (${members.length > 0 ? call.name : '='} ${number} ${spellingOf(other)})`;
      this.report(call.at.place, { message, ifJson: isText ? undefined : false });
    }
  }

  /** The elements of a list, as far as they are constants. */
  private membersOf(node: Node): Value[] {
    const { knowledge } = this;
    const constant = knowledge.constantOf(node);
    if (constant instanceof Pair) return toArray(constant);
    const [origin] = knowledge.origins(node);
    return declarationOf(origin)?.gathers ? origin.parts.map((part) => knowledge.constantOf(part) ?? null) : [];
  }

  private inspectKey({ parts: [table, key], at }: Call): void {
    const { knowledge } = this;
    const symbol = globalIn(table);
    if (!symbol || !knowledge.accumulators.has(symbol) || !knowledge.isNumber(key)) return;
    const storedKeys = knowledge.builtinCalls
      .filter((call) => declarationOf(call)!.takesKey === 'stores' && globalIn(call.parts[0]) === symbol)
      .map(({ parts }) => parts[1]);
    const areText = storedKeys.every((each) => knowledge.isText(each));
    if (storedKeys.length === 0 || !(areText || storedKeys.every((each) => knowledge.isFromRecord(each)))) return;
    const text = key.kind === 'constant' ? `"${spellingOf(key)}"` : `(stringify ${spellingOf(key)})`;
    const message = `the keys of ${symbol.name} are text, which is never the same as a number; write ${text}`;
    this.report(at.place, { message, ifJson: areText ? undefined : false });
  }

  private inspectAccumulator({ parts, at, name }: Call, kind: string): void {
    const last = parts.at(-1)!;
    const isUnbound = this.knowledge.isUntouched(last) && !this.knowledge.builtinIn(last);
    if (!isUnbound || !this.knowledge.isFromRecord(parts[0])) return;
    const args = [last, ...parts.slice(0, -1)].map(spellingOf);
    this.report(at.place, `the ${kind} comes first; write (${name} ${args.join(' ')})`);
  }

  private inspectInsertions(node: Node, type: 'command' | 'sql'): void {
    const { knowledge } = this;
    const isHarmless = (part: Node): boolean =>
      knowledge.isNumber(part) ||
      knowledge.origins(part).every((origin) => origin.kind === 'constant' || declarationOf(origin)?.quotes);
    for (const origin of knowledge.origins(node)) {
      const { joins } = declarationOf(origin) ?? {};
      // The older ways of joining are also used for the program's own text, so there only a record's counts.
      const inserted =
        joins && origin.parts.find((part) => (joins === 'template' ? !isHarmless(part) : knowledge.isFromRecord(part)));
      if (!inserted) continue;
      const name = spellingOf(inserted);
      const cure =
        type === 'sql'
          ? 'write ? in its place, and give the value to sqlite_query'
          : `write the backquoted string in the call itself, which quotes it, or (shell_quote ${name})`;
      this.report(
        origin.at.place,
        `${name} becomes part of the ${type === 'sql' ? 'SQL' : type}, whatever it holds; ${cure}`,
      );
    }
  }
}
