/** What the formats for reading and for writing times share: how they are cut up, and kept for the next call. */
import { Fault } from '../../os/fault';
import { detach } from '../bytes';

export interface Piece {
  readonly text: string;
  /** Of a directive: its last character, or `:z`. It is '' for plain text. */
  readonly letter: string;
  /** Of a directive: its flags and width. */
  readonly style: string;
}

const MOST_KEPT = 64;

export function refuseDirective({ text }: Piece, why = 'is not a directive'): never {
  throw new Fault(`${text} in the format ${why}`);
}

export function piecesOf(format: string): Piece[] {
  if (format.includes('\0')) throw new Fault('a format cannot contain NUL');
  // E and O choose a locale's own numerals, and the C locale has none.
  return Array.from(format.matchAll(/[^%]+|%([-_0^#]*\d{0,2})[EO]?(:z|[^]?)/g), ([text, style = '', letter]) => {
    const piece = { text, style, letter: letter ?? '' };
    return letter === '' ? refuseDirective(piece, 'has no letter after it; write %% for a percent sign') : piece;
  });
}

export function remembering<Plan>(prepare: (format: string) => Plan): (format: string) => Plan {
  const plans = new Map<string, Plan>();
  let last: { readonly format: string; readonly plan: Plan } | undefined;
  return (format) => {
    if (last?.format === format) return last.plan;
    let plan = plans.get(format);
    if (plan === undefined) {
      if (plans.size === MOST_KEPT) plans.clear();
      plans.set(detach(format), (plan = prepare(format)));
    }
    last = { format, plan };
    return plan;
  };
}
