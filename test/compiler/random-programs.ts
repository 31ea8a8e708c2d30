// Seeded random programs that use what the optimisations look for, in many surroundings. All of them end.
import { seeded } from '../random';

const WORDS = ['ab', 'AB', 'cab', 'x', '12', '-7', '', 'ab ab', 'b\tc'];
const NUMBERS = [
  '0',
  '1',
  '2',
  '3',
  '-1',
  '7',
  '9007199254740991',
  '-9007199254740991',
  '(maxidx)',
  '3037000500',
  '1.5',
];
const REBINDINGS = [
  '(setq + *)',
  '(setq car cdr)',
  '(setq match list)',
  '(setq when unless)',
  '(setq nth nthcdr)',
  '(setq split list)',
  '(setq cadr car)',
  '(setq < >)',
  '(setq tokenize list)',
];

export function randomProgram(seed) {
  const { below, pick } = seeded(seed);
  const either = (...makers) => pick(makers)();
  const several = (make) => Array.from({ length: 1 + below(2) }, make).join(' ');
  const variable = () => pick(['a', 'b', 'c']);

  const text = () => pick(['line', 'line', '(chomp line)', `"${pick(WORDS)}"`]);
  const pieces = () =>
    either(
      () => `(split ${pick(['" "', '" \t"', '""'])} ${text()})`,
      () => `(tokenize ${text()})`,
    );
  const indexed = (items) =>
    either(
      () => `(${pick(['car', 'cadr', 'caddr'])} ${items})`,
      () => `(nth ${items} ${below(5)})`,
    );
  const matching = () =>
    either(
      () => `(${pick(['match', 'matches'])} ${pick(['rx', '(regcomp "ca|12")'])} ${text()})`,
      () => `(~ ${text()} "ab")`,
    );

  function number(depth) {
    if (depth <= 0) return below(2) ? pick(NUMBERS) : variable();
    const inner = () => number(depth - 1);
    return either(
      () => `(${pick(['+', '-', '*', '<', '>=', '=', 'eq'])} ${inner()} ${inner()})`,
      () => `(${pick(['/', '%'])} ${inner()} ${pick(['3', '-2', '7', inner()])})`,
      () => `(${pick(['+', '*'])} ${inner()} ${inner()} ${inner()})`,
      () => `(${pick(['inc', 'dec', 'setq'])} ${variable()} ${inner()})`,
      () => `(if ${matching()} ${inner()} ${inner()})`,
      () => `(let ((${variable()} ${inner()})) ${statement(depth - 1)} ${inner()})`,
      () => `(try ${inner()} (lambda (kind detail) (print detail) ${inner()}))`,
      () => `(catch (protect (if ${inner()} (throw ${inner()}) 5) (inc c)))`,
      () => `(helper ${inner()})`,
    );
  }

  function statement(depth) {
    const inner = () => (depth <= 0 ? `(inc ${variable()})` : statement(depth - 1));
    return either(
      () => `(println ${number(depth)})`,
      () => `(println ${indexed(pieces())} (${pick(['and', 'or', 'when', 'unless'])} ${matching()} 1))`,
      () =>
        `(let ((p ${pieces()})) ${below(9) ? '' : '(rebind)'} (println ${indexed('p')} ${pick([indexed('p'), indexed('p'), 'p', "(eval 'p)", '((lambda () p))'])}))`,
      () => `(for (i ${pick(['1 3', '2 -1', '0 (% (length line) 4)'])}) (inc ${variable()} i) ${several(inner)})`,
      () => `(iterate 3 ${inner()} (when ${number(1)} (${pick(['break', 'continue'])})) ${inner()})`,
      () => `(for (i 1 4) (inc ${variable()} ${number(1)}) (setq ${variable()} (% ${number(1)} 5)))`,
      () =>
        `(foreach (lambda (w) (print w) ${inner()} ${pick(['', '(return)', '(if (eq w "x") (tailcall 0 "y"))'])}) ${pieces()})`,
      () => `(println (mapcar (lambda (w) ${pick(['(length w)', number(1)])}) ${pieces()}))`,
      () =>
        `(progn (try (for (i 1 3) (inc a i) (setq fresh (/ 6 (- i ${below(5)}))) (inc ${pick(['b', 'unset'])})) list) (print a (boundp 'fresh)))`,
      () => (below(4) ? inner() : `(rebind)`),
    );
  }

  const body = either(
    () => several(() => statement(2)),
    () => `(${pick(['when', 'and', 'if', 'unless'])} ${matching()} ${statement(2)})`,
    () =>
      `(let ((m ${matching()})) (when m (print m) ${statement(1)} (setq rx (regcomp "${pick(['cab', 'ab', '12'])}"))))`,
    () => `(when (setq found ${matching()}) ${statement(1)})`,
  );
  const loop = pick([
    `(foreach_line (lambda (line) ${body}))`,
    `(while (setq line (getline)) ${body})`,
    `(defun each (line) ${body}) (foreach_line each)`,
  ]);
  const program = `(setq a 1) (setq b 2) (setq c 3) (setq found 0) (setq rx (regcomp "${pick(['cab', 'ab', 'c?ab x'])}" ${below(2)}))
    (defun helper (n) (if (< n 5) (+ n a) (dec b))) (defun rebind () ${pick(REBINDINGS)})
    ${loop} (list a b c found)`;
  const line = () =>
    Array.from({ length: below(5) }, () => (below(4) ? 'filler'.repeat(below(9)) : pick(WORDS))).join(' ');
  return { program, input: Array.from({ length: 14 }, line).join('\n') + pick(['', '\n']) };
}
