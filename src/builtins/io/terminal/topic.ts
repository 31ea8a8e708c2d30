/** The screen and the keyboard. Without a terminal on stdout, what would only draw does nothing. */
import { isTerminal } from '../../../os/descriptors';
import { terminalCalls } from '../../../os/terminal';
import { needOwnProcess } from '../../../runtime/children';
import { builtin, type Builtin, type Topic } from '../../../runtime/declare';
import { wrongArgument } from '../../../runtime/errors';
import { BY_TEXT } from '../../../runtime/failures';
import { processId } from '../../../runtime/system-results';
import { Effect } from '../../../runtime/traits';
import { terminal } from '../../../terminal/terminal';
import { printable } from '../../../text/width';
import { isTrue } from '../../../values/values';
import {
  control,
  drawBuffer,
  feature,
  getchar,
  isOwnTerminal,
  Keyboard,
  onControllingTerminal,
  position,
  tabStop,
} from './screen';

const COLOURS = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'];
const LONGEST_PAUSE = 999_999;

function style(name: string, code: number, effect: string): Builtin {
  return builtin(name as 'style', `${effect} until normal. Returns 1.`, (vm) => {
    feature(vm, 'styled', true);
    return control(vm, `\x1b[${code}m`);
  });
}

export const terminalTopic: Topic = {
  title: 'The terminal',
  traits: { effects: Effect.Waits },
  builtins: [
    builtin(
      'getchar',
      'Returns the next byte of stdin as a fixnum, -1 at the end of input, or a string that describes an error. A ' +
        'terminal gives each key at once, unechoed and uninterpreted, and -2 when it is resized or the program is resumed.',
      getchar,
      { fails: BY_TEXT },
    ),
    builtin('pushback byte:int', 'Makes byte the next result of getchar. Returns 1.', (vm, byte) => {
      if (byte < 0 || byte > 255) throw wrongArgument(1, 'a fixnum from 0 to 255', byte);
      vm.state(Keyboard).pushedBack.push(byte);
      return 1;
    }),
    builtin(
      'pause microseconds:count',
      `Waits for up to ${LONGEST_PAUSE} microseconds, or until stdin has input. Returns 1.`,
      (vm, microseconds) => {
        const { stdin } = vm.streams;
        if (microseconds > LONGEST_PAUSE) throw wrongArgument(1, `at most ${LONGEST_PAUSE}`, microseconds);
        if (isOwnTerminal(vm, stdin)) terminal.setMode(stdin.fd, 'quiet');
        if (vm.state(Keyboard).pushedBack.length === 0) terminal.waitForKey(stdin, microseconds / 1000);
        return 1;
      },
      { effects: Effect.Waits | Effect.Outside },
    ),
    builtin(
      'display line:count column:count tab_width:int',
      'Fills all but the last row of the screen with the active buffer, from line and column on, as printable shows it. ' +
        'Rows past its end, or all of them if line is 0, get a tilde. Returns 1.',
      (vm, first, left, tabs) => drawBuffer(vm, first, left, tabStop(3, tabs)),
    ),
    builtin(
      'printable text:string [column:count] [width:count] -> string',
      'Returns text made safe for a terminal: tabs expanded, control bytes as ^A, and bytes that are not UTF-8 as <E9>. ' +
        'It keeps only the screen columns from column on, and at most width of them.',
      (_, text, left, width) => printable(text, left, width),
    ),
    builtin('clearscreen', 'Clears the screen, and puts the cursor at its top left. Returns 1.', (vm) =>
      control(vm, `${position(0, 0)}\x1b[2J`),
    ),
    builtin(
      'clearline row:count column:count',
      'As goto, and clears the rest of that row. Returns 1.',
      (vm, row, column) => control(vm, `${position(row, column)}\x1b[K`),
    ),
    builtin(
      'goto row:count column:count',
      'Moves the cursor. The top left is row 0, column 0. Returns 1.',
      (vm, row, column) => control(vm, position(row, column)),
    ),
    builtin('scrollup', 'Moves the contents of the screen up by a row. Returns 1.', (vm) => control(vm, '\x1b[S')),
    builtin('scrolldn', 'Moves the contents of the screen down by a row. Returns 1.', (vm) => control(vm, '\x1b[T')),
    builtin('insertln', "Opens a blank row at the cursor's, moving the rest down. Returns 1.", (vm) =>
      control(vm, '\x1b[L'),
    ),
    builtin('beep', "Rings the terminal's bell. Returns 1.", (vm) => control(vm, '\x07')),
    builtin('hide', 'Hides the cursor. Returns 1.', (vm) => feature(vm, 'cursorHidden', true)),
    builtin('show', 'Shows the cursor. Returns 1.', (vm) => feature(vm, 'cursorHidden', false)),
    builtin(
      'alternate_screen on:any',
      'Switches to a blank screen, or back to what was there before, as happens at exit. Returns 1.',
      (vm, on) => feature(vm, 'alternateScreen', isTrue(on)),
    ),
    style('boldface', 1, 'Makes text bold'),
    style('reverse_video', 7, 'Swaps the colours of text and background'),
    ...COLOURS.map((colour, index) => style(`fg_${colour}`, 30 + index, `Makes text ${colour}`)),
    ...COLOURS.map((colour, index) => style(`bg_${colour}`, 40 + index, `Makes the background ${colour}`)),
    builtin('normal', 'Goes back to plain text in the usual colours. Returns 1.', (vm) => feature(vm, 'styled', false)),
    builtin(
      'lines -> int',
      'Returns the height of the terminal; without one, $LINES or 24.',
      () => terminal.size().rows,
    ),
    builtin(
      'cols -> int',
      'Returns the width of the terminal; without one, $COLUMNS or 80.',
      () => terminal.size().columns,
    ),
    builtin('isatty descriptor:standard -> bool', 'Returns 1 if descriptor is a terminal, else 0.', (vm, which) =>
      isTerminal(vm.streams.current(which).fd),
    ),
    builtin(
      'suspend',
      'Stops the program with SIGSTOP, with the terminal restored until it is continued. Returns 1.',
      (vm) => {
        needOwnProcess(vm);
        vm.streams.flush();
        terminal.suspend();
        return 1;
      },
      { effects: Effect.Waits | Effect.Outside },
    ),
    builtin(
      'tcgetpgrp',
      "Returns the terminal's foreground process group, 0 if there is no terminal, or a string that describes the failure.",
      () => onControllingTerminal(terminalCalls().tcgetpgrp),
      { fails: BY_TEXT },
    ),
    builtin(
      'tcsetpgrp group:int',
      'Puts a process group in the foreground. From the background, call block first. Returns 1, or what tcgetpgrp does on failure.',
      (vm, group) => {
        const id = processId(1, group);
        vm.streams.flush();
        terminal.leaveModes();
        return onControllingTerminal((fd) => terminalCalls().tcsetpgrp(fd, id) || 1);
      },
      { effects: Effect.Waits | Effect.Outside, fails: BY_TEXT },
    ),
  ],
};
