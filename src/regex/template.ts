// Replacement templates.

export type CaseEscape = 'U' | 'u' | 'L' | 'l' | 'e';
/** Text, the number of a group, or a change of case. */
type TemplatePart = string | number | { readonly escape: CaseEscape };

export interface Template {
  readonly pieces: readonly TemplatePart[];
  /** Whether it names a group other than the whole match. */
  readonly needsGroups: boolean;
}

const MAX_CACHED_TEMPLATES = 256;
const ESCAPED_PIECES: Readonly<Record<string, TemplatePart>> = { '&': 0, '0': 10, t: '\t', b: ' ' };
const templates = new Map<string, Template>();

/** The groups of a pattern. */
interface GroupNames {
  readonly groupCount: number;
  readonly groupNames: ReadonlyMap<string, number>;
}

const plain = { source: '', template: parseTemplate('') };
const withDollars = { ...plain, groups: undefined as GroupNames | undefined };

export function templateOf(source: string): Template {
  if (source === plain.source) return plain.template;
  let template = templates.get(source);
  if (template === undefined) {
    if (templates.size >= MAX_CACHED_TEMPLATES) templates.clear();
    templates.set(source, (template = parseTemplate(source)));
  }
  plain.source = source;
  return (plain.template = template);
}

const byGroups = new WeakMap<GroupNames, Map<string, Template>>();

/** For a constant of modern code, in which `$1`, `${name}` and `$&` stand for what the pattern has. */
export function modernTemplateOf(source: string, groups: GroupNames): Template {
  if (source === withDollars.source && groups === withDollars.groups) return withDollars.template;
  const known = byGroups.get(groups) ?? new Map<string, Template>();
  if (known.size === 0) byGroups.set(groups, known);
  if (known.size >= MAX_CACHED_TEMPLATES) known.clear();
  if (!known.has(source)) known.set(source, parseTemplate(source, groups));
  withDollars.source = source;
  withDollars.groups = groups;
  return (withDollars.template = known.get(source)!);
}

/** Of two digits, the second is text unless the pattern has so many groups. */
function dollarPieces(mark: string, { groupCount, groupNames }: GroupNames): TemplatePart[] {
  const name = mark.replace(/[${}]/g, '');
  const number = name === '&' ? 0 : /^\d+$/.test(name) ? Number(name) : groupNames.get(name);
  if (number !== undefined && number <= groupCount) return [number];
  return /^\$\d\d$/.test(mark) && Number(name[0]) <= groupCount ? [Number(name[0]), name[1]] : [mark];
}

function parseTemplate(source: string, groups?: GroupNames): Template {
  const pieces = source
    .split(groups ? /(\\.|\$(?:&|[1-9]\d?|\{\w+\}))/s : /(\\.)/s)
    .flatMap((text, index) =>
      index % 2 === 0 ? text : text[0] === '$' ? dollarPieces(text, groups!) : escapedPiece(text[1]),
    )
    .filter((piece) => piece !== '');
  return { pieces, needsGroups: pieces.some((piece) => typeof piece === 'number' && piece > 0) };
}

function escapedPiece(letter: string): TemplatePart {
  if (letter >= '1' && letter <= '9') return Number(letter);
  if ('UuLle'.includes(letter)) return { escape: letter as CaseEscape };
  return ESCAPED_PIECES[letter] ?? letter;
}
