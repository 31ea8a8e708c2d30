import type { Format } from '../format';

const reading = (): typeof import('./parser') => require('./parser');

export const COLUMNS: Format = {
  name: 'columns',
  reader: { gives: 'values', isReadOnly: true, open: (input, around) => reading().openColumns(input, around) },
};
