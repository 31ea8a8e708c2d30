// One-liners on text that is a third non-ASCII, beside the same on as many bytes of ASCII. These are the line jobs in the
// shorthand, and jobs that count, cut or change characters.
import { worstRatio } from '../lib/checks.mjs';
import { prose } from '../lib/datasets.mjs';
import { accented } from '../lib/multilingual.mjs';
import { onOneCore } from '../lib/programs.mjs';
import lines from './lines.mjs';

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

const onProse = (name, ...args) => job(name, ({ mb }) => onOneCore(...args, prose(mb)));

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
