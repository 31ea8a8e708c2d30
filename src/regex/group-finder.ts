// Finds the groups of a match whose span is known. A small backtracking machine does it for nearly every pattern, and
// most often in one pass. It has a budget of steps in proportion to the match, and then a slower method takes over.
// With that alone, capturing `(GET|POST) (/[a-z]+)` in a log takes 2.5 times as long.

import { characterIn, widthOf } from '../text/characters';
import { type Alphabet } from './alphabet';
import { type CharacterSet, contains, isWide } from './character-set';
import { GroupSimulation } from './group-simulation';
import { holdsAt } from './nfa';
import { ASSERTIONS, mayIdle, type Repeat, type Tree } from './tree';

/** An instruction is four words: one of these, and its operands. */
enum Op {
  /** Reads one byte from each of `count` sets in turn: the first set, count. */
  Fixed,
  /** Reads as many bytes of a set as it can, and later fewer: the set, least, most. */
  Run,
  /** Reads one UTF-8 character: the number of its set. */
  Character,
  /** Goes on, and later tries from another instruction. */
  Fork,
  Jump,
  /** Notes the place in a slot of the spans. */
  Save,
  Assert,
  Done,
}

const WIDTH = 4;
const MOST_INSTRUCTIONS = 2000;
const STEPS_PER_BYTE = 64;
const SPARE_STEPS = 4096;
const ANY_COUNT = 2 ** 30;
/** Three words for each choice still to try: an instruction, a place and the lowest place; or minus a slot, and its old value. */
const choices = new Int32Array(3 * 1024);

class Assembler {
  readonly code: number[] = [];
  readonly sets: CharacterSet[] = [];
  private groups = 0;
  /** The end of a `Fixed` instruction that the next set can join, since nothing jumps between them. */
  private joinable = -1;

  /** Unless it `decodes`, the program takes each byte for a character. */
  constructor(private readonly decodes: boolean) {}

  get isTooLong(): boolean {
    return this.code.length / WIDTH + this.sets.length > MOST_INSTRUCTIONS;
  }

  add(op: Op, first = 0, second = 0, third = 0): number {
    return this.code.push(op, first, second, third) - WIDTH;
  }

  assemble(tree: Tree): void {
    if (this.isTooLong) return;
    if (tree.kind === 'set') this.addSet(tree.set);
    else if (tree.kind === 'assertion') this.add(Op.Assert, ASSERTIONS.indexOf(tree.assertion));
    else if (tree.kind === 'repeat') this.addRepeat(tree);
    else if (tree.kind === 'group') {
      const slot = 2 * ++this.groups;
      this.add(Op.Save, slot);
      this.assemble(tree.body);
      this.add(Op.Save, slot + 1);
    } else if (tree.kind === 'choice') this.addChoice(tree.parts);
    else for (const part of tree.parts) this.assemble(part);
  }

  private isBytewise(set: CharacterSet): boolean {
    return !this.decodes || !isWide(set);
  }

  private addSet(set: CharacterSet): void {
    if (!this.isBytewise(set)) return void this.add(Op.Character, this.sets.push(set) - 1);
    if (this.joinable === this.code.length) this.code[this.joinable - WIDTH + 2]++;
    else this.add(Op.Fixed, 256 * this.sets.length, 1);
    this.sets.push(set);
    this.joinable = this.code.length;
  }

  private landHere(jump: number): void {
    this.code[jump + 1] = this.code.length;
    this.joinable = -1;
  }

  private addChoice(parts: readonly Tree[]): void {
    const exits = parts.slice(0, -1).map((part) => {
      const fork = this.add(Op.Fork);
      this.assemble(part);
      const exit = this.add(Op.Jump);
      this.landHere(fork);
      return exit;
    });
    this.assemble(parts[parts.length - 1]);
    for (const exit of exits) this.landHere(exit);
  }

  private addRepeat({ body, min, max, lazy }: Repeat): void {
    if (body.kind === 'set' && !lazy && this.isBytewise(body.set))
      return void this.add(Op.Run, 256 * (this.sets.push(body.set) - 1), min, Math.min(max, ANY_COUNT));
    const groupsBefore = this.groups;
    const addTurn = (): void => {
      this.groups = groupsBefore;
      this.assemble(body);
    };
    for (let turn = 0; turn < min; turn++) addTurn();
    const exits = [];
    const loop = this.code.length;
    // Even a body that is never run has its groups counted.
    if (max === 0) exits.push(this.add(Op.Jump));
    for (let turn = min; turn < (max === Infinity ? min + 1 : max || 1); turn++) {
      const fork = this.add(Op.Fork);
      exits.push(lazy ? this.add(Op.Jump) : fork);
      if (lazy) this.landHere(fork);
      addTurn();
    }
    if (max === Infinity) this.add(Op.Jump, loop);
    for (const exit of exits) this.landHere(exit);
  }
}

interface Program {
  readonly code: Int32Array;
  readonly sets: readonly CharacterSet[];
  /** 256 for each set. */
  readonly flags: Uint8Array;
}

function programOf(tree: Tree, decodes: boolean): Program | null {
  const assembler = new Assembler(decodes);
  assembler.assemble(tree);
  assembler.add(Op.Done);
  if (assembler.isTooLong || mayIdle(tree)) return null;
  const { code, sets } = assembler;
  const flags = new Uint8Array(256 * sets.length);
  sets.forEach((set, number) => {
    for (const [first, last] of set) flags.subarray(256 * number, 256 * (number + 1)).fill(1, first, last + 1);
  });
  return { code: Int32Array.from(code), sets, flags };
}

export class GroupFinder {
  private readonly bytewise: Program | null;
  /** For a match that is not all ASCII, in UTF-8 mode. */
  private decoding: Program | null | undefined = undefined;
  private simulation: GroupSimulation | undefined = undefined;

  constructor(
    private readonly tree: Tree,
    private readonly alphabet: Alphabet,
    private readonly utf8: boolean,
  ) {
    this.bytewise = programOf(tree, false);
  }

  /** Stores the start and end of each group from `spans[2]` on, given those of the match. An unused group gets -1. */
  find(bytes: Uint8Array, start: number, end: number, spans: Int32Array): void {
    const decodes = this.utf8 && !isAscii(bytes, spans[0], spans[1]);
    if (decodes && this.decoding === undefined) this.decoding = programOf(this.tree, true);
    const program = decodes ? this.decoding : this.bytewise;
    if (program && this.backtrack(program, bytes, start, end, spans)) return;
    (this.simulation ??= new GroupSimulation(this.tree, this.alphabet, this.utf8)).find(bytes, start, end, spans);
  }

  private backtrack(program: Program, bytes: Uint8Array, start: number, end: number, spans: Int32Array): boolean {
    const { code, flags } = program;
    const stack = choices;
    const last = spans[1];
    for (let slot = 2; slot < spans.length; slot++) spans[slot] = -1;
    let budget = Math.min(STEPS_PER_BYTE * (last - spans[0]) + SPARE_STEPS, ANY_COUNT);
    for (let pc = 0, at = spans[0], depth = 0; --budget > 0 && depth < stack.length; pc += WIDTH) {
      const operand = code[pc + 1];
      switch (code[pc]) {
        case Op.Fixed: {
          const stop = at + code[pc + 2];
          if (stop > last) break;
          for (let set = operand; at < stop && flags[set + bytes[at]] !== 0; set += 256) at++;
          if (at === stop) continue;
          break;
        }
        case Op.Run: {
          const lowest = at + code[pc + 2];
          const stop = last - at < code[pc + 3] ? last : at + code[pc + 3];
          const from = at;
          while (at < stop && flags[operand + bytes[at]] !== 0) at++;
          budget -= at - from;
          if (at < lowest) break;
          if (at > lowest) depth = push(stack, depth, pc, at - 1, lowest);
          continue;
        }
        case Op.Character: {
          if (at >= last) break;
          const character = characterIn(bytes, at, end);
          if (!contains(program.sets[operand], character)) break;
          at += widthOf(character);
          continue;
        }
        case Op.Fork:
          depth = push(stack, depth, operand - WIDTH, at, at);
          continue;
        case Op.Jump:
          pc = operand - WIDTH;
          continue;
        case Op.Save:
          if (depth > 0) depth = push(stack, depth, -operand, spans[operand], 0);
          spans[operand] = at;
          continue;
        case Op.Assert:
          if (holdsAt(ASSERTIONS[operand], this.alphabet, bytes, start, end, at)) continue;
          break;
        default:
          if (at === last) return true;
      }
      // The match is known to exist, so there is always another choice to try.
      for (; stack[(depth -= 3)] < 0;) spans[-stack[depth]] = stack[depth + 1];
      pc = stack[depth];
      at = stack[depth + 1];
      if (at > stack[depth + 2]) stack[(depth += 3) - 2]--;
    }
    return false;
  }
}

function push(stack: Int32Array, depth: number, first: number, second: number, third: number): number {
  stack[depth] = first;
  stack[depth + 1] = second;
  stack[depth + 2] = third;
  return depth + 3;
}

function isAscii(bytes: Uint8Array, start: number, end: number): boolean {
  while (start < end && bytes[start] < 0x80) start++;
  return start === end;
}
