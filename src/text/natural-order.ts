/** The order in which people expect numbered names: runs of digits compare by value, however long they are. */
import { isDigit } from './ascii';

function skipZeros(text: string, index: number): number {
  while (text[index] === '0') index++;
  return index;
}

function skipDigits(text: string, index: number): number {
  while (isDigit(text.charCodeAt(index))) index++;
  return index;
}

export function isNaturallyLess(a: string, b: string): boolean {
  let inA = 0;
  let inB = 0;
  while (inA < a.length && inB < b.length) {
    if (isDigit(a.charCodeAt(inA)) && isDigit(b.charCodeAt(inB))) {
      inA = skipZeros(a, inA);
      inB = skipZeros(b, inB);
      const length = skipDigits(a, inA) - inA;
      const otherLength = skipDigits(b, inB) - inB;
      if (length !== otherLength) return length < otherLength;
      for (const end = inA + length; inA < end; inA++, inB++) if (a[inA] !== b[inB]) return a[inA] < b[inB];
    } else if (a[inA] !== b[inB]) {
      return a[inA] < b[inB];
    } else {
      inA++;
      inB++;
    }
  }
  return inA === a.length && inB === b.length ? a < b : inA === a.length;
}
