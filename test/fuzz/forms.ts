// Random source text for the reader and the compiler. Every loop calls `tick`, so none of it may run for ever.
import { quoted } from './trials';

/** How to write the forms that repeat, given their arguments. */
export const REPEATING = {
  while: ([test = '', ...body]) => `(while ${test && `(progn (tick) ${test})`} ${body.join(' ')})`,
  until: ([test = '', ...body]) => `(until ${test && `(progn (tick) ${test})`} ${body.join(' ')})`,
  do: (body) => `(do (tick) ${body.join(' ')})`,
  loop: (body) => `(loop (tick) ${body.join(' ')})`,
  iterate: ([count = '', ...body]) => `(iterate ${count} (tick) ${body.join(' ')})`,
  for: ([head = '', ...body]) => `(for ${head} (tick) ${body.join(' ')})`,
  tailcall: (args) => `(when (tick) (tailcall ${args.join(' ')}))`,
};

export const written = (name, args) => REPEATING[name]?.(args) ?? `(${[name, ...args].join(' ')})`;

const NAMES = ['x', 'y', 'f', 'm', 'this', 'a-b'];
const ATOMS = [
  ...NAMES,
  'x',
  'y',
  '0',
  '1',
  '2',
  '-1',
  '2.5',
  '9223372036854775807',
  '"a"',
  '""',
  '()',
  "'x",
  "'(1 2)",
];

/** Well-formed shapes: E is any form, N a name, B some forms, P parameters, L bindings and Q a form as text. */
const SHAPES = `setq N E; inc N; dec N E; lambda P B; macro P B; let L E B; letn L E B; labels L B; dynamic_let V E B;
  dynamic_extent B; defun N P B; defmac N P B; letf N L E B; swap N E; if E E B; when E B; unless E B; and E B; or E B;
  cond C C; case E C C; while E B; until E B; do E B; loop E B; iterate E B; for H B; continue; break; break E; quote E;
  progn B; catch E B; throw E; protect E B; tailcall 0 B; tailcall E B; return; return E; test E; try E F; prog1 B;
  set S E; boundp S; extend S E; eval E; eval 'E; eval_string Q; qquote E; qquote T; apply E E; mapcar F E; foreach F E;
  call_with F E; destructure P E B; match_case E C C; with_output_string B; extract E; closure_bindings F; f B; m B;
  F B; M B; E B; + E E; - E E; * E E; < E E; eq E E; not E; car E; cdr E; cons E E; list B; length E; stringify B`
  .split(';')
  .map((shape) => shape.trim().split(' '));

export function randomForm(random, depth) {
  const { below, pick } = random;
  if (depth <= 0 || below(6) === 0) return pick(ATOMS);
  const some = (part) => Array.from({ length: below(3) }, part).join(' ');
  const parts = {
    E: () => randomForm(random, depth - 1),
    "'E": () => `'${parts.E()}`,
    N: () => pick(NAMES),
    S: () => `'${parts.N()}`,
    B: () => some(parts.E),
    P: () => `(${some(parts.N)} ${below(4) ? '' : `(${parts.N()})`})`,
    V: () => `(${parts.N()} ${parts.E()})`,
    L: () => `(${some(parts.V)})`,
    C: () => `(${parts.E()} ${parts.B()})`,
    H: () => (below(2) ? `(${parts.N()} ${parts.E()} ${parts.E()})` : `((${parts.B()}) ${parts.C()} (${parts.B()}))`),
    F: () => `(lambda ${parts.P()} (tick) ${parts.B()})`,
    M: () => `(macro ${parts.P()} '${parts.E()})`,
    T: () => `(progn ,${parts.E()} ${parts.B()})`,
    Q: () => quoted(parts.E()),
  };
  const [head, ...args] = pick(SHAPES).map((part) => parts[part]?.() ?? part);
  if (below(10) === 0)
    args.splice(below(args.length + 1), below(2), ...(below(2) ? [pick(Object.values(parts))()] : []));
  return written(head, args.filter(Boolean));
}

/** A form in one of the places that are compiled differently. The last has a macro that is defined after its use. */
export function randomProgram(random) {
  const [form, other] = [randomForm(random, 4), randomForm(random, 2)];
  const placed = random.pick([
    form,
    `(let ((x 1) (y "a")) ${form} ${other})`,
    `(defun f (x (y)) (tick) ${form}) (f 1) (f 2)`,
    `(for (y 1 3) (tick) (list ${other} ${form}))`,
    `(setq m list) (defun f (x) (tick) (iterate 2 (m ${other}))) (f 1) (defmac m (y) (list 'progn y '${form})) (f 2)`,
  ]);
  return `(setq x 1) (setq y '(1 2)) (setq f list) (defmac m ((y)) (cons 'progn y)) (iterate 1 (eval '(progn ${placed})))`;
}

const TOKENS = [...'((()))\'\',@"";#\\.-+ \n\t\r\0\xff|`', 'x', '1', '1e', '1.5', '9'.repeat(20), '#!', '\xef\xbb\xbf'];

export const randomText = ({ below, pick }) => Array.from({ length: below(14) }, () => pick(TOKENS)).join('');
