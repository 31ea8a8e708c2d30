/** Ports as programs name them. */
import type { Port } from '../../../os/sockets';
import { wrongArgument } from '../../../runtime/errors';
import type { Value } from '../../../values/values';

export function portArgument(position: number, port: Value): Port {
  if (typeof port === 'number' || (typeof port === 'string' && /^[^\0]+$/.test(port))) return port;
  throw wrongArgument(position, 'a port number or the name of a service', port);
}
