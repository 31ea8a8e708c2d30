import { LineBuffer } from '../../src/text/lines/line-buffer';
import { LineSplitter } from '../../src/text/lines/splitter';

test.each([1, 2, 3])('random edits agree with an array (seed %i)', (seed) => {
  const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
  const buffer = new LineBuffer();
  let model: { text: string }[] = [];
  const marked = [];
  const add = (after, texts) => (model = model.toSpliced(after, 0, ...texts.map((text) => ({ text }))));

  for (let step = 0; step < 600; step++) {
    const after = below(model.length + 1);
    const line = Math.max(after, 1);
    const last = Math.min(model.length, line + below(below(2) ? 3 : 1500));
    const texts = Array.from({ length: below(below(2) ? 4 : 1200) }, (_, index) => `${step}.${index}\n`);
    const action = model.length === 0 ? 0 : model.length > 5000 ? 2 : below(7);
    if (action === 0) {
      const splitter = new LineSplitter();
      for (const chunk of texts.join('').match(/[^]{1,999}/g) ?? []) splitter.add(chunk);
      buffer.insertBlocks(after, splitter.finish());
      add(after, texts);
    } else if (action === 1) {
      texts.forEach((text, index) => buffer.insert(after + index, text));
      add(after, texts);
    } else if (action === 2) {
      buffer.delete(line, last);
      model.splice(line - 1, last - line + 1);
    } else if (action === 3) {
      for (let each = line; each <= last; each++) buffer.set(each, (model[each - 1].text = `set\n${each}`));
    } else if (action === 4) {
      buffer.insertBlocks(after, buffer.copy(last, line));
      add(
        after,
        model
          .slice(line - 1, last)
          .map(({ text }) => text)
          .reverse(),
      );
    } else if (action === 5) {
      buffer.padTo(model.length + texts.length);
      add(model.length, texts.fill(''));
    } else {
      buffer.marks.set(marked.push(model[line - 1]), line);
      expect(buffer.get(line)).toBe(model[line - 1].text);
    }
    expect(buffer.length).toBe(model.length);
    if (step % 20 > 0) continue;
    expect([...buffer.pieces(1, buffer.length)].join('')).toBe(model.map(({ text }) => text).join(''));
    expect(marked.map((_, at) => buffer.marks.get(at + 1))).toEqual(
      marked.map((entry) => model.indexOf(entry) + 1 || -1),
    );
  }
});
