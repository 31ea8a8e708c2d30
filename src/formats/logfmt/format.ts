import { firstLineOf, type Format } from '../format';

const reading = (): typeof import('./parser') => require('./parser');
const writing = (): typeof import('./writer') => require('./writer');

const PAIR = /[^\s=",;]+=(?:"(?:[^"\\]|\\.)*"|[^ \t"][^ \t]*)?(?:[ \t]+|$)/y;
const FLAG = /[\w.-]+(?:[ \t]+|$)/y;
/** A longer line is not judged. */
const LONGEST_JUDGED = 64 * 1024;

/** It starts with a pair, and has more of those than of bare keys. A lone `a=1,b=2` is another format. */
function isLogfmt(line: string): boolean {
  let [pairs, flags] = [0, 0];
  for (let at = 0; at < line.length;) {
    const pattern = [PAIR, FLAG].find((each) => ((each.lastIndex = at), each.test(line)));
    if (!pattern || (pattern === FLAG && pairs === 0)) return false;
    if (pattern === PAIR) pairs++;
    else flags++;
    at = pattern.lastIndex;
  }
  return pairs > flags && (pairs > 1 || !/^[^"]*[,;\t]/.test(line));
}

export const LOGFMT: Format = {
  name: 'logfmt',
  reader: {
    gives: 'values',
    suffixes: ['logfmt'],
    recognises(start, choices) {
      const line = firstLineOf(start, choices);
      return line === undefined ? undefined : line.length < LONGEST_JUDGED && isLogfmt(line.trim());
    },
    open: (input, around) => reading().openLogfmt(input, around),
  },
  writer: (destination) => new (writing().LogfmtWriter)(destination),
};
