import type { Format } from '../format';

const writer = (): typeof import('./writer') => require('./writer');

export const MARKDOWN: Format = {
  name: 'markdown',
  writer: (destination) => new (writer().MarkdownWriter)(destination),
};
