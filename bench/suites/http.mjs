// The example servers with their defaults, under wrk on loopback, and the client. Each rival is one process too.
import Database from 'better-sqlite3';
import { execFileSync } from 'node:child_process';
import { truncateSync, writeFileSync, mkdirSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { atLeast, atMost } from '../lib/checks.mjs';
import { dataPath } from '../lib/data.mjs';
import { median } from '../lib/measure.mjs';
import { ENVIRONMENT } from '../lib/process.mjs';
import { example, jobFile, munger } from '../lib/programs.mjs';
import { formatTable } from '../lib/report.mjs';
import { load, LOOPBACK, withIdleConnections, withServer } from '../lib/servers.mjs';

const LOAD = { connections: 64, seconds: 3 };
const PAGE = 'Sixteen bytes.\r\n'.repeat(256);
const NOTE = { id: 1, text: 'Buy tea, and a pot to make it in' };
const IDLE = 3000;
const MANY_REQUESTS = 1_000_000;
const MOST_RUNS = 100;
const LARGE_BYTES = 1_000_000_000;
const SLOW_CLIENT = { bytesPerPause: 10_000_000, pauseMs: 50 };
/** The heap of a JavaScript process breathes by about this much. */
const FLAT_MB = 32;

function root() {
  const folder = dataPath('www');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'page.html'), PAGE);
  return folder;
}

function nginx(port) {
  const temporaryPaths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((use) => `${use}_temp_path nginx;`);
  writeFileSync(
    dataPath('nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; events {}
     http { access_log off; ${temporaryPaths.join(' ')} server { listen ${LOOPBACK}:${port}; root "${root()}"; } }`,
  );
  return ['/usr/sbin/nginx', '-e', 'stderr', '-p', dataPath(''), '-c', 'nginx.conf'];
}

const httpd = (port) => example('httpd', '-p', port, root()).argv;
const inNode = (file, ...args) => [process.execPath, jobFile(file), ...args];

function notesFile() {
  const file = dataPath('notes.db');
  const database = new Database(file);
  database.exec(`PRAGMA journal_mode = WAL; CREATE TABLE IF NOT EXISTS note (id INTEGER PRIMARY KEY, text TEXT NOT NULL);
    INSERT OR REPLACE INTO note VALUES (${NOTE.id}, '${NOTE.text}')`);
  database.close();
  return file;
}

const FILES = {
  path: '/page.html',
  body: PAGE,
  servers: { munger: httpd, node: (port) => inNode('file-server.mjs', port, root()), nginx },
  hasIdleRun: true,
};
const NOTES = {
  path: `/notes/${NOTE.id}`,
  body: JSON.stringify(NOTE),
  servers: {
    munger: (port) => example('notes', '-p', port, notesFile()).argv,
    node: (port) => inNode('notes-server.mjs', port, notesFile()),
  },
  hasIdleRun: true,
};
const ECHO = {
  path: '/',
  script: jobFile('echo.lua'),
  servers: { munger: (port) => munger('echo_lines', port).argv, node: (port) => inNode('echo-server.mjs', port) },
};

/** Checks the answer, warms the server up, and gives a function that does a run. */
async function prepare(port, { path, body, script }) {
  const url = `http://${LOOPBACK}:${port}${path}`;
  if (body && (await (await fetch(url)).text()) !== body) throw new Error(`${url} has the wrong body`);
  const run = () => load(url, { ...LOAD, script });
  run();
  return run;
}

const medians = (samples) => Object.fromEntries(Object.entries(samples).map(([name, each]) => [name, median(each)]));

/** The servers take turns, so that a slow spell on the machine falls on all of them. */
async function requestRates(service, { runs }) {
  const rates = {};
  let errors = 0;
  const note = (name, run) => {
    (rates[name] ??= []).push(run.rate);
    errors += run.errors;
  };
  for (let round = 0; round < runs; round++) {
    for (const [name, server] of Object.entries(service.servers)) {
      await withServer(server, async ({ port }) => {
        const run = await prepare(port, service);
        note(name, run());
        if (name === 'munger' && service.hasIdleRun) note('munger, idle', await withIdleConnections(port, IDLE, run));
      });
    }
  }
  return { ...medians(rates), errors };
}

function clientTimes(port, { runs }) {
  const url = `http://${LOOPBACK}:${port}${FILES.path}`;
  const clients = { 'munger ms': munger('get_page', url).argv, 'node ms': inNode('get-page.mjs', url) };
  const times = {};
  for (let round = 0; round < runs; round++) {
    for (const [name, [command, ...args]] of Object.entries(clients)) {
      const start = performance.now();
      const total = Number(execFileSync(command, args, { env: ENVIRONMENT }));
      (times[name] ??= []).push(performance.now() - start);
      if (total !== 1000 * PAGE.length) throw new Error(`${command} got ${total} bytes`);
    }
  }
  return medians(times);
}

const memory = (samples) => ({ 'first MB': samples[0], 'peak MB': Math.max(...samples), 'last MB': samples.at(-1) });

async function manyRequests({ port, residentMb }) {
  const run = await prepare(port, FILES);
  const samples = [residentMb()];
  const total = { requests: 0, errors: 0 };
  while (total.requests < MANY_REQUESTS) {
    if (samples.length > MOST_RUNS) throw new Error(`only ${total.requests} requests in ${MOST_RUNS} runs`);
    const { requests, errors } = run();
    total.requests += requests;
    total.errors += errors;
    samples.push(residentMb());
  }
  return { ...total, ...memory(samples) };
}

async function slowDownload({ port, residentMb }) {
  const file = join(root(), 'large');
  writeFileSync(file, '');
  truncateSync(file, LARGE_BYTES);
  const samples = [residentMb()];
  const socket = connect(port, LOOPBACK).setTimeout(10_000, () => socket.destroy(new Error('the download stalled')));
  socket.write('GET /large HTTP/1.0\r\n\r\n');
  let received = 0;
  try {
    for await (const piece of socket) {
      received += piece.length;
      if (received < samples.length * SLOW_CLIENT.bytesPerPause) continue;
      await sleep(SLOW_CLIENT.pauseMs);
      samples.push(residentMb());
    }
  } finally {
    rmSync(file);
  }
  if (received < LARGE_BYTES) throw new Error(`the download ended after ${received} bytes`);
  return memory(samples);
}

const ratio = ({ figures }, ours, theirs) => figures[ours] / figures[theirs];

const growth = ({ name, figures }) =>
  atMost(`${name}: MB of growth`, figures['peak MB'] - figures['first MB'], FLAT_MB);

export default {
  title: 'answers a second over 64 connections, the time of 1,000 requests, and memory',
  jobs: [
    { name: 'httpd', figures: (settings) => requestRates(FILES, settings) },
    { name: 'notes', figures: (settings) => requestRates(NOTES, settings) },
    { name: 'echo_lines', figures: (settings) => requestRates(ECHO, settings) },
    { name: 'http_get', figures: (settings) => withServer(nginx, ({ port }) => clientTimes(port, settings)) },
    { name: 'million_requests', figures: () => withServer(httpd, manyRequests) },
    { name: 'slow_download', figures: () => withServer(httpd, slowDownload) },
  ],
  measure: async (job, settings) => ({ name: job.name, figures: await job.figures(settings) }),
  format: (results) =>
    formatTable(
      ['job', 'figure', 'value'],
      results.flatMap(({ name, figures }) =>
        Object.entries(figures).map(([figure, value]) => [name, figure, value.toFixed(0)]),
      ),
    ),
  checks: ([files, notes, echo, client, many, slow]) => [
    atLeast('httpd over node:http', ratio(files, 'munger', 'node'), 1.5),
    atLeast('notes over node:http', ratio(notes, 'munger', 'node'), 1.3),
    ...[files, notes].map((job) =>
      atLeast(`${job.name} with ${IDLE} idle connections`, ratio(job, 'munger, idle', 'munger'), 0.9),
    ),
    atLeast('tcp_serve over node:net', ratio(echo, 'munger', 'node'), 1),
    atMost("http_get's time over fetch's", ratio(client, 'munger ms', 'node ms'), 1.5),
    atMost(
      'errors',
      [files, notes, echo, many].reduce((sum, { figures }) => sum + figures.errors, 0),
      0,
    ),
    growth(many),
    growth(slow),
  ],
};
