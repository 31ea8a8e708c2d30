// What notes.munger does to read a note, with node:http and better-sqlite3.
import Database from 'better-sqlite3';
import { createServer } from 'node:http';

const [port, file] = process.argv.slice(2);
const select = new Database(file).prepare('SELECT id, text FROM note WHERE id = ?');

createServer((request, response) => {
  const [, id] = /^\/notes\/(\d+)$/.exec(request.url) ?? [];
  const note = id && select.get(Number(id));
  if (!note) return void response.writeHead(404).end();
  response.setHeader('Content-Type', 'application/json');
  response.end(JSON.stringify(note));
}).listen(Number(port), '127.0.0.1');
