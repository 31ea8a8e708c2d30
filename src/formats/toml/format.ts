import type { Format } from '../format';

const reading = (): typeof import('./source') => require('./source');

export const TOML: Format = {
  name: 'toml',
  reader: {
    gives: 'values',
    suffixes: ['toml'],
    isReadOnly: true,
    open: (input, around) => reading().openToml(input, around),
  },
};
