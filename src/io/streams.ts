/**
 * The three standard streams and their stacks of redirections. When the interpreter owns the process, a redirection
 * really moves descriptor 0, 1 or 2, and the shadowed one waits as a close-on-exec copy. Embedded in a host, it leaves
 * the host's descriptors alone, and the stream keeps the descriptor that it was given.
 */
import { orFault } from '../os/addon';
import { close, descriptorCalls } from '../os/descriptors';
import { Input } from './input';
import { Output } from './output';

export type Standard = 0 | 1 | 2;

/** Copies are kept above the numbers that programs like to name. */
const LOWEST_COPY = 10;

interface Redirection {
  readonly which: Standard;
  readonly shadowed: Input | Output;
  /** Where the descriptor that it has replaced waits, or -1. */
  readonly saved: number;
  /** It is only for the body of a form, so a signal's handler goes around it. */
  isConfined: boolean;
  /** Closes and restores descriptors, after the stream has been flushed. */
  readonly undo: (() => void) | undefined;
  /**
   * What is to happen once it is closed, such as waiting for the process at its far end. One that has this may keep an
   * older redirection's pipe open: it is a copy, or a process that inherited the pipe.
   */
  readonly afterClose: (() => void)[] | undefined;
}

export class Streams {
  stdin: Input;
  stdout = new Output(1, 'stdout');
  stderr = new Output(2, 'stderr');
  /** Other output, which is flushed with stdout. */
  others: { flush(): void } | undefined = undefined;
  /** Of all three streams, oldest first. */
  private readonly redirections: Redirection[] = [];

  constructor(private readonly ownsProcess: boolean) {
    this.stdin = this.inputOn(0, 'stdin');
  }

  /** An input stream that flushes our output before it blocks. */
  inputOn(fd: number, name: string): Input {
    return new Input(fd, name, (blocks) => {
      if (!blocks) return this.stdout.settle();
      this.stdout.beforeWait?.(fd);
      this.flush();
    });
  }

  current(which: Standard): Input | Output {
    return which === 0 ? this.stdin : which === 1 ? this.stdout : this.stderr;
  }

  /** How many redirections of this stream are in force. */
  depth(which: Standard): number {
    return this.redirections.filter((redirection) => redirection.which === which).length;
  }

  depths(): number[] {
    return [this.depth(0), this.depth(1), this.depth(2)];
  }

  /** The descriptors of stdin and of the streams that its redirections hide, but for those that have given their end. */
  unfinishedInputs(): number[] {
    const hidden = this.redirections.flatMap(({ shadowed }, index) =>
      shadowed instanceof Input && !shadowed.isExhausted ? this.hiddenDescriptor(index) : [],
    );
    return this.stdin.isExhausted ? hidden : [this.stdin.fd, ...hidden];
  }

  confineNewest(): void {
    this.redirections[this.redirections.length - 1].isConfined = true;
  }

  /** Runs an action with stdout and stderr as they were before the first confined redirection of either. */
  outsideConfinement(action: () => void): void {
    const first = this.redirections.findIndex(({ which, isConfined }) => isConfined && which !== 0);
    if (first < 0) return action();
    const hiding = ([1, 2] as const).map((which) =>
      this.redirections.findIndex((each, at) => at >= first && each.which === which),
    );
    const depths = this.depths();
    try {
      for (const index of hiding) if (index >= 0) this.reveal(index);
      action();
    } finally {
      for (const which of [2, 1] as const) while (this.depth(which) > depths[which]) this.resume(which);
    }
  }

  /** Redirects onto the output stream that a redirection hides. */
  private reveal(index: number): void {
    const { which, shadowed } = this.redirections[index];
    if (shadowed.fd >= 0) return this.redirectToCopy(which, this.hiddenDescriptor(index), shadowed.name);
    const output = new Output(-1, shadowed.name);
    output.sink = (text) => {
      (shadowed as Output).write(text);
      (shadowed as Output).flush();
    };
    this.push(which, output);
  }

  private hiddenDescriptor(index: number): number {
    const { which, shadowed } = this.redirections[index];
    const mover = this.redirections.find((each, at) => at >= index && each.which === which && each.saved >= 0);
    return shadowed.fd === which && mover ? mover.saved : shadowed.fd;
  }

  flush(): void {
    try {
      this.others?.flush();
    } finally {
      this.stdout.flush();
    }
  }

  /** Writes to stderr at once, after whatever stdout holds. */
  warn(text: string): void {
    try {
      this.flush();
    } finally {
      this.stderr.write(text);
      this.stderr.flush();
    }
  }

  /** Redirects onto `fd`, which the stack now owns. `afterClose` runs when the redirection has been undone. */
  redirect(which: Standard, fd: number, name: string, afterClose?: () => void): void {
    let saved = -1;
    try {
      this.flush();
      if (this.ownsProcess) saved = orFault(descriptorCalls().dup(which, LOWEST_COPY), name);
    } catch (error) {
      close(fd);
      throw error;
    }
    if (this.ownsProcess) moveDescriptor(fd, which);
    const streamFd = this.ownsProcess ? which : fd;
    const undo = (): unknown => (this.ownsProcess ? moveDescriptor(saved, which) : close(fd));
    this.shadow(
      which,
      which === 0 ? this.inputOn(streamFd, name) : new Output(streamFd, name),
      saved,
      undo,
      afterClose,
    );
  }

  /** Redirects onto a copy of `fd`, which stays the caller's. */
  redirectToCopy(which: Standard, fd: number, name: string): void {
    this.redirect(which, orFault(descriptorCalls().dup(fd, LOWEST_COPY), name), name, () => {});
  }

  /** Sends one output stream where the other goes. */
  merge(which: 1 | 2, into: 1 | 2): void {
    const target = this.current(into);
    if (target.fd < 0) this.push(which, target);
    else this.redirectToCopy(which, target.fd, target.name);
  }

  /** Makes a stream current without touching any descriptor. */
  push(which: Standard, stream: Input | Output): void {
    this.stdout.flush();
    this.shadow(which, stream);
  }

  /** Undoes the newest redirection of a stream, even if flushing it fails. False if there is none. */
  resume(which: Standard): boolean {
    const index = this.redirections.findLastIndex((redirection) => redirection.which === which);
    if (index < 0) return false;
    const { shadowed, undo, afterClose } = this.redirections.splice(index, 1)[0];
    const stream = this.current(which);
    try {
      if (which === 2) this.flush();
      if (stream !== shadowed && stream !== (which === 1 ? this.stderr : this.stdout)) stream.finish();
    } finally {
      this.install(which, shadowed);
      undo?.();
      if (afterClose) this.whenClosed(which, index, afterClose);
    }
    return true;
  }

  /** Undoes redirections down to the given depths, and finishes the output unless it `goesOn`. The first failure is thrown when all is done. */
  resumeAll(depths: readonly number[] = [0, 0, 0], goesOn = false): void {
    const failures: unknown[] = [];
    const attempt = (step: () => unknown): void => {
      try {
        step();
      } catch (error) {
        failures.push(error);
      }
    };
    for (const { which } of this.redirections.toReversed())
      if (this.depth(which) > depths[which]) attempt(() => this.resume(which));
    attempt(() => this.others?.flush());
    for (const output of [this.stdout, this.stderr]) attempt(() => (goesOn ? output.flush() : output.finish()));
    if (failures.length > 0) throw failures[0];
  }

  /** Waiting for a process now would be for ever, if a redirection from `index` on still has its input open. */
  private whenClosed(which: Standard, index: number, steps: readonly (() => void)[]): void {
    const holder = this.redirections
      .slice(index)
      .find((newer) => newer.afterClose && (newer.which !== 0 || which === 2));
    if (holder && which !== 0) holder.afterClose!.push(...steps);
    else for (const step of steps) step();
  }

  private shadow(
    which: Standard,
    stream: Input | Output,
    saved = -1,
    undo?: () => void,
    afterClose?: () => void,
  ): void {
    this.redirections.push({
      which,
      shadowed: this.current(which),
      saved,
      isConfined: false,
      undo,
      afterClose: afterClose && [afterClose],
    });
    this.install(which, stream);
  }

  private install(which: Standard, stream: Input | Output): void {
    if (which === 0) this.stdin = stream as Input;
    else if (which === 1) this.stdout = stream as Output;
    else this.stderr = stream as Output;
  }
}

function moveDescriptor(from: number, to: number): void {
  descriptorCalls().dup2(from, to);
  close(from);
}
