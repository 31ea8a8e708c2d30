import type { Format } from '../format';

const reading = (): typeof import('./source') => require('./source');
const writing = (): typeof import('./writer') => require('./writer');

export const YAML: Format = {
  name: 'yaml',
  reader: {
    gives: 'values',
    suffixes: ['yaml', 'yml'],
    isReadOnly: true,
    open: (input, around) => reading().openYaml(input, around),
  },
  writer: (destination) => new (writing().YamlWriter)(destination),
  isTyped: true,
};
