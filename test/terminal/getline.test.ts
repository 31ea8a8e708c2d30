import { expect, test } from 'vitest';
import { errors, values } from '../support';
import { describeInTerminal, openTerminal } from './tmux';

async function openReader(mode, options = {}) {
  const program = `(while (setq l (progn (print "in") (getline "? " ${mode}))) (print "[" (chomp l) "]") (newline))`;
  const reader = await openTerminal(`munger -e '${program}'`, options);
  await reader.shows(/^in\?$/m);
  return reader;
}

describeInTerminal('getline on a terminal', () => {
  test.each([
    [['one two', 'C-w', 'x', 'BSpace', 'y'], 'one y'],
    [['b c', 'C-a', 'a ', 'M-f', 'C-k', 'C-y', 'C-y'], 'a b cc'],
    [['a b c', 'M-b', 'M-b', 'M-d', 'C-d', 'End', '!'], 'a c!'],
    [['gone', 'Left', 'C-u'], 'e'],
    [['é世e\u0301x', 'Left', 'Left', 'BSpace', 'DC'], 'éx'],
  ])('%j', async (keys, line) => {
    const reader = await openReader(8);
    reader.keys(...keys, 'Enter');
    await reader.shows(`in? ${line}\n[${line}]`);
  });

  test('wraps a long line of wide characters', async () => {
    const reader = await openReader(8, { columns: 21 });
    reader.keys('世'.repeat(12), 'Left', 'Left', 'x');
    await reader.shows(`in? ${'世'.repeat(8)}\n世世x世世\n`);
    expect([reader.state('cursor_x'), reader.state('cursor_y')]).toEqual(['5', '1']);
  });

  test('recalls and completes', async () => {
    const reader = await openReader(-1, { files: { 'folder/inner/file': '', pair1: '', pair2: '' } });
    reader.keys('mung', 'Tab', 'fo', 'Tab', 'pa', 'Tab', 'Tab');
    await reader.shows('pair1  pair2\nin? munger folder/inner/file pair\n');
    reader.keys('Enter');
    await reader.shows(/\]\nin\?\n/);
    reader.keys('new', 'C-p', 'C-x', '!', 'Enter');
    await reader.shows('[new!]\nin?\n');
    reader.keys('Up', 'Up', '1', 'Enter');
    await reader.shows('file pair1]');
  });
});

values({
  '(with_output_file "h" (print "a\\b\n\nc\n")) (list (load_history "h") (save_history "copy") (getstring "cat copy") (reset_history) (save_history "copy"))':
    '(2 2 "a\\b\nc\n" 1 0)',
  '(list (load_history "absent") (save_history "no/such") (load_history "."))':
    '("No such file or directory" "No such file or directory" "Is a directory")',
  '(system "mkdir -p top/in; touch top/in/a1 top/in/a2") (list (complete "t") (complete "top/in/a1") (complete "x"))':
    '(("top/in/a" "a1  a2\n") ("top/in/a1") ("x"))',
});

errors({
  '(complete 1)': 'complete: argument 1 must be a string without NUL, got 1',
  '(load_history 1)': 'load_history: argument 1 must be a string without NUL, got 1',
  '(save_history)': 'save_history: takes 1 argument',
});
