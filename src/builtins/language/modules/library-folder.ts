/** Where the modules and example programs are. */
import { toBytes } from '../../../os/process';

export function libraryFolder(): string {
  return toBytes(`${__dirname}/lib`);
}
