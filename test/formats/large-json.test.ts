// With tiny blocks, a value of a few kilobytes is read as a large one is.
import { expect, test } from 'vitest';
import { munger, scratch, shell } from '../support';

const items = Array.from({ length: 300 }, (_, id) => ({ id, text: `a "b", [é] {${id}}`, list: [id, null] }));
const byKey = Object.fromEntries(items.map((item) => [`k${item.id}`, item]));
const document = { meta: { n: 1.5 }, items, byKey, 'la\nst': [items] };
const compact = Buffer.from(JSON.stringify(document)).toString('latin1');
const TEXTS = {
  compact,
  indented: Buffer.from(JSON.stringify(document, null, 3)).toString('latin1'),
  twice: `${compact}\n${compact}\n`,
  'with a repeated key': compact.replace('"k299"', '"k7"'),
  'with a stray comma': compact.replace(',"k200"', ',,"k200"'),
  'with a last comma': `${compact.slice(0, -1)},}`,
  'with two values': compact.replace('"items":', '"items":[1]'),
  'cut short': compact.slice(0, -2),
};
const PROGRAMS = [
  ['--to', 'json'],
  ['--to', 'jsonl'],
  ['-pe', 'row'],
  [
    '-ne',
    '(println $meta.n $items.250.text $byKey.k7.id $items.-1.id (length $byKey) (lookup row "none") (lookup row "la\nst"))',
  ],
  ['-pe', '(setq $items.250.id 0) (unhash $byKey "k3") (push $items 1) row'],
  ['-ne', '(let ((early $items.9)) (each item $items (when (eq item early) (println (lookup item "id")))))'],
  ['-ne', '(each key (keys $byKey) (print (lookup_in row "byKey" key "id")))'],
  ['-ne', '(push all row)', '-E', '(println all)'],
];

test.for(Object.keys(TEXTS))('a large value %s gives what a small one does', (name) => {
  const cwd = scratch({ 'f.json': TEXTS[name] });
  for (const args of PROGRAMS) {
    const [large, small] = [{ MUNGER_BLOCK_SIZE: '400' }, {}].map((env) =>
      munger(['--json', ...args, 'f.json'], { cwd, env }),
    );
    expect(large, args.join(' ')).toEqual(small);
    expect(small.stdout + small.stderr).not.toBe('');
  }
});

test('one key of 25 MB takes under five times that room, beyond what any run does', () => {
  const members = Array.from(
    { length: 400_000 },
    (_, id) => `"key${id}":{"id":${id},"tags":["some","words"],"more":"text"}`,
  );
  const cwd = scratch({ 'f.json': `{${members.join(',')}}`, 'g.json': '{"key7":{"id":7}}' });
  const [large, small] = ['f', 'g'].map(
    (name) =>
      shell(`munger -ne '(print $key7.id)' -E '(print (read_file "/proc/self/status"))' ${name}.json`, { cwd }).stdout,
  );
  const peakOf = (status) => Number(/VmHWM:\s*(\d+)/.exec(status)[1]) / 1000;
  expect(large).toMatch(/^7/);
  expect(peakOf(large) - peakOf(small)).toBeLessThan(125);
});
