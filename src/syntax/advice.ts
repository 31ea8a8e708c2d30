/** What a user may have meant, by a token that is not Munger or by a name that is not bound. */
import { visible } from './printer';

/** Munger's form, then the names that other Lisps have for it. */
const OTHER_LISPS = `defun or setq: define def defn defvar defparameter defconstant
defmac: defmacro define-macro define-syntax define_syntax mac
(): nil NIL null none
1: t T true else otherwise
0: false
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
eq: eq? eqv? eql == string=?
equal: equal?
not and eq: != /= <>
%: mod modulo rem remainder
car: first head
cdr: rest tail
cadr: second
length: len count string-length
nth: list-ref elt
concat: string-append strcat str concatenate
stringify: number->string princ-to-string
digitize or number: string->number parse-integer
print: princ prin1 puts echo
newline: terpri
getline: read-line readline
foreach: for-each dolist mapc each
for or iterate: dotimes
keep: remove-if-not
foldl: reduce fold
call_with: funcall
alist_lookup: assoc assq
qquote: quasiquote backquote
protect: unwind-protect dynamic-wind
raise or die: error
table: make-hash-table
lookup: gethash get
hash: puthash put
test: macroexpand macroexpand-1
require: import use`;

function fromAnotherLisp(name: string): string | undefined {
  const row = OTHER_LISPS.split('\n').find((each) => each.split(': ')[1].split(' ').includes(name));
  return row && `in Munger, write ${row.split(': ')[0]}`;
}

export function adviceForToken(token: string): string {
  const shown = visible(token.slice(0, 40));
  const known = fromAnotherLisp(token);
  if (known) return `${shown} is not a name; ${known}`;
  if (/^[A-Za-z_]\w*(-\w+)+$/.test(token))
    return `${shown}: a name cannot have a hyphen; write ${shown.replaceAll('-', '_')}`;
  if (token.startsWith('`')) return 'Munger has no backquote; write (qquote ...)';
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

function nearest(name: string, candidates: readonly string[]): string | undefined {
  let best: string | undefined;
  let least = name.length > 60 ? 0 : Math.min(2, Math.floor(name.length / 3)) + 1;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) >= least) continue;
    const edits = distance(name.toLowerCase(), candidate.toLowerCase());
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best;
}

/** Of equally near candidates, the first is suggested. */
export function unboundMessage(name: string, candidates: readonly string[]): string {
  const near = nearest(name, candidates);
  const advice = fromAnotherLisp(name) ?? (near && `did you mean ${near}?`);
  return `${visible(name)} is not bound${advice ? `; ${advice}` : ''}`;
}
