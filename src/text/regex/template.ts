// Replacement templates, and the output that their case escapes act on.

import { type Groups } from './pattern';

type CaseEscape = 'U' | 'u' | 'L' | 'l' | 'e';
/** Text, the number of a group, or a change of case. */
type Piece = string | number | { readonly escape: CaseEscape };

export interface Template {
  readonly pieces: readonly Piece[];
  /** The highest group named; 0 for the whole match or none. */
  readonly lastGroup: number;
  /** Whether the whole match or any group is named. */
  readonly namesMatch: boolean;
  /** The same template for `String.prototype.replace`, unless it changes case. */
  readonly hostForm: string | undefined;
}

const MAX_CACHED_TEMPLATES = 256;
const ESCAPED_PIECES: Readonly<Record<string, Piece>> = { '&': 0, '0': 10, t: '\t', b: ' ' };
const templates = new Map<string, Template>();

export function templateOf(source: string): Template {
  let template = templates.get(source);
  if (template === undefined) {
    if (templates.size >= MAX_CACHED_TEMPLATES) templates.clear();
    templates.set(source, (template = parseTemplate(source)));
  }
  return template;
}

function parseTemplate(source: string): Template {
  const pieces = source
    .split(/\\(.)/s)
    .map((text, index) => (index % 2 === 0 ? text : escapedPiece(text)))
    .filter((piece) => piece !== '');
  return {
    pieces,
    lastGroup: pieces.reduce<number>((last, piece) => (typeof piece === 'number' ? Math.max(last, piece) : last), 0),
    namesMatch: pieces.some((piece) => typeof piece === 'number'),
    hostForm: pieces.every((piece) => typeof piece !== 'object') ? pieces.map(hostPiece).join('') : undefined,
  };
}

function escapedPiece(letter: string): Piece {
  if (letter >= '1' && letter <= '9') return Number(letter);
  if ('UuLle'.includes(letter)) return { escape: letter as CaseEscape };
  return ESCAPED_PIECES[letter] ?? letter;
}

function hostPiece(piece: string | number): string {
  if (typeof piece === 'string') return piece.split('$').join('$$');
  return piece === 0 ? '$&' : `$${String(piece).padStart(2, '0')}`;
}

/** The result of a substitution as it grows. A change of case lasts until it is undone, even past the replacement. */
export class Rewrite {
  text = '';
  private lasting: CaseEscape = 'e';
  private once: CaseEscape = 'e';

  append(text: string): void {
    if (this.once !== 'e' && text !== '') {
      this.text += inCase(this.once, text[0]) + inCase(this.lasting, text.slice(1));
      this.once = 'e';
    } else {
      this.text += inCase(this.lasting, text);
    }
  }

  expand(template: Template, groups: Groups): void {
    for (const piece of template.pieces) {
      if (typeof piece === 'string') this.append(piece);
      else if (typeof piece === 'number') this.append(groups[piece] ?? '');
      else if (piece.escape === 'u' || piece.escape === 'l') this.once = piece.escape;
      else this.lasting = piece.escape;
    }
  }
}

function inCase(escape: CaseEscape, text: string): string {
  if (escape === 'e') return text;
  if (escape === 'U' || escape === 'u') return text.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
  return text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}
