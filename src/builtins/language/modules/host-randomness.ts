/**
 * JavaScript's random values come from state that a fork would copy. A plug-in may keep its own reference to a function,
 * so before the first is loaded, those that have such state are replaced by ones that have none or that renew it.
 */
import { RandomSource } from '../../../os/random';
import type { Interpreter } from '../../../runtime/interpreter';

export class HostRandomness extends RandomSource {
  constructor(vm: Interpreter) {
    super();
    if (!vm.host.ownsProcess) return;
    vm.afterFork(() => this.reseed());
    const crypto = require('node:crypto') as typeof import('node:crypto');
    const { randomUUID, randomInt } = crypto;
    const uuid = (): ReturnType<typeof randomUUID> => randomUUID({ disableEntropyCache: true });
    const integer = (...args: unknown[]): unknown => {
      // Node's own checks the arguments. Its form with a callback keeps no state.
      const checked = (randomInt as (...args: unknown[]) => unknown)(...args);
      const [least, limit] = (args[1] === undefined ? [0, args[0]] : args) as number[];
      return checked === undefined ? checked : least + Number(this.below(limit - least));
    };
    Math.random = () => (Number(this.below(2 ** 26)) * 2 ** 27 + Number(this.below(2 ** 27))) / 2 ** 53;
    Object.assign(crypto, { randomUUID: uuid, randomInt: integer });
    Object.getPrototypeOf(crypto.webcrypto).randomUUID = uuid;
  }
}
