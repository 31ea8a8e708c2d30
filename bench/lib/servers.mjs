// Runs a server on a free loopback port for as long as a measurement takes, and loads it with wrk.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { ENVIRONMENT } from './process.mjs';

export const LOOPBACK = '127.0.0.1';
const START_ATTEMPTS = 200;

async function freePort() {
  const probe = createServer().listen(0, LOOPBACK);
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

async function isListening(port) {
  const socket = connect(port, LOOPBACK);
  try {
    await once(socket, 'connect');
    return true;
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}

/** Starts the command `argvFor(port)`, and gives what `use({ port, residentMb })` gives. It must not fork. */
export async function withServer(argvFor, use) {
  const port = await freePort();
  const [command, ...args] = argvFor(port);
  const server = spawn(command, args, { env: ENVIRONMENT, stdio: ['ignore', 'ignore', 'pipe'] });
  await once(server, 'spawn');
  const closed = once(server, 'close');
  let stderr = '';
  server.stderr.on('data', (text) => (stderr += text));
  const residentMb = () => (/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, 'utf8'))[1] * 1024) / 1e6;
  try {
    for (let attempt = 0; !(await isListening(port)); attempt++) {
      if (server.exitCode !== null || attempt === START_ATTEMPTS)
        throw new Error(`${command} did not start\n${stderr}`);
      await sleep(50);
    }
    return await use({ port, residentMb });
  } finally {
    server.kill('SIGKILL');
    await closed;
  }
}

/** Gives what `use()` gives while that many connections are open and silent. */
export async function withIdleConnections(port, count, use) {
  const sockets = [];
  try {
    while (sockets.length < count) {
      sockets.push(connect(port, LOOPBACK).on('error', () => {}));
      await once(sockets.at(-1), 'connect');
    }
    return await use();
  } finally {
    for (const socket of sockets) socket.resetAndDestroy();
  }
}

/** One run of wrk. The errors are those of sockets, and answers with a status of 400 or more. */
export function load(url, { connections, seconds, script }) {
  const args = ['-t1', `-c${connections}`, `-d${seconds}s`, ...(script ? ['-s', script] : []), url];
  const report = execFileSync('wrk', args, { encoding: 'utf8' });
  const failures = report.match(/(?<=(connect|read|write|timeout|responses:) )\d+/g) ?? [];
  return {
    requests: Number(/(\d+) requests in/.exec(report)[1]),
    rate: Number(/Requests\/sec:\s*([\d.]+)/.exec(report)[1]),
    errors: failures.reduce((sum, count) => sum + Number(count), 0),
  };
}
