/** The system's numbers. Node's flat list of them is used because `node:os` takes a millisecond to load. */
import { constants as fileConstants } from 'node:fs';
import type { constants } from 'node:os';

const all = require('node:constants');

export const ERRNO: typeof constants.errno = all;
export const SIGNALS: typeof constants.signals = all;
export const FILE: typeof fileConstants = all;
