/**
 * Whether the code for one record is independent of all the others: it carries nothing to the next, and does nothing but
 * write to stdout. Then it gives the same result however the records are shared out. In doubt, it is not.
 *
 * This looks at the globals as they are, so it must run just before the loop does.
 */
import type { Builtin } from '../../runtime/declare';
import { Cell } from '../../runtime/globals';
import type { Interpreter } from '../../runtime/interpreter';
import { Effect } from '../../runtime/traits';
import { list, toArray, toList } from '../../values/lists';
import { RecordValue } from '../../values/record';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import { intern, Macro, Pair, Procedure, Special, type Value } from '../../values/values';
import { Intrinsic } from '../code/intrinsic';
import { Lambda } from '../code/lambda';
import { resolveOnly, topLevel } from '../pipeline';
import { original } from '../resolve/originals';
import type { Node } from '../tree/node';
import { bindingOf } from '../tree/queries';
import { isPerRecord, type Part } from './parts';

const HARMLESS = Effect.Writes | Effect.SeesVariables | Effect.Looks | Effect.Changes;

/** The globals that the loop sets. */
interface LoopGlobals {
  /** These come from the record alone. */
  readonly ofRecord: readonly Cell[];
  /** These count the records before it. */
  readonly counting: readonly Cell[];
}

const isContainer = (value: Value): boolean =>
  value instanceof Table || value instanceof Stack || value instanceof RecordValue;

function partsOf(value: Value): readonly Value[] {
  if (value instanceof Table) return [...value.keys(), ...value.values()];
  if (value instanceof Stack) return value.toArray();
  return value instanceof RecordValue ? value.fields : value instanceof Pair ? toArray(value) : [];
}

class Independence {
  readonly builtins = new Set<Builtin>();
  /** It does something else than compute and print, or runs code that cannot be seen. */
  private isOpaque = false;
  private changesContainers = false;
  /** A container from before the loop can get into a variable, and so could be the one that is changed. */
  private holdsOldContainer = false;
  private readonly assigned: Set<Cell>;
  /** The globals that may be read with the value that an earlier record has left. */
  private readonly inherited = new Set<Cell>();
  /** For each value from before the loop, whether there is a container inside it. */
  private readonly known = new Map<Value, boolean>();

  constructor(private readonly globals: LoopGlobals) {
    this.assigned = new Set(globals.counting);
  }

  get holds(): boolean {
    if (this.isOpaque || (this.changesContainers && this.holdsOldContainer)) return false;
    return ![...this.inherited].some((cell) => this.assigned.has(cell));
  }

  visitCode(tree: Node): void {
    this.visit(tree, new Set(this.globals.ofRecord));
  }

  /** `fresh` has the globals that this record is sure to have set by now, and gets those that the node is sure to set. */
  private visit(node: Node, fresh: Set<Cell>, isOnlySearched = false): void {
    const { kind, parts } = node;
    // What a head means is a global's value too, which an earlier record may have changed.
    for (const { cell } of node.origin?.assumptions ?? []) this.inherited.add(cell);
    const isSearch = kind === 'builtin' && !!node.intrinsic.declaration.readsKey;
    const runsAll =
      ['sequence', 'builtin', 'call', 'assign', 'extend'].includes(kind) || (kind === 'scope' && !node.exit?.used);
    parts.forEach((part, index) => {
      const isSure = runsAll || (kind === 'if' && index === 0);
      this.visit(part, isSure ? fresh : new Set(fresh), isSearch && index === 0);
    });
    switch (node.kind) {
      case 'constant':
        return this.noteValue(node.value, isOnlySearched);
      case 'builtin':
        return this.noteBuiltin(node.intrinsic);
      case 'callee':
        return this.noteRead(node.cell, fresh, false);
      case 'read':
      case 'bound':
      case 'assign':
        return this.noteAccess(node, fresh, isOnlySearched);
      case 'closure':
        this.isOpaque ||= node.isMacro;
        return this.visit(resolveOnly(node.lambda), new Set(fresh));
      case 'late':
      case 'dynamicLet':
        this.isOpaque = true;
    }
  }

  private noteAccess(node: Node<'read' | 'bound' | 'assign'>, fresh: Set<Cell>, isOnlySearched: boolean): void {
    const binding = bindingOf(node.symbol, node.at);
    if (binding !== undefined && !(binding instanceof Cell)) return;
    const cell = node.at.globals.cell(node.symbol);
    if (node.kind !== 'assign') return this.noteRead(cell, fresh, isOnlySearched);
    this.assigned.add(cell);
    if (binding) fresh.add(cell);
  }

  private noteRead(cell: Cell, fresh: ReadonlySet<Cell>, isOnlySearched: boolean): void {
    if (fresh.has(cell)) return;
    this.inherited.add(cell);
    if (cell.value !== undefined) this.noteValue(cell.value, isOnlySearched);
  }

  private noteBuiltin({ declaration, seesScope }: Intrinsic): void {
    const { effects = Effect.Pure, prints } = declaration;
    this.builtins.add(declaration);
    this.isOpaque ||= seesScope || (effects & ~HARMLESS) !== 0 || prints === 'elsewhere';
    this.changesContainers ||= (effects & Effect.Changes) !== 0;
  }

  private noteValue(whole: Value, isOnlySearched: boolean): void {
    if (typeof whole !== 'object' || whole === null) return;
    if (!this.known.has(whole)) {
      this.known.set(whole, false);
      const reached = new Set<Value>([whole]);
      for (const value of reached) {
        if (value !== whole && isContainer(value)) this.known.set(whole, true);
        if (value instanceof Procedure) this.noteProcedure(value);
        this.isOpaque ||= value instanceof Macro || value instanceof Special;
        for (const part of partsOf(value)) if (typeof part === 'object') reached.add(part);
      }
    }
    this.holdsOldContainer ||= this.known.get(whole)! || (isContainer(whole) && !isOnlySearched);
  }

  /** A closure may keep anything in its frames, and a plug-in may do anything. */
  private noteProcedure({ code }: Procedure): void {
    if (code instanceof Intrinsic) this.noteBuiltin(code);
    else if (code instanceof Lambda && !code.around.scope) this.visitCode(resolveOnly(code));
    else this.isOpaque = true;
  }
}

/** The built-ins that a loop may call, if it is independent. `recordVariables` are set from each record. */
export function builtinsIfIndependent(
  vm: Interpreter,
  parts: readonly Part[],
  recordVariables: readonly string[],
): ReadonlySet<Builtin> | undefined {
  const cells = (names: readonly string[]): Cell[] => names.map((name) => vm.globals.cell(intern(name)));
  const { spot } = topLevel(vm, vm.place);
  const forms = toList(parts.filter(isPerRecord).flatMap((part) => toArray(part.forms)));
  const form = list(original('letn', spot), null, new Pair(original('progn', spot), forms));
  const analysis = new Independence({ ofRecord: cells(recordVariables), counting: cells(['nr', 'fnr']) });
  analysis.visitCode(resolveOnly({ form, around: spot }));
  return analysis.holds ? analysis.builtins : undefined;
}
