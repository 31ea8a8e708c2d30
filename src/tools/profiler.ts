/**
 * `--profile`. Compiled code stores a number for the line that it is at, and another thread samples that. Built-ins and the
 * library store none, so their time goes to the line that calls them. A function keeps its numbers where it is inlined.
 */
import { intrinsicOf } from '../compiler/resolve/reach';
import { SIGNALS } from '../os/constants';
import { processCalls } from '../os/process';
import { currentSlot, SLOT_COUNT, startSampling, timeIn } from '../os/sampling';
import { reportOn, signalHandling } from '../os/signals';
import type { Mark, MarkedRoutine, Routine } from '../runtime/code-map';
import { Interpreter } from '../runtime/interpreter';
import { lineStartsIn, type Place, positionOf } from '../syntax/place';
import { visible } from '../syntax/printer';
import { firstAtLeast } from '../text/spans/block-index';
import { printable } from '../text/width';
import { intern, Special } from '../values/values';

const MOST_FUNCTIONS = 15;
const MOST_LINES = 5;
/** Of the whole time. */
const LEAST_SHARE = 0.005;
const CODE_WIDTH = 60;
const OWN_WORK = 0;

interface Line {
  readonly name: string;
  readonly place: Place | undefined;
}

interface Cost {
  readonly work: number;
  readonly waiting: number;
}

const totalOf = ({ work, waiting }: Cost): number => work + waiting;

function sumOf(costs: readonly Cost[]): Cost {
  return costs.reduce((sum, each) => ({ work: sum.work + each.work, waiting: sum.waiting + each.waiting }), {
    work: 0,
    waiting: 0,
  });
}

class Profile {
  readonly current = currentSlot;
  hasForked = false;
  private readonly lines: Line[] = [{ name: '(reading, writing and starting)', place: undefined }];
  private readonly slots = new Map<string, number>();
  private readonly lineStarts = new Map<string, Int32Array>();

  constructor(private readonly vm: Interpreter) {}

  annotate(text: string, marks: MarkedRoutine['marks'], routine: Routine): string {
    if (routine.owner !== 'program') return text;
    const lines = text.split('\n');
    let stored: number | undefined;
    for (let index = 0; index < lines.length; index++) {
      const loopEnd = this.endOfTightLoop(lines, marks, index);
      const mark = loopEnd
        ? (marks.slice(index + 1, loopEnd).find((each) => each?.builtin) ?? marks[index])
        : marks[index];
      const slot = mark && this.slotFor(mark, routine);
      const store = slot === undefined || slot === stored ? '' : `profiled[0] = ${slot}; `;
      // The number is still there only in a straight run of code that calls none of the program's.
      const isStraight = !/[{}]$/.test(lines[index]) && (!mark || !!mark.builtin || !!mark.locals);
      stored = isStraight ? (slot ?? stored) : undefined;
      lines[index] = store + lines[index];
      index = loopEnd ?? index;
    }
    return lines.join('\n').replace(`'use strict';`, '$& const profiled = vm.profile.current;');
  }

  report(): string {
    const costs = this.lines.map((line, slot) => ({ ...line, ...timeIn(slot) }));
    const whole = sumOf(costs);
    const matters = (cost: Cost): boolean => totalOf(cost) >= LEAST_SHARE * totalOf(whole) && totalOf(cost) > 0;
    const costliest = <Each extends Cost>(all: Each[], most: number): Each[] =>
      all
        .filter(matters)
        .sort((a, b) => totalOf(b) - totalOf(a))
        .slice(0, most);
    const byFunction = new Map<string, typeof costs>();
    for (const cost of costs) {
      const key = `${cost.name} ${cost.place?.source.name}`;
      if (!byFunction.get(key)?.push(cost)) byFunction.set(key, [cost]);
    }
    const row = (cost: Cost, label: string): string => {
      const share = `${Math.round((100 * totalOf(cost)) / (totalOf(whole) || 1))}%`;
      return `${share.padStart(5)} ${cost.work.toFixed(3).padStart(8)} ${cost.waiting.toFixed(3).padStart(8)}  ${label}\n`;
    };
    const functions = [...byFunction.values()].map((lines) => ({ lines, ...sumOf(lines) }));
    const rows = costliest(functions, MOST_FUNCTIONS).flatMap((each) => [
      row(each, each.lines[0].name),
      ...costliest(each.lines, MOST_LINES).flatMap((line) => (line.place ? row(line, `  ${quoted(line.place)}`) : [])),
    ]);
    const note = this.hasForked ? 'Only the first process is counted. With -j 1, a one-liner has no other.\n' : '';
    return `share     work  waiting  (seconds)\n${rows.join('')}${row(whole, '(all)')}${note}`;
  }

  /** A loop of nothing but arithmetic would be slowed by a third, so all of it counts as its first line. */
  private endOfTightLoop(lines: readonly string[], marks: MarkedRoutine['marks'], start: number): number | undefined {
    const indent = /^( *)for \(/.exec(lines[start])?.[1];
    const end = indent === undefined ? -1 : lines.indexOf(`${indent}}`, start);
    const isCheap = (mark: Mark | undefined): boolean => {
      if (!mark?.builtin) return !mark || !!mark.locals;
      const value = this.vm.library.cell(intern(mark.builtin)).value;
      return value instanceof Special || !!intrinsicOf(value)?.declaration.inline;
    };
    return end >= 0 && marks.slice(start + 1, end).every(isCheap) ? end : undefined;
  }

  private slotFor(innermost: Mark, routine: Routine): number | undefined {
    let mark = innermost;
    while (mark.inlined && mark.inlined.owner !== 'program') mark = mark.inlined.call;
    const { place } = mark;
    if (!place) return routine.name === undefined ? OWN_WORK : undefined;
    const name = (mark.inlined ?? routine).name ?? '(top level)';
    const key = `${name} ${place.source.name} ${place.source.firstLine} ${this.lineAt(place)}`;
    if (!this.slots.has(key) && this.lines.length < SLOT_COUNT)
      this.slots.set(key, this.lines.push({ name, place }) - 1);
    return this.slots.get(key);
  }

  private lineAt({ source: { text }, offset }: Place): number {
    if (!this.lineStarts.has(text)) this.lineStarts.set(text, lineStartsIn(text));
    const starts = this.lineStarts.get(text)!;
    return firstAtLeast(starts, offset + 1, 0, starts.length);
  }
}

function quoted(place: Place): string {
  const { line, lineText } = positionOf(place);
  return `${visible(place.source.name)}:${line}  ${printable(lineText.replace(/^[ \t]+/, ''), 0, CODE_WIDTH)}`;
}

export function startProfile(vm: Interpreter): void {
  const profile = (vm.profile = new Profile(vm));
  const pid = processCalls().getpid();
  const report = (): string => (processCalls().getpid() === pid ? profile.report() : '');
  vm.beforeFork(() => (profile.hasForked = true));
  vm.atExit(() => vm.streams.warn(report()));
  for (const signal of [SIGNALS.SIGINT, SIGNALS.SIGTERM])
    if (signalHandling(signal) === 'default') reportOn(signal, report);
  startSampling();
}
