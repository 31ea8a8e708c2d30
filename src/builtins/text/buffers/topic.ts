/** Buffers of lines: opening, editing, searching and evaluating them. */
import { describeFailure } from '../../../os/addon';
import { Fault } from '../../../os/fault';
import { Children, shellCommand } from '../../../runtime/children';
import { builtin, type Topic } from '../../../runtime/declare';
import { wrongArgument } from '../../../runtime/errors';
import { BY_TEXT } from '../../../runtime/failures';
import type { Interpreter } from '../../../runtime/interpreter';
import { OPENING_CODES } from '../../../runtime/system-results';
import { Effect } from '../../../runtime/traits';
import type { LineBuffer } from '../../../text/lines/line-buffer';
import { list, toList } from '../../../values/lists';
import { countWords, evaluateBuffer, insert, markKey, slice } from './editing';
import { ascendingRange, existingLine, insertionPoint, OpenBuffers } from './open-buffers';
import { findInBuffer } from './search';
import { appendToFile, expandBlanks, linesFrom, NOT_RUN, readInto, replaceFile } from './transfers';

const active = (vm: Interpreter): LineBuffer => vm.state(OpenBuffers).active;

export const bufferTopic: Topic = {
  title: 'Buffers',
  traits: { effects: Effect.State },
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
      { modern: { doc: 'the columns of a buffer still count bytes, here and for find.' } },
    ),
    builtin(
      'find direction:int line:int column:int regex:pattern wrap:int',
      'Searches from column of line for the nearest match that does not start just there: forwards if direction is ' +
        'positive, backwards if negative, and on from the other end if wrap is true. Lines are matched without their ' +
        'line feeds. A column of -1 is just before the line, so that a match at its start counts. Returns a list of the ' +
        'line, column and length of the match, or (0 0 0).',
      (vm, direction, line, column, { pattern }, wrap) => {
        const buffer = active(vm);
        if (direction === 0) throw wrongArgument(1, 'a fixnum other than 0', direction);
        if (column < -1) throw wrongArgument(3, 'a column, or -1', column);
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
      { passesResult: true },
    ),

    builtin(
      'read after:int file:path',
      'Inserts the lines of file after the line after, which is 0 for the front, and returns how many there were. ' +
        'Returns -1 if file is missing, -2 if permission is denied, or a string that describes another failure. In ' +
        'file, \\b is a space and \\t a tab, unless the backslash is doubled.',
      (vm, after, path) => {
        const buffer = vm.state(OpenBuffers).active;
        vm.streams.flush();
        return readInto(buffer, insertionPoint(buffer, after), expandBlanks(path));
      },
      { effects: Effect.Waits, fails: { codes: OPENING_CODES } },
    ),
    builtin(
      'write from:int to:int file:path lock:int [append:int]',
      'Writes the lines between from and to, in ascending order, and returns how many; 0 and 0 write none. Unless ' +
        'append is true, a regular file is replaced all or nothing, and keeps its owner, mode, attributes and links. A new file gets mode 644. ' +
        'Returns a string if file cannot be opened, or if lock is true and another process has locked it. The name ' +
        'takes the escapes of read.',
      (vm, from, to, path, lock, append) => {
        const buffer = vm.state(OpenBuffers).active;
        // 1 to (lastline) is how programs say "everything", and in an empty buffer that is 1 to 0.
        const nothing = to === 0 && (from === 0 || (from === 1 && buffer.length === 0));
        const [first, last] = nothing ? [1, 0] : ascendingRange(buffer, from, to);
        vm.streams.flush();
        const result = (append ? appendToFile : replaceFile)(
          expandBlanks(path),
          buffer.pieces(first, last),
          lock !== 0,
        );
        return result < 0 ? describeFailure(result) : last - first + 1;
      },
      { effects: Effect.Waits, fails: BY_TEXT },
    ),
    builtin(
      'input after:int command:command -> int',
      'Runs a shell command, inserts the lines that it prints as read does, and returns how many there were. The ' +
        'command takes the escapes of read.',
      (vm, after, command) => {
        const buffer = vm.state(OpenBuffers).active;
        return buffer.insertBlocks(insertionPoint(buffer, after), linesFrom(vm, expandBlanks(command)).blocks);
      },
      { effects: Effect.Waits | Effect.Outside },
    ),
    builtin(
      'output from:int to:int command:command -> int',
      'Sends the lines between from and to, in ascending order, to a shell command, and waits for it. Returns how many, ' +
        'or 0 if the command could not be run or stopped reading early. The command takes the escapes of read.',
      (vm, from, to, command) => {
        const buffer = vm.state(OpenBuffers).active;
        const [first, last] = ascendingRange(buffer, from, to);
        const input = buffer.pieces(first, last);
        const { status, inputAccepted } = vm.state(Children).exchange(shellCommand(expandBlanks(command)), { input });
        return inputAccepted && !NOT_RUN.includes(status) ? last - first + 1 : 0;
      },
      {
        effects: Effect.Waits | Effect.Outside,
        fails: { codes: { 0: 'the command could not be run, or stopped reading early' } },
      },
    ),
    builtin(
      'filter from:int to:int command:command -> int',
      'Sends the lines between from and to, in ascending order, to a shell command, replaces them with the lines that ' +
        'it prints, and returns how many those are. If the command fails, that is an error and the old lines stay.',
      (vm, from, to, command) => {
        const buffer = vm.state(OpenBuffers).active;
        const [first, last] = ascendingRange(buffer, from, to);
        const { blocks, status } = linesFrom(vm, command, buffer.pieces(first, last));
        if (status !== 0) throw new Fault(`the command failed with status ${status}, so the lines are unchanged`);
        const count = buffer.insertBlocks(last, blocks);
        buffer.delete(first, last);
        return count;
      },
      { effects: Effect.Waits | Effect.Outside },
    ),
  ],
};
