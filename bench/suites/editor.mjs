// How soon the language server answers, each time just after a change to a file of 2,000 lines.
import { spawn } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { exampleFile, MUNGER } from '../lib/build.mjs';
import { atMost } from '../lib/checks.mjs';
import { median } from '../lib/measure.mjs';
import { formatTable } from '../lib/report.mjs';

const LINES = 2000;
const CHANGES = 21;
const uri = 'untitled:long';

/** The shell and the XML parser, as one file. */
function longFile() {
  const folder = dirname(exampleFile('mush'));
  const names = readdirSync(folder).filter((name) => /^(mush|xml)/.test(name));
  const whole = names.map((name) => readFileSync(`${folder}/${name}`, 'utf8')).join('');
  const lines = whole.replace(/^\((require|export)[^)]*\)/gm, '').split('\n');
  const end = lines.findIndex((line, index) => index >= LINES && line.startsWith('('));
  return ['(println (parse_line "é"))', ...lines.slice(0, end)].join('\n');
}

async function measure({ name, method }) {
  const child = spawn(MUNGER, ['--lsp'], { timeout: 60_000, stdio: ['pipe', 'pipe', 'inherit'] });
  const server = createMessageConnection(new StreamMessageReader(child.stdout), new StreamMessageWriter(child.stdin));
  const nextDiagnostics = () =>
    new Promise((resolve) => server.onNotification('textDocument/publishDiagnostics', resolve));
  server.listen();
  await server.sendRequest('initialize', { processId: null, rootUri: null, capabilities: {} });
  const text = longFile();
  const times = [];
  for (let version = 0; version <= CHANGES; version++) {
    const [checked, start] = [nextDiagnostics(), performance.now()];
    const change = { textDocument: { uri, version }, contentChanges: [{ text: `${text}\n; ${version}` }] };
    if (version > 0) await server.sendNotification('textDocument/didChange', change);
    else
      await server.sendNotification('textDocument/didOpen', {
        textDocument: { uri, version, text, languageId: 'munger' },
      });
    const asked = { textDocument: { uri }, position: { line: 0, character: 11 }, newName: 'other', context: {} };
    await (method ? server.sendRequest(`textDocument/${method}`, asked) : checked);
    times.push(performance.now() - start);
    await checked;
  }
  server.dispose();
  child.kill();
  return { name, first: times[0], usual: median(times.slice(1)) };
}

const METHODS = 'completion hover signatureHelp definition references rename documentSymbol formatting'.split(' ');

export default {
  title: 'milliseconds until the language server answers',
  jobs: [{ name: 'diagnostics' }, ...METHODS.map((method) => ({ name: method, method }))],
  measure,
  format: (results) =>
    formatTable(
      ['answer', 'on opening', 'after a change'],
      results.map(({ name, first, usual }) => [name, first.toFixed(0), usual.toFixed(0)]),
    ),
  checks: (results) => [
    atMost('the slowest answer after a change', Math.max(...results.map(({ usual }) => usual)), 100),
  ],
};
