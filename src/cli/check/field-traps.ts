/** A `$` that does not mean what it would in Perl, jq or the shell. */
import { LOOP_VARIABLES, pathOf } from '../../compiler/resolve/fields';
import { lambdaOf } from '../../compiler/resolve/reach';
import type { Node } from '../../compiler/tree/node';
import { eachNode, someNode } from '../../compiler/tree/queries';
import { mistake } from '../../runtime/cautions';
import type { FieldPath } from '../../runtime/field-paths';
import { excerpt } from '../../syntax/printer';
import { intern, isInterned } from '../../values/values';
import type { Report } from './findings';
import { declarationOf, type Knowledge, spellingOf } from './knowledge';
import type { Survey } from './survey';
import { backquoted, capturingGroups } from './text-traps';

/** Whether a loop or a function names its items, and then uses none of those names. */
function ignoresItems(body: Node): boolean {
  const names = new Set<string>();
  eachNode(body, (node) => {
    for (const symbol of node.kind === 'scope' ? node.scope.variables.keys() : [])
      if (isInterned(symbol) && symbol.name !== '_') names.add(symbol.name);
  });
  const mayUse = (node: Node): boolean =>
    node.kind === 'closure' || (node.kind === 'read' && names.has(node.symbol.name));
  return names.size > 0 && !someNode(body, mayUse);
}

function fieldIn(node: Node, fits: (path: FieldPath) => boolean): FieldPath | undefined {
  let found: FieldPath | undefined;
  eachNode(node, (each) => {
    const path = pathOf(each);
    if (path && fits(path)) found ??= path;
  });
  return found;
}

function lookupOf({ keys }: FieldPath, table: string): string {
  return `(${keys.length > 1 ? 'lookup_in' : 'lookup'} ${table} ${keys.map((key) => excerpt(key)).join(' ')})`;
}

export class FieldTraps {
  constructor(
    private readonly survey: Survey,
    private readonly knowledge: Knowledge,
    private readonly report: Report,
  ) {}

  inspect(node: Node): void {
    if (node.kind === 'closure') return this.inspectFunction(node);
    const lambda = node.kind === 'call' && node.parts[0].kind === 'constant' && lambdaOf(node.parts[0].value);
    if (lambda && lambda.owner === 'public' && /^(?:function|predicate)$/.test(lambda.parameters.names[0]?.name))
      this.inspectAsFunction(node.parts[1]);
    if (node.kind !== 'builtin') return;
    const { parameters } = node.intrinsic.signature;
    const types = parameters.map(({ type }) => type);
    if (types.includes('function')) this.inspectAsFunction(node.parts[types.indexOf('function')]);
    const replacementAt = parameters.findIndex(({ name, type }) => name === 'replacement' || type === 'replacement');
    if (types.includes('pattern')) this.inspectGroups(node, types.indexOf('pattern'), replacementAt);
    if (node.intrinsic.declaration.joins === 'template') this.inspectTemplate(node);
  }

  /** For a loop or a function in the code of `-E`. */
  inspectAtEnd(node: Node): void {
    const path = !this.mayHaveOtherRecords && fieldIn(node, () => true);
    if (path) this.reportItem(node, path, 'item', 'last', ignoresItems(node));
  }

  /** For the parts of what is printed. Beside a value, `$5` is more likely to be a price. */
  inspectPrinted(pieces: readonly Node[], isPerRecord: boolean): void {
    const wantsField = isPerRecord && pieces.every(({ kind }) => kind === 'constant');
    for (const piece of pieces) {
      if (piece.kind !== 'constant' || typeof piece.value !== 'string') continue;
      // A word that is no variable may be meant for a shell.
      let isCertain = false;
      const meant = piece.value.replace(/\{\$\w+\}|\$\{?([1-9](?![.,]?\d)|[a-z_]\w*)\}?/g, (whole, name?: string) => {
        const isVariable = !!name && (LOOP_VARIABLES.includes(name) || this.survey.definitions.has(intern(name)));
        if (name && !isVariable && !wantsField) return whole;
        isCertain ||= !name || isVariable || /^\d/.test(name);
        return name === undefined ? `\0${whole.slice(1)}` : `\0${isVariable ? '' : '$'}${name}}`;
      });
      const written = meant !== piece.value && this.knowledge.quotedAs(piece);
      if (!written) continue;
      const template = meant.split('\0').map((part) => backquoted(part).slice(1, -1));
      const cure = `write \`${template.join('{')}\`, or ${backquoted(piece.value)} to keep it as it is`;
      this.report(written.place, mistake(`a string in double quotes inserts nothing; ${cure}`, isCertain));
    }
  }

  private get mayHaveOtherRecords(): boolean {
    return this.survey.heads.has(intern('foreach_row')) || this.knowledge.setsRecord;
  }

  private reportItem(node: Node, path: FieldPath, item: string, which: string, isCertain: boolean): void {
    const cure = path.position === undefined ? lookupOf(path, item) : `(nth (fields ${item}) ${path.position - 1})`;
    const message = `${path.name} is that of the ${which} record; for that of ${item}, write ${cure}`;
    if (path.position === undefined || path.position > 0) this.report(node.at.place, mistake(message, isCertain));
  }

  private inspectFunction(node: Node<'closure'>): void {
    const { parameters, name } = node.lambda;
    const body = this.survey.bodies.get(node.lambda);
    if (!body || name !== 'lambda' || parameters.names.length !== 1 || this.mayHaveOtherRecords) return;
    const path = ignoresItems(body) && fieldIn(body, ({ position }) => position === undefined);
    if (path) this.reportItem(node, path, parameters.names[0].name, 'current', true);
  }

  private inspectAsFunction(node: Node | undefined): void {
    const path = node && pathOf(node);
    if (!path || path.position !== undefined) return;
    this.report(
      node.at.place,
      mistake(`${path.name} is a value, not a function; write (lambda (r) ${lookupOf(path, 'r')})`),
    );
  }

  private inspectTemplate({ parts, at }: Node): void {
    parts.slice(1).forEach((part, index) => {
      const before = parts[index];
      const isNumber = part.kind === 'constant' && typeof part.value === 'number';
      if (isNumber && before.kind === 'constant' && typeof before.value === 'string' && before.value.endsWith('$'))
        this.report(at.place, mistake(`the $ goes inside the braces; write {$${spellingOf(part)}}`));
    });
  }

  /** Groups that serve only to capture, where nothing takes what they caught. */
  private inspectGroups(call: Node<'builtin'>, patternAt: number, replacementAt: number): void {
    const { knowledge } = this;
    const count = this.groupsIn(call.parts[patternAt]);
    if (count === 0) return;
    const pattern = spellingOf(call.parts[patternAt]);
    const mayBeGroup = ({ position = 0 }: FieldPath): boolean => position > 0 && position <= count;
    if (replacementAt >= 0) {
      const replacement = call.parts[replacementAt];
      const hasGroup = someNode(replacement, (each) => each.kind === 'constant' && /[\\$]\d/.test(excerpt(each.value)));
      const usesGroups = hasGroup || someNode(replacement, ({ kind }) => kind === 'closure');
      const path = !usesGroups && fieldIn(replacement, mayBeGroup);
      if (path)
        this.report(
          call.at.place,
          mistake(
            `${path.name} is a field of the line; for the group, write it in double quotes, as in "${path.name}"`,
          ),
        );
      return;
    }
    if (knowledge.builtinCalls.some((each) => declarationOf(each)!.givesGroups)) return;
    if (declarationOf(call)!.givesWholeMatches) {
      const cure = `(mapcar (lambda (m) (capture ${pattern} m)) (${call.name} ...))`;
      return this.report(call.at.place, `${call.name} gives whole matches; for the group, write ${cure}`);
    }
    const positions = new Set(knowledge.builtinCalls.flatMap((each) => pathOf(each)?.position || []));
    const groups = [...positions].filter((position) => position <= count).sort();
    // Who asks for a field that no pattern has a group for, knows that it is a field.
    const most = Math.max(...knowledge.builtinCalls.flatMap(({ parts }) => parts.map((part) => this.groupsIn(part))));
    const meansFields = [...positions].some((position) => position < 0 || position > most);
    if (groups.length === 0 || meansFields || !knowledge.isLine(call.parts[1 - patternAt] ?? call)) return;
    const cures = groups.map((group) => `(capture ${pattern} line${group > 1 ? ` ${group}` : ''}) for $${group}`);
    this.report(
      call.at.place,
      mistake(
        `$${groups[0]} is a field of the line, not a group; write ${cures.join(', and ')}, or (?:...) for a group that is not to be used`,
      ),
    );
  }

  private groupsIn(node: Node): number {
    return capturingGroups(this.knowledge.constantOf(node));
  }
}
