/**
 * What a one-liner's loop carries from one record to the next. Its records can be shared out if that is nothing but
 * accumulators that it never reads, and if it does nothing else but compute and print. In doubt, they cannot.
 *
 * This goes by the globals as they are, so it needs the values that `-b` has left.
 */
import { Fate } from '../../runtime/fate';
import { Cell } from '../../runtime/globals';
import type { Interpreter } from '../../runtime/interpreter';
import type { Merging } from '../../runtime/merging';
import { Effect } from '../../runtime/traits';
import { toArray } from '../../values/lists';
import { RecordValue } from '../../values/record';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import { intern, Macro, Pair, Procedure, Special, type Value } from '../../values/values';
import { Intrinsic } from '../code/intrinsic';
import { Lambda } from '../code/lambda';
import { finishedTree, topLevel } from '../pipeline';
import type { Node } from '../tree/node';
import { bindingOf } from '../tree/queries';
import type { Analysis } from './analyze';
import { readAtEnd } from './ending';

const HARMLESS = Effect.Writes | Effect.SeesVariables | Effect.Looks | Effect.Changes;
const RUNS_ALL_PARTS = ['sequence', 'builtin', 'call', 'assign', 'extend', 'guard', 'region'];

export interface LoopCarrying {
  readonly accumulators: ReadonlyMap<Cell, Merging>;
  /** The other globals that it sets and that `-E` may read. */
  readonly kept: readonly Cell[];
  readonly writes: boolean;
  readonly numbers: 'fnr' | 'nr' | undefined;
}

/** Where a node stands. */
interface Setting {
  /** The globals that this record is sure to have set by now. It gets those that the node is sure to set. */
  readonly fresh: Set<Cell>;
  /** Nobody looks at the result of the function that it is in. */
  readonly dropsResult: boolean;
}

const isContainer = (value: Value): boolean =>
  value instanceof Table || value instanceof Stack || value instanceof RecordValue;

function partsOf(value: Value): readonly Value[] {
  if (value instanceof Table) return [...value.keys(), ...value.values()];
  if (value instanceof Stack) return value.parts[0];
  return value instanceof RecordValue ? value.fields : value instanceof Pair ? toArray(value) : [];
}

function globalOf(node: Node | undefined, kind: 'read' | 'assign'): Cell | undefined {
  const binding = node?.kind === kind ? bindingOf(node.symbol, node.at) : undefined;
  return binding instanceof Cell ? binding : undefined;
}

const unguarded = (node: Node): Node => (node.kind === 'guard' ? node.parts[0] : node);

const isDropped = ({ fate }: Node, { dropsResult }: Setting): boolean =>
  fate === Fate.Dropped || (fate === Fate.Returned && dropsResult);

class Carrying {
  readonly accumulators = new Map<Cell, Merging>();
  /** How often each global is assigned, other than as an accumulator. */
  readonly assignments = new Map<Cell, number>();
  readonly reads = new Set<Cell>();
  writes = false;
  /** It does something else than compute and print, or runs code that cannot be seen. */
  private isOpaque = false;
  private changesContainers = false;
  /** A container from before the loop can get into a variable, and so could be the one that is changed. */
  private holdsOldContainer = false;
  /** The globals that may be read with the value that an earlier record has left. */
  private readonly inherited = new Set<Cell>();
  /** For each value from before the loop that the code names, whether there is a container inside it. */
  private readonly known = new Map<Value, boolean>();
  private readonly reached = new Set<Value>();
  private readonly visited = [new Set<Lambda>(), new Set<Lambda>()];

  constructor(private readonly ofRecord: readonly Cell[]) {}

  get isShareable(): boolean {
    const { inherited, assignments, accumulators, reached } = this;
    if (this.isOpaque || (this.changesContainers && this.holdsOldContainer)) return false;
    if ([...inherited].some((cell) => assignments.has(cell))) return false;
    return [...accumulators].every(([cell, merging]) => {
      const { value } = cell;
      if (value === undefined || inherited.has(cell) || assignments.has(cell)) return false;
      // What it changes in place must be reached by no other name.
      const changed = [value, ...(value instanceof Table ? value.values() : [])].filter(isContainer);
      return merging.start(value) !== undefined && changed.every((each) => !reached.has(each) && reached.add(each));
    });
  }

  visitCode(tree: Node, dropsResult: boolean): void {
    this.visit(tree, { fresh: new Set(this.ofRecord), dropsResult });
  }

  private visit(node: Node, setting: Setting, isOnlySearched = false): void {
    const { kind, parts } = node;
    const { fresh } = setting;
    // What a head means is a global's value too, which an earlier record may have changed.
    for (const { cell } of node.origin?.assumptions ?? []) this.inherited.add(cell);
    if (this.addsToAccumulator(node, setting)) return;
    const isSearch = kind === 'builtin' && !!node.intrinsic.declaration.readsKey;
    const runsAll = RUNS_ALL_PARTS.includes(kind) || (kind === 'scope' && !node.exit?.used);
    parts.forEach((part, index) => {
      const isSure = runsAll || (kind === 'if' && index === 0);
      if (part.kind === 'callee') this.noteCall(part.cell, fresh, kind === 'call' && isDropped(node, setting));
      else this.visit(part, isSure ? setting : { ...setting, fresh: new Set(fresh) }, isSearch && index === 0);
    });
    switch (node.kind) {
      case 'constant':
        return this.noteValue(node.value, isOnlySearched);
      case 'builtin':
        return this.noteBuiltin(node.intrinsic);
      case 'read':
      case 'bound':
      case 'assign':
        return this.noteAccess(node, fresh, isOnlySearched);
      case 'closure':
        this.isOpaque ||= node.isMacro;
        return this.visit(finishedTree(node.lambda), { fresh: new Set(fresh), dropsResult: false });
      case 'late':
      case 'dynamicLet':
        this.isOpaque = true;
    }
  }

  /** As in `(tally counts key)`, or `(setq most (max most n))`, which `inc` is like. If so, it visits the other arguments. */
  private addsToAccumulator(node: Node, setting: Setting): boolean {
    const assigned = globalOf(node, 'assign');
    const call = assigned ? unguarded(node.parts[0]) : node;
    if (call.kind !== 'builtin') return false;
    const { merges: merging, accumulates } = call.intrinsic.declaration;
    if (!merging || !!accumulates === !!assigned || call.parts.length < 2) return false;
    const own = assigned ? call.parts.find((part) => globalOf(part, 'read') === assigned) : call.parts[0];
    const cell = globalOf(own, 'read');
    if (!cell || setting.fresh.has(cell) || (merging.reveals && !isDropped(node, setting))) return false;
    this.isOpaque ||= (this.accumulators.get(cell) ?? merging) !== merging;
    this.accumulators.set(cell, merging);
    for (const each of call.origin?.assumptions ?? []) this.inherited.add(each.cell);
    for (const part of call.parts) if (part !== own) this.visit(part, setting);
    return true;
  }

  private noteAccess(node: Node<'read' | 'bound' | 'assign'>, fresh: Set<Cell>, isOnlySearched: boolean): void {
    const binding = bindingOf(node.symbol, node.at);
    if (binding !== undefined && !(binding instanceof Cell)) return;
    const cell = node.at.globals.cell(node.symbol);
    if (node.kind !== 'assign') return this.noteRead(cell, fresh, isOnlySearched);
    this.assignments.set(cell, (this.assignments.get(cell) ?? 0) + 1);
    if (binding) fresh.add(cell);
  }

  private noteCall(cell: Cell, fresh: ReadonlySet<Cell>, dropsResult: boolean): void {
    if (fresh.has(cell) || !(cell.value instanceof Procedure)) return this.noteRead(cell, fresh, false);
    this.inherited.add(cell);
    this.noteProcedure(cell.value, dropsResult);
  }

  private noteRead(cell: Cell, fresh: ReadonlySet<Cell>, isOnlySearched: boolean): void {
    this.reads.add(cell);
    if (fresh.has(cell)) return;
    this.inherited.add(cell);
    if (cell.value !== undefined) this.noteValue(cell.value, isOnlySearched);
  }

  private noteBuiltin({ declaration, seesScope }: Intrinsic): void {
    const { effects = Effect.Pure, suitsWorkers } = declaration;
    this.isOpaque ||= seesScope || ((effects & ~HARMLESS) !== 0 && !suitsWorkers);
    this.changesContainers ||= (effects & Effect.Changes) !== 0;
    this.writes ||= (effects & Effect.Writes) !== 0 && declaration.prints !== 'elsewhere';
  }

  private noteValue(whole: Value, isOnlySearched: boolean): void {
    if (typeof whole !== 'object' || whole === null) return;
    if (!this.known.has(whole)) {
      this.known.set(whole, false);
      const inside = new Set<Value>([whole]);
      for (const value of inside) {
        if (isContainer(value)) this.reached.add(value);
        if (value !== whole && isContainer(value)) this.known.set(whole, true);
        if (value instanceof Procedure) this.noteProcedure(value, false);
        this.isOpaque ||= value instanceof Macro || value instanceof Special;
        for (const part of partsOf(value)) if (typeof part === 'object') inside.add(part);
      }
    }
    this.holdsOldContainer ||= this.known.get(whole)! || (isContainer(whole) && !isOnlySearched);
  }

  /** A closure may keep anything in its frames, and a plug-in may do anything. */
  private noteProcedure({ code }: Procedure, dropsResult: boolean): void {
    if (code instanceof Intrinsic) return this.noteBuiltin(code);
    if (!(code instanceof Lambda) || code.around.scope) return void (this.isOpaque = true);
    const visited = this.visited[Number(dropsResult)];
    if (visited.size < visited.add(code).size) this.visitCode(finishedTree(code), dropsResult);
  }
}

/** Undefined if it needs one process. `form` is the whole loop, which sets the `recordVariables` from each record. */
export function carriedByLoop(
  vm: Interpreter,
  form: Value,
  analysis: Analysis,
  recordVariables: readonly string[],
): LoopCarrying | undefined {
  const [nr, fnr, filename, row, ...ofRecord] = ['nr', 'fnr', 'filename', 'row', ...recordVariables].map((name) =>
    vm.globals.cell(intern(name)),
  );
  const loop = new Carrying([nr, fnr, ...ofRecord]);
  loop.visitCode(finishedTree({ form, around: topLevel(vm, vm.place).spot }), true);
  const { accumulators, assignments, reads, writes } = loop;
  const setsPlace = assignments.get(nr)! > 1 || assignments.get(fnr)! > 1 || assignments.has(filename);
  const isWanted = readAtEnd(vm, analysis);
  const kept = [...assignments.keys()].filter((cell) => cell !== nr && cell !== fnr && isWanted(cell.symbol));
  if (!loop.isShareable || setsPlace || (kept.includes(row) && ofRecord.includes(row))) return undefined;
  return { accumulators, kept, writes, numbers: reads.has(nr) ? 'nr' : reads.has(fnr) ? 'fnr' : undefined };
}
