/** Buffers of lines: opening, editing, searching and evaluating them. Files and commands are in buffer-io.ts. */
import { builtin, type Topic } from '../runtime/declare';
import { wrongArgument } from '../runtime/errors';
import type { Interpreter } from '../runtime/interpreter';
import type { Here } from '../runtime/parameter-types';
import { Reader } from '../syntax/reader';
import { isSpace } from '../text/ascii';
import type { LineBuffer } from '../text/lines/line-buffer';
import { findInBuffer } from '../text/lines/search';
import { expandTabs } from '../text/strings';
import { list, toList } from '../values/lists';
import { type Atom, Real, type Value } from '../values/values';
import { bufferIoBuiltins } from './buffer-io';
import { existingLine, insertionPoint, OpenBuffers } from './open-buffers';

class Evaluation {
  running = false;
}

const active = (vm: Interpreter): LineBuffer => vm.state(OpenBuffers).active;

function insert(buffer: LineBuffer, line: number, text: string, where: number): void {
  if (line < (where > 0 ? 0 : 1)) throw wrongArgument(1, 'a positive fixnum', line);
  if (line > buffer.length) {
    buffer.padTo(line - 1);
    buffer.insert(line - 1, text);
  } else if (where === 0) buffer.set(line, text);
  else buffer.insert(where > 0 ? line : line - 1, text);
}

function slice(text: string, start: number, length: number, tabWidth: number, describe: boolean): Value {
  if (tabWidth < 1 && text.includes('\t')) throw wrongArgument(4, 'a positive fixnum', tabWidth);
  const throughSlice = length === 0 ? text : text.slice(0, start + length);
  const expanded = expandTabs(throughSlice, tabWidth);
  if (describe) return list(Math.max(throughSlice.length - start, 0), expanded.length - throughSlice.length);
  return expanded.slice(expandTabs(text.slice(0, start), tabWidth).length);
}

function countWords(buffer: LineBuffer): number {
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
function markKey(name: Atom): unknown {
  if (name instanceof Real) return String(name.value);
  return typeof name === 'string' ? `"${name}` : name;
}

/** The text is taken first, so the code may edit or close its own buffer. */
function evaluateBuffer(vm: Interpreter, here: Here): Value {
  const evaluation = vm.state(Evaluation);
  if (evaluation.running) return 0;
  const { active: buffer, activeNumber } = vm.state(OpenBuffers);
  const text = [...buffer.pieces(1, buffer.length)].join('');
  const reader = new Reader({ name: `buffer ${activeNumber}`, text }, 0, { withPlaces: false });
  let result: Value = 0;
  evaluation.running = true;
  try {
    for (let form; !here.leaves(result) && (form = reader.read()) !== undefined;) result = here.evaluate(form);
  } finally {
    evaluation.running = false;
  }
  return result;
}

export const bufferTopic: Topic = {
  title: 'Buffers',
  builtins: [
    builtin('open -> int', 'Makes an empty buffer the active one, and returns its number. The first is 0.', (vm) =>
      vm.state(OpenBuffers).open(),
    ),
    builtin('close', 'Discards the active buffer, makes the newest of the others active, and returns 1.', (vm) => {
      vm.state(OpenBuffers).close();
      return 1;
    }),
    builtin(
      'buffer -> int',
      'Returns the number of the active buffer, or -1 if none is open.',
      (vm) => vm.state(OpenBuffers).activeNumber,
    ),
    builtin('buffers', 'Lists the numbers of the open buffers, oldest first.', (vm) =>
      toList(vm.state(OpenBuffers).numbers),
    ),
    builtin('switch buffer:int', 'Makes buffer the active one, and returns 1.', (vm, number) => {
      vm.state(OpenBuffers).switchTo(number);
      return 1;
    }),
    builtin('lastline -> int', 'Returns the number of lines in the active buffer.', (vm) => active(vm).length),
    builtin(
      'retrieve line:int -> string',
      'Returns a line of the active buffer, with the line end that it came with. The first is 1.',
      (vm, line) => {
        const buffer = active(vm);
        return buffer.get(existingLine(buffer, line));
      },
    ),
    builtin(
      'insert line:int text:string where:int',
      'Puts text in place of line if where is 0, after it if where is positive, and before it if negative. A line past ' +
        'the end is created, with empty strings to fill the gap. No line end is added. Returns 1.',
      (vm, line, text, where) => {
        insert(active(vm), line, text, where);
        return 1;
      },
    ),
    builtin(
      'delete line:count -> bool',
      'Removes line and returns 1, or returns 0 if there is no such line.',
      (vm, line) => {
        const buffer = active(vm);
        const exists = line >= 1 && line <= buffer.length;
        if (exists) buffer.delete(line, line);
        return exists;
      },
    ),
    builtin('empty', 'Removes every line of the active buffer, and returns 1.', (vm) => {
      const buffer = active(vm);
      buffer.delete(1, buffer.length);
      return 1;
    }),
    builtin(
      'transfer source:int from:int to:int destination:int after:int',
      'Copies the lines between from and to of the buffer source, backwards if from is the greater, into the buffer ' +
        'destination after the line after, which is 0 for the front. Returns 1.',
      (vm, sourceNumber, from, to, destinationNumber, after) => {
        const source = vm.state(OpenBuffers).get(sourceNumber);
        const destination = vm.state(OpenBuffers).get(destinationNumber);
        destination.insertBlocks(
          insertionPoint(destination, after),
          source.copy(existingLine(source, from), existingLine(source, to)),
        );
        return 1;
      },
    ),
    builtin(
      'slice line:int start:count length:count tab_width:count describe:int',
      'Returns length bytes of line from the index start, or all the rest if length is 0, with tabs expanded to the ' +
        'columns that they reach in the whole line. If describe is true, returns a list instead: the number of bytes ' +
        'taken, and the number of columns that tabs add between the start of the line and the end of the slice.',
      (vm, line, start, length, tabWidth, describe) => {
        const buffer = active(vm);
        return slice(buffer.get(existingLine(buffer, line)), start, length, tabWidth, describe !== 0);
      },
    ),
    builtin(
      'find direction:int line:int column:count regex:regex wrap:int',
      'Searches from column of line for the nearest match that does not start just there: forwards if direction is ' +
        'positive, backwards if negative, and on from the other end if wrap is true. Lines are matched without their ' +
        'line feeds. Returns a list of the line, column and length of the match, or (0 0 0).',
      (vm, direction, line, column, { pattern }, wrap) => {
        const buffer = active(vm);
        if (direction === 0) throw wrongArgument(1, 'a fixnum other than 0', direction);
        if (buffer.length === 0) return list(0, 0, 0);
        const origin = { line: existingLine(buffer, line), column };
        const found = findInBuffer(buffer, pattern, origin, { backward: direction < 0, wrap: wrap !== 0 });
        return found ? list(found.line, found.column, found.length) : list(0, 0, 0);
      },
    ),
    builtin(
      'words -> int',
      'Counts the words of the active buffer, which white space and the ends of lines separate.',
      (vm) => countWords(active(vm)),
    ),
    builtin(
      'setmark name:atom line:int',
      'Marks line as name in the active buffer, and returns 1. The mark follows the line as others come and go.',
      (vm, name, line) => {
        const buffer = active(vm);
        buffer.marks.set(markKey(name), existingLine(buffer, line));
        return 1;
      },
    ),
    builtin(
      'getmark name:atom -> int',
      'Returns the line marked as name, -1 if that line was deleted, or 0 if the active buffer has no such mark.',
      (vm, name) => active(vm).marks.get(markKey(name)) ?? 0,
    ),
    builtin(
      'eval_buffer here:scope',
      'Evaluates the forms in the active buffer, in the current scope, and returns the last value. Returns 0 if there ' +
        'are none, or if eval_buffer is already running.',
      evaluateBuffer,
    ),
    ...bufferIoBuiltins,
  ],
};
