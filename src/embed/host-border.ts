/** What is thrown changes its form as it crosses between a host and Munger, and gets it back if it crosses again. */
import { hostFault } from '../builtins/language/modules/plug-ins';
import { diagnose } from '../runtime/diagnose';
import { formatDiagnostic } from '../runtime/diagnostic';
import { Raised } from '../runtime/errors';
import type { Interpreter } from '../runtime/interpreter';
import { positionOf } from '../syntax/place';
import { display } from '../syntax/printer';
import { type Border, Converter, toText } from '../values/javascript';
import { MungerError, MungerExit } from './exceptions';

export class HostBorder implements Border {
  readonly converter = new Converter(this);
  private readonly originals = new WeakMap<object, unknown>();
  private depth = 0;

  /** `settle` hands the host the last of the output. */
  constructor(
    private readonly vm: Interpreter,
    private readonly settle: () => void,
  ) {}

  /** The outermost entry is the top level: leaving it undoes redirections, and flushes. */
  enter<Result>(action: () => Result): Result {
    try {
      this.depth++;
      try {
        return action();
      } finally {
        if (--this.depth === 0) this.vm.streams.resumeAll();
        this.settle();
      }
    } catch (thrown) {
      throw thrown instanceof MungerExit ? thrown : this.exceptionFor(thrown);
    } finally {
      if (this.depth === 0) this.vm.place = undefined;
    }
  }

  faultFor(thrown: unknown, name: string): unknown {
    if (thrown instanceof MungerExit) return thrown;
    if (thrown instanceof MungerError && this.originals.has(thrown)) return this.originals.get(thrown);
    return Object.assign(hostFault(thrown, name), { cause: thrown });
  }

  private exceptionFor(thrown: unknown): MungerError {
    const diagnostic = diagnose(this.vm, thrown);
    const { place } = diagnostic;
    const position = place && positionOf(place);
    const message = toText(diagnostic.message);
    const error = new MungerError(
      message,
      thrown instanceof Raised ? toText(display(thrown.kind)) : 'error',
      thrown instanceof Raised ? this.converter.toJavaScript(thrown.detail) : message,
      position && { file: toText(place.source.name), line: position.line, column: position.column },
      toText(formatDiagnostic(diagnostic)),
    );
    if (thrown instanceof Error && 'cause' in thrown) error.cause = thrown.cause;
    this.originals.set(error, thrown);
    return error;
  }
}
