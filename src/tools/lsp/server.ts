/** `--lsp`: a language server on stdin and stdout. It runs none of the program, not even its macros. */
import {
  createConnection,
  type Diagnostic as Problem,
  DiagnosticSeverity,
  type ServerCapabilities,
  type TextDocumentPositionParams,
  TextDocuments,
  TextDocumentSyncKind,
  type TextEdit,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { version } from '../../../package.json';
import { fromBytes } from '../../os/process';
import type { Diagnostic } from '../../runtime/diagnostic';
import { Interpreter } from '../../runtime/interpreter';
import type { Source } from '../../syntax/place';
import { Tokenizer } from '../../syntax/tokens';
import { formatSource } from '../format/command';
import { Outline, Outlines } from '../outline';
import { Assistant } from './assistance';
import { definitionsAt, referencesAt, renamable, renaming, symbolsOf } from './navigation';
import { firstToken, offsetAt, rangeIn, type Stretch } from './positions';
import { Workspace } from './workspace';

export type Checker = (source: Source, outlines: Outlines) => Diagnostic[];

/** In milliseconds. A request that follows a keystroke is answered first, and a burst of changes is checked once. */
const CHECKING_DELAY = 10;
const MOST_PROBLEMS = 500;

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters: ['('] },
  hoverProvider: true,
  signatureHelpProvider: { triggerCharacters: [' '] },
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  documentFormattingProvider: true,
};

/** An unbound function is marked by its name, and a long form by its first line. */
function stretchOf(text: string, { rule, place }: Diagnostic): Stretch {
  const { offset, end } = place!;
  const name = rule === 'unbound-name' && firstToken(text, offset);
  if (name) return name;
  const whole = text.slice(offset, end ?? new Tokenizer(text, offset).next()?.end);
  return { start: offset, end: offset + /^[^\r\n]*/.exec(whole)![0].length };
}

function problemsIn(file: Outline, diagnostics: readonly Diagnostic[]): Problem[] {
  const own = diagnostics.filter(({ place }) => place?.source.name === file.source.name).slice(0, MOST_PROBLEMS);
  const problems = own.map((each) => ({
    range: rangeIn(file, stretchOf(file.source.text, each)),
    severity: each.severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    code: each.rule,
    source: 'munger',
    message: fromBytes(each.fix ? `${each.message}; ${each.fix}` : each.message),
  }));
  return [...new Map(problems.map((each) => [JSON.stringify(each), each])).values()];
}

function formatting(vm: Interpreter, file: Outline, outlines: Outlines): TextEdit[] {
  const { text } = file.source;
  const laidOut = file.errors.length > 0 ? text : formatSource(vm, file.source, outlines);
  return laidOut === text
    ? []
    : [{ range: rangeIn(file, { start: 0, end: text.length }), newText: fromBytes(laidOut) }];
}

export function serveEditor(vm: Interpreter, check: Checker): void {
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  const workspace = new Workspace();
  const { outlines } = workspace;
  const assistant = new Assistant(vm, workspace);
  const unchecked = new Set<string>();
  let timer: NodeJS.Timeout | undefined;

  function checkNext(): void {
    const [uri] = unchecked;
    unchecked.delete(uri);
    if (unchecked.size > 0) checkSoon();
    const document = documents.get(uri);
    if (!document) return;
    let diagnostics: Problem[] = [];
    try {
      const file = workspace.fileAt(uri)!;
      diagnostics = problemsIn(file, check(file.source, outlines));
    } catch (thrown) {
      connection.console.error(`${uri} could not be checked: ${(thrown as Error).message}`);
    }
    void connection.sendDiagnostics({ uri, version: document.version, diagnostics });
  }

  function checkSoon(): void {
    clearTimeout(timer);
    timer = setTimeout(checkNext, CHECKING_DELAY);
  }

  /** The other documents may require the one that has changed. */
  function changed(uri: string, text?: string): void {
    workspace.update(uri, text);
    const others = documents.all().filter((each) => each.getText().includes('require'));
    unchecked.add(uri);
    for (const other of others) unchecked.add(other.uri);
    checkSoon();
  }

  const inFile =
    <Given extends Pick<TextDocumentPositionParams, 'textDocument'>, Result>(
      answer: (file: Outline, given: Given) => Result,
    ) =>
    (given: Given): Result | null => {
      const file = workspace.fileAt(given.textDocument.uri);
      return file ? answer(file, given) : null;
    };
  const atOffset = <Given extends TextDocumentPositionParams, Result>(
    answer: (file: Outline, offset: number, given: Given) => Result,
  ): ((given: Given) => Result | null) =>
    inFile((file, given: Given) => answer(file, offsetAt(file, given.position), given));

  connection.onInitialize(({ workspaceFolders, rootUri }) => {
    for (const uri of workspaceFolders?.map((folder) => folder.uri) ?? (rootUri ? [rootUri] : []))
      workspace.addFolder(uri);
    return { capabilities: CAPABILITIES, serverInfo: { name: 'munger', version } };
  });
  documents.onDidChangeContent(({ document }) => changed(document.uri, document.getText()));
  documents.onDidSave(({ document }) => changed(document.uri, document.getText()));
  documents.onDidClose(({ document: { uri } }) => {
    changed(uri);
    void connection.sendDiagnostics({ uri, diagnostics: [] });
  });
  connection.onCompletion(atOffset((file, offset) => assistant.completions(file, offset)));
  connection.onHover(atOffset((file, offset) => assistant.hover(file, offset)));
  connection.onSignatureHelp(atOffset((file, offset) => assistant.signature(file, offset)));
  connection.onDefinition(atOffset((file, offset) => definitionsAt(workspace, file, offset)));
  connection.onReferences(
    atOffset((file, offset, { context }) => referencesAt(workspace, file, offset, context?.includeDeclaration ?? true)),
  );
  connection.onDocumentHighlight(
    atOffset((file, offset) => {
      const mention = workspace.mentionAt(file, offset);
      const all = mention ? workspace.mentionsLike(mention, [file]) : [];
      return all.flatMap((each) => workspace.locationOf(each)).map(({ range }) => ({ range }));
    }),
  );
  connection.onPrepareRename(
    atOffset((file, offset) => workspace.locationOf(renamable(workspace, workspace.mentionAt(file, offset)))[0].range),
  );
  connection.onRenameRequest(
    atOffset((file, offset, { newName }) =>
      renaming(workspace, renamable(workspace, workspace.mentionAt(file, offset)), newName),
    ),
  );
  connection.onDocumentSymbol(inFile(symbolsOf));
  connection.onDocumentFormatting(inFile((file) => formatting(vm, file, outlines)));
  documents.listen(connection);
  connection.listen();
}
