// Starts a server on a free loopback port, and stops it when the test ends.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { onTestFinished } from 'vitest';
import { ENV, LIB, MUNGER } from './support';

export const startDaemon = (name: string, args: string[] = [], cwd?: string) =>
  startServer([MUNGER, `${LIB}/${name}.munger`, '-p', '0', ...args], cwd);

/** The value for the option "ready", with which a server announces its port as the examples do. */
export const READY = '(curry warn "listening on loopback port ")';

/** `whenDone` is for a server that several tests share. */
export async function startServer([command, ...args]: string[], cwd?: string, whenDone = onTestFinished) {
  const child = spawn(command, args, { cwd, env: ENV });
  const exited = once(child, 'exit').then(([status]) => status);
  const stop = () => (child.kill(), exited);
  whenDone(async () => void (await stop()));
  let [stdout, stderr] = ['', ''];
  child.stdout.on('data', (text) => (stdout += text));
  const port = await new Promise<number>((resolve, reject) => {
    child.stderr.on('data', (text) => {
      const announced = /listening on \S+ port (\d+)\n/.exec((stderr += text));
      if (announced) resolve(Number(announced[1]));
    });
    void exited.then(() => reject(new Error(stderr)));
  });
  const complaints = () => stderr.replace(/.*listening on .*\n/, '');
  return { child, port, stop, pid: child.pid, stdout: () => stdout, stderr: () => stderr, complaints };
}

export const childrenOf = (pid: number) =>
  readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean).map(Number);

/** A raw connection. `closed` gives all that it received. */
export function dial(port: number, text = '') {
  const socket = connect(port, '127.0.0.1').setEncoding('latin1');
  let received = '';
  socket.on('data', (piece) => (received += piece)).on('error', () => {});
  socket.write(text, 'latin1');
  const closed = new Promise<string>((resolve) => socket.on('close', () => resolve(received)));
  return { socket, closed, received: () => received, next: async () => (await once(socket, 'data'))[0] };
}

/** A shell line that starts a server with -d, setting $port and $pid, and has it stopped when the shell exits. */
export const inBackground = (name: string, args = '') => `
  munger "$LIB/${name}.munger" -d -p 0 ${args} 2>announced; echo "started $?"
  port=$(grep -o '[0-9]*$' announced)
  pid=$(ss -Hltnp "sport = :$port" | grep -oP 'pid=\\K[0-9]+' | head -1)
  trap 'kill $pid' EXIT`;
