/** The modes of chmod(1): an octal number, or clauses such as `u+x,go=u-w`. */

const ALL = 0o7777;
const EXECUTE = 0o111;
const CLASSES: Record<string, number> = { u: 0o4700, g: 0o2070, o: 0o1007, a: ALL };
const CLASS_SHIFTS: Record<string, number> = { u: 6, g: 3, o: 0 };
const PERMISSIONS: Record<string, number> = { r: 0o444, w: 0o222, x: EXECUTE, s: 0o6000, t: 0o1000 };

const OCTAL_CLAUSE = /^([-+=])0*([0-7]{1,4})$/;
const SYMBOLIC_CLAUSE = /^([ugoa]*)((?:[-+=](?:[ugo]|[rwxXst]*))+)$/;

export interface ModeContext {
  readonly isDirectory: boolean;
  /** Limits the clauses that name no class. */
  readonly umask: number;
}

function union(letters: string, bits: Record<string, number>): number {
  return [...letters].reduce((all, letter) => all | bits[letter], 0);
}

/** The bits that the letters after an operator stand for, in every class. */
function bitsOf(letters: string, mode: number, isDirectory: boolean): number {
  if (letters in CLASS_SHIFTS) return ((mode >> CLASS_SHIFTS[letters]) & 0o7) * EXECUTE;
  return union(letters, { ...PERMISSIONS, X: isDirectory || mode & EXECUTE ? EXECUTE : 0 });
}

function operate(mode: number, operator: string, bits: number, classes: number): number {
  if (operator === '-') return mode & ~bits;
  return (operator === '=' ? mode & ~classes : mode) | bits;
}

function applyClause(clause: string, mode: number, { isDirectory, umask }: ModeContext): number | undefined {
  const octal = OCTAL_CLAUSE.exec(clause);
  if (octal) return operate(mode, octal[1], parseInt(octal[2], 8), ALL);
  const symbolic = SYMBOLIC_CLAUSE.exec(clause);
  if (!symbolic) return undefined;
  const named = union(symbolic[1], CLASSES);
  for (const [, operator, letters] of symbolic[2].matchAll(/([-+=])(\w*)/g)) {
    mode = operate(mode, operator, bitsOf(letters, mode, isDirectory) & (named || ~umask), named || ALL);
  }
  return mode;
}

/** What `mode` becomes, or undefined if `change` is not well formed. */
export function changedMode(change: string, mode: number, context: ModeContext): number | undefined {
  const clauses = /^\d+$/.test(change) ? [`=${change}`] : change.split(',');
  return clauses.reduce<number | undefined>(
    (current, clause) => (current === undefined ? undefined : applyClause(clause, current, context)),
    mode,
  );
}
