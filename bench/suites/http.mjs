// httpd.munger with its defaults, under wrk on loopback. Each rival is one process too.
import { truncateSync, writeFileSync, mkdirSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { atMost } from '../lib/checks.mjs';
import { dataPath } from '../lib/data.mjs';
import { median } from '../lib/measure.mjs';
import { example, jobFile } from '../lib/programs.mjs';
import { formatTable } from '../lib/report.mjs';
import { load, LOOPBACK, withServer } from '../lib/servers.mjs';

const LOAD = { connections: 64, seconds: 3 };
const PAGE = 'Sixteen bytes.\r\n'.repeat(256);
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
const nodeHttp = (port) => [process.execPath, jobFile('file-server.mjs'), port, root()];
const SERVERS = { munger: httpd, 'node:http': nodeHttp, nginx };

/** Checks the page, warms the server up, and gives a function that does a run. */
async function prepare(port) {
  const url = `http://${LOOPBACK}:${port}/page.html`;
  if ((await (await fetch(url)).text()) !== PAGE) throw new Error(`${url} is not the page`);
  load(url, { ...LOAD, seconds: 1 });
  return () => load(url, LOAD);
}

/** The servers take turns, so that a slow spell on the machine falls on all of them. */
async function requestRates({ runs }) {
  const rates = Object.fromEntries(Object.keys(SERVERS).map((name) => [name, []]));
  let errors = 0;
  for (let round = 0; round < runs; round++) {
    for (const [name, server] of Object.entries(SERVERS)) {
      const run = await withServer(server, async ({ port }) => (await prepare(port))());
      rates[name].push(run.rate);
      errors += run.errors;
    }
  }
  return { ...Object.fromEntries(Object.entries(rates).map(([name, each]) => [name, median(each)])), errors };
}

const memory = (samples) => ({ 'first MB': samples[0], 'peak MB': Math.max(...samples), 'last MB': samples.at(-1) });

async function manyRequests({ port, residentMb }) {
  const run = await prepare(port);
  // The heap takes a run to grow to its working size.
  run();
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

const growth = ({ name, figures }) =>
  atMost(`${name}: MB of growth`, figures['peak MB'] - figures['first MB'], FLAT_MB);

export default {
  title: 'requests a second for a 4 KB file over 64 connections, and memory',
  jobs: [
    { name: 'request_rate', figures: requestRates },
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
  checks: ([rates, many, slow]) => [
    atMost("node:http's rate over Munger's", rates.figures['node:http'] / rates.figures.munger, 1),
    atMost('errors', rates.figures.errors + many.figures.errors, 0),
    growth(many),
    growth(slow),
  ],
};
