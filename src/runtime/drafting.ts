/** Span forms that put their arguments into a draft, so that a writer can take them without any being made a value. */
import { found } from '../text/spans/arena';
import { CELL_SIZE, drafts, putHeld } from '../values/drafts';
import type { Shape } from '../values/shape';
import type { Held } from '../values/spans';
import type { Interpreter } from './interpreter';
import { heldOf, Holds, type Operand, type SpanForm } from './traits';

function put(draft: number, index: number, held: Held, start: number, end: number): void {
  putHeld(drafts.cellsOf(draft) + CELL_SIZE * index, held, start, end);
}

function give(_: Interpreter, draft: number): Held {
  found.start = draft;
  return drafts;
}

/** With a shape it is a table of every second argument, and otherwise a list. `finish` gives the result. */
export function drafting(shape?: Shape, finish?: (vm: Interpreter, draft: number) => Held | undefined): SpanForm {
  const begin = (size: number): number => drafts.begin(shape, size, false);
  return {
    gives: finish ? Holds.Value : Holds.Record,
    fits: (args) => args.length > 0,
    write(operands, name) {
      const cells = shape ? operands.filter((_, index) => index % 2 === 1) : operands;
      const steps = cells.map((cell: Operand, index) => `${name(put, 'putCell')}(r, ${index}, ${heldOf(cell)})`);
      return {
        conditions: [`(r = ${name(begin, 'beginDraft')}(${cells.length})) >= 0`],
        js: `(${steps.join(', ')}, ${name(finish ?? give, 'finishDraft')}(vm, r))`,
      };
    },
  };
}
