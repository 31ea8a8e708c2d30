/** JavaScript modules whose functions become built-ins. */
import { fromBytes } from '../../../os/process';
import { ProgramFault } from '../../../runtime/errors';
import { using } from '../../../runtime/fate';
import type { Interpreter } from '../../../runtime/interpreter';
import type { Source } from '../../../syntax/place';
import { type Border, Converter, fromText } from '../../../values/javascript';
import { intern } from '../../../values/values';
import { BundledPlugIns } from './bundled-plug-ins';
import { HostRandomness } from './host-randomness';

/** An ordinary error, with the first line of what JavaScript had to say. */
export function hostFault(thrown: unknown, name: string): ProgramFault {
  const message =
    thrown instanceof Error ? thrown.message : typeof thrown === 'object' ? 'an object was thrown' : String(thrown);
  return new ProgramFault(`${name}: ${fromText(message.split('\n')[0])}`);
}

export class PlugIns implements Border {
  private readonly converter = new Converter(this);
  /** What last left a callback. It is Munger's own, so if the plug-in lets it through, it goes on as it is. */
  private passing: unknown = this;

  constructor(private readonly vm: Interpreter) {}

  enter<Result>(action: () => Result): Result {
    try {
      return using(action);
    } catch (thrown) {
      throw (this.passing = thrown);
    }
  }

  faultFor(thrown: unknown, name: string): unknown {
    return thrown === this.passing ? thrown : hostFault(thrown, name);
  }

  load(path: string, bundled: Source | undefined): void {
    this.vm.state(HostRandomness);
    let exported;
    try {
      exported = (bundled ? this.vm.state(BundledPlugIns).exportsOf(bundled) : require(fromBytes(path))) as
        object | null;
    } catch (thrown) {
      throw hostFault(thrown, `require: ${path}`);
    }
    const functions = Object.entries(exported ?? {}).filter(([, value]) => typeof value === 'function');
    if (functions.length === 0) throw new ProgramFault(`require: ${path} exports no functions by name`);
    for (const [key, body] of functions) {
      const name = fromText(key);
      this.vm.globals.cell(intern(name)).set(this.converter.procedure(body.bind(exported), name));
    }
  }
}
