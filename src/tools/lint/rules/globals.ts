/** Rules about the globals of a whole program. */
import type { Analysis } from '../../../compiler/analysis/analyze';
import { nodesIn, type ResolvedPart } from '../../../compiler/analysis/parts';
import { LOOP_VARIABLES } from '../../../compiler/resolve/fields';
import type { Node } from '../../../compiler/tree/node';
import { builtinName, eachNode, globalIn } from '../../../compiler/tree/queries';
import { findVariable, localNames } from '../../../compiler/tree/scope';
import { nearest } from '../../../syntax/advice';
import { QQUOTE } from '../../../syntax/occurrences';
import { exportForms, OwnName } from '../../../syntax/own-names';
import { describePlace, places } from '../../../syntax/place';
import { QUOTE } from '../../../syntax/shorthand';
import { symbolsIn, toArray, toList } from '../../../values/lists';
import { type List, Pair, Sym, type Value } from '../../../values/values';
import { type Finding, finding, type Findings, type Rule } from '../rule';

type Assignment = Node<'assign'>;

const isDefinition = (node: Node): node is Assignment => node.kind === 'assign' && node.parts[0].kind === 'closure';

function definedTwice({ parts }: Analysis): Findings {
  const findings: Finding[] = [];
  const latest = new Map<Sym, Assignment>();
  // What a file loads is usually loaded first.
  for (const tree of parts.toReversed().flatMap(({ trees }) => trees)) {
    // A function that has been used or kept may be replaced on purpose.
    eachNode(tree, (node) => latest.delete(node.kind === 'callee' ? node.cell.symbol : globalIn(node)!));
    if (!isDefinition(tree)) continue;
    const earlier = latest.get(tree.symbol)?.at.place;
    latest.set(tree.symbol, tree);
    if (!earlier) continue;
    const fix =
      earlier.source.name === tree.at.place?.source.name
        ? 'rename or remove one'
        : 'rename one, or keep it to its file with export';
    findings.push(
      finding(`${tree.symbol.name} is also defined at ${describePlace(earlier)}`, fix, { place: tree.at.place }),
    );
  }
  return findings;
}

/** Whether it only defines things, as a module does. Its readers are then elsewhere. */
function isModule({ trees }: ResolvedPart): boolean {
  return trees.every((tree) => ['assign', 'constant'].includes(tree.kind) || builtinName(tree) === 'require');
}

/** The names that are quoted or exported, and so may be read where that does not show. */
function symbolsInData(form: Value, found: Sym[]): Sym[] {
  if (!(form instanceof Pair)) return found;
  if (form.car === QUOTE || form.car === QQUOTE || exportForms.has(form)) return symbolsIn(form, found);
  for (let rest: List = form; rest !== null; rest = rest.cdr) symbolsInData(rest.car, found);
  return found;
}

function neverRead(analysis: Analysis): Findings {
  const { parts, uses, hidden, bodies, globals } = analysis;
  const runsAnything = analysis.nodes.some(
    (node) => node.kind === 'builtin' && /eval|^load_|^interact/.test(node.intrinsic.name),
  );
  if (hidden.definesAnything || runsAnything) return [];
  const inData = new Set(parts.flatMap(({ forms }) => symbolsInData(forms, []).map(({ name }) => name)));
  const told = new Set<Sym>();
  const [first] = parts;
  return parts
    .filter((part) => part === first || part.role !== 'program')
    .flatMap((part) => {
      const nodes = nodesIn(part.trees, bodies);
      const tests = new Set(nodes.filter(({ kind }) => kind === 'if' || kind === 'until').map(({ parts }) => parts[0]));
      return nodes
        .filter((node) => node.kind === 'assign')
        .map((node) => {
          if (node.parts[0].kind === 'closure' || tests.has(node)) return false;
          const { symbol, at } = node;
          const isForOthers = !at.scope && isModule(part) && !(symbol instanceof OwnName);
          const isRead = uses.has(symbol) || inData.has(symbol.name);
          const isProvided = !!globals.loop && LOOP_VARIABLES.includes(symbol.name);
          if (
            findVariable(at.scope, symbol) ||
            symbol.name.startsWith('_') ||
            isForOthers ||
            isRead ||
            isProvided ||
            told.has(symbol)
          )
            return false;
          told.add(symbol);
          const near = nearest(symbol.name, [
            ...localNames(at.scope),
            ...[...uses].filter((each) => analysis.definitions.has(each)).map(({ name }) => name),
          ]);
          const fix = near ? `did you mean ${near}?` : 'use it or remove it';
          return finding(`the global ${symbol.name} is set but never read`, fix, { place: at.place });
        });
    });
}

function undefinedExports({ parts: [{ forms }], definitions, hidden, unexpanded, globals }: Analysis): Findings {
  const inMacroCalls = symbolsIn(toList(unexpanded));
  const isMissing = (symbol: Sym): boolean =>
    !definitions.has(symbol) &&
    !inMacroCalls.includes(symbol) &&
    globals.cell(symbol).value === undefined &&
    !hidden.definesAnything;
  const defined = [...definitions.keys()].map(({ name }) => name);
  return (toArray(forms) as Pair[])
    .filter((form) => exportForms.has(form))
    .map((form) =>
      symbolsIn(form.cdr)
        .filter(isMissing)
        .map(({ name }) => {
          const near = nearest(name, defined);
          return finding(`${name} is exported but not defined`, near ? `did you mean ${near}?` : 'define it', {
            place: places.get(form),
          });
        }),
    );
}

export const GLOBAL_RULES: readonly Rule[] = [
  {
    name: 'undefined-export',
    severity: 'warning',
    only: 'check',
    doc: '`export` lists a name that nothing defines.',
    examples: [`-e '(export gret) (defun greet () 1)'`, `-e '(export greet) (defun greet () 1)'`],
    program: ({ values }) => undefinedExports(values.analysis),
  },
  {
    name: 'defined-twice',
    severity: 'warning',
    only: 'check',
    doc: 'A function or macro is defined a second time, in one file or in two.',
    examples: [`-e '(defun f () 1) (defun f () 2) (f)'`, `-e '(defun f () 1) (defun g () 2) (f)'`],
    program: ({ values }) => definedTwice(values.analysis),
  },
  {
    name: 'never-read',
    severity: 'warning',
    only: 'check',
    doc: 'A global is set, but nothing reads it. It is often a misspelt local.',
    examples: [`-e '(let ((total 0)) (setq totl 1) total)'`, `-e '(let ((total 0)) (setq total 1) total)'`],
    program: ({ values }) => neverRead(values.analysis),
  },
];
