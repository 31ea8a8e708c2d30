import { firstLineOf, type Format } from '../format';

const reading = (): typeof import('./parser') => require('./parser');

const START = /^\S+ \S+ \S+ \[\d\d\/\w{3}\/\d{4}:[^\]]+\] "/;

export const ACCESS: Format = {
  name: 'access',
  reader: {
    gives: 'values',
    recognises(start, choices) {
      const line = firstLineOf(start, choices);
      return line === undefined ? undefined : START.test(line);
    },
    open: (input, around) => reading().openAccessLog(input, around),
  },
};
