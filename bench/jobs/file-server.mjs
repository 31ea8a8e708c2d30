// The plain way to serve files with node:http: one process, which reads the file for each request.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';

const [port, root] = process.argv.slice(2);

createServer((request, response) => {
  try {
    const bytes = readFileSync(join(root, join('/', request.url)));
    response.setHeader('Content-Type', 'text/html');
    response.end(bytes);
  } catch {
    response.writeHead(404).end();
  }
}).listen(Number(port), '127.0.0.1');
