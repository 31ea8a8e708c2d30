import { Input } from '../../io/input';
import type { Format } from '../format';
import { type SourceContext } from '../records';
import { endsLinesAtReturns } from './line-ends';
import { LineSource, openLines } from './source';

const stretches = (): typeof import('./stretches') => require('./stretches');

export function openText(input: Input, around: SourceContext): LineSource {
  const { records, start } = around.choices;
  const hasReturns = (!records || records === 'paragraphs') && endsLinesAtReturns(input);
  return records || start || hasReturns
    ? stretches().openStretches(input, around, hasReturns)
    : openLines(input, around);
}

export const LINES: Format = {
  name: 'lines',
  reader: {
    gives: 'lines',
    flags: ['-F', '--split', '-z', '--paragraphs', '--slurp', '--start', '--match'],
    open: openText,
  },
};
