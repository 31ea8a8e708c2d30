/** Functions that log their calls. */
import type { Interpreter } from '../../../runtime/interpreter';
import { excerpt } from '../../../syntax/printer';
import { call, type Code, Procedure, type Value } from '../../../values/values';

const DEEPEST_INDENT = 30;

class Tracing {
  depth = 0;
}

export class Tracer implements Code {
  readonly intrinsic = false;

  constructor(
    private readonly vm: Interpreter,
    readonly name: string,
    readonly traced: Procedure,
  ) {}

  run(_: Procedure, ...args: Value[]): Value {
    const tracing = this.vm.state(Tracing);
    const log = (text: string): void =>
      this.vm.streams.warn(`${'  '.repeat(Math.min(tracing.depth, DEEPEST_INDENT))}${text}\n`);
    log(`(${[this.name, ...args.map((each) => excerpt(each))].join(' ')})`);
    let result;
    tracing.depth++;
    try {
      result = call(this.traced, ...args);
    } finally {
      tracing.depth--;
    }
    log(`=> ${excerpt(result)}`);
    return result;
  }

  step(self: Procedure, ...args: Value[]): Value {
    return this.run(self, ...args);
  }
}

export function untraced(value: Value): Value {
  return value instanceof Procedure && value.code instanceof Tracer ? value.code.traced : value;
}
