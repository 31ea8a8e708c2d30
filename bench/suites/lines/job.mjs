// Makes a line job from its sources, which are those of `scriptingPeers` and
//   oneLiner   Munger's options and code
//   short      the same in the shorthand
//   scripts    the NAME in jobs/NAME.munger and jobs/helpers/NAME.munger, if it is not the job's
//   beside     the command of a tool made for this one job, if there is one
//
// The four spellings must use the same algorithm. Write each as a user would, and do not tune it to the compiler.
import { floor, munger, onOneCore, reference, scriptingPeers, withFiles, withPipeFrom } from '../../lib/programs.mjs';

export const AWK_TABS = String.raw`BEGIN { FS = OFS = "\t" }`;
export const MUNGER_TABS = ['-F', String.raw`\t`];

function programsFor(name, { scripts = name, beside, ...sources }) {
  return [
    { ...munger(scripts), name: 'script' },
    { ...onOneCore(...sources.oneLiner), name: 'one-liner' },
    { ...onOneCore(...sources.short), name: 'shorthand' },
    { ...munger(`helpers/${scripts}`), name: 'helpers' },
    ...scriptingPeers(sources),
    floor('cat'),
    ...(beside ? [reference(...beside)] : []),
  ];
}

export function job(name, inputs, { unordered, ...sources }) {
  const programs = ({ mb }) => {
    const files = inputs.map((input) => input(mb));
    return programsFor(name, sources).map((program) => withFiles(program, ...files));
  };
  return { name, unordered, programs };
}

/** A job in which every program gets its input through a pipe from cat. */
export function piped(name, input, { unordered, ...sources }) {
  const programs = ({ mb }) => programsFor(name, sources).map((program) => withPipeFrom(program, input(mb)));
  return { name, unordered, programs };
}
