// What patterns and `try` cost, each beside a loop that does the same work without. The work grows with --mb.
import { atMost } from '../lib/checks.mjs';
import { munger } from '../lib/programs.mjs';

const ROUNDS_PER_MB = 400_000;

function job(name, plainLoop) {
  const programs = ({ mb }) => {
    const rounds = String(Math.round(mb * ROUNDS_PER_MB));
    const plain = { ...munger('control', plainLoop, rounds), name: 'plain', role: 'peer' };
    return [munger('control', `with_${name}`, rounds), plain];
  };
  return { name, programs };
}

export default {
  title: 'patterns and try, as a ratio to the same loop written without them',
  jobs: [job('match_case', 'with_cond'), job('destructure', 'with_car_and_cdr'), job('try', 'without_try')],
  checks: (results) => results.map(({ name, ratio }) => atMost(`ratio (${name})`, ratio, 1.2)),
};
