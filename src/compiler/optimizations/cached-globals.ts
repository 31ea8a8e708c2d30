/**
 * In a loop that runs nothing else, no other code can see a global change. So the loop keeps its globals in JavaScript
 * locals, which V8 holds unboxed in registers, and stores them back when it ends, however it does.
 */
import type { Cell } from '../../runtime/globals';
import type { Context } from '../context';
import type { Node } from '../node';

/** Built-ins that neither call back, nor wait (when a signal's handler could run), nor look at variables. */
const SELF_CONTAINED = new Set(
  `+ - * / % < <= > >= = eq not abs negate min max car cdr cons list length nth index store push pop used getfield setfield
   lookup hash code char substring sqrt floor random set extend`.split(/\s+/),
);

export function noteBuiltin(name: string, { unit }: Context): void {
  if (!SELF_CONTAINED.has(name)) unit.revealingCalls++;
}

export function withCachedGlobals(context: Context, analyzeLoop: () => Node): Node {
  const { unit } = context;
  const outsideCalls = (): number => unit.unknownCalls + unit.revealingCalls;
  const [before, firstUse] = [outsideCalls(), unit.globalUses.length];
  const loop = analyzeLoop();
  if (!unit.vm.optimizes || unit.vm.interruptible || outsideCalls() > before) return loop;
  const uses = unit.globalUses.slice(firstUse);
  const cellsOf = (some: typeof uses): Cell[] => [...new Set(some.map(({ symbol }) => unit.globals.cell(symbol)))];
  return {
    statement(out, destination) {
      if (uses.length === 0 || out.cachedCells.size > 0) return out.emit(loop, destination);
      for (const cell of cellsOf(uses)) out.cachedCells.set(cell, out.keep({ js: `${out.cell(cell)}.value` }).js);
      out.block('try', () => out.emit(loop, { ...destination, tailOf: undefined }));
      out.block('finally', () => {
        for (const cell of cellsOf(uses.filter(({ assigns }) => assigns)))
          out.line(`${out.cell(cell)}.set(${out.cachedCells.get(cell)});`);
      });
      out.cachedCells.clear();
    },
  };
}
