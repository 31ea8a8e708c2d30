// Replacement templates, and the output that their case escapes act on.

import { downcase, upcase } from '../ascii';
import { type Groups } from './pattern';

type CaseEscape = 'U' | 'u' | 'L' | 'l' | 'e';
/** Text, the number of a group, or a change of case. */
type Piece = string | number | { readonly escape: CaseEscape };

export interface Template {
  readonly pieces: readonly Piece[];
  /** Whether it names a group other than the whole match. */
  readonly needsGroups: boolean;
  /** The same template for `String.prototype.replace`, if it is only text. */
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
    needsGroups: pieces.some((piece) => typeof piece === 'number' && piece > 0),
    hostForm: pieces.every((piece) => typeof piece === 'string') ? pieces.join('').split('$').join('$$') : undefined,
  };
}

function escapedPiece(letter: string): Piece {
  if (letter >= '1' && letter <= '9') return Number(letter);
  if ('UuLle'.includes(letter)) return { escape: letter as CaseEscape };
  return ESCAPED_PIECES[letter] ?? letter;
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

  /** For a template that is unlikely to come again, and most often has no escapes. */
  expandOnce(source: string, groups: Groups): void {
    if (source.includes('\\')) this.expand(templateOf(source), groups);
    else this.append(source);
  }

  expand({ pieces }: Template, groups: Groups): void {
    for (let index = 0; index < pieces.length; index++) {
      const piece = pieces[index];
      if (typeof piece === 'string') this.append(piece);
      else if (typeof piece === 'number') this.append(groups[piece] ?? '');
      else if (piece.escape === 'u' || piece.escape === 'l') this.once = piece.escape;
      else this.lasting = piece.escape;
    }
  }
}

function inCase(escape: CaseEscape, text: string): string {
  if (escape === 'e') return text;
  return escape === 'U' || escape === 'u' ? upcase(text) : downcase(text);
}
