// Random patterns, each with a matcher that tries every path. It shares no code with the engine.

export type Random = (below: number) => number;
type Spans = readonly (readonly [number, number] | undefined)[];
type Matcher = (text: string[], at: number, spans: Spans, then: (at: number, spans: Spans) => void) => void;

export interface Sample {
  source: string;
  match: Matcher;
  nullable: boolean;
}

export function seeded(seed: number): Random {
  return (below) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * below);
  };
}

const isWord = (character = '') => /^\w$/.test(character);
const ASSERTIONS: Record<string, (text: string[], at: number) => boolean> = {
  '^': (_, at) => at === 0,
  $: (text, at) => at === text.length,
  '\\<': (text, at) => !isWord(text[at - 1]) && isWord(text[at]),
  '\\>': (text, at) => isWord(text[at - 1]) && !isWord(text[at]),
};
const COUNTS = [
  ['*', 0, Infinity],
  ['+', 1, Infinity],
  ['?', 0, 1],
  ['{2}', 2, 2],
  ['{1,3}', 1, 3],
  ['{2,}', 2, Infinity],
] as const;

/** `letters` are the characters to use, each a string of bytes; `fold` maps those that should match to one form. */
export function randomPattern(random: Random, letters: string[], fold: (letter: string) => string) {
  const pick = <T>(items: readonly T[]) => items[random(items.length)];
  let groupCount = 0;
  let loopsOnNothing = false;

  const reader = (source: string, accepts: (letter: string) => boolean): Sample => ({
    source,
    nullable: false,
    match: (text, at, spans, then) => at < text.length && accepts(fold(text[at])) && then(at + 1, spans),
  });

  function atom(depth: number): Sample {
    const [x, y] = [pick(letters), pick(letters)];
    const kind = random(depth > 0 ? 9 : 6);
    if (kind < 3) return reader(x, (letter) => letter === fold(x));
    if (kind === 3) return reader('.', () => true);
    if (kind === 4) return reader(`[${x}${y}]`, (letter) => letter === fold(x) || letter === fold(y));
    if (kind === 5) return reader(`[^${x}]`, (letter) => letter !== fold(x));
    const group = groupCount++;
    const body = choice(depth - 1);
    return {
      source: `(${body.source})`,
      nullable: body.nullable,
      match: (text, at, spans, then) =>
        body.match(text, at, spans, (end, inner) => then(end, Object.assign([...inner], { [group]: [at, end] }))),
    };
  }

  function piece(depth: number): Sample {
    if (random(8) === 0) {
      const [source, holds] = pick(Object.entries(ASSERTIONS));
      return { source, nullable: true, match: (text, at, spans, then) => holds(text, at) && then(at, spans) };
    }
    const body = atom(depth);
    if (random(2) === 0) return body;
    const [suffix, min, max] = pick(COUNTS);
    loopsOnNothing ||= body.nullable && max === Infinity;
    const turn =
      (count: number): Matcher =>
      (text, at, spans, then) => {
        if (count < max) {
          const mayBeEmpty = count < min || max < Infinity;
          body.match(
            text,
            at,
            spans,
            (end, inner) => (end > at || mayBeEmpty) && turn(count + 1)(text, end, inner, then),
          );
        }
        if (count >= min) then(at, spans);
      };
    return { source: body.source + suffix, nullable: body.nullable || min === 0, match: turn(0) };
  }

  function sequence(depth: number): Sample {
    const empty: Sample = { source: '', nullable: true, match: (_, at, spans, then) => then(at, spans) };
    return Array.from({ length: random(20) === 0 ? 0 : 1 + random(3) }, () => piece(depth)).reduce(
      (left, right) => ({
        source: left.source + right.source,
        nullable: left.nullable && right.nullable,
        match: (text, at, spans, then) =>
          left.match(text, at, spans, (end, inner) => right.match(text, end, inner, then)),
      }),
      empty,
    );
  }

  function choice(depth: number): Sample {
    const parts = Array.from({ length: 1 + Number(random(3) === 0) }, () => sequence(depth));
    return {
      source: parts.map((part) => part.source).join('|'),
      nullable: parts.some((part) => part.nullable),
      match: (...args) => parts.forEach((part) => part.match(...args)),
    };
  }

  const { source, match } = choice(random(3));

  /** The leftmost-longest match from a character index, with byte offsets and the groups of its most preferred path. */
  function find(text: string[], from: number) {
    const bytes = (start: number, end: number) => text.slice(start, end).join('');
    for (let start = from; start <= text.length; start++) {
      let end = -1;
      let best: Spans = [];
      match(text, start, [], (at, spans) => {
        if (at > end) [end, best] = [at, spans];
      });
      if (end < 0) continue;
      const groups = Array.from({ length: groupCount }, (_, group) => best[group] && bytes(...best[group]));
      return { start: bytes(0, start).length, end: bytes(0, end).length, groups: [bytes(start, end), ...groups] };
    }
    return null;
  }

  return { source, find, loopsOnNothing };
}
