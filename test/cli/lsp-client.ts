// A client for `munger --lsp`. Text is JavaScript's here, and a § in a document marks a position.
import { spawn } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { onTestFinished } from 'vitest';
import { ENV, MUNGER, scratch } from '../support';

export async function startLanguageServer(files = {}) {
  const cwd = scratch(files);
  const child = spawn(MUNGER, ['--lsp'], { cwd, env: ENV, stdio: ['pipe', 'pipe', 'inherit'] });
  child.stdin.on('error', () => {});
  const connection = createMessageConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  onTestFinished(() => (connection.dispose(), void child.kill()));
  const [waiting, versions, logged] = [new Map(), new Map(), []];
  connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) =>
    waiting.get(uri)?.(diagnostics),
  );
  connection.onNotification('window/logMessage', ({ message }) => logged.push(message));
  connection.listen();
  const uriOf = (name) => pathToFileURL(`${cwd}/${name}`).href;
  await connection.sendRequest('initialize', { processId: null, rootUri: uriOf(''), capabilities: {} });
  const nextDiagnostics = (name) => new Promise((resolve) => waiting.set(uriOf(name), resolve));

  // The server may be ended while the last of these is on its way.
  const notify = (method, content) => void connection.sendNotification(method, content).catch(() => {});

  /** Gives the document's diagnostics. */
  function write(marked, name = 'main.munger') {
    const [uri, text] = [uriOf(name), marked.replace('§', '')];
    const version = versions.set(uri, (versions.get(uri) ?? 0) + 1).get(uri);
    if (version === 1)
      notify('textDocument/didOpen', {
        textDocument: { uri, text, version, languageId: 'munger' },
      });
    else
      notify('textDocument/didChange', {
        textDocument: { uri, version },
        contentChanges: [{ text }],
      });
    return nextDiagnostics(name);
  }

  function ask(method, marked, more = {}, name = 'main.munger') {
    void write(marked, name);
    const lines = marked.split('§')[0].split(/\r\n?|\n/);
    const position = { line: lines.length - 1, character: lines.at(-1).length };
    return connection.sendRequest(`textDocument/${method}`, { textDocument: { uri: uriOf(name) }, position, ...more });
  }
  return { cwd, child, connection, write, ask, nextDiagnostics, logged };
}
