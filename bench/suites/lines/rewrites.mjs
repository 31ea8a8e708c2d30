// Jobs that print each line in a new form.
import { logs, paragraphs, prose } from '../../lib/datasets.mjs';
import { job } from './job.mjs';

const { raw } = String;

export default [
  job('copy', [logs], { oneLiner: ['-pe', 'line'], short: ['-pe', '$0'], awk: '1', perl: 'print while <>' }),

  job('number', [prose], {
    oneLiner: ['-ne', '(println nr (char 9) line)'],
    short: ['-pe', '`{nr}\\t{line}`'],
    awk: raw`{ print NR "\t" $0 }`,
    perl: raw`print "$.\t$_" while <>`,
  }),

  // mawk has no groups, and gawk's are slower than cutting up the whole match.
  job('extract_groups', [logs], {
    oneLiner: [
      '-b',
      '(setq rx (regcomp "user=([a-z]+) took=([0-9]+)ms"))',
      '-ne',
      '(when (setq m (matches rx line)) (println (nth m 2) " " (nth m 1)))',
    ],
    short: ['-ne', '(when (setq m (matches r`user=([a-z]+) took=(\\d+)ms` line)) (println `{(nth m 2)} {(nth m 1)}`))'],
    awk: `match($0, /user=[a-z]+ took=[0-9]+ms/) {
      found = substr($0, RSTART + 5, RLENGTH - 7); gap = index(found, " ")
      print substr(found, gap + 6), substr(found, 1, gap - 1) }`,
    perl: raw`while (<>) { print "$2 $1\n" if /user=([a-z]+) took=([0-9]+)ms/ }`,
  }),

  job('replace_pattern', [logs], {
    oneLiner: ['-pe', '(gsub "[0-9]+" "N" line)'],
    short: ['-pe', '(gsub r`\\d+` "N" line)'],
    awk: '{ gsub(/[0-9]+/, "N"); print }',
    perl: 'while (<>) { s/[0-9]+/N/g; print }',
  }),

  job('replace_literal', [paragraphs], {
    oneLiner: ['-pe', '(gsub " and " " plus " line)'],
    short: ['-pe', '(gsub r` and ` " plus " line)'],
    awk: '{ gsub(/ and /, " plus "); print }',
    perl: 'while (<>) { s/ and / plus /g; print }',
  }),

  job('fill_paragraphs', [paragraphs], {
    oneLiner: [
      '-pe',
      `(setq out (field 1))
      (setq i 1)
      (while (<= (inc i) (nf))
        (if (< (+ (length out) (length (field i))) 72)
          (setq out (concat out " " (field i)))
          (println out)
          (setq out (field i))))
      out`,
    ],
    short: [
      '-pe',
      '(setq out $1) (each w (cdr (fields line)) ' +
        '(if (< (+ (length out) (length w)) 72) (setq out `{out} {w}`) (println out) (setq out w))) out',
    ],
    awk: `{ line = $1
      for (i = 2; i <= NF; i++) if (length(line) + length($i) < 72) line = line " " $i; else { print line; line = $i }
      print line }`,
    perl: raw`while (<>) {
      my ($line, @words) = split;
      for (@words) { if (length($line) + length($_) < 72) { $line .= " $_" } else { print "$line\n"; $line = $_ } }
      print "$line\n" }`,
  }),
];
