// The plain way to serve files with node:http: one process, which reads the file for each request.
import { readFile } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';

const [port, root] = process.argv.slice(2);

createServer((request, response) => {
  readFile(join(root, join('/', request.url)), (error, bytes) => {
    response.statusCode = error ? 404 : 200;
    response.setHeader('Content-Type', 'text/html');
    response.end(bytes);
  });
}).listen(Number(port), '127.0.0.1');
