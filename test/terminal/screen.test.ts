import { expect, test } from 'vitest';
import { errors, evaluate, values } from '../support';
import { describeInTerminal, openTerminal } from './tmux';

const COLOURS = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'];
const start = (program, after = '') => openTerminal(`munger p; ${after}`, { files: { p: program }, rows: 6 });

describeInTerminal('drawing', () => {
  test('moves, clears and scrolls', async () => {
    const screen =
      await start(`(clearscreen) (for (n 0 4) (goto n 1) (print "row" n)) (clearline 1 3) (scrollup) (scrollup) (scrolldn)
      (goto 2 0) (insertln) (print (lines) "x" (cols) (isatty 1) (eq (tcgetpgrp) (getpgrp))) (beep) (getchar)`);
    await screen.shows(/^\n row2\n6x6011\n row3\n row4\n/);
  });

  test('displays a buffer safely', async () => {
    const screen = await start(
      '(open) (insert 1 "xa\tb\n" 0) (insert 2 "x\x1b[2J\xe9\xe4\xb8\x96" 0) (display 1 1 4) (getchar)',
    );
    await screen.shows(/^a {2}b\n\^\[\[2J<E9>世\n~\n~\n~\n/);
  });

  test('styles', async () => {
    const screen = await start(
      `${COLOURS.map((name) => `(fg_${name}) (bg_${name}) (print 1)`).join(' ')} (normal) (boldface) (print "end") (getchar)`,
    );
    await screen.shows('end');
    for (const code of [1, ...COLOURS.flatMap((_, index) => [30 + index, 40 + index])])
      expect(screen.screen('-e')).toMatch(new RegExp(`[[;]${code}m`));
  });

  test('getchar gives raw keys and resizes', async () => {
    const screen = await start('(pause 1) (println "go") (loop (print (getchar) " "))');
    await screen.shows('go');
    screen.keys('a');
    await screen.shows('97');
    screen.keys('C-c');
    await screen.shows('97 3');
    screen.resize(50, 6);
    await screen.shows('97 3 -2');
  });

  test.each([
    ['exit', '(exit 0)'],
    ['an error', '(car 1)'],
    ['SIGTERM in a tight loop', '(pipe 2 "sleep 0.2; kill $PPID") (loop 1)'],
    ['a suspend', '(suspend)'],
  ])('restores the terminal on %s', async (_, ending) => {
    const screen = await start(`(alternate_screen 1) (hide) (pause 1) ${ending}`, 'stty -a | grep -o " icanon"');
    await screen.shows(/^ icanon/m);
    expect([screen.state('cursor_flag'), screen.state('alternate_on')]).toEqual(['1', '0']);
  });
});

test('without a terminal, drawing writes nothing', () => {
  const program =
    '(list (clearscreen) (goto 1 1) (clearline 0 0) (scrollup) (hide) (show) (fg_red) (reverse_video) (normal) (beep) (display 0 0 8) (isatty 1))';
  expect(evaluate(program)).toEqual({ value: '(1 1 1 1 1 1 1 1 1 1 1 0)', stdout: '', stderr: '' });
});

values({
  '(list (pushback 65) (pause 10) (getchar) (getchar))': '(1 1 65 -1)',
  '(list (printable "a\tb\x01") (printable "世界ab" 1 4))': '("a       b^A" " 界a")',
});

errors({
  '(pushback 256)': 'pushback: argument 1 must be a fixnum from 0 to 255',
  '(pause 1000000)': 'pause: argument 1 must be at most 999999',
  '(goto -1 0)': 'goto: argument 1 must be a fixnum that is not negative, got -1',
  '(display 1 0 8)': 'display: no buffer is open',
  '(display 0 0 0)': 'display: argument 3 must be a tab width',
  '(isatty 3)': 'isatty: argument 1 must be 0, 1 or 2',
  '(tcsetpgrp "a")': 'tcsetpgrp: argument 1 must be a fixnum, got "a"',
  '(fg_red 1)': 'fg_red: takes 0 arguments',
});
