/** The flags of V8 that can be set once it runs. It accepts a code cache only under the flags that it was made with. */

export interface EngineCalls {
  set_v8_flags(flags: string): void;
  grow_nursery_only_under_deep_stack(): void;
}

/** A later one may lack a flag, and would complain on stderr. */
const NEWEST_KNOWN_V8 = 14;
/**
 * The V8 of Node 20 optimises a small function as soon as it is warm, and a large loop much later. Without helper threads
 * that costs a short filter a tenth of its time, so all wait equally long. Later versions have other rules and flags.
 */
const PATIENT_OPTIMIZER =
  '--max-bytecode-size-for-early-opt=0 --ticks-before-optimization=16 --bytecode-size-allowance-per-tick=100000';

const version = parseInt(process.versions.v8, 10);

export function tuneEngine(calls: EngineCalls): void {
  if (version === 11) calls.set_v8_flags(PATIENT_OPTIMIZER);
  if (version <= NEWEST_KNOWN_V8) calls.grow_nursery_only_under_deep_stack();
}
