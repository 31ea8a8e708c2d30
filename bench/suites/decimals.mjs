// Sums of a column of decimals. Munger's are exact, and the peers round theirs when they print them.
import { worstRatio } from '../lib/checks.mjs';
import { dataset } from '../lib/data.mjs';
import { onOneCore, scriptingPeers } from '../lib/programs.mjs';

const ledger = dataset('ledger.txt', function* () {
  for (let entry = 1; ; entry++) {
    const cents = (entry * 7919) % 100_003;
    yield `${entry} account${entry % 12} ${entry % 5 === 0 ? '-' : ''}${(cents / 100).toFixed(2)}\n`;
  }
});

function job(name, [code, end], sources) {
  const programs = ({ mb }) => [onOneCore('-ne', code, '-E', end, ledger(mb)), ...scriptingPeers(sources, ledger(mb))];
  return { name, programs, unordered: true };
}

export default {
  title: 'sums of decimals, as a ratio to the fastest of mawk, gawk and Perl',
  jobs: [
    job('sum_decimals', ['(inc total $3)', '(printf `%.2f\\n` total)'], {
      awk: '{ total += $3 } END { printf "%.2f\\n", total }',
      perl: 'my $total; while (<>) { $total += (split)[2] } printf "%.2f\\n", $total',
    }),
    job('tally_decimals', ['(tally sums $2 $3)', '(each (key sum) sums (printf `%s %.2f\\n` key sum))'], {
      awk: '{ sums[$2] += $3 } END { for (key in sums) printf "%s %.2f\\n", key, sums[key] }',
      perl: 'my %s; while (<>) { my @f = split; $s{$f[1]} += $f[2] } printf "%s %.2f\\n", $_, $s{$_} for keys %s',
    }),
  ],
  checks: (results) => [worstRatio(results, 1)],
};
