// One-liners on text that is a third non-ASCII, beside the same on as many bytes of ASCII. These are the line jobs in the
// shorthand, and jobs that count, cut or change characters.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { worstRatio } from '../lib/checks.mjs';
import { cached } from '../lib/data.mjs';
import { prose } from '../lib/datasets.mjs';
import { oneLiner } from '../lib/programs.mjs';
import lines from './lines.mjs';

/** These make up about a third of the characters of the prose. */
const LETTERS = { e: 'é', o: 'ö', r: 'р', i: 'い', t: 'τ' };
/** A log keeps the words that the jobs look for, and gets a message with a third of its bytes. */
const MESSAGE = ' запрос обработан, 完了 déjà réglé à Zürich\n';

function accented(path) {
  return cached(`accented-${basename(path)}`, (append) => {
    const text = readFileSync(path, 'latin1');
    for (let start = 0, size = 0; size < text.length && start < text.length;) {
      const end = text.indexOf('\n', start + 100_000) + 1 || text.length;
      const part = text.slice(start, end);
      const changed = Buffer.from(
        path.endsWith('.log') ? part.replaceAll('\n', MESSAGE) : part.replace(/[eorit]/g, (letter) => LETTERS[letter]),
      );
      append(changed);
      size += changed.length;
      start = end;
    }
  });
}

function job(name, programFor) {
  const programs = (settings) => {
    const ascii = programFor(settings);
    const argv = ascii.argv.map((word) => (/\/\d+mb-[^/]+$/.test(word) ? accented(word) : word));
    return [
      { ...ascii, argv },
      { ...ascii, name: 'on ASCII', role: 'peer', printsOtherwise: true },
    ];
  };
  return { name: `${name}_accented`, programs };
}

const onProse = (name, ...args) => job(name, ({ mb }) => oneLiner(...args, prose(mb)));

export default {
  title: 'one-liners on text that is a third non-ASCII, as a ratio to the same on ASCII',
  jobs: [
    ...lines.jobs.map(({ name, programs }) =>
      job(name, (settings) => programs(settings).find((program) => program.name === 'shorthand')),
    ),
    onProse('long_lines', '-w', '(> (length line) 68)'),
    onProse('cut_characters', '-pe', '(substring line 10 30)'),
    onProse('upcase', '-pe', '(upcase line)'),
    onProse('find_position', '-pe', '(position line ",")'),
  ],
  checks: (results) => [worstRatio(results, 2)],
};
