/** One call of a built-in, as its declaration describes it. */
import type { Node } from '../../compiler/tree/node';
import { type CallFacts, mistake } from '../../runtime/cautions';
import type { TypeName } from '../../runtime/parameter-types';
import { isModern } from '../../syntax/place';
import { Regex } from '../../values/regex';
import type { Report } from './findings';
import { declarationOf, type Knowledge, spellingOf } from './knowledge';
import { delimitersTrap, escapeTrap, OR_MODERN, patternTrap, replacementTrap } from './text-traps';

type Call = Node<'builtin'>;

const TEXT_TYPES: readonly (TypeName | undefined)[] = ['string', 'atom', 'delimiters'];

function typeAt({ intrinsic: { signature } }: Call, index: number): TypeName | undefined {
  return (signature.parameters[index] ?? signature.rest)?.type;
}

export class CallTraps {
  constructor(
    private readonly knowledge: Knowledge,
    private readonly report: Report,
  ) {}

  inspect(call: Call, facts: Omit<CallFacts, 'args'>): void {
    const { doubt, syntax, prints, compares, joins, seeksPart, accumulates } = call.intrinsic.declaration;
    const args = (): CallFacts['args'] => call.parts.map((part) => this.knowledge.known(part));
    this.report(call.at.place, doubt?.({ ...facts, args: args() }));
    if (compares) this.inspectComparison(call);
    if (accumulates) this.inspectAccumulator(call, accumulates);
    // A field may well be looked for in a constant, but hardly a whole line.
    if (seeksPart && this.knowledge.isLine(call.parts[1])) this.inspectOrder(call, call.parts[1]);
    call.parts.forEach((part, index) => {
      const type = typeAt(call, index);
      const reading = syntax && index === 0 ? syntax(args()) : type === 'pattern' ? 'bytes' : undefined;
      if (reading) this.inspectPattern(part, isModern(call.at) ? 'modern' : reading);
      if (type === 'pattern' || type === 'delimiters') this.inspectOrder(call, part);
      if (type === 'delimiters') this.inspectDelimiters(call, part);
      if (type === 'replacement') this.inspectReplacement(part, call.parts[0]);
      if (type === 'command' || type === 'sql') this.inspectInsertions(part, type);
      if (prints && !call.intrinsic.declaration.writesRecords) this.inspectPrinted(part);
      if (!joins && !(syntax && index === 0) && (prints || compares || TEXT_TYPES.includes(type)))
        this.inspectText(part);
    });
  }

  /** For a value that is used as it stands, and not as a pattern or a command. */
  inspectText(node: Node): void {
    for (const piece of this.knowledge.piecesOf(node)) {
      const written = piece.kind === 'constant' && this.knowledge.quotedAs(piece);
      if (written && written.isLoose) this.report(written.place, escapeTrap(piece.value as string, isModern(written)));
    }
  }

  private inspectPrinted(node: Node): void {
    if (isModern(node.at) || !this.knowledge.origins(node).some((origin) => declarationOf(origin)?.givesContainer))
      return;
    const cure = `for JSON, write \`{${spellingOf(node)}}\`${OR_MODERN}`;
    this.report(node.at.place, `a table or stack prints as <TABLE#1> or <STACK#1>; ${cure}`);
  }

  private inspectPattern(node: Node, reading: 'bytes' | 'characters' | 'modern'): void {
    for (const origin of this.knowledge.origins(node)) {
      const texts = this.knowledge
        .piecesOf(origin)
        .map((piece) => (piece.kind === 'constant' && typeof piece.value === 'string' ? piece.value : 'word'));
      this.report(
        origin.at.place,
        patternTrap(texts.join(''), reading, origin.kind === 'constant' ? texts[0] : undefined),
      );
    }
  }

  private inspectDelimiters(call: Call, node: Node): void {
    const delimiters = this.knowledge.constantOf(node);
    if (typeof delimiters === 'string')
      this.report(node.at.place, delimitersTrap(delimiters, spellingOf(call.parts[1]), isModern(call.at)));
  }

  private inspectReplacement(node: Node, patternNode: Node): void {
    const [text, pattern] = [node, patternNode].map((each) => this.knowledge.constantOf(each));
    if (typeof text === 'string') this.report(node.at.place, replacementTrap(text, pattern, isModern(node.at)));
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
    // A field may hold a pattern, to be tried on a constant that does not look like one itself.
    const isPlain = typeof subject.value === 'string' && /^[\w /.-]*$/.test(subject.value);
    const mayBeMeant = isPlain && !call.parts.some(isLine) && parameters.every(({ type }) => type !== 'delimiters');
    this.report(
      call.at.place,
      mistake(`the text is in the wrong place; write (${call.name} ${args.join(' ')})`, !mayBeMeant),
    );
  }

  private inspectComparison({ parts, at }: Call): void {
    const { knowledge } = this;
    for (const [text, other] of [parts, parts.toReversed()]) {
      const [a, b] = [text, other].map(spellingOf);
      if (knowledge.constantOf(other) instanceof Regex && knowledge.isFromRecord(text))
        this.report(at.place, mistake(`text is never the same as a pattern; write (~ ${a} ${b})`));
      if (!isModern(at) && knowledge.isText(text) && knowledge.isNumber(other))
        this.report(at.place, `text is never the same as a number; write (= (number ${a}) ${b})${OR_MODERN}`);
    }
  }

  private inspectAccumulator({ parts, at, name }: Call, kind: string): void {
    const last = parts.at(-1)!;
    const isUnbound =
      this.knowledge.isUntouched(last) && last.kind === 'read' && at.globals.cell(last.symbol).value === undefined;
    if (!isUnbound || !this.knowledge.isFromRecord(parts[0])) return;
    const args = [last, ...parts.slice(0, -1)].map(spellingOf);
    this.report(at.place, mistake(`the ${kind} comes first; write (${name} ${args.join(' ')})`));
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
