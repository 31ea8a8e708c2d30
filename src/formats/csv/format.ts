import type { Format } from '../format';

const recognition = (): typeof import('./recognition') => require('./recognition');
const source = (): typeof import('./source') => require('./source');
const writers = (): typeof import('./writer') => require('./writer');

const ROW_FLAGS = ['--header', '--footer'];

export const CSV: Format = {
  name: 'csv',
  reader: {
    gives: 'rows',
    suffixes: ['csv'],
    flags: ['-F', ...ROW_FLAGS],
    recognises: (start, choices) => recognition().showsTable(start, choices),
    open: (input, around, basis) => new (source().CsvSource)(input, around, { spelling: 'csv', basis }),
  },
  writer: (destination) => writers().convertingWriter(destination, 'csv'),
};

export const TSV: Format = {
  name: 'tsv',
  reader: {
    gives: 'rows',
    suffixes: ['tsv', 'tab'],
    flags: ROW_FLAGS,
    open(input, around, basis) {
      const form = basis === 'suffix' ? recognition().formOfTsv(input, around) : { spelling: 'tsv' as const };
      return new (source().CsvSource)(input, around, { ...form, basis });
    },
  },
  writer: (destination) => writers().convertingWriter(destination, 'tsv'),
};

export const TSV_ESCAPED: Format = {
  name: 'tsv_escaped',
  reader: {
    gives: 'rows',
    flags: ROW_FLAGS,
    open: (input, around, basis) => new (source().CsvSource)(input, around, { spelling: 'tsv_escaped', basis }),
  },
  writer: (destination) => writers().convertingWriter(destination, 'tsv_escaped'),
};

export const EXCEL: Format = {
  name: 'excel',
  writer: (destination) => writers().convertingWriter(destination, 'excel'),
};
