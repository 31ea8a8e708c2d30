import { type Diagnostic, headline } from '../../runtime/diagnostic';
import { Raised, USAGE_STATUS } from '../../runtime/errors';

/** `-i` edits nothing with code that has a warning. */
export function refuseEdit([first]: readonly Diagnostic[]): void {
  if (!first) return;
  const refusal = headline({ ...first, severity: 'error', message: `-i is refused: ${first.message}` });
  throw new Raised('-i', refusal, USAGE_STATUS);
}
