/** `--lsp`: a language server on stdin and stdout. It runs none of the program, not even its macros. */
import {
  createConnection,
  type ServerCapabilities,
  type TextDocumentPositionParams,
  TextDocuments,
  TextDocumentSyncKind,
  type TextEdit,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { version } from '../../../package.json';
import { fromBytes, tuneForShortAnswers } from '../../os/process';
import { Interpreter } from '../../runtime/interpreter';
import { formatSource } from '../format/command';
import { Outline, Outlines } from '../outline';
import { Assistant } from './assistance';
import { type Check, Checker } from './checker';
import { definitionsAt, referencesAt, renamable, renaming, symbolsOf } from './navigation';
import { offsetAt, rangeIn } from './positions';
import { Workspace } from './workspace';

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

function formatting(vm: Interpreter, file: Outline, outlines: Outlines): TextEdit[] {
  const { text } = file.source;
  const laidOut = file.errors.length > 0 ? text : formatSource(vm, file.source, outlines);
  return laidOut === text
    ? []
    : [{ range: rangeIn(file, { start: 0, end: text.length }), newText: fromBytes(laidOut) }];
}

export function serveEditor(vm: Interpreter, check: Check): void {
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  const workspace = new Workspace();
  const { outlines } = workspace;
  const assistant = new Assistant(vm, workspace);
  tuneForShortAnswers();
  const unchecked = new Set<string>();
  const checker = new Checker(check);
  let isChecking = false;

  /** The changes that come during a check are taken together. */
  async function checkAll(): Promise<void> {
    isChecking = true;
    for (const uri of unchecked) {
      unchecked.delete(uri);
      const version = documents.get(uri)?.version;
      if (version === undefined) continue;
      const outcome = await checker.carryOut({
        uri,
        documents: documents.all().map((each) => [each.uri, each.getText()]),
      });
      if (typeof outcome === 'string') connection.console.error(`${uri} could not be checked: ${outcome}`);
      if (documents.get(uri)?.version === version)
        void connection.sendDiagnostics({ uri, version, diagnostics: typeof outcome === 'string' ? [] : outcome });
    }
    isChecking = false;
  }

  /** The other documents may require the one that has changed. */
  function changed(uri: string, text?: string): void {
    workspace.update(uri, text);
    const others = documents.all().filter((each) => each.getText().includes('require'));
    unchecked.add(uri);
    for (const other of others) unchecked.add(other.uri);
    if (!isChecking) void checkAll();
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
