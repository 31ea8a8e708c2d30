/** What a user may have meant, by a token that is not Munger or by a name that is not bound. */
import { visible } from './printer';

/** Munger's form, the names that other Lisps have for it, and any difference that would give a wrong result unseen. */
const OTHER_LISPS = `defun or setq: define def defn defvar defparameter defconstant
defmac: defmacro define-macro define-syntax define_syntax mac
(): nil NIL none
1: t T else otherwise
letn: let* let_star
labels: letrec flet
lambda: fn λ
progn: begin prog
setq: setf set! var
nullp: null? empty? endp nil?
pairp: pair? consp listp list?
atomp: atom atom?
stringp: string?
symbolp: symbol?
numberp: number?
fixnump: integer? integerp
eq: eq? eqv? eql string=?
=, or eq for any two values: ==
equal: equal?
(not (= a b)), or (not (eq a b)) for any two values: != /= <>
%: rem remainder
%: mod modulo: whose result has the sign of the first number
car or take: first head
cdr: rest tail
cadr: second
length: len count string-length
nth: list-ref elt
concat: string-append strcat str concatenate
stringify: number->string princ-to-string
digitize or number: string->number parse-integer
print: princ prin1
newline: terpri
getline: read-line readline
foreach: for-each for_each mapc
each: dolist
iterate or for: dotimes: which includes its last number
keep: remove-if-not
foldl: reduce fold
call_with: funcall
alist_lookup: assoc assq
qquote: quasiquote backquote
protect: unwind-protect dynamic-wind
raise or die: error
table: make-hash-table
lookup or lookup_in: gethash get getpath dig
hash: puthash put
test: macroexpand macroexpand-1
require: import`;

/** Likewise for awk, sed, Perl, jq and Miller. */
const OTHER_TOOLS = `nr: NR
fnr: FNR
(nf), or $-1 for the last field: NF
filename: FILENAME
line: _
-F or --split: FS
println or join, with the separator: OFS ORS
-z, --paragraphs or --slurp: RS
-b: BEGIN
-E: END
(getenv name): ENVIRON ENV env
(arguments): ARGV ARGC
parse_time: strptime mktime fromdate fromdateiso8601 gmt2sec parse_date to_date
format_time: strftime todate todateiso8601 sec2gmt format_date
(time): systime now
unique: distinct
unique: uniq: which also drops repeats that are not neighbours
(= 1 (tally seen key)), which is true the first time: seen
form_decode: urldecode url_decode uri_unescape: which reads + as a blank
url_encode, or form_encode for a form: urlencode uri_escape
(fields line): F
substring: substr slice: which counts from 0 and takes a length
format: sprintf fmtnum
upcase: toupper uc ascii_upcase upper
downcase: tolower lc ascii_downcase lower
substitute, or gsub for every match: sub subst
gsub: gensub
substitute or gsub: ssub gssub: with a pattern, in which marks such as . and * are special
upcase, or downcase, or gsub: tr: which replaces matches of a pattern and maps no ranges
(~ text pattern): =~ test_match grep
member, or (>= (position text part) 0): contains includes
(not (~ text pattern)): !~
not: !
and: &&
or: ||
pow: ^ **
inc: ++ +=
dec: -- -=
floor: int trunc: or ceil for a number below zero
number: tonumber float atoi
stringify: tostring string
json_encode: tojson to_json
json_decode: fromjson from_json
length: strlen size
position: strpos indexOf index_of: which counts from 0, and gives -1 for none
starts_with: startswith
ends_with: endswith
trim: strip
(gsub r\`^\\s+\` "" text): lstrip ltrim
(gsub r\`\\s+$\` "" text): rstrip rtrim
haskey: has
member or haskey: in
unset, unhash or omit: delete del
--by and --stats: stats stats1
pick: cut
pairs: to_entries items
mean: avg average
sum: add total
keep, or -w: select where filter_by
println: say puts echo
find_all: scan findall match_all matchall
print_to: write_to tee
with_output_file_appending: append_file append_to
length: char_length
reverse: rev reversed
sort_by: sorted order_by
random: rand
(continue): skip`;

const OTHER_FLAGS: Readonly<Partial<Record<string, string>>> = {
  '-B': 'code to run first goes after -b',
  '-v': 'to pass a value, put it in the environment, as in limit=5 munger ..., and write (getenv "limit")',
  '-a': 'fields are always there, as $1 and (fields line)',
  '-l': 'line has no ending, and -p adds one',
  '-r': "for text with no quotes, write -ne '(println ...)'",
  '-.': 'to keep the old files, write -i --backup .bak',
  '-0': 'write -z, --paragraphs or --slurp',
  '--from': 'input is lines, or else --csv, --tsv, --jsonl or --json',
  '--icsv': 'write --csv',
  '--ijson': 'write --json',
  '--ocsv': 'write --to csv',
  '--ojson': 'write --to json',
};

export function otherToolsFlag(flag: string): string | undefined {
  return OTHER_FLAGS[flag];
}

function rowFor(name: string): string[] {
  const rows = `${OTHER_LISPS}\n${OTHER_TOOLS}`.split('\n').map((row) => row.split(': '));
  return rows.find(([, names]) => names.split(' ').includes(name)) ?? [];
}

/** What Munger has in place of another language's name. Not all of it need be names. */
export function standInsFor(name: string): string[] {
  return (
    rowFor(name)
      .at(0)
      ?.split(/,? or /) ?? []
  );
}

function fromElsewhere(name: string): string | undefined {
  const [form, , difference] = rowFor(name);
  return form && `in Munger, write ${form}${difference ? `, ${difference}` : ''}`;
}

/** What a one-liner's loop reads, if there is one. */
type Loop = 'lines' | 'rows' | 'mixed' | undefined;

function adviceInContext(name: string, loop: Loop): string | undefined {
  if (name === ',') return 'arguments have only blanks between them, and (println a " " b) prints a blank';
  if (/^m\d$/.test(name)) return `for a group of a match, write (capture pattern text ${name[1]})`;
  if (name === '$')
    return 'for a field whose number is worked out, write (field number), which counts from the end if negative';
  if (name === 'row' && loop === 'lines') return 'a loop over lines has line; for rows, add --csv or --jsonl';
  if (!loop && /^(?:nr|fnr|NR|FNR|NF|FILENAME)$/.test(name))
    return `with -n or -p, there is ${name === 'NF' ? '(nf)' : name.toLowerCase()}`;
  return undefined;
}

export function adviceForToken(token: string): string {
  const shown = visible(token.slice(0, 40));
  const known = fromElsewhere(token);
  if (known) return `${shown} is not a name; ${known}`;
  const joined = shown.replaceAll('-', '_');
  if (/^[A-Za-z_]\w*(-\w+)+$/.test(token))
    return `${shown}: a name cannot have a hyphen; ${fromElsewhere(joined) ?? 'words in a name are joined with _'}`;
  const [, pattern] = /^\/(.+)\/$/.exec(shown) ?? [];
  if (pattern) return `a pattern is written r\`${pattern}\``;
  if (/^s([/|]).*\1/.test(token)) return 'to replace text, write (gsub pattern replacement line)';
  if (/^\.[A-Za-z_][\w.]*$/.test(token)) return `a field is written $${shown.slice(1)}`;
  if (/^(?:BEGIN|END)?\{/.test(token))
    return 'Munger has no blocks in braces; a call is written (println $1), a new record -pe \'(table "key" $1)\', and -b and -E give code for before and after';
  const [, table, keys] = /^([A-Za-z_]\w*)\.([A-Za-z_][\w.]*)$/.exec(shown) ?? [];
  if (table)
    return `${shown} is not a name; for a key, write (lookup${keys.includes('.') ? '_in' : ''} ${table} "${keys.replaceAll('.', '" "')}")`;
  if (token === '.') return 'Munger has no dotted pairs';
  if (/^&(rest|optional|body)$/.test(token)) return `Munger has no ${token}; write the last parameter in parentheses`;
  if (/^[-+]?\d/.test(token)) return `${shown} is not a number, and a name cannot start with a digit`;
  return `${shown} is not a name: a name is letters, digits and underscores, or operator characters alone`;
}

/** The edits between two words, where swapping neighbours is one. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1])
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
  }
  return rows[a.length][b.length];
}

export function nearest(name: string, candidates: readonly string[]): string | undefined {
  let best: string | undefined;
  let least = name.length > 60 ? 0 : Math.min(2, Math.floor(name.length / 3)) + 1;
  const wanted = name.toLowerCase();
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) >= least) continue;
    const other = candidate.toLowerCase();
    // Each letter that one lacks takes an edit, and that is quick to count.
    let lacking = 0;
    for (let at = 0; at < wanted.length && lacking < least; at++) if (!other.includes(wanted[at])) lacking++;
    const edits = lacking < least ? distance(wanted, other) : lacking;
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best;
}

/** For a name that a one-liner's loop sets, but reads first. */
export function unsetMessage(name: string, state = 'is not bound yet'): string {
  return `${name} ${state}; give it a first value, as with -b '(setq ${name} 0)'`;
}

/** Of equally near candidates, the first is suggested. */
export function adviceForName(name: string, candidates: readonly string[], loop?: Loop): string | undefined {
  const near = nearest(name, candidates);
  return adviceInContext(name, loop) ?? fromElsewhere(name) ?? (near && `did you mean ${near}?`);
}

export function unboundMessage(name: string, candidates: readonly string[], loop?: Loop): string {
  const advice = adviceForName(name, candidates, loop);
  return `${visible(name)} is not bound${advice ? `; ${advice}` : ''}`;
}
