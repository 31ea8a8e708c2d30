import type { Format } from '../format';

const writer = (): typeof import('./writer') => require('./writer');

export const BARS: Format = { name: 'bars', writer: (destination) => new (writer().BarWriter)(destination) };
