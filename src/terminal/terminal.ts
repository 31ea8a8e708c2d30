/** The state of the terminal, which belongs to the process. Whatever is changed here is undone on every way out. */
import type { Input } from '../io/input';
import type { Output } from '../io/output';
import { SIGNALS } from '../os/constants';
import { isTerminal } from '../os/descriptors';
import { processCalls } from '../os/process';
import { handleSignal, signalHandling } from '../os/signals';
import { terminalCalls } from '../os/terminal';
import { FOREVER, now, POLL, waitOnce } from '../os/waiting';

/** Raw has no echo, line editing or signals. Quiet is raw with signals. */
const MODES = ['normal', 'raw', 'quiet'] as const;
const GUARDED = ['SIGTERM', 'SIGHUP', 'SIGINT', 'SIGQUIT', 'SIGTSTP'] as const;
const FEATURES = {
  styled: ['', '\x1b[0m'],
  cursorHidden: ['\x1b[?25l', '\x1b[?25h'],
  bracketedPaste: ['\x1b[?2004h', '\x1b[?2004l'],
  alternateScreen: ['\x1b[?1049h', '\x1b[?1049l'],
};

export type Feature = keyof typeof FEATURES;

class Terminal {
  /** The program has put the cursor somewhere, so it is drawing on the whole screen. */
  addressed = false;
  private touched = false;
  private resized = false;
  private readonly features = new Set<Feature>();

  setMode(fd: number, mode: (typeof MODES)[number]): void {
    if (mode === 'normal' && !this.touched) return;
    terminalCalls().terminal_mode(fd, MODES.indexOf(mode));
    this.guard();
  }

  /** Gives back line editing and echo, for a child process or a plain read. */
  leaveModes(): void {
    this.setMode(-1, 'normal');
  }

  setFeature(output: Output, feature: Feature, on: boolean): void {
    if (!isTerminal(output.fd)) return;
    output.writeControl(FEATURES[feature][on ? 0 : 1]);
    if (on === this.features.has(feature)) return;
    if (on) this.features.add(feature);
    else this.features.delete(feature);
    if (feature !== 'styled') output.flush();
    const sequence = (side: number): string => [...this.features].map((each) => FEATURES[each][side]).join('');
    terminalCalls().terminal_features(output.fd, sequence(0), sequence(1));
    this.guard();
  }

  /** Without a terminal, what the environment says, or 24 by 80. */
  size(): { rows: number; columns: number } {
    const { terminal_size: sizeOf } = terminalCalls();
    const stated = (name: string, usual: number): number =>
      Math.max(0, Number(processCalls().getenv(name)) | 0) || usual;
    const [rows, columns] = sizeOf(1) ?? sizeOf(2) ?? sizeOf(0) ?? [stated('LINES', 24), stated('COLUMNS', 80)];
    return { rows, columns };
  }

  waitForKey(input: Input, milliseconds: number): 'ready' | 'timeout' | 'resized' {
    for (const deadline = now() + milliseconds; ;) {
      if (input.buffered > 0 || input.ready(0)) return 'ready';
      if (this.resized && milliseconds === FOREVER) {
        this.resized = false;
        return 'resized';
      }
      const left = milliseconds === FOREVER ? FOREVER : Math.max(0, deadline - now());
      if (left === 0) return 'timeout';
      waitOnce([[input.fd, POLL.IN]], left);
    }
  }

  /** Stops with the terminal as it was found, until the process is continued. */
  suspend(): void {
    terminalCalls().terminal_suffer(SIGNALS.SIGSTOP);
  }

  restore(): void {
    if (!this.touched) return;
    terminalCalls().terminal_restore();
    this.features.clear();
    this.addressed = false;
  }

  private guard(): void {
    if (this.touched) return;
    this.touched = true;
    // The addon's idea of the default has just changed.
    for (const name of GUARDED) if (signalHandling(SIGNALS[name]) === 'default') handleSignal(SIGNALS[name], 'default');
    const earlier = signalHandling(SIGNALS.SIGWINCH);
    handleSignal(SIGNALS.SIGWINCH, () => {
      this.resized = true;
      if (typeof earlier === 'function') earlier();
    });
  }
}

export const terminal = new Terminal();
