/** Short runs of bytes, in the form in which the kernel `find_literals` takes them. */

export const LONGEST_LITERAL = 16;
export const MOST_LITERALS = 16;
export const CASE_BIT = 0x20;

/** A byte, with CASE_BIT as its fold if it is a letter in either case. */
export type Letter = readonly [value: number, fold: number];

export function packLiterals(literals: readonly (readonly Letter[])[]): Uint8Array {
  const size = 1 + 2 * LONGEST_LITERAL;
  const packed = new Uint8Array(size * literals.length);
  literals.forEach((letters, number) => {
    packed[size * number] = letters.length;
    letters.forEach(([value, fold], index) => {
      packed[size * number + 1 + index] = value;
      packed[size * number + 1 + LONGEST_LITERAL + index] = fold;
    });
  });
  return packed;
}
