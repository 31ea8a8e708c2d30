/**
 * What becomes of a value. The compiler notes this in the mark of each call, so running code pays nothing for it. Only when
 * a built-in has failed is the stack read, to follow the value out through the functions that return it.
 */

/** A value can be both tested and passed on, as the first of an `or` is. */
export enum Fate {
  Dropped = 0,
  Tested = 1,
  Returned = 2,
  Used = 4,
}

/** Code that is not compiled has no marks, so it states the fate by a call that shows on the stack under these names. */
const FRAMES = {
  'dropping a value'<Result>(action: () => Result): Result {
    return action();
  },
  'using a value'<Result>(action: () => Result): Result {
    return action();
  },
};

/** Runs Munger code whose value nobody will look at. */
export const dropping = FRAMES['dropping a value'];
/** Runs Munger code whose value may be looked at, whatever becomes of the value of the call that is under way. */
export const using = FRAMES['using a value'];

/** Runs one of the forms of a text, of which only the last gives the value. */
export function inTurn<Result>(reader: { readonly isAtEnd: boolean }, action: () => Result): Result {
  return reader.isAtEnd ? action() : dropping(action);
}

export function fateOfFrame(name: string | null): Fate {
  return name === 'dropping a value' ? Fate.Dropped : name === 'using a value' ? Fate.Used : Fate.Returned;
}
