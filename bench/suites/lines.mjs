// Line jobs over logs, prose and tab-separated data. The Munger side of each is jobs/NAME.munger.
import { meanRatio, worstRatio } from '../lib/checks.mjs';
import { customers, logs, orders, paragraphs, prose, visits } from '../lib/datasets.mjs';
import { floor, munger, reference, scriptingPeers } from '../lib/programs.mjs';

const { raw } = String;
const TABS = raw`BEGIN { FS = OFS = "\t" }`;

/** `beside` is the command of a tool made for this one job, without its files. */
function job(name, inputs, { beside, unordered, ...sources }) {
  const programs = ({ mb }) => {
    const files = inputs.map((input) => input(mb));
    const references = beside ? [reference(...beside, ...files)] : [];
    return [munger(name, ...files), ...scriptingPeers(sources, ...files), floor('cat', ...files), ...references];
  };
  return { name, unordered, programs };
}

const filter = (name, pattern) =>
  job(name, [logs], {
    awk: `/${pattern.replaceAll('/', '\\/')}/`,
    perl: `while (<>) { print if m!${pattern.replaceAll('(', '(?:')}! }`,
    beside: ['grep', '-E', pattern],
  });

const sumByColumn = (name, column) =>
  job(name, [orders], {
    awk: raw`${TABS} { sum[$${column}] += $5 } END { for (key in sum) printf "%s\t%.0f\n", key, sum[key] }`,
    perl: raw`while (<>) { my ($key, $n) = (split /\t/, $_, 6)[${column - 1}, 4]; $sum{$key} += $n }
      print "$_\t$sum{$_}\n" for keys %sum`,
    unordered: true,
  });

const jobs = [
  job('copy', [logs], { awk: '1', perl: 'print while <>' }),

  job('number', [prose], { awk: raw`{ print NR "\t" $0 }`, perl: raw`print "$.\t$_" while <>` }),

  filter('filter_literal', 'deadlock'),
  filter('filter_rare', 'ERROR .* (PUT|DELETE) /api/[a-z]+/[0-9]+ 5[0-9][0-9] '),
  filter('filter_frequent', '(GET|POST) /[a-z/]+[0-9]+ 2[0-9][0-9] '),

  job('filter_nocase', [logs], {
    mawk: '/[Tt][Ii][Mm][Ee][Oo][Uu][Tt]/',
    gawk: 'BEGIN { IGNORECASE = 1 } /timeout/',
    perl: 'while (<>) { print if /timeout/i }',
    beside: ['grep', '-E', '-i', 'timeout'],
  }),

  // mawk has no groups, and gawk's are slower than cutting up the whole match.
  job('extract_groups', [logs], {
    awk: `match($0, /user=[a-z]+ took=[0-9]+ms/) {
      found = substr($0, RSTART + 5, RLENGTH - 7); gap = index(found, " ")
      print substr(found, gap + 6), substr(found, 1, gap - 1) }`,
    perl: raw`while (<>) { print "$2 $1\n" if /user=([a-z]+) took=([0-9]+)ms/ }`,
  }),

  job('replace_pattern', [logs], {
    awk: '{ gsub(/[0-9]+/, "N"); print }',
    perl: 'while (<>) { s/[0-9]+/N/g; print }',
  }),

  job('replace_literal', [paragraphs], {
    awk: '{ gsub(/ and /, " plus "); print }',
    perl: 'while (<>) { s/ and / plus /g; print }',
  }),

  job('columns', [orders], {
    awk: `${TABS} { print $7, $2, $6 }`,
    perl: raw`while (<>) { print join("\t", (split /\t/, $_, 8)[6, 1, 5]), "\n" }`,
  }),

  sumByColumn('sum_few_keys', 3),
  sumByColumn('sum_many_keys', 2),

  job('count_words', [prose], {
    awk: '{ for (i = 1; i <= NF; i++) count[$i]++ } END { for (word in count) print count[word], word }',
    perl: raw`while (<>) { $count{$_}++ for split } print "$count{$_} $_\n" for keys %count`,
    unordered: true,
  }),

  job('drop_duplicates', [visits], { awk: '!seen[$0]++', perl: 'while (<>) { print unless $seen{$_}++ }' }),

  job('join_files', [customers, orders], {
    awk: `${TABS} NR == FNR { name[$1] = $2; next } $2 in name { print $1, name[$2], $6 }`,
    perl: raw`open my $names, "<", shift or die $!;
      while (<$names>) { chomp; my ($id, $name) = split /\t/; $name{$id} = $name }
      while (<>) {
        my ($order, $id, $cents) = (split /\t/, $_, 7)[0, 1, 5];
        my $name = $name{$id} // next;
        print "$order\t$name\t$cents\n" }`,
  }),

  // Stable, by the number in column 6. mawk cannot sort, so it gets a quicksort of the distinct keys.
  job('sort_by_field', [orders], {
    mawk: raw`${TABS}
      function quicksort(low, high,   i, j, pivot, held) {
        if (low >= high) return
        pivot = key[int((low + high) / 2)]; i = low; j = high
        while (i <= j) {
          while (key[i] < pivot) i++
          while (key[j] > pivot) j--
          if (i <= j) { held = key[i]; key[i++] = key[j]; key[j--] = held } }
        quicksort(low, j); quicksort(i, high) }
      { if ($6 in rows) rows[$6] = rows[$6] "\n" $0; else { rows[$6] = $0; key[++count] = $6 + 0 } }
      END { quicksort(1, count); for (i = 1; i <= count; i++) print rows[key[i] ""] }`,
    gawk: raw`${TABS} { rows[$6] = rows[$6] $0 "\n" }
      END { PROCINFO["sorted_in"] = "@ind_num_asc"; for (key in rows) printf "%s", rows[key] }`,
    perl: raw`while (<>) { $rows{(split /\t/, $_, 7)[5]} .= $_ } print $rows{$_} for sort { $a <=> $b } keys %rows`,
  }),

  job('fill_paragraphs', [paragraphs], {
    awk: `{ line = $1
      for (i = 2; i <= NF; i++) if (length(line) + length($i) < 72) line = line " " $i; else { print line; line = $i }
      print line }`,
    perl: raw`while (<>) {
      my ($line, @words) = split;
      for (@words) { if (length($line) + length($_) < 72) { $line .= " $_" } else { print "$line\n"; $line = $_ } }
      print "$line\n" }`,
  }),
];

export default {
  chart: true,
  title: 'line jobs, as a ratio to the fastest of mawk, gawk and Perl',
  jobs,
  checks: (results) => [meanRatio(results, 0.8), worstRatio(results, 1.5)],
};
