/** The script that the launcher gives to Node. It is compiled at every start, so it stays tiny. */
import { loadAddon } from '../../os/addon-file';
import { Bundle, type BundleCalls } from './bundle';
import { type EngineCalls, tuneEngine } from './engine';

type Calls = BundleCalls & EngineCalls;

const OLDEST_NODE = 20;

function loadOrExit(): Calls {
  try {
    return loadAddon() as Calls;
  } catch (error) {
    console.error(`munger: ${(error as Error).message}`);
    return process.exit(1);
  }
}

// An older one gets a long way, even to editing a file, before it lacks something.
if (parseInt(process.versions.node, 10) < OLDEST_NODE) {
  console.error(`munger: this is Node ${process.versions.node}, and Munger needs Node ${OLDEST_NODE} or later on PATH`);
  process.exit(1);
}
const calls = loadOrExit();
tuneEngine(calls);
const bundle = new Bundle(calls);
if ('mungerWritesCache' in globalThis) bundle.savePackageCache();
else bundle.findCache();
const evaluatePart = (part: number): unknown => bundle.script(part).runInThisContext();
bundle.script(0).runInThisContext()(require, __dirname, evaluatePart).main(calls);
