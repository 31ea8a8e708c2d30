/** Puts a unit's lines in a function, and hands that to V8. */
import { compileFunction } from 'node:vm';
import type { Mark, Piece } from '../runtime/code-map';
import type { Interpreter } from '../runtime/interpreter';
import type { Emitter } from './emitter';
import { chainOf, type Scope } from './scope';
import { SUPPORT } from './support';

export interface Assembly {
  readonly text: string;
  readonly marks: readonly (Mark | undefined)[];
  readonly constants: readonly unknown[];
}

export interface Shape {
  /** Lines that open the function and check its arguments. */
  readonly opening: readonly string[];
  /** Lines after the function, which end by returning what the caller of `link` wants. */
  readonly closing: readonly string[];
  /** The scope around the unit, and the expression for its frame. */
  readonly outer?: { readonly scope: Scope | null; readonly frame: string };
}

const SUPPORT_NAMES = new RegExp(`\\b(?:${Object.keys(SUPPORT).join('|')})\\b(?!\\$)`, 'g');

function outerFrames(out: Emitter, outer: Shape['outer']): string[] {
  const chain = chainOf(outer?.scope ?? null);
  const reached = chain.slice(0, chain.findLastIndex((scope) => out.outerScopes.has(scope)) + 1);
  return reached.map(
    (scope, index) => `  const ${scope.js} = ${index === 0 ? outer!.frame : `${chain[index - 1].js}.up`};`,
  );
}

export function assemble(out: Emitter, { opening, closing, outer }: Shape): Assembly {
  // `r` is for a result within one expression.
  const locals = ['r', ...Array.from({ length: out.mostTemporaries }, (_, index) => `t${index + 1}`)];
  const before = [...opening, ...outerFrames(out, outer), `  let ${locals.join(', ')};`];
  const code = [...before, ...out.lines, '}', ...closing].join('\n');
  const constants = [...out.constants.values()].map((name, index) => `${name} = constants[${index}]`);
  const header = [
    `'use strict'; const { ${[...new Set(code.match(SUPPORT_NAMES))].join(', ')} } = support;`,
    ...(constants.length > 0 ? [`const ${constants.join(', ')};`] : []),
  ];
  return {
    text: `${header.join('\n')}\n${code}`,
    marks: [...Array<undefined>(header.length + before.length), ...out.marks],
    constants: [...out.constants.keys()],
  };
}

/** Runs the code that was compiled once, with one set of constants. */
export type Factory<Result> = (constants: readonly unknown[]) => Result;

export function link<Result>(vm: Interpreter, { text, marks }: Assembly, piece: Omit<Piece, 'marks'>): Factory<Result> {
  const filename = vm.codeMap.add({ ...piece, marks });
  const factory = compileFunction(text, ['vm', 'support', 'constants'], { filename });
  return (constants) => factory(vm, SUPPORT, constants);
}
