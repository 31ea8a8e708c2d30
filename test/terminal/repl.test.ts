import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { munger, scratch, shell } from '../support';
import { describeInTerminal, openTerminal } from './tmux';

async function openRepl(options?) {
  const repl = await openTerminal('munger', options);
  await repl.shows(/eaves\.\n>\n/);
  return repl;
}

describeInTerminal('the REPL', () => {
  test('takes forms over several lines, and shows results readably', async () => {
    const repl = await openRepl();
    repl.enter('(list (print "a")');
    repl.enter('"q\\"" (assign (stack) (list (char 27))))');
    await repl.shows(/> \(list \(print "a"\)\n\. {7}"q.*\na\n\(1 "q\\"" <STACK#\d+ `\\e`>\)\n>\n/);
    repl.keys('C-d');
    await repl.shows(/^\$$/m);
  });

  test('Ctrl-C stops a tight loop and keeps the definitions', async () => {
    const repl = await openRepl();
    repl.enter('(defun spin () (println "spinning") (loop 1)) (spin)');
    await repl.shows(/^spinning/m);
    repl.keys('C-c');
    await repl.shows('interrupted');
    repl.type('(dropped');
    repl.keys('C-c');
    repl.enter('(closurep spin)');
    await repl.shows(/^1\n>\n/m);
  });

  test('completes names, and takes a paste as text', async () => {
    const repl = await openRepl();
    repl.type('(base64_e\t"a")\r(str\t');
    await repl.shows(/"YQ=="[^]*strcmp +stringify/);
    repl.keys('C-u');
    repl.paste('(+ 40\n\t2)\n');
    await repl.shows(/^\. +2\)\n\.\n/m);
    expect(repl.screen()).not.toMatch(/^42/m);
    repl.keys('Enter');
    await repl.shows(/^42/m);
  });

  test('sessions side by side keep their history, even in a damaged file', async () => {
    const cwd = scratch({ '.munger_history': '\0\xff\n(+ 100 11)\ncut sho' });
    const repls = [await openRepl({ cwd }), await openRepl({ cwd })];
    repls.forEach((repl, index) => repl.enter(`(list\r${index})`));
    for (const repl of repls) await repl.shows(/^\(\d\)/m);
    expect(readFileSync(`${cwd}/.munger_history`, 'latin1').split('\n').slice(3).sort()).toEqual([
      '',
      '(list\x1f  0)',
      '(list\x1f  1)',
    ]);
    const later = await openRepl({ cwd });
    later.keys('C-r', '1', '0', '0', 'Enter');
    await later.shows(/^111/m);
  });

  test('it is the last value, unless the program has a variable of that name', async () => {
    const repl = await openRepl();
    repl.enter('(* 6 7)');
    repl.enter('(car 1)');
    repl.enter('(list it it)');
    await repl.shows(/^\(42 42\)/m);
    repl.enter('(setq it "mine") 5');
    repl.enter('(list it)');
    await repl.shows(/^\("mine"\)/m);
  });

  test('the history file is trimmed to the entries that can be recalled', async () => {
    const entries = Array.from({ length: 1500 }, (_, index) => `(+ ${index} 1)\n`);
    const cwd = scratch({ '.munger_history': entries.join('') });
    await openRepl({ cwd });
    expect(readFileSync(`${cwd}/.munger_history`, 'latin1')).toBe(entries.slice(500).join(''));
  });

  test('Ctrl-Z gives the shell a working terminal, and fg brings the line back', async () => {
    const repl = await openRepl();
    repl.keys('(+ 40', 'C-z');
    await repl.shows('Stopped');
    repl.enter('echo back; fg');
    await repl.shows(/^back\n[^]*> \(\+ 40\n+$/m);
    repl.enter(' 2)');
    await repl.shows(/^42/m);
  });

  test('uses colour unless NO_COLOR is set', async () => {
    expect((await openRepl()).screen('-e')).toContain('\x1b[');
    expect((await openRepl({ env: { NO_COLOR: '1' } })).screen('-e')).not.toContain('\x1b[');
  });

  test('interact opens it in a program', async () => {
    const repl = await openTerminal(`munger -e '(setq n 1) (interact) (println "n is " n)'`);
    await repl.shows(/^>$/m);
    repl.enter('(inc n) _');
    await repl.shows(/^n is 2/m);
  });
});

describeInTerminal('interact', () => {
  test('in a loop reads the terminal, and never the data', async () => {
    const data = `printf '7\\n(print "ran")\\n'`;
    expect(shell(`${data} | setsid munger -ne '(interact)'`)).toMatchObject({
      stdout: '',
      stderr: expect.stringContaining('needs a terminal'),
    });
    const repl = await openTerminal(
      `printf '7\\n8\\n' | munger -ne '(when (eq nr 1) (interact)) (println "saw " line)'`,
    );
    await repl.shows(/^>/m);
    repl.keys('(/ $1 2)', 'Enter', '_', 'Enter');
    await repl.shows(/3\.5\n[^]*saw 7\nsaw 8/);
  });
});

test('interact without a terminal', () => {
  const program = '(fatal) (let ((hidden 1)) (print (interact) (getline) hidden))';
  expect(munger(['-e', program], { input: '(car 1) (inc hidden) (interact) _ rest' }).stdout).toBe(
    '2\n"interact is already running"\n1 rest2',
  );
  expect(munger(['-e', '(defun f (x) (interact) 0) (print (f 4))'], { input: '(return (+ x 1))' }).stdout).toBe('5');
});
