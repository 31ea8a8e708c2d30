/** Finds variables in frames by name, for the built-ins that are given a name at run time. */
import type { Sym, Value } from '../../values/values';
import { type Frame, type Scope, slotsOf } from '../tree/scope';

function read(scope: Scope, frame: Frame, symbol: Sym): Value | undefined {
  const variable = scope.variables.get(symbol);
  return variable ? slotsOf(frame)[variable.js] : frame.extra?.get(symbol);
}

function write(scope: Scope, frame: Frame, symbol: Sym, value: Value | undefined): void {
  const variable = scope.variables.get(symbol);
  if (variable) slotsOf(frame)[variable.js] = value;
  else (frame.extra ??= new Map()).set(symbol, value);
}

/** Undefined if no local has the name. */
export function lookUpIn(scope: Scope | null, frame: Frame | null, symbol: Sym): Value | undefined {
  for (; scope && frame; scope = scope.parent, frame = frame.up) {
    const value = read(scope, frame, symbol);
    if (value !== undefined) return value;
  }
  return undefined;
}

/** False if no local has the name. */
export function assignIn(scope: Scope | null, frame: Frame | null, symbol: Sym, value: Value): boolean {
  for (; scope && frame; scope = scope.parent, frame = frame.up) {
    if (read(scope, frame, symbol) === undefined) continue;
    write(scope, frame, symbol, value);
    return true;
  }
  return false;
}

/** Binds a name in this very scope, as `extend` does. */
export function bindIn(scope: Scope, frame: Frame, symbol: Sym, value: Value): void {
  frame.undo?.push([symbol, read(scope, frame, symbol)]);
  write(scope, frame, symbol, value);
}

/** Starts a `dynamic_extent`, and returns the function that ends it. */
export function beginExtent(scope: Scope, frame: Frame): () => void {
  const outer = frame.undo;
  const undo: Frame['undo'] = (frame.undo = []);
  return () => {
    for (const [symbol, value] of undo.reverse()) write(scope, frame, symbol, value);
    frame.undo = outer;
  };
}
