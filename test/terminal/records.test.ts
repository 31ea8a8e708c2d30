import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bytes, ROOT } from '../support';
import { describeInTerminal, openTerminal } from './tmux';

const orders = [...Array(1000).keys()].map((at) => [
  ['Oslo', 'Lima', 'Kyiv', 'Oslo', 'Pune'][((at * at) % 7) % 5],
  (2 + (((at * 37) % 100) * ((at * 53) % 89)) / 100).toFixed(2),
  at % 97 === 5 ? 'n/a' : at % 11 === 0 ? '' : 5 - (Math.floor(((at * 7) % 23) ** 2 / 100) % 5),
]);

const files = {
  'orders.csv': `city,amount,stars\n${orders.join('\n')}\n`,
  'f.csv': bytes(`name,n,note\nZoë,5,${'long '.repeat(20)}\n東京,1200,\x1b[2J\u009b\nbo,N/A,\n`),
  'n.csv': 'name,n\nann,5\nbo,1200\n',
  'f.jsonl': '{"a":"x\u007f","b":[1,true,null]}\n',
  wide: `${[...Array(30).keys()].map((at) => `column${at}`)}\n${[...Array(30).keys()]}\n`,
  log: 'took 12 ms\nidle\n',
};

async function screenOf(command, { colours = false, env = {} } = {}) {
  const terminal = await openTerminal(`${command}; echo done`, { files, columns: 80, env });
  await terminal.shows(/^done$/m);
  return terminal
    .screen(...(colours ? ['-e'] : []))
    .split('\ndone')[0]
    .split('\n');
}

describeInTerminal('records on a terminal', () => {
  test('a table has its numbers on the right', async () => {
    expect(await screenOf('munger --to table n.csv')).toEqual(['name     n', 'ann      5', 'bo    1200']);
  });

  test("the README's picture is what --describe shows", async () => {
    const picture = (await screenOf('munger --describe orders.csv')).join('\n');
    expect(readFileSync(join(ROOT, 'README.md'), 'utf8')).toContain(`\`\`\`text\n${picture}\n\`\`\``);
  });

  test('it fits the width, and obeys no cell', async () => {
    expect(await screenOf('munger --to table f.csv')).toEqual([
      'name  n     note',
      `Zoë   5     ${'long '.repeat(13)}lo…`,
      '東京  1200  \\x1b[2J<9B>',
      'bo    N/A',
    ]);
    expect((await screenOf('munger --to table wide')).at(-1)).toBe('… and 21 more columns, which a pipe would get');
  });

  test('nor do the other formats obey a cell', async () => {
    expect(await screenOf(`munger --sort '(desc $n)' --head 1 f.csv`)).toEqual([
      'name,n,note',
      '東京,1200,\\u001b[2J\\u009b',
    ]);
  });

  test('--describe has histograms, and the odd cells below', async () => {
    const lines = await screenOf('munger --describe f.csv');
    expect(lines[0]).toMatch(/^column +type +missing +distinct +min +max +mean +commonest +histogram$/);
    expect(lines.slice(2)).toEqual([
      expect.stringMatching(/^n +text +0 +3 +5 +1200 +602.5 +5 +█ {7}█$/),
      expect.any(String),
      'odd in n: N/A',
    ]);
  });

  test('bars fill the width', async () => {
    expect(await screenOf('munger --to bars n.csv')).toEqual(['ann     5  ▎', `bo   1200  ${'█'.repeat(69)}`]);
  });

  test('JSON and matches have colour, unless NO_COLOR is set', async () => {
    const command = "munger -pe row f.jsonl; munger -w 'r`\\d+`' log";
    const [json, line] = await screenOf(command, { colours: true });
    expect(json).toContain('\x1b[32m"x\\u007f"');
    expect(json).toContain('\x1b[36m1');
    expect(line).toMatch(/^took \S*31m12\S* ms$/);
    const plain = await screenOf(command, { colours: true, env: { NO_COLOR: '1' } });
    expect(plain).toEqual(['{"a":"x\\u007f","b":[1,true,null]}', 'took 12 ms']);
  });
});
