// Jobs that remember earlier lines.
import { customers, orders, prose, visits } from '../../lib/datasets.mjs';
import { AWK_TABS, job, MUNGER_TABS } from './job.mjs';

const { raw } = String;

const sumByColumn = (name, column, oneLiner) =>
  job(name, [orders], {
    oneLiner,
    short: [...MUNGER_TABS, '-ne', `(tally sum $${column} $5)`, '-E', '(emit sum)'],
    awk: raw`${AWK_TABS} { sum[$${column}] += $5 } END { for (key in sum) printf "%s\t%.0f\n", key, sum[key] }`,
    perl: raw`while (<>) { my ($key, $n) = (split /\t/, $_, 6)[${column - 1}, 4]; $sum{$key} += $n }
      print "$_\t$sum{$_}\n" for keys %sum`,
    unordered: true,
  });

export default [
  sumByColumn('sum_few_keys', 3, [
    ...MUNGER_TABS,
    '-b',
    '(setq sum (table))',
    '-ne',
    '(tally sum (field 3) (number (field 5)))',
    '-E',
    '(foreach (lambda (key) (println key (char 9) (lookup sum key))) (keys sum))',
  ]),

  sumByColumn('sum_many_keys', 2, [
    ...MUNGER_TABS,
    '-b',
    '(setq bought (table))',
    '-ne',
    '(tally bought (field 2) (number (field 5)))',
    '-E',
    '(foreach (lambda (p) (println (car p) (char 9) (cadr p))) (pairs bought))',
  ]),

  job('count_words', [prose], {
    oneLiner: [
      '-b',
      '(setq n (table))',
      '-ne',
      '(foreach (lambda (w) (tally n w)) (fields line))',
      '-E',
      '(foreach (lambda (w) (println (lookup n w) " " w)) (keys n))',
    ],
    short: ['-ne', '(each w (fields line) (tally n w))', '-E', '(each (w count) n (println count " " w))'],
    awk: '{ for (i = 1; i <= NF; i++) count[$i]++ } END { for (word in count) print count[word], word }',
    perl: raw`while (<>) { $count{$_}++ for split } print "$count{$_} $_\n" for keys %count`,
    unordered: true,
  }),

  job('drop_duplicates', [visits], {
    oneLiner: ['-b', '(setq seen (table))', '-ne', '(when (= (tally seen line) 1) (println line))'],
    short: ['-w', '(= (tally seen line) 1)'],
    awk: '!seen[$0]++',
    perl: 'while (<>) { print unless $seen{$_}++ }',
  }),

  job('join_files', [customers, orders], {
    oneLiner: [
      ...MUNGER_TABS,
      '-b',
      '(setq name (table))',
      '-ne',
      `(if (= nr fnr)
        (hash name (field 1) (field 2))
        (when (haskey name (field 2))
          (println (field 1) (char 9) (lookup name (field 2)) (char 9) (field 6))))`,
    ],
    short: [
      ...MUNGER_TABS,
      '-ne',
      '(if (= nr fnr) (hash name $1 $2) (when (haskey name $2) (println `{$1}\\t{(lookup name $2)}\\t{$6}`)))',
    ],
    awk: `${AWK_TABS} NR == FNR { name[$1] = $2; next } $2 in name { print $1, name[$2], $6 }`,
    perl: raw`open my $names, "<", shift or die $!;
      while (<$names>) { chomp; my ($id, $name) = split /\t/; $name{$id} = $name }
      while (<>) {
        my ($order, $id, $cents) = (split /\t/, $_, 7)[0, 1, 5];
        my $name = $name{$id} // next;
        print "$order\t$name\t$cents\n" }`,
  }),

  // Stable, by the number in column 6. mawk cannot sort, so it gets a quicksort of the distinct keys.
  job('sort_by_field', [orders], {
    oneLiner: [
      ...MUNGER_TABS,
      '-b',
      '(setq rows ())',
      '-ne',
      '(setq rows (cons (list (number (field 6)) line) rows))',
      '-E',
      '(foreach (lambda (r) (println (cadr r))) (sortcar (reverse rows)))',
    ],
    short: [
      ...MUNGER_TABS,
      '-ne',
      '(push rows (list (number $6) line))',
      '-E',
      '(each (_ l) (sort_by car rows) (println l))',
    ],
    mawk: raw`${AWK_TABS}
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
    gawk: raw`${AWK_TABS} { rows[$6] = rows[$6] $0 "\n" }
      END { PROCINFO["sorted_in"] = "@ind_num_asc"; for (key in rows) printf "%s", rows[key] }`,
    perl: raw`while (<>) { $rows{(split /\t/, $_, 7)[5]} .= $_ } print $rows{$_} for sort { $a <=> $b } keys %rows`,
  }),
];
