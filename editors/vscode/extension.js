// Starts `munger --lsp` for the files of Munger that are open.
const { workspace } = require('vscode');
const { LanguageClient } = require('vscode-languageclient/node');

let client;

exports.activate = () => {
  const server = { command: workspace.getConfiguration('munger').get('command'), args: ['--lsp'] };
  client = new LanguageClient('munger', 'Munger', server, { documentSelector: [{ language: 'munger' }] });
  return client.start();
};

exports.deactivate = () => client?.stop();
