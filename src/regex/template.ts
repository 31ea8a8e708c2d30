// Replacement templates.

export type CaseEscape = 'U' | 'u' | 'L' | 'l' | 'e';
/** Text, the number of a group, or a change of case. */
type TemplatePart = string | number | { readonly escape: CaseEscape };

export interface Template {
  readonly pieces: readonly TemplatePart[];
  /** Whether it names a group other than the whole match. */
  readonly needsGroups: boolean;
  /** The same template for `String.prototype.replace`, if it is only text. */
  readonly hostForm: string | undefined;
}

const MAX_CACHED_TEMPLATES = 256;
const ESCAPED_PIECES: Readonly<Record<string, TemplatePart>> = { '&': 0, '0': 10, t: '\t', b: ' ' };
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

function escapedPiece(letter: string): TemplatePart {
  if (letter >= '1' && letter <= '9') return Number(letter);
  if ('UuLle'.includes(letter)) return { escape: letter as CaseEscape };
  return ESCAPED_PIECES[letter] ?? letter;
}
