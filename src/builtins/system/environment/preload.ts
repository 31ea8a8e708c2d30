/** Loads all that is usually loaded at its first use, for a process that is about to lose sight of those files. */
import { Fault } from '../../../os/fault';
import { libcrypt } from '../../../os/passwords';
import { stockLibrary } from '../../../sqlite/library';
import { loadAllEncodings } from '../../../text/encodings';

export function preloadPackages(): void {
  for (const load of [stockLibrary, loadAllEncodings, libcrypt]) {
    try {
      load();
    } catch (error) {
      // The program may never need it, and is told if it does.
      if (!(error instanceof Fault)) throw error;
    }
  }
}
