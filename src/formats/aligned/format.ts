import type { Format } from '../format';

const writer = (): typeof import('./writer') => require('./writer');

export const TABLE: Format = { name: 'table', writer: (destination) => new (writer().AlignedWriter)(destination) };
