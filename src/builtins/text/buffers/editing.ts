/** Edits, measures and evaluates the lines of a buffer. */
import { wrongArgument } from '../../../runtime/errors';
import { inTurn } from '../../../runtime/fate';
import type { Interpreter } from '../../../runtime/interpreter';
import type { Here } from '../../../runtime/parameter-types';
import { isModern } from '../../../syntax/place';
import { Reader } from '../../../syntax/reader';
import { isSpace } from '../../../text/ascii';
import type { LineBuffer } from '../../../text/lines/line-buffer';
import { expandTabs } from '../../../text/strings';
import { list } from '../../../values/lists';
import { type Atom, Real, type Value } from '../../../values/values';
import { OpenBuffers } from './open-buffers';

class Evaluation {
  running = false;
}

export function insert(buffer: LineBuffer, line: number, text: string, where: number): void {
  if (line < (where > 0 ? 0 : 1)) throw wrongArgument(1, 'a positive fixnum', line);
  if (line > buffer.length) {
    buffer.padTo(line - 1);
    buffer.insert(line - 1, text);
  } else if (where === 0) buffer.set(line, text);
  else buffer.insert(where > 0 ? line : line - 1, text);
}

export function slice(text: string, start: number, length: number, tabWidth: number, describe: boolean): Value {
  if (tabWidth < 1 && text.includes('\t')) throw wrongArgument(4, 'a positive fixnum', tabWidth);
  const throughSlice = length === 0 ? text : text.slice(0, start + length);
  const expanded = expandTabs(throughSlice, tabWidth);
  if (describe) return list(Math.max(throughSlice.length - start, 0), expanded.length - throughSlice.length);
  return expanded.slice(expandTabs(text.slice(0, start), tabWidth).length);
}

export function countWords(buffer: LineBuffer): number {
  let words = 0;
  for (let line = 1; line <= buffer.length; line++) {
    const text = buffer.get(line);
    for (let index = 0, inWord = false; index < text.length; index++) {
      const wasInWord = inWord;
      inWord = !isSpace(text.charCodeAt(index));
      if (inWord && !wasInWord) words++;
    }
  }
  return words;
}

/** Equal reals are separate objects, so they go by their text, and strings are kept apart from that. */
export function markKey(name: Atom): unknown {
  if (name instanceof Real) return String(name.value);
  return typeof name === 'string' ? `"${name}` : name;
}

/** The text is taken first, so the code may edit or close its own buffer. */
export function evaluateBuffer(vm: Interpreter, here: Here): Value {
  const evaluation = vm.state(Evaluation);
  if (evaluation.running) return 0;
  const { active: buffer, activeNumber } = vm.state(OpenBuffers);
  const text = [...buffer.pieces(1, buffer.length)].join('');
  const reader = new Reader({ name: `buffer ${activeNumber}`, text, modern: isModern(here) }, 0, { withPlaces: false });
  let result: Value = 0;
  evaluation.running = true;
  try {
    while (!here.leaves(result) && !reader.isAtEnd) {
      const form = reader.read()!;
      result = inTurn(reader, () => here.evaluate(form));
    }
  } finally {
    evaluation.running = false;
  }
  return result;
}
