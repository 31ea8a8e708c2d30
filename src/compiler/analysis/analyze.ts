/**
 * What is known of a whole program before it runs. The compiler's first stage gives trees for every form and function, and
 * all else is read off those. The loop of a one-liner, `-j` and the lints use the result, and work out none of it again.
 */
import { Globals, type LoopKind } from '../../runtime/globals';
import type { Interpreter } from '../../runtime/interpreter';
import { symbolsIn } from '../../values/lists';
import { intern, type Pair, type Sym } from '../../values/values';
import { LOOP_VARIABLES } from '../resolve/fields';
import type { Node } from '../tree/node';
import { builtinName, globalIn } from '../tree/queries';
import { type Accumulator, accumulatorsIn } from './accumulators';
import { type Definitions, definitionsIn, dropMacroArguments, HiddenNames } from './names';
import { type Bodies, holdsOwnMacro, nodesIn, type Part, type ResolvedPart, resolvePart } from './parts';

export interface Analysis {
  /** Those that were given, and then the files that they load. */
  readonly parts: readonly ResolvedPart[];
  readonly bodies: Bodies;
  /** Those of every part and function. */
  readonly nodes: readonly Node[];
  /** A copy of the interpreter's, since what resolving learns must not reach the code that is to run. */
  readonly globals: Globals;
  readonly definitions: Definitions;
  /** The globals that the program reads, or that it may read in a call of its own macros. */
  readonly uses: ReadonlySet<Sym>;
  /** Those calls, which are not expanded. */
  readonly unexpanded: readonly Pair[];
  readonly hidden: HiddenNames;
  readonly accumulators: ReadonlyMap<Sym, Accumulator>;
  /** Where a name is read that nothing binds. */
  readonly unbound: readonly Node<'read'>[];
}

/** Finds what a call of `load` or `require` brings in: Munger, or the text of a plug-in. Undefined if that is unknown. */
export type Loader = (call: Node<'builtin'>) => Part | string | undefined;

export interface Setting {
  readonly loop?: LoopKind;
  /** Without one, no file is looked into. */
  readonly loader?: Loader;
  /** Those of the program's macros that are defined by now may be run. Otherwise none of the program is. */
  readonly expandsMacros?: boolean;
}

function resolveAll(
  vm: Interpreter,
  given: readonly Part[],
  globals: Globals,
  { loader, expandsMacros }: Setting,
): Pick<Analysis, 'parts' | 'bodies' | 'hidden'> {
  const [waiting, parts]: [Part[], ResolvedPart[]] = [[...given], []];
  const bodies: Bodies = new Map();
  const hidden = new HiddenNames();
  for (const part of waiting) {
    // A macro that is not relied on is not expanded.
    const cells = expandsMacros ? [] : [...new Set(symbolsIn(part.forms))].map((symbol) => globals.cell(symbol));
    for (const cell of cells) if (holdsOwnMacro(vm, cell)) cell.distrust();
    hidden.addPart(part);
    parts.push(resolvePart(vm, part, globals, bodies));
    for (const node of nodesIn(parts.at(-1)!.trees, bodies)) {
      if (builtinName(node) !== 'load' && builtinName(node) !== 'require') continue;
      const loaded = loader?.(node as Node<'builtin'>);
      if (loaded === undefined) hidden.definesAnything = true;
      else if (typeof loaded === 'string') hidden.addWords(loaded);
      else if (!waiting.some(({ source }) => source.text === loaded.source.text)) waiting.push(loaded);
    }
  }
  return { parts, bodies, hidden };
}

function analyzeWith(vm: Interpreter, given: readonly Part[], globals: Globals, setting: Setting): Analysis {
  const { parts, bodies, hidden } = resolveAll(vm, given, globals, setting);
  const trees = parts.flatMap((part) => part.trees);
  const resolved = nodesIn(trees, bodies);
  const unexpanded = dropMacroArguments(resolved);
  const nodes = unexpanded.length > 0 ? nodesIn(trees, bodies) : resolved;
  const definitions = definitionsIn(nodes);
  const inMacroCalls = unexpanded.flatMap((form) => symbolsIn(form));
  hidden.add(inMacroCalls);
  for (const node of nodes) hidden.addNode(node, bodies);
  const reads = nodes.filter((node): node is Node<'read'> => !!globalIn(node));
  const found = { parts, bodies, nodes, globals, definitions, unexpanded, hidden };
  const accumulators = globals.loop ? accumulatorsIn(found) : new Map();
  const provided = globals.loop ? [...LOOP_VARIABLES.map((name) => intern(name)), ...accumulators.keys()] : [];
  const isBound = ({ symbol, at }: Node<'read'>): boolean =>
    at.globals.cell(symbol).value !== undefined || definitions.has(symbol) || provided.includes(symbol);
  return {
    ...found,
    accumulators,
    uses: new Set([...reads.map(({ symbol }) => symbol), ...inMacroCalls]),
    unbound: reads.filter((read) => !isBound(read) && !hidden.mayBind(read)),
  };
}

export function analyze(vm: Interpreter, parts: readonly Part[], setting: Setting = {}): Analysis {
  const globals = new Globals((symbol) => vm.globals.cell(symbol).value);
  globals.loop = setting.loop;
  const first = analyzeWith(vm, parts, globals, setting);
  // A call that was taken for that of a built-in may be that of the program's own function, defined anywhere.
  const { epoch } = globals;
  const defined = [...first.definitions.keys()].map((symbol) => globals.cell(symbol));
  for (const cell of defined) if (!holdsOwnMacro(vm, cell)) cell.distrust();
  return globals.epoch === epoch ? first : analyzeWith(vm, parts, globals, setting);
}
