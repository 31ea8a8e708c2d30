/** Loops that keep globals in locals and hold spans, and what must happen before other code can see either. */
import { valueIn } from '../../runtime/traits';
import { markOf } from '../tree/node';
import type { Emitter, Writers } from './emitter';
import type { Fragment } from './lines';

function openVariables(out: Emitter): Fragment[] {
  return out.openScopes.flatMap(({ all }) => all.filter(({ holds }) => holds));
}

function makeValues(out: Emitter, names: readonly Fragment[]): void {
  for (const name of names) if (name.holds) out.line(`${name.js} = ${valueIn(name)};`);
}

/** For before the block is replaced. */
export function makeAllValues(out: Emitter): void {
  makeValues(out, [...openVariables(out), ...out.temporaries]);
}

/** Writes code during which other code may read and change globals. A global that it leaves alone keeps its span. */
export function revealingGlobals(out: Emitter, write: () => void): void {
  if (out.cachedCells.size === 0) return write();
  const cached = [...out.cachedCells].map(([cell, { held, stored }]) => ({ cell: out.cell(cell), held, stored }));
  for (const { cell, held, stored } of cached)
    out.line(held.holds ? `${cell}.set(${stored} = ${valueIn(held)});` : `${cell}.set(${held.js});`);
  out.block('try', write);
  out.nextBlock('finally', () => {
    for (const { cell, held, stored } of cached)
      out.line(`${held.holds ? `if (!Object.is(${cell}.value, ${stored})) ` : ''}${held.js} = ${cell}.value;`);
  });
}

/** As `revealingGlobals`, for a call. */
export function revealingCall(out: Emitter, call: Fragment): Fragment {
  if (out.cachedCells.size === 0) return call;
  const { js } = out.temporary();
  revealingGlobals(out, () => out.line(`${js} = ${call.js};`, call.mark));
  return { js, type: call.type, simple: call.type === 'bool' ? undefined : 'fixed' };
}

export const regionWriters: Writers<'region' | 'skip' | 'poll'> = {
  region: {
    statement(out, { parts: [loop], cells, readsLines, repeated = [] }, destination) {
      out.holdsSpans = readsLines;
      for (const [cell, holds] of cells) {
        const held = out.temporary(holds);
        out.line(`${held.js} = ${out.cell(cell)}.value;`);
        out.cachedCells.set(cell, { held, stored: holds ? out.temporary().js : '' });
      }
      for (const call of repeated) out.keptCalls.set(call, out.temporary(call.holds));
      const depth = readsLines && out.keep({ js: 'arena.enterLoop()' });
      out.block('try', () => out.emit(loop, destination));
      out.nextBlock('finally', () => {
        for (const [cell, { held }] of out.cachedCells) out.line(`${out.cell(cell)}.set(${valueIn(held)});`);
        if (!depth) return;
        makeValues(out, openVariables(out));
        out.line(`arena.leaveLoop(${depth.js});`);
      });
      out.cachedCells.clear();
      out.holdsSpans = false;
    },
  },
  skip: {
    statement(out, { parts, lines, searches, at }) {
      out.block(`if (${out.constant(at.globals, 'globals')}.epoch === ${out.epoch})`, () => {
        const values = out.values(parts).map(({ js }) => js);
        const sought = values.splice(-searches.length);
        const limits = searches.map(
          ({ next, isWholeLine }, index) =>
            `${out.constant(next, 'next')}(${sought[index]}, r.position, ${isWholeLine})`,
        );
        const count = `r.skipLinesBefore(${limits.length > 1 ? `Math.min(${limits.join(', ')})` : limits[0]})`;
        out.line(`r = ${out.constant(lines.input, 'input')}(${['vm', ...values].join(', ')});`);
        out.line(`if (r?.isInBlock) ${lines.skipped ? `${out.constant(lines.skipped, 'skipped')}(${count})` : count};`);
      });
    },
  },
  poll: {
    statement: (out, { at }) =>
      out.block('if (pendingSignals[0] !== 0)', () =>
        revealingGlobals(out, () => out.line('dispatchSignals();', markOf(at))),
      ),
  },
};
