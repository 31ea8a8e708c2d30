// Finds the groups of a match whose span is known. A small backtracking machine does it for nearly every pattern, and
// most often in one pass. It has a budget of steps in proportion to the match, and then a slower method takes over.

import { type Alphabet, type Side } from './alphabet';
import { type CharacterSet } from './character-set';
import { GroupSimulation } from './group-simulation';
import { holds } from './nfa';
import { type Assertion, mayIdle, type Tree } from './tree';

/** An instruction is four words: one of these, and its operands. */
enum Op {
  /** Reads one byte from each of `count` sets in turn: the first set, count. */
  Fixed,
  /** Reads as many bytes of a set as it can, and later fewer: the set, least, most. */
  Run,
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
const ASSERTIONS: readonly Assertion[] = ['start', 'end', 'wordStart', 'wordEnd'];
/** Three words for each choice still to try: an instruction, a place and the lowest place; or minus a slot, and its old value. */
const choices = new Int32Array(3 * 1024);

class Assembler {
  readonly code: number[] = [];
  readonly sets: CharacterSet[] = [];
  private groups = 0;
  /** The end of a `Fixed` instruction that the next set can join, since nothing jumps between them. */
  private joinable = -1;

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
    else if (tree.kind === 'repeat') this.addRepeat(tree.body, tree.min, tree.max);
    else if (tree.kind === 'group') {
      const slot = 2 * ++this.groups;
      this.add(Op.Save, slot);
      this.assemble(tree.body);
      this.add(Op.Save, slot + 1);
    } else if (tree.kind === 'choice') this.addChoice(tree.parts);
    else for (const part of tree.parts) this.assemble(part);
  }

  private addSet(set: CharacterSet): void {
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

  private addRepeat(body: Tree, min: number, max: number): void {
    if (body.kind === 'set')
      return void this.add(Op.Run, 256 * (this.sets.push(body.set) - 1), min, Math.min(max, ANY_COUNT));
    const groupsBefore = this.groups;
    const addTurn = (): void => {
      this.groups = groupsBefore;
      this.assemble(body);
    };
    for (let turn = 0; turn < min; turn++) addTurn();
    const forks = [];
    // Even a body that is never run has its groups counted.
    if (max === 0) forks.push(this.add(Op.Jump));
    for (let turn = min; turn < (max === Infinity ? min + 1 : max || 1); turn++) {
      forks.push(this.add(Op.Fork));
      addTurn();
    }
    if (max === Infinity) this.add(Op.Jump, forks[0]);
    for (const fork of forks) this.landHere(fork);
  }
}

export class GroupFinder {
  private readonly code: Int32Array | undefined;
  /** 256 flags for each set. */
  private readonly sets: Uint8Array;
  private simulation: GroupSimulation | undefined = undefined;

  constructor(
    private readonly tree: Tree,
    private readonly alphabet: Alphabet,
    private readonly utf8: boolean,
  ) {
    const assembler = new Assembler();
    assembler.assemble(tree);
    assembler.add(Op.Done);
    this.code = assembler.isTooLong || mayIdle(tree) ? undefined : Int32Array.from(assembler.code);
    this.sets = new Uint8Array(256 * assembler.sets.length);
    assembler.sets.forEach((set, number) => {
      const flags = this.sets.subarray(256 * number, 256 * (number + 1));
      for (const [first, last] of set) flags.fill(1, first, last + 1);
    });
  }

  /** Stores the start and end of each group from `spans[2]` on, given those of the match. An unused group gets -1. */
  find(bytes: Uint8Array, start: number, end: number, spans: Int32Array): void {
    const fits = this.code !== undefined && (!this.utf8 || isAscii(bytes, spans[0], spans[1]));
    if (fits && this.backtrack(bytes, start, end, spans)) return;
    (this.simulation ??= new GroupSimulation(this.tree, this.alphabet, this.utf8)).find(bytes, start, end, spans);
  }

  private backtrack(bytes: Uint8Array, start: number, end: number, spans: Int32Array): boolean {
    const code = this.code!;
    const { sets } = this;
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
          for (let set = operand; at < stop && sets[set + bytes[at]] !== 0; set += 256) at++;
          if (at === stop) continue;
          break;
        }
        case Op.Run: {
          const lowest = at + code[pc + 2];
          const stop = last - at < code[pc + 3] ? last : at + code[pc + 3];
          const from = at;
          while (at < stop && sets[operand + bytes[at]] !== 0) at++;
          budget -= at - from;
          if (at < lowest) break;
          if (at > lowest) depth = push(stack, depth, pc, at - 1, lowest);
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
          if (holds(ASSERTIONS[operand], this.sideOf(bytes, start, end, at - 1), this.sideOf(bytes, start, end, at)))
            continue;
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

  private sideOf(bytes: Uint8Array, start: number, end: number, at: number): Side {
    return this.alphabet.sides[this.alphabet.symbolAt(bytes, start, end, at)];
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
