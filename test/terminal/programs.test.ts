import { expect, test } from 'vitest';
import { LIB, munger, scratch } from '../support';
import { describeInTerminal, openTerminal } from './tmux';

const files = {
  a: Array.from({ length: 100 }, (_, index) => `line ${index + 1}\n`).join(''),
  b: `\x1b[31m${'-'.repeat(70)}far\n`,
};

describeInTerminal('view', () => {
  test('moves, searches and marks', async () => {
    const view = await openTerminal('munger $LIB/view.munger a b', { files });
    await view.shows(/^line 1\n[^]*line 11\na \(1 of 2\) {2}1-11\/100/);
    const steps = [
      [['1', '2', 'j', 'k', 'm', 'x'], 12],
      [['C-f', 'C-d'], 29],
      [['G'], 90],
      [["'", 'x'], 12],
      [['g', 'g', '/', '7$', 'Enter', '2', 'n'], 27],
      [['N'], 17],
      [['?', 'LINE|line 8$', 'Enter'], 8],
      [['5', '0', 'G', 'Down'], 51],
    ];
    for (const [keys, top] of steps) {
      view.keys(...keys);
      await view.shows(new RegExp(`^line ${top}\n`));
    }
    view.resize(60, 6);
    await view.shows('51-55/100');
    view.keys(':', 'n', 'Enter');
    await view.shows(/^\^\[\[31m-+\n~/);
    view.keys('$');
    await view.shows(/^-+far\n/);
    view.keys('q');
    await view.shows(/^\$$/m);
  });

  test('pages a pipe, and says when a pattern is absent', async () => {
    const view = await openTerminal('seq 50 | munger $LIB/view.munger');
    await view.shows('stdin  1-11/50');
    view.keys('/', 'x', 'Enter');
    await view.shows('Pattern not found');
  });
});

test('view without a terminal copies its files', () => {
  expect(munger([`${LIB}/view.munger`, '-t', '4', 'a'], { cwd: scratch(files) }).stdout).toBe(files.a);
  expect(munger([`${LIB}/view.munger`, '-t', '4'], { input: 'in' }).stdout).toBe('in');
});

describeInTerminal('mush', () => {
  test('controls jobs, survives mistakes and keeps a history', async () => {
    const mush = await openTerminal('munger $LIB/mush.munger', { files, rows: 30 });
    const prompted = () => mush.shows(/[$#%>]\n+$/);
    await mush.shows(/\S[^]*\n\n$/);
    mush.enter('echo started; tr a-z A-Z');
    await mush.shows(/^started/m);
    mush.enter('one');
    await mush.shows('ONE');
    mush.keys('C-z');
    await mush.shows(/stopped/i);
    await prompted();
    mush.enter('fg');
    await mush.shows(/fg\n.*tr a-z/);
    mush.enter('two');
    await mush.shows('TWO');
    mush.keys('C-c');
    await prompted();
    mush.enter('echo $?; no_such_command; echo $?');
    await mush.shows(/^130\n.*no_such_command.*\n127\n/m);
    await prompted();
    mush.enter('(progn (println (* 111 3)) (flush_stdout) (loop 1))');
    await mush.shows('333');
    mush.keys('C-c');
    await mush.shows('interrupted');
    await prompted();
    mush.keys('C-r', 'no_such', 'C-a', 'M-d', 'echo again', 'Enter');
    await mush.shows(/^again 1/m);
  });
});
