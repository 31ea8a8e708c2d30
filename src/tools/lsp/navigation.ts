/** Definitions, renaming and the outline. */
import {
  type DocumentSymbol,
  ErrorCodes,
  type Location,
  ResponseError,
  SymbolKind,
  type TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver/node';
import { libraryFolder } from '../../builtins/language/modules/library-folder';
import { LOOP_VARIABLES } from '../../compiler/resolve/fields';
import { resolvePath } from '../../io/file-names';
import { fromBytes, toBytes } from '../../os/process';
import { IN_PATTERNS, type Occurrence } from '../../syntax/occurrences';
import { OwnName } from '../../syntax/own-names';
import { display } from '../../syntax/printer';
import { parse } from '../../syntax/reader';
import { basename } from '../../text/paths';
import { toArray } from '../../values/lists';
import { intern, Pair, Sym } from '../../values/values';
import { Outline } from '../outline';
import { isInside, rangeIn, stretchOfList, stretchOfName } from './positions';
import { type Mention, Workspace } from './workspace';

const START = { line: 0, character: 0 };

export function definitionsAt(workspace: Workspace, file: Outline, offset: number): Location[] {
  const call = file.requires.find((each) => isInside(offset, stretchOfList(each)));
  const path = call && workspace.outlines.pathRequiredBy(call, file);
  if (path) return [{ uri: workspace.uriOf(path), range: { start: START, end: START } }];
  const { occurrence } = workspace.mentionAt(file, offset) ?? {};
  if (!occurrence) return [];
  const found = occurrence.binding
    ? [{ file, occurrence: occurrence.binding }]
    : workspace.definitionsOf(file, file.globalAt(occurrence));
  return found.flatMap((mention) => workspace.locationOf(mention));
}

export function referencesAt(
  workspace: Workspace,
  file: Outline,
  offset: number,
  withDefinitions: boolean,
): Location[] {
  const mention = workspace.mentionAt(file, offset);
  if (!mention) return [];
  const { binding } = mention.occurrence;
  const definitions = binding
    ? [binding]
    : workspace.definitionsOf(file, file.globalAt(mention.occurrence)).map(({ occurrence }) => occurrence);
  return workspace
    .mentionsLike(mention)
    .filter(({ occurrence }) => withDefinitions || !definitions.includes(occurrence))
    .flatMap((each) => workspace.locationOf(each));
}

function refusal(message: string): ResponseError {
  return new ResponseError(ErrorCodes.InvalidRequest, fromBytes(message));
}

/** Throws unless every place that has to change is the user's to change. */
export function renamable(workspace: Workspace, mention: Mention | undefined): Mention {
  if (!mention) throw refusal('there is no name here');
  const { file, occurrence } = mention;
  const isLoose = (other: Occurrence): boolean => other.symbol === occurrence.symbol && !other.binding;
  if (occurrence.isInTemplate && occurrence.binding && file.occurrences.some(isLoose))
    throw refusal(`the callers of this macro may use ${occurrence.symbol.name} too`);
  if (occurrence.binding) return mention;
  const installed = `${resolvePath(libraryFolder())}/`;
  const homes = workspace.definitionsOf(file, file.globalAt(occurrence)).map((each) => each.file);
  if (homes.length === 0 || homes.some((home) => home !== file && home.source.name.startsWith(installed)))
    throw refusal(`this program shows no definition of ${occurrence.symbol.name}`);
  return mention;
}

/** Macros are not hygienic: a name in a template means any local of that name around the macro's call. */
function refuseCapture(files: readonly Outline[], { file, occurrence }: Mention, newName: string): void {
  const { binding, symbol } = occurrence;
  const all = files.flatMap(({ occurrences }) => occurrences);
  const isInTemplate = (name: string, isBound: boolean): boolean =>
    all.some((other) => other.isInTemplate && other.symbol.name === name && (isBound ? other.extent : !other.binding));
  const macros = files.flatMap(({ definitions }) =>
    definitions.flatMap(({ kind, name }) => (kind === 'macro' ? name : [])),
  );
  const isAroundCall = (file: Outline, { extent }: Occurrence): boolean =>
    !!extent &&
    file.occurrences.some(
      (other) => macros.includes(other.symbol.name) && isWithin({ file, occurrence: other }, extent),
    );
  const hasSuchLocal = (each: Outline): boolean =>
    each.occurrences.some((other) => other.symbol.name === newName && isAroundCall(each, other));
  const captured = binding
    ? isAroundCall(file, binding) && [newName, symbol.name].find((name) => isInTemplate(name, false))
    : isInTemplate(symbol.name, true)
      ? symbol.name
      : isInTemplate(symbol.name, false) && files.some(hasSuchLocal) && newName;
  const name = isInTemplate(newName, true) ? newName : captured;
  if (name) throw refusal(`${name} is in use already, in a macro or around its calls`);
}

function isWithin({ file, occurrence }: Mention, extent: Pair): boolean {
  return isInside(stretchOfName(file, occurrence)?.start ?? -1, stretchOfList(extent));
}

/** A name that is in use where the change would reach is refused, since one would then hide the other. */
export function renaming(workspace: Workspace, mention: Mention, newName: string): WorkspaceEdit {
  const name = toBytes(newName);
  const { forms } = parse({ name: '', text: name });
  if (!(forms?.car instanceof Sym) || forms.car.name !== name || name.startsWith(',') || IN_PATTERNS.has(forms.car))
    throw refusal(`${name} cannot be a name`);
  const files = workspace.filesSharing(mention);
  const { binding, symbol } = mention.occurrence;
  if (!binding && LOOP_VARIABLES.includes(name)) throw refusal(`${name} is set by a loop over input`);
  if (name !== symbol.name) refuseCapture([...files, ...workspace.outlines.reachedFrom(mention.file)], mention, name);
  const changed = workspace.mentionsLike(mention, files);
  const clashes = (file: Outline, other: Occurrence): boolean => {
    if (binding) return isWithin({ file, occurrence: other }, binding.extent!);
    if (other.extent) return changed.some((each) => each.file === file && isWithin(each, other.extent!));
    return !other.binding && (!(other.symbol instanceof OwnName) || changed.some((each) => each.file === file));
  };
  const clash = files.find((file) =>
    file.occurrences.some((other) => other.symbol.name === name && clashes(file, other)),
  );
  if (clash && name !== symbol.name) throw refusal(`${name} is in use already, in ${basename(clash.source.name)}`);
  const changes: Record<string, TextEdit[]> = {};
  for (const { uri, range } of changed.flatMap((each) => workspace.locationOf(each)))
    (changes[uri] ??= []).push({ range, newText: newName });
  return { changes };
}

export function symbolsOf(file: Outline): DocumentSymbol[] {
  const outermost = new Set(toArray(file.forms));
  const listed = new Set<string>();
  const definitions = file.definitions.flatMap(({ name, kind, parameters, occurrence }): DocumentSymbol[] => {
    const [whole, own] = [stretchOfList(occurrence.assignment!), stretchOfName(file, occurrence)];
    const isVariable = kind === 'variable';
    if (!whole || !own || (isVariable && (listed.has(name) || !outermost.has(occurrence.assignment!)))) return [];
    listed.add(name);
    const detail = parameters && fromBytes(`(${parameters.join(' ')})`);
    const ranges = { range: rangeIn(file, whole), selectionRange: rangeIn(file, own) };
    return [{ name: fromBytes(name), detail, kind: isVariable ? SymbolKind.Variable : SymbolKind.Function, ...ranges }];
  });
  const tests = [...outermost].flatMap((form): DocumentSymbol[] => {
    const whole = form instanceof Pair && form.car === intern('deftest') && form.cdr && stretchOfList(form);
    if (!whole) return [];
    const range = rangeIn(file, whole);
    return [
      {
        name: fromBytes(display(form.cdr!.car)).trim() || 'deftest',
        detail: 'test',
        kind: SymbolKind.Method,
        range,
        selectionRange: range,
      },
    ];
  });
  return [...definitions, ...tests].sort((a, b) => a.range.start.line - b.range.start.line);
}
