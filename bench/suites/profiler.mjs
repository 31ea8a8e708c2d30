// What --profile costs: in small calls, in a tight loop, and in line loops.
import { worstRatio } from '../lib/checks.mjs';
import { logs } from '../lib/datasets.mjs';
import { jobFile, oneLiner } from '../lib/programs.mjs';

function job(name, argsFor) {
  const programs = ({ mb }) => [
    oneLiner('--profile', ...argsFor(mb)),
    { ...oneLiner(...argsFor(mb)), name: 'plain', role: 'peer' },
  ];
  return { name, programs };
}

export default {
  title: 'runs with --profile, as a ratio to the same without it',
  jobs: [
    job('profile_calls', () => [jobFile('recursion.munger'), '39']),
    job('profile_loops', () => [jobFile('nested_loops.munger'), '12000']),
    job('profile_sum', (mb) => ['-j', '1', '-ne', '(tally bytes $9 $8)', '-E', '(emit bytes)', logs(mb)]),
    job('profile_rewrite', (mb) => ['-pe', '(gsub "[0-9]+" "N" line)', logs(mb)]),
  ],
  checks: (results) => [worstRatio(results, 1.2)],
};
