// Drives programs in a real terminal, and reads its screen.
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, onTestFinished } from 'vitest';
import { ENV, scratch } from '../support';
import { lacks } from '../tools.mjs';

export const describeInTerminal = describe.skipIf(lacks('tmux'));

/** A terminal with a plain interactive shell in it, which has been given the command. Its folder is also its home. */
export function openTerminal(command, { files = {}, cwd = scratch(files), columns = 60, rows = 12, env = {} } = {}) {
  const socket = join(scratch(), 'socket');
  const options = {
    cwd,
    env: { ...ENV, HOME: cwd, LC_ALL: 'C.UTF-8', SHELL: '/bin/sh', PS1: '$ ', ...env },
    encoding: 'utf8',
  };
  const tmux = (...args) => execFileSync('tmux', ['-S', socket, '-f', '/dev/null', ...args], options);
  tmux('new', '-d', '-x', `${columns}`, '-y', `${rows}`, 'timeout --foreground -s KILL 60 sh -i');
  onTestFinished(() => void spawnSync('tmux', ['-S', socket, 'kill-server']));
  const screen = (...flags) => tmux('capture-pane', '-p', ...flags).replace(/ +$/gm, '');
  const terminal = {
    cwd,
    tmux,
    screen,
    keys: (...keys) => void tmux('send-keys', ...keys),
    type: (text) => void tmux('send-keys', '-l', '--', text),
    enter(text) {
      terminal.type(text);
      terminal.keys('Enter');
    },
    paste: (text) => void tmux('set-buffer', text, ';', 'paste-buffer', '-p'),
    resize: (width, height) => void tmux('resize-window', '-x', `${width}`, '-y', `${height}`),
    state: (name) => tmux('display', '-p', `#{${name}}`).trim(),
    shows: (pattern, ...flags) =>
      expect.poll(() => screen(...flags), { timeout: 10_000, interval: 40 }).toMatch(pattern),
  };
  return terminal.shows('$').then(() => {
    terminal.enter(`clear; ${command}`);
    return terminal;
  });
}
