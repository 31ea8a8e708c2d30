// Seeded random line loops, in which lines and their pieces are cut, joined, kept and let out in every way. All end.
import { seeded } from '../random';
import { bytes } from '../support';

const WORDS = [
  'ab',
  'AB',
  'cab',
  'x',
  '12',
  '-7',
  '1.5',
  ' 3',
  '',
  'a,b',
  'b\tc',
  '\xe9\xff',
  '\0',
  'k=v',
  '\\&',
  '\r',
];
const PATTERNS = ['ab', 'c?ab|12', '^a', 'b$', '[0-9]+', '(.)=(.)', '(a|c)(.*)b', 'x*', '\\<.', '[^ ]+ $', 'filler.*x'];
const PERL_PATTERNS = ['\\d+', '(?i)\\bab\\b', '(\\w+)=(\\w+)', 'a.*?b', '\\s+$', 'b$', '(a|ab)(,)?', '\\W*', '(?m)^.'];
const REBINDINGS = [
  '(setq chomp chop)',
  '(setq car cdr)',
  '(defun trim (s) "t")',
  '(defun tidy (s) "u")',
  "(defmac tidy (s) ''m)",
];

const MODERN_WORDS = ['false', '0', '0.0', '012', '1e1', '99999999999999999999'];
const WIDE_WORDS = ['École', 'straße', 'ΟΔΟΣ', '日本', 'ıİ', 'ế→', '😀', '𐐨'].map(bytes);

export function lineProgram(seed, isModern = false) {
  const { below, pick } = seeded(seed);
  // The blocks of modern programs are all ASCII, all valid or neither.
  const plainWords = [...WORDS.filter((word) => word !== '\xe9\xff'), ...MODERN_WORDS];
  const words = isModern
    ? pick([plainWords, [...plainWords, ...WIDE_WORDS], [...WORDS, ...WIDE_WORDS, '\xc3', '\xa9']])
    : WORDS;
  const either = (...makers) => pick(makers)();
  const several = (make) => Array.from({ length: 1 + below(3) }, make).join(' ');
  const literals = [
    ...WORDS.filter((word) => /^[ -[\]-~]*$/.test(word)),
    ...(isModern ? ['É', '→', 'false', '012'] : []),
  ];
  const literal = () => `"${pick(literals)}"`;
  const operand = (depth) =>
    pick([`$${below(5) - 2}`, `$${below(3) + 1}`, text(depth), literal(), '12', '0', 'n', 'null']);
  const ifModern = (...makers) => (isModern ? makers : []);
  const regex = () =>
    pick(['rx', `(regcomp "${pick(PATTERNS)}" ${below(2)} 0 ${below(2)})`, `(regex "${pick(PERL_PATTERNS)}")`]);
  const pattern = () => pick([regex(), `"${pick(PATTERNS)}"`]);

  function text(depth) {
    if (depth <= 0) return pick(['line', 'line', 'line', 'x', 'g', literal()]);
    const inner = () => text(depth - 1);
    return either(
      inner,
      () => `(${pick(['chomp', 'chop', 'trim', 'tidy', 'first_word', 'opaque', 'reverse'])} ${inner()})`,
      () => `(substring ${inner()} ${below(9)} ${below(5)})`,
      () => `(${pick(['upcase', 'downcase'])} ${inner()} ${pick([1, 1, 0])})`,
      () => `(${pick(['concat', 'stringify', `join ${literal()} ""`])} ${several(inner)})`,
      () => `(join "-" ${inner()} ${pieces(depth - 1)})`,
      () => `(or (${pick(['car', 'cadr', 'last'])} ${pieces(depth - 1)}) ${inner()})`,
      () => `(or (nth ${pieces(depth - 1)} ${below(4)}) "none")`,
      () =>
        `(gsub "${pick(PATTERNS)}" "${pick(['', '<\\&>', '\\2\\1', '\\U\\&', 'long replacement text'])}" ${inner()})`,
      () => `(or (capture ${pattern()} ${inner()} ${pick(['', '', '0', '2'])}) "none")`,
      () => `(substitute ${regex()} ${inner()} ${inner()} ${below(3)})`,
      () =>
        `(replace ${regex()} ${pick(['m1', '(concat m0 m2)', '(or (getline) m0)', "(eval 'm0)", inner()])} ${inner()} ${1 + below(3)})`,
      () => `(format "${pick(['%s|%d', '%-7.3s%5d', '%9s %03d', '%c%x'])}" ${inner()} ${number(depth - 1)})`,
      () => `(if ${test(depth - 1)} ${inner()} ${inner()})`,
      () => `(setq ${pick(['x', 'g'])} (substring ${inner()} 0 300))`,
      () => `(let ((x ${inner()})) ${statement(depth - 1)} x)`,
      () => `(or (${pick(['getline', 'getchars 3', 'read_elsewhere'])}) "end")`,
      () => `(catch (protect (throw ${inner()}) ${statement(depth - 1)}))`,
      () => `(loop (break ${inner()}))`,
      () => `(with_output_string (print ${several(inner)}))`,
      () => `(with_input_string ${inner()} (or (getline) ""))`,
      () => `(${pick(['(lambda () x)', '(keeper x)', "eval 'x", 'eval_string "line"', 'peek_global'])})`,
      () => `(field ${below(5) - 2})`,
      () => `$${below(5) - 2}`,
      () => {
        const field = `(field ${pick([1, 2, -1, 'n'])})`;
        const between = pick(['', '(inc n)', `(setq line ${inner()})`, '(setq $1 "z")', statement(depth - 1)]);
        return `(if (> (length ${field}) 1) (progn ${between} ${field}) (concat ${field} ${inner()}))`;
      },
      () => `\`<{${inner()}}\\t{${number(depth - 1)}}\``,
      ...ifModern(
        () => `(or $${below(4)} ${inner()})`,
        () => `(gsub "${pick(PERL_PATTERNS)}" "${pick(['$2$1', '\\u$&\\n', 'é'])}" ${inner()})`,
        () => `(concat ${inner()} ${number(depth - 1)} ${literal()})`,
        () => `(stringify (${pick(['min', 'max'])} ${operand(depth - 1)} ${operand(depth - 1)}))`,
        () => `\`{(table "a" ${test(depth - 1)} "b" (capture "b+" ${inner()}))}\``,
      ),
    );
  }

  function pieces(depth) {
    const subject = () => text(depth - 1);
    return either(
      () => pick(['p', 'q']),
      () => `(split ${pick(['" "', '" ,"', '"b"', '""', literal()])} ${subject()} ${pick(['', '', '2'])})`,
      () => `(fields ${subject()} ${pick(['', '" "', '"ab"'])})`,
      () => `(tokenize ${subject()})`,
      () => `(matches ${regex()} ${subject()})`,
      () => `(find_all ${pattern()} ${subject()})`,
      () => `(split_rx ${regex()} ${subject()} ${pick(['', '2'])})`,
      () =>
        depth <= 0
          ? 'p'
          : `(${pick(['cdr', 'cddr', 'reverse', 'setq p', 'setq q', 'keep length', 'mapcar tidy'])} ${pieces(depth - 1)})`,
      () => (depth <= 0 ? 'q' : `(nthcdr ${pieces(depth - 1)} ${below(4)})`),
    );
  }

  function number(depth) {
    return either(
      () => `(length ${pick([text, pieces])(depth)})`,
      () => `(digitize ${text(depth)})`,
      () => `(position ${text(depth)} ${literal()} ${below(3)})`,
      () => `(tally counts ${text(depth)} ${pick(['', '3'])})`,
      () => `(inc n)`,
      () => `(nf)`,
      ...ifModern(
        () => `(tally counts ${pick(['12', '$1'])} $2)`,
        () => `(length (sortlist ${pieces(depth)}))`,
        () => `(or (cadr (match ${pattern()} ${text(depth)})) 0)`,
      ),
    );
  }

  function test(depth) {
    return either(
      () => `(${pick(['match', 'matches'])} ${regex()} ${pick(['line', '(chomp line)', '(chop line)', text(depth)])})`,
      () => `(~ ${pick(['line', text(depth)])} "${pick(PATTERNS)}")`,
      () => `(${pick(['eq', 'equal', 'starts_with', 'ends_with'])} ${text(depth)} ${text(depth)})`,
      () => `(${pick(['eq', 'equal'])} ${pieces(depth)} ${pick(['p', '(cdr p)', '()', '(top kept)'])})`,
      () => `(${pick(['not', 'stringp', 'atomp', 'pairp', 'nullp', 'progn'])} ${pick([text, pieces])(depth)})`,
      () => `(${pick(['haskey', 'lookup'])} seen ${text(depth)})`,
      () => `(member ${text(depth)} ${pick(['\'("ab" 12)', 'p'])})`,
      () => `(number ${text(depth)} 0)`,
      ...ifModern(
        () => `$${below(5) - 2}`,
        () => `(${pick(['<', '>=', '=', 'eq', 'eq'])} ${operand(depth)} ${operand(depth)})`,
        () => `(${pick(['haskey', 'lookup'])} counts ${operand(depth)})`,
      ),
    );
  }

  function statement(depth) {
    const inner = () => (depth <= 0 ? '(inc n)' : statement(depth - 1));
    return either(
      () => `(${pick(['print', 'println'])} ${several(() => pick([text, text, pieces, number, test])(depth))})`,
      () => `(println ${test(depth)} ${text(depth)})`,
      () => `(printf "%s:%4d" ${text(depth)} ${number(depth)})`,
      () => `(printf "%d %s${pick(['', ';', ' end'])}" ${number(depth)} ${pick([text, number])(depth)})`,
      () =>
        `(print_to ${pick(['"out"', '(concat "out" (substring "ab" (% n 2) 1))'])} ${several(() => pick([text, text, pieces, number])(depth))})`,
      () => `(print (try (parse_time (concat "2026-03-12T10:00:" ${text(depth)})) report))`,
      () => `(push kept ${pick([text, pieces])(depth)})`,
      () => `(hash seen ${text(depth)} ${pick([text, pieces, number])(depth)})`,
      () => `(unhash ${pick(['seen', 'counts'])} ${text(depth)})`,
      () => `(${pick(['when', 'unless'])} ${test(depth)} ${inner()})`,
      () =>
        `(when (and ${test(depth)} (eq (% (inc n) 5) 0)) ${pick(['(continue)', '(skip)', '(rebind)', '(car line)'])})`,
      () => `(foreach (lambda (x) ${inner()} ${pick(['', '(return x)'])}) (take3 ${pieces(depth)}))`,
      () => `(each x (take3 ${pieces(depth)}) ${inner()} ${pick(['', '(continue)', '(break)'])})`,
      () => `(print (collect groups ${text(depth)} ${text(depth)}) (length groups))`,
      () => `(match_case ${pieces(depth)} ((x) ${inner()}) ((_ x & p) ${inner()}) (_ ()))`,
      () => `(try (print (code ${text(depth)})) (lambda (kind detail) (print detail x)))`,
      () => `(dynamic_let (g ${text(depth)}) (print (peek_global) g))`,
      () => `(setq g (substring (concat g ${text(depth)}) 0 700))`,
      () => `(set_global ${text(depth)})`,
      () => `(print ${text(depth)} (count_other) ${text(depth)})`,
    );
  }

  const work = () =>
    `(letn ((x line) (p (tokenize line))) (try (progn ${several(() => statement(1 + below(2)))}) report))`;
  const search = () =>
    either(
      () => `(${pick(['match', 'matches'])} ${regex()} ${pick(['line', '(chomp line)', '(tidy line)'])})`,
      () => `(~ ${pick(['line', '(chop line)'])} "${pick(PATTERNS)}")`,
      () => `(${pick(['find_all', 'capture'])} ${pattern()} ${pick(['line', '(chomp line)'])})`,
      () => `(>= (position line ${literal()}) 0)`,
    );
  const body = either(
    work,
    work,
    () => `(when (${pick(['or', 'and', 'progn'])} ${search()} ${search()}) ${work()})`,
    () => `(progn (when ${search()} (print g) (setq rx ${regex()}) ${work()}) (setq g line) ${pick(['', '(inc n)'])})`,
    () => `(progn (unless (setq q (matches rx line)) (continue)) ${work()})`,
  );
  const loop = pick([
    `(foreach_line (lambda (line) ${body}))`,
    `(defun each_line (line) ${body}) (foreach_line each_line)`,
    `(while (setq line (getline)) ${body})`,
    `(defun next_line () (getline)) (defun main () (let ((line "")) (opaque 1) (while (setq line (next_line)) ${body}))) (main)`,
    `(iterate 1 (let ((line (getline))) (when line ${body} (tailcall 0 (getline)))))`,
  ]);
  const program = `(setq n 0) (setq g "g") (setq q ()) (setq line "l") (setq rx (regcomp "${pick(PATTERNS)}"))
    (setq seen (table)) (setq counts (table)) (setq groups (table)) (setq kept (stack 1))
    (iterate 60 (lookup seen 0) (lookup counts 0))
    (defun tidy (s) (trim (chomp s)))
    (defun first_word (s) (unless s (return s)) (or (car (tokenize s)) s))
    (defun take3 (items) (nthcdr items (max 0 (- (length items) 3))))
    (defun top (items) (index items (topidx items)))
    (defun keeper (s) (lambda () s))
    (defun skip () (continue))
    (defun report (kind detail) (print detail))
    (let ()
      (defun opaque (s) s)
      (defun rebind () ${pick(REBINDINGS)})
      (defun read_elsewhere () (getline))
      (defun peek_global () g)
      (defun set_global (s) (setq g (substring s 0 300)))
      (defun count_other () (let ((size 0)) (with_input_file "other" (while (extend 'l (getline)) (inc size (length l))))
        (with_input_file "other" (let ((l 0)) (while (setq l (getline)) (inc size (length (tokenize (upcase l 1))))))) size)))
    (setq outs '(${loop.includes('print_to') ? '"out" "outa" "outb"' : ''})) (foreach print_to outs)
    ${loop} (list n g q line (flatten kept) (pairs seen) (pairs counts) (mapcar read_file outs))`;

  const line = () =>
    Array.from({ length: below(5) }, () => (below(5) ? pick(words) : 'filler'.repeat(below(9)))).join(' ');
  const lines = (count) => Array.from({ length: count }, () => line() + pick(['\n', '\n', '\r\n'])).join('');
  return { program, input: lines(40) + pick(['', 'ab']), other: lines(30) };
}
