// Makes an everyday job. `commands` gets the input, and gives Munger's arguments and then the peers.
import { oneLiner, onOneCore } from '../../lib/programs.mjs';

export const ONE_CORE = 'one core';
export const BARE = "FORMAT csv, HEADER false, DELIMITER ' ', QUOTE '', ESCAPE ''";

export function job(name, input, commands, settings) {
  const programs = ({ mb }) => {
    const [args, ...peers] = commands(input(mb));
    // A script always has one core.
    const alone = args[0].endsWith('.munger') ? oneLiner : onOneCore;
    return [oneLiner(...args), { ...alone(...args), name: ONE_CORE, role: 'reference' }, ...peers];
  };
  return { name, programs, ...settings };
}

/** For a peer that spells the same answer in its own way. */
export const otherwise = (program) => ({ ...program, printsOtherwise: true });
