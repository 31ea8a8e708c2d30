/** The program's use of the screen and the keyboard. */
import type { Input } from '../../../io/input';
import { describeFailure } from '../../../os/addon';
import { ERRNO, FILE } from '../../../os/constants';
import { close, open } from '../../../os/descriptors';
import { FOREVER } from '../../../os/waiting';
import { wrongArgument } from '../../../runtime/errors';
import type { Interpreter } from '../../../runtime/interpreter';
import { type Feature, terminal } from '../../../terminal/terminal';
import { lengthWithoutEnding } from '../../../text/fields';
import { printable } from '../../../text/width';
import type { Value } from '../../../values/values';
import { OpenBuffers } from '../../text/buffers/open-buffers';

const RESIZED = -2;
export const WIDEST_TAB = 1000;
const FARTHEST = 65535;

export class Keyboard {
  readonly pushedBack: number[] = [];
}

/** An embedded interpreter leaves the host's terminal as it is. */
export function isOwnTerminal(vm: Interpreter, stream: { readonly isTerminal: boolean }): boolean {
  return stream.isTerminal && vm.host.ownsProcess;
}

function byteOrFailure(stdin: Input): Value {
  const byte = stdin.readByte();
  return byte < 0 ? (stdin.failure ?? byte) : byte;
}

/** Between keys the terminal stays quiet, so that what is typed early does not echo over the screen. */
export function getchar(vm: Interpreter): Value {
  const { stdin } = vm.streams;
  const { pushedBack } = vm.state(Keyboard);
  if (pushedBack.length > 0) return pushedBack.pop()!;
  if (!isOwnTerminal(vm, stdin)) return byteOrFailure(stdin);
  terminal.setMode(stdin.fd, 'raw');
  try {
    return terminal.waitForKey(stdin, FOREVER) === 'resized' ? RESIZED : byteOrFailure(stdin);
  } finally {
    terminal.setMode(stdin.fd, 'quiet');
  }
}

export function control({ streams: { stdout } }: Interpreter, sequence: string): Value {
  if (stdout.isTerminal) stdout.writeControl(sequence);
  return 1;
}

export function position(row: number, column: number): string {
  terminal.addressed = true;
  return `\x1b[${Math.min(row, FARTHEST) + 1};${Math.min(column, FARTHEST) + 1}H`;
}

export function feature(vm: Interpreter, name: Feature, on: boolean): Value {
  if (vm.host.ownsProcess) terminal.setFeature(vm.streams.stdout, name, on);
  return 1;
}

export function tabStop(position: number, width: number): number {
  if (width < 1 || width > WIDEST_TAB) throw wrongArgument(position, `a tab width from 1 to ${WIDEST_TAB}`, width);
  return width;
}

export function drawBuffer(vm: Interpreter, first: number, left: number, tabs: number): Value {
  const buffer = first === 0 ? undefined : vm.state(OpenBuffers).active;
  const { rows, columns } = terminal.size();
  let screen = '';
  for (let row = 0; row < rows - 1; row++) {
    const line = buffer && first + row <= buffer.length ? buffer.get(first + row) : undefined;
    const text = line === undefined ? '~' : printable(line.slice(0, lengthWithoutEnding(line)), left, columns, tabs);
    screen += `${position(row, 0)}\x1b[K${text}`;
  }
  return control(vm, screen);
}

/** Runs a call on the controlling terminal, whatever the streams are redirected to. 0 if there is none. */
export function onControllingTerminal(call: (fd: number) => number): Value {
  const fd = open('/dev/tty', FILE.O_RDWR);
  if (fd < 0) return fd === -ERRNO.ENXIO || fd === -ERRNO.ENOENT ? 0 : describeFailure(fd);
  const result = call(fd);
  close(fd);
  return result < 0 ? describeFailure(result) : result;
}
