// Calls and arithmetic with no input. The work grows with --mb, so that a small run is quick here too.
import { worstRatio } from '../lib/checks.mjs';
import { munger, scriptingPeers } from '../lib/programs.mjs';

const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

function job(name, sizeFor, sources) {
  const programs = ({ mb }) => {
    const size = String(Math.round(sizeFor(mb / 100)));
    return [munger(name, size), ...scriptingPeers(sources, size)];
  };
  return { name, programs };
}

export default {
  title: 'recursion and loops, as a ratio to the fastest of mawk, gawk and Perl',
  jobs: [
    job('recursion', (scale) => 35 + Math.log(scale) / Math.log(GOLDEN_RATIO), {
      awk: 'function fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2) } BEGIN { print fib(ARGV[1] + 0) }',
      perl: 'sub fib { my $n = shift; $n < 2 ? $n : fib($n - 1) + fib($n - 2) } print fib(shift), "\\n"',
    }),
    job('nested_loops', (scale) => 5000 * Math.sqrt(scale), {
      awk: `BEGIN { n = ARGV[1] + 0
        for (i = 1; i <= n; i++) for (j = 1; j <= n; j++) total += i * j % 7
        printf "%.0f\\n", total }`,
      perl: `use integer; my ($n, $total) = (shift, 0);
        for my $i (1 .. $n) { for my $j (1 .. $n) { $total += $i * $j % 7 } }
        print "$total\\n"`,
    }),
  ],
  checks: (results) => [worstRatio(results, 0.3)],
};
