/** The system's numbers, from Node. */
import { constants as fileConstants } from 'node:fs';
import { constants } from 'node:os';

export const ERRNO = constants.errno;
export const SIGNALS = constants.signals;
export const FILE = fileConstants;
