/** Span forms that put their arguments into a draft, so that a writer can take them without any being made a value. */
import { drafts, putOwn } from '../values/drafts';
import { Layout } from '../values/layout';
import type { Shape } from '../values/shape';
import type { Held } from '../values/spans';
import type { Interpreter } from './interpreter';
import { heldOf, Holds, type SpanForm } from './traits';

function put(draft: number, number: number, held: Held, start: number, end: number): void {
  putOwn(drafts.ownOf(draft), number, held, start, end);
}

const give = (_: Interpreter, draft: number): Held => drafts.held(draft);

/** With a shape it is a table of every second argument, and otherwise a list. `finish` gives the result. */
export function drafting(shape?: Shape, finish?: (vm: Interpreter, draft: number) => Held | undefined): SpanForm {
  return {
    gives: finish ? Holds.Value : Holds.Record,
    fits: (args) => args.length > 0,
    write(operands, name) {
      const cells = shape ? operands.filter((_, index) => index % 2 === 1) : operands;
      const layout = name(Layout.ofOwn(shape, cells.length), 'layout');
      const steps = cells.map((cell, number) => `${name(put, 'putCell')}(r, ${number}, ${heldOf(cell)})`);
      return {
        conditions: [`(r = ${name(drafts, 'drafts')}.begin(${layout}, undefined, 0)) >= 0`],
        js: `(${steps.join(', ')}, ${name(finish ?? give, 'finishDraft')}(vm, r))`,
      };
    },
  };
}
