import { expect, test } from 'vitest';
import { DELETED, Marks } from '../../src/text/lines/marks';
import { seeded } from '../random';

test.for([1, 2, 3, 4, 5])('marks follow their lines, seed %i', (seed) => {
  const { below } = seeded(seed);
  const marks = new Marks();
  const plain = new Map();
  const move = (lineFor) => plain.forEach((line, name) => line !== DELETED && plain.set(name, lineFor(line)));
  for (let step = 0; step < 2000; step++) {
    const [name, at, count] = [below(60), 1 + below(200), 1 + below(5)];
    const edit = below(4);
    if (edit < 2) [marks, plain].forEach((each) => each.set(name, at));
    else if (edit === 2) {
      marks.inserted(at - 1, count);
      move((line) => (line >= at ? line + count : line));
    } else {
      marks.deleted(at, at + count - 1);
      move((line) => (line < at ? line : line < at + count ? DELETED : line - count));
    }
    const names = Array.from({ length: 60 }, (_, each) => each);
    if (step % 20 === 0) expect(names.map((each) => marks.get(each))).toEqual(names.map((each) => plain.get(each)));
  }
});
