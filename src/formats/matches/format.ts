import { Fault } from '../../os/fault';
import type { Pattern } from '../../regex/pattern';
import type { Format } from '../format';

const reading = (): typeof import('./parser') => require('./parser');

/** For `--match`, which gives the pattern. So `--from` cannot name it. */
export const MATCHES: Format = {
  name: 'matches',
  reader: { gives: 'values', open: (input, around) => reading().openMatches(input, around) },
};

export function withNames(pattern: Pattern): Pattern {
  if (pattern.groupNames.size > 0) return pattern;
  throw new Fault('the pattern has no named group, such as (?<word>\\w+)');
}
