import { expect, test } from 'vitest';
import { Pattern } from '../../src/regex/pattern';
import { seeded } from '../random';

test.for(Array.from({ length: 100 }, (_, seed) => seed + 1))(
  'a long choice keeps its order of preference, seed %i',
  (seed) => {
    const { below, pick } = seeded(seed);
    const several = (most, parts) => Array.from({ length: 1 + below(most) }, () => pick(parts)).join('');
    const words = Array.from({ length: 9 + below(20) }, () =>
      several(4, [...'aabbc', '[ab]', 'b?', '\\b', '(?:c|ab)', 'a+']),
    );
    const source = `${pick(['', '[^c]*'])}(?:${words.join('|')})${pick(['', 'c', '$'])}`;
    const { searcher } = new Pattern(source, { perl: true });
    for (let round = 0; round < 50; round++) {
      const text = several(60, [...'abc ']);
      const match = new RegExp(source).exec(text);
      const found = searcher.search(Buffer.from(text), 0, text.length, 0) ? [...searcher.spans] : null;
      expect(found, `${source} in ${text}`).toEqual(match && [match.index, match.index + match[0].length]);
    }
  },
);
