import type { Format } from '../format';
import { endsLinesAtReturns } from './line-ends';
import { openLines } from './source';

const stretches = (): typeof import('./stretches') => require('./stretches');

export const LINES: Format = {
  name: 'lines',
  reader: {
    gives: 'lines',
    flags: ['-F', '--split', '-z', '--paragraphs', '--slurp'],
    open(input, around) {
      const { records } = around.choices;
      const hasReturns = (!records || records === 'paragraphs') && endsLinesAtReturns(input);
      return records || hasReturns ? stretches().openStretches(input, around, hasReturns) : openLines(input, around);
    },
  },
};
